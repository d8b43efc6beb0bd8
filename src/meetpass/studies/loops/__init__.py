"""Where to build: ranks new loops, longer loops and double track by solving again."""

from meetpass.studies.loops.answer import LoopRanking
from meetpass.studies.loops.sites import list_works
from meetpass.studies.loops.study import RUNS, SOLVE_WORK, rank_works

__all__ = ["RUNS", "SOLVE_WORK", "LoopRanking", "list_works", "rank_works"]
