"""Asks the solver for the least delay, and gives up no more than it must to get an answer."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.model.objectives import value_of
from meetpass.solver.clock import Clock
from meetpass.solver.instance import search_instance
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.parts import attempt, list_slack, revised
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.situation import Situation

QUICK_SECONDS = 0.4


@dataclass(frozen=True)
class Found:
    """``kept`` is the day in its planned order, or None where that order cannot be run.

    ``bound`` is None where trains had to be held on a section, as no proof covers that.
    """

    timetable: Instance
    bound: Fraction | None = None
    kept: Instance | None = None
    kept_misses: tuple[str, ...] = ()


def find_best(situation: Situation, options: Options) -> Found:
    """A timetable with no more delay than the planned order gives, if that keeps the limits."""
    if (order := _keep_order(situation)) is None:
        best = search_instance(situation.instance, Clock(options))
        return Found(best.timetable, best.bound)
    kept, misses = order
    names = tuple(kept.journeys[train].id for train in misses)
    if misses and (strict := _improve(kept, options, situation.instance)):
        return Found(*strict, kept, names)
    start = _eased(kept, set(misses), unfix=True)
    found = _improve(start, options) or (_as_slow_as(start), None)
    return Found(*found, start, names)


def _keep_order(situation: Situation) -> tuple[Instance, list[int]] | None:
    """The day in its planned order, and who misses a limit in it, if it breaks no other rule."""
    floors = [times.clock for times in situation.published]
    try:
        kept = PlannedOrder(situation.instance).run(floors=floors)
    except NoTimetableError:
        return None
    day, misses = kept.timetable, kept.broken
    return None if own_conflicts(_eased(day, set(misses), unfix=False)) else (day, misses)


def _improve(
    kept: Instance, options: Options, strict: Instance | None = None
) -> tuple[Instance, Fraction | None] | None:
    """The best with exact running or, where that is none or worse, with the time lost in ``kept``.

    ``strict`` is given where ``kept`` misses a limit, and has the times of the fixed trains.
    """
    slower = _as_slow_as(kept)
    if strict is not None:
        kept, slower = (_with_fixed_times(each, strict) for each in (kept, slower))
    best = _solve(kept, options, must_find=strict is not None)
    if best and (strict is not None or best.value <= value_of(kept)):
        return best.timetable, best.bound
    if slower.journeys != kept.journeys and (best := _solve(slower, options, strict is not None)):
        return best.timetable, None
    return None


def _solve(instance: Instance, options: Options, must_find: bool) -> Solution | None:
    """With no limit given, the search is short, unless it has found nothing that it must."""
    trials = [options]
    if options.time_limit is None and options.work is None:
        trials = [replace(options, time_limit=QUICK_SECONDS), *trials * must_find]
    for each in trials:
        try:
            return attempt(instance, each)
        except NoTimetableError as error:
            if error.proved:
                break
    return None


def _as_slow_as(timetable: Instance) -> Instance:
    """The timetable with running times that its trains keep exactly."""
    journeys = []
    for journey, times in zip(timetable.journeys, timetable.times, strict=True):
        pairs = zip(journey.runs, list_slack(journey, times), strict=True)
        runs = tuple(run + max(0, slack) for run, slack in pairs)
        journeys.append(journey if runs == journey.runs else revised(journey, runs=runs))
    return replace(timetable, journeys=tuple(journeys))


def _eased(timetable: Instance, trains: Collection[int], unfix: bool) -> Instance:
    """The timetable with no limits on these trains."""
    journeys = (
        replace(j, fixed=j.fixed and not unfix, not_after=None, max_wait=None) if n in trains else j
        for n, j in enumerate(timetable.journeys)
    )
    connections = (
        replace(c, most=None) if c.onward in trains else c for c in timetable.connections
    )
    return replace(timetable, journeys=tuple(journeys), connections=tuple(connections))


def _with_fixed_times(timetable: Instance, strict: Instance) -> Instance:
    rows = zip(strict.journeys, strict.times, timetable.times, strict=True)
    return timetable.with_times(fact if journey.fixed else own for journey, fact, own in rows)
