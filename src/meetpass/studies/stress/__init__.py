"""Whether a timetable survives a bad day: many days of seeded random delays."""

from meetpass.studies.stress.answer import Stress
from meetpass.studies.stress.delays import Disturbance
from meetpass.studies.stress.study import REPLAN_WORK, make_plan, stress_timetable

__all__ = ["REPLAN_WORK", "Disturbance", "Stress", "make_plan", "stress_timetable"]
