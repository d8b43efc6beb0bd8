"""How much a line can take: by formula, by compressing the timetable, and by filling it."""

from meetpass.studies.capacity.answer import Capacity
from meetpass.studies.capacity.study import Request, run

__all__ = ["Capacity", "Request", "run"]
