"""Asks the solver for the least delay, and gives up no more than it must to get an answer."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.model.objectives import value_of
from meetpass.rules.running import list_slack
from meetpass.solver.clock import Clock
from meetpass.solver.instance import search_instance
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.nearby import is_large, is_wide, share, solve_nearby, with_usual_time
from meetpass.studies.parts import attempt, revised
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
        day = situation.instance
        best = _solve(situation, day, options, must_find=True) or search_instance(
            _eased(day, range(len(day.journeys)), unfix=False), Clock(options)
        )
        return Found(best.timetable, best.bound)
    kept, misses = order
    names = tuple(kept.journeys[train].id for train in misses)
    if misses and (strict := _improve(situation, kept, options, is_strict=True)):
        return Found(*strict, kept, names)
    start = _eased(kept, set(misses), unfix=True)
    found = _improve(situation, start, options, is_strict=False) or (_as_slow_as(start), None)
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
    situation: Situation, kept: Instance, options: Options, is_strict: bool
) -> tuple[Instance, Fraction | None] | None:
    """The best with exact running or, where that is none or worse, with the time lost in ``kept``.

    It ``is_strict`` where ``kept`` misses a limit, or moves a fixed train, which a result may not.
    """
    slower = _as_slow_as(kept)
    if is_strict:
        kept, slower = (_with_fixed_times(each, situation.instance) for each in (kept, slower))
    best = _solve(situation, kept, options, is_strict)
    if best and (is_strict or best.value <= value_of(kept)):
        return best.timetable, best.bound
    if slower.journeys == kept.journeys:
        return None
    best = _solve(situation, slower, options, is_strict)
    return None if best is None else (best.timetable, None)


def _solve(
    situation: Situation, instance: Instance, options: Options, must_find: bool
) -> Solution | None:
    """With no limit given, the search is short, unless it has found nothing that it must."""
    trials = [options]
    if options.time_limit is None and options.work is None:
        trials = [with_usual_time(options, instance, QUICK_SECONDS), *trials * must_find]
    for each in trials:
        try:
            near = _solve_nearby(situation, instance, each) if each is trials[0] else None
            if near and (must_find or near.value <= value_of(instance)):
                return near
            return attempt(instance, each)
        except NoTimetableError as error:
            if error.proved:
                break
    return None


def _solve_nearby(situation: Situation, instance: Instance, options: Options) -> Solution | None:
    """The trains that are disturbed are those that cannot run as published.

    Unless the day is large, half of the effort then goes to the whole of it, from that start.
    """
    if not is_wide(instance):
        return None
    plan = instance.with_times(situation.instance.times)
    names = {name for conflict in own_conflicts(plan) for name in conflict.trains}
    rows = enumerate(zip(plan.journeys, plan.times, situation.published, strict=True))
    disturbed = [n for n, (journey, a, b) in rows if journey.id in names or a != b]
    options = options if is_large(instance) else share(options, 2)
    near = solve_nearby(plan, disturbed, options)
    if near is None or near.bound == near.value or is_large(instance):
        return near
    whole = attempt(near.timetable, options)
    return replace(whole if whole.value < near.value else near, bound=max(whole.bound, near.bound))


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
        replace(j.with_wait_limits(), fixed=j.fixed and not unfix, not_after=None, max_wait=None)
        if n in trains
        else j
        for n, j in enumerate(timetable.journeys)
    )
    connections = (
        replace(c, most=None) if c.onward in trains else c for c in timetable.connections
    )
    return replace(timetable, journeys=tuple(journeys), connections=tuple(connections))


def _with_fixed_times(timetable: Instance, strict: Instance) -> Instance:
    rows = zip(strict.journeys, strict.times, timetable.times, strict=True)
    return timetable.with_times(fact if journey.fixed else own for journey, fact, own in rows)
