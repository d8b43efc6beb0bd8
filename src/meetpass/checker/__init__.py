"""The rules, read off a finished timetable. It shares no code with any solver."""

from meetpass.checker.displib import check_displib, displib_value
from meetpass.checker.timetable import check_timetable

__all__ = ["check_displib", "check_timetable", "displib_value"]
