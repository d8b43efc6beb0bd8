"""How much the line can take: by formula, by compressing the timetable, and by filling it."""

from meetpass.studies.capacity.answer import Capacity
from meetpass.studies.capacity.study import Day, measure_capacity

__all__ = ["Capacity", "Day", "measure_capacity"]
