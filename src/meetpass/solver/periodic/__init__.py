"""Solves a clock-face pattern."""

from fractions import Fraction
from functools import partial

from meetpass.document.scenario import Scenario
from meetpass.engine.search import Limits
from meetpass.model.errors import NoTimetableError
from meetpass.model.objectives import value_of
from meetpass.solver.clock import Clock
from meetpass.solver.impossible import explain_impossible
from meetpass.solver.options import Progress
from meetpass.solver.periodic.bottleneck import Bottlenecks
from meetpass.solver.periodic.load import explain_overload, no_timetable
from meetpass.solver.periodic.search import PatternSearch
from meetpass.solver.verdict import NOT_FOUND, certify, timed

__all__ = ["solve_pattern"]

FIRST_ROUND = 6_000  # the work without a timetable after which a bottleneck is suspected


def solve_pattern(pattern: Scenario, clock: Clock, is_a_timetable: bool) -> Scenario:
    """The best times found for a scenario with a ``period``, which may start from its own."""
    if reason := explain_overload(pattern):
        raise NoTimetableError(reason, proved=True)
    limits = clock.limits()
    search = PatternSearch(pattern, limits)
    if is_a_timetable:
        search.start_from(pattern)

    def finish(timetable: Scenario, bound: Fraction) -> Scenario:
        times = [train.times for train in timetable.trains]
        method = "branch and bound" if bound >= value_of(timetable) else "beam search"
        return timed(certify(pattern, times, bound, method), clock.elapsed)

    def report() -> None:
        if clock.options.on_progress and search.best is not None:
            best, bound = partial(finish, search.best, search.bound), float(search.bound)
            clock.options.on_progress(Progress(float(search.value), bound, clock.elapsed, best))

    bottlenecks, work = Bottlenecks(pattern, limits), FIRST_ROUND
    while not search.run(report, pause=work):
        if reason := bottlenecks.find(work):
            raise NoTimetableError(reason, proved=True)
        work *= 4
    if search.best is not None:
        return finish(search.best, search.bound)
    if not search.is_impossible:
        raise NoTimetableError(NOT_FOUND + bottlenecks.hint())
    reason = explain_impossible(pattern, clock, _has_timetable)
    raise NoTimetableError(
        reason.replace("no timetable exists", no_timetable(pattern), 1), proved=True
    )


def _has_timetable(pattern: Scenario, limits: Limits) -> bool | None:
    search = PatternSearch(pattern, limits)
    search.run(lambda: None)
    return True if search.best is not None else False if search.is_impossible else None
