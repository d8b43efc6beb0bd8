"""Solves a clock-face pattern."""

from fractions import Fraction
from functools import partial

from meetpass.engine.search import Limits
from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.model.objectives import value_of
from meetpass.solver.clock import Clock
from meetpass.solver.impossible import explain_impossible
from meetpass.solver.periodic.bottleneck import Bottlenecks
from meetpass.solver.periodic.load import explain_overload, no_timetable
from meetpass.solver.periodic.search import PatternSearch
from meetpass.solver.verdict import NOT_FOUND, Watch, certify

__all__ = ["solve_pattern"]

FIRST_ROUND = 6_000  # the work without a timetable after which a bottleneck is suspected


def solve_pattern(
    pattern: Instance, clock: Clock, is_a_timetable: bool, watch: Watch | None
) -> Solution:
    """The best times found for an instance with a ``period``, which may start from its own."""
    if reason := explain_overload(pattern):
        raise NoTimetableError(reason, proved=True)
    limits = clock.limits()
    search = PatternSearch(pattern, limits)
    if is_a_timetable:
        search.start_from(pattern)

    def finish(timetable: Instance, bound: Fraction) -> Solution:
        method = "branch and bound" if bound >= value_of(timetable) else "beam search"
        return certify(pattern, timetable.times, bound, method, clock)

    def report() -> None:
        if watch and search.best is not None:
            watch(search.value, search.bound, partial(finish, search.best, search.bound))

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


def _has_timetable(pattern: Instance, limits: Limits) -> bool | None:
    search = PatternSearch(pattern, limits)
    search.run(lambda: None)
    return True if search.best is not None else False if search.is_impossible else None
