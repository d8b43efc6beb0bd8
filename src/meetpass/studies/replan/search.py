"""Asks the solver for the least delay, and gives up no more than it must to get an answer."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from meetpass.document.scenario import Scenario, with_times
from meetpass.model.errors import NoTimetableError
from meetpass.model.objectives import value_of
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.scenario import search_scenario
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.attempts import attempt
from meetpass.studies.planned_order import KeptOrder, PlannedOrder
from meetpass.studies.precedence import clock_of
from meetpass.studies.replan.situation import Situation, taken

QUICK_SECONDS = 0.4


@dataclass(frozen=True)
class Found:
    """``kept`` is the day in its planned order, or None where that order cannot be run.

    ``bound`` is None where trains had to be held on a section, as no proof covers that.
    """

    timetable: Scenario
    bound: float | None
    kept: Scenario | None
    kept_misses: tuple[str, ...]


def find_best(situation: Situation, options: Options) -> Found:
    """A timetable with no more delay than the planned order gives, if that keeps the limits."""
    scenario, kept = situation.scenario, _keep_order(situation)
    if kept is None:
        best = search_scenario(scenario, Clock(options))
        return Found(best, best.result.bound if best.result else None, None, ())
    misses = {scenario.trains[train].id for train in kept.broken}
    misses.update(each.trains[0] for each in own_conflicts(kept.timetable.instance))
    names = tuple(train.id for train in scenario.trains if train.id in misses)
    if misses and (strict := _improve(kept.timetable, options, situation.scenario)):
        return Found(*strict, kept.timetable, names)
    start = _freed(kept.timetable, misses)
    found = _improve(start, options) or (_as_slow_as(start), None)
    return Found(*found, start, names)


def _keep_order(situation: Situation) -> KeptOrder | None:
    scenario, floors = situation.scenario, [clock_of(times) for times in situation.published]
    try:
        kept = PlannedOrder(scenario).run(now=scenario.now, floors=floors)
    except NoTimetableError:
        return None
    is_sound = all(each.rule == "limit" for each in own_conflicts(kept.timetable.instance))
    return kept if is_sound else None


def _improve(
    kept: Scenario, options: Options, strict: Scenario | None = None
) -> tuple[Scenario, float | None] | None:
    """The best with exact running or, where that is none or worse, with the time lost in ``kept``.

    ``strict`` is given where ``kept`` misses a limit, and has the times of the fixed trains.
    """
    slower = _as_slow_as(kept)
    if strict is not None:
        kept, slower = (_with_fixed_times(each, strict) for each in (kept, slower))
    best = _solve(kept, options, must_find=strict is not None)
    if (
        best
        and best.result
        and (strict is not None or value_of(best.instance) <= value_of(kept.instance))
    ):
        return best, best.result.bound
    if slower.trains != kept.trains and (best := _solve(slower, options, strict is not None)):
        return best, None
    return None


def _solve(scenario: Scenario, options: Options, must_find: bool) -> Scenario | None:
    """With no limit given, the search is short, unless it has found nothing that it must."""
    trials = [options]
    if options.time_limit is None and options.work is None:
        trials = [replace(options, time_limit=QUICK_SECONDS), *trials * must_find]
    for each in trials:
        try:
            return attempt(scenario, each)
        except NoTimetableError as error:
            if error.proved:
                break
    return None


def _as_slow_as(timetable: Scenario) -> Scenario:
    """The timetable with running times that its trains keep exactly."""
    pairs = zip(timetable.trains, timetable.journeys, strict=True)
    runs = [tuple(map(max, j.runs, taken(j, train.times))) for train, j in pairs]
    if all(run == journey.runs for run, journey in zip(runs, timetable.journeys, strict=True)):
        return timetable
    trains = (replace(t, run=run) for t, run in zip(timetable.trains, runs, strict=True))
    return replace(timetable, trains=tuple(trains))


def _freed(timetable: Scenario, names: Collection[str]) -> Scenario:
    """The timetable with no limits on these trains."""
    if not names:
        return timetable
    trains = (
        replace(train, fixed=False, not_after=None, max_wait=None) if train.id in names else train
        for train in timetable.trains
    )
    return replace(timetable, trains=tuple(trains))


def _with_fixed_times(timetable: Scenario, strict: Scenario) -> Scenario:
    pairs = zip(strict.trains, timetable.trains, strict=True)
    return with_times(timetable, [(a if a.fixed else b).times for a, b in pairs])
