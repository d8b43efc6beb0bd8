"""Something went wrong: the timetable with the least delay from here on, and the orders for it."""

from meetpass.studies.replan.answer import Replan
from meetpass.studies.replan.orders import Order
from meetpass.studies.replan.request import Request
from meetpass.studies.replan.study import run

__all__ = ["Order", "Replan", "Request", "run"]
