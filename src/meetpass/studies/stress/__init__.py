"""Whether a timetable survives a bad day: many days of seeded random delays."""

from meetpass.studies.stress.answer import Stress
from meetpass.studies.stress.delays import Disturbance
from meetpass.studies.stress.study import REPLAN_WORK, Request, run

__all__ = ["REPLAN_WORK", "Disturbance", "Request", "Stress", "run"]
