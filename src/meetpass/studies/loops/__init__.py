"""Where to build: ranks new loops, longer loops and double track by solving again."""

from meetpass.studies.loops.answer import LoopRanking
from meetpass.studies.loops.study import RUNS, SOLVE_WORK, Request, run

__all__ = ["RUNS", "SOLVE_WORK", "LoopRanking", "Request", "run"]
