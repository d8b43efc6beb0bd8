"""Solves a clock-face pattern."""

from functools import partial

from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits
from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.periodic.search import PatternSearch
from meetpass.solver.clock import Clock
from meetpass.solver.impossible import explain_impossible
from meetpass.solver.periodic.bottleneck import Bottlenecks
from meetpass.solver.periodic.day import Days, find_lull
from meetpass.solver.periodic.load import explain_overload, no_timetable
from meetpass.solver.periodic.tracks import lower_pattern
from meetpass.solver.verdict import NOT_FOUND, Watch, certify

__all__ = ["solve_pattern"]

FIRST_ROUND = 6_000  # the work without a timetable after which a bottleneck is suspected


def solve_pattern(
    pattern: Instance, clock: Clock, is_a_timetable: bool, watch: Watch | None
) -> Solution:
    """The best times found for an instance with a ``period``, which may start from its own."""
    if reason := explain_overload(pattern):
        raise NoTimetableError(reason, proved=True)
    lowered = lower_pattern(pattern)
    lull, limits, value = find_lull(lowered), clock.limits(), lowered.pricing.value
    search, heard = PatternSearch(lowered.problem, limits), (NEVER, NEVER)
    if is_a_timetable:
        search.start_from(lowered.lower_times())

    def finish(times: list[int], cost: int, bound: int) -> Solution:
        found = search.solution(times, clock.in_a_hurry)
        method = "branch and bound" if bound >= cost else "beam search"
        return certify(
            pattern, lowered.lift(found.times, found.tracks), value(bound), method, clock
        )

    def report() -> None:
        nonlocal heard
        before, heard = heard, (search.cost, search.proved_bound)
        if watch and search.best is not None and heard != before:
            watch(value(heard[0]), value(heard[1]), partial(finish, search.best, *heard))

    if lull is not None:
        Days(lowered, search, limits, clock.in_a_hurry, report).search(lull)
    bottlenecks, work = Bottlenecks(pattern, limits), FIRST_ROUND
    while not search.run(report, partial(search.has_found_none_in, work)):
        if reason := bottlenecks.find(work):
            raise NoTimetableError(reason, proved=True)
        work *= 2
    if search.best is not None:
        return finish(search.best, search.cost, search.proved_bound)
    if search.proved_bound < NEVER:
        raise NoTimetableError(NOT_FOUND + bottlenecks.hint())
    if _lacks_only_room(pattern) and (reason := bottlenecks.find(FIRST_ROUND)):
        raise NoTimetableError(reason, proved=True)
    reason = explain_impossible(pattern, clock, _has_timetable)
    raise NoTimetableError(
        reason.replace("no timetable exists", no_timetable(pattern), 1), proved=True
    )


def _lacks_only_room(pattern: Instance) -> bool:
    """If so, a place says more than a list of trains."""
    return not pattern.connections and not any(
        each.fixed or each.after is not None or each.not_after is not None
        for each in pattern.journeys
    )


def _has_timetable(pattern: Instance, limits: Limits) -> bool | None:
    search = PatternSearch(lower_pattern(pattern).problem, limits)
    search.run(lambda: None)
    return True if search.best is not None else False if search.proved_bound == NEVER else None
