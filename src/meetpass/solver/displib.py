"""Solves a DISPLIB problem."""

from functools import partial

from meetpass.checker import check_displib, displib_value
from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.search import Search
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import NoTimetableError
from meetpass.solver.clock import Clock
from meetpass.solver.lowering.displib import LoweredDisplib
from meetpass.solver.options import Options, Progress
from meetpass.solver.verdict import NOT_FOUND, SolverFault


def solve_displib(problem: DisplibProblem, options: Options) -> DisplibSolution:
    """The best solution found, which has passed the checker."""
    clock = Clock(options)
    lowered = LoweredDisplib(problem)
    search = Search(lowered.blueprint, clock.limits(finishing=1))

    def finish(plan: kernel.Plan, bound: int) -> DisplibSolution:
        events = lowered.lift(search.solution(plan, clock.in_a_hurry))
        solution = DisplibSolution(displib_value(problem, events), events, bound)
        if conflicts := check_displib(problem, solution).conflicts:
            raise SolverFault(conflicts[0].message)
        return solution

    def report() -> None:
        if options.on_progress and search.best is not None:
            best = partial(finish, search.best, search.bound)
            options.on_progress(Progress(search.cost, search.bound, clock.elapsed, best))

    search.run(report)
    if (plan := search.winner()) is None:
        if search.bound == NEVER:
            raise NoTimetableError("no solution exists: the problem is infeasible.", proved=True)
        raise NoTimetableError(NOT_FOUND)
    return finish(plan, search.bound)
