"""Runs each day in the planned order and replanned, and adds the days up."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from meetpass.document.scenario import Scenario, with_timetable
from meetpass.model.errors import NoTimetableError, plural
from meetpass.model.instance import Instance
from meetpass.solver.clock import Clock
from meetpass.solver.instance import solve_instance
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies import replan
from meetpass.studies.batch import Batch, Effort, Venue, pack, unpack
from meetpass.studies.budget import Budget
from meetpass.studies.parts import with_tracks
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.request import Lateness
from meetpass.studies.replan.search import find_best
from meetpass.studies.replan.situation import Situation
from meetpass.studies.stress.answer import Punctuality, Stress
from meetpass.studies.stress.delays import Delay, Disturbance, draw_delays
from meetpass.studies.stress.meets import weakest_meets
from meetpass.studies.stress.spread import Spread

PLAN_WORK = 100_000
REPLAN_WORK = 2000
BAD_DAY = 0.95  # one day in twenty is this bad, or worse
_CONFIDENCE = 1.96  # standard errors, for 95%


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """An arrival is on time within ``tolerance`` seconds. With ``replan``, a day runs twice."""

    days: int
    disturbance: Disturbance
    tolerance: int
    replan: bool


@dataclass(frozen=True, slots=True)
class _Day:
    number: int
    disturbance: Disturbance
    effort: Effort
    replan: bool


def _make_plan(instance: Instance, venue: Venue) -> tuple[Instance, tuple[str, ...]]:
    """The timetable to test, and a note if it had to be solved for. No seed changes it."""
    if not all(instance.times):
        fault = "Not every train has times"
    elif conflicts := own_conflicts(instance):
        fault = f"The timetable has {plural(len(conflicts), 'conflict')}"
    else:
        return with_tracks(instance), ()
    options = Options(work=PLAN_WORK, workers=venue.workers, stop=venue.stop)
    plan = solve_instance(instance, Clock(options)).timetable
    return plan, (f"{fault}, so the scenario was solved first, and that timetable is tested.",)


@lru_cache(maxsize=1)
def _prepare(packed: str) -> tuple[PlannedOrder, Spread]:
    order = PlannedOrder(unpack(packed).instance)
    return order, Spread(order.precedence)


def run_day(packed: str, day: _Day) -> dict[str, Any]:
    """How late each train arrives, in seconds, and what the meets passed on."""
    order, spread = _prepare(packed)
    plan = order.plan
    delays = draw_delays(plan, day.disturbance, day.effort.seed, day.number)
    kept = order.run(
        {(each.train, 0): each.seconds for each in delays if each.call is None},
        {(each.train, each.call): each.seconds for each in delays if each.call is not None},
    )
    replanned = None
    if day.replan:
        replanned = _lateness(plan, _replan(plan, delays, day.effort) or kept.arrivals)
    return {
        "own": sum(each.seconds for each in delays),
        "kept": _lateness(plan, kept.arrivals),
        "replanned": replanned,
        "passed": [[*where, seconds] for where, seconds in spread.passed_on(kept, delays).items()],
    }


def _replan(plan: Instance, delays: Sequence[Delay], effort: Effort) -> list[int] | None:
    """The arrivals, with all of the day's delays known from its start. None: keep the order."""
    late = tuple(
        Lateness(d.train, 0 if d.call is None else 2 * d.call + 1, d.seconds) for d in delays
    )
    if not late:
        return None
    try:
        situation = Situation(plan, replan.Request(late=late))
        best = find_best(situation, Budget(effort.options())).timetable
    except NoTimetableError:  # the delays have put a hard limit out of reach
        return None
    return [times.clock[-1] for times in best.times]


def _lateness(plan: Instance, arrivals: Sequence[int]) -> list[int]:
    pairs = zip(plan.times, arrivals, strict=True)
    return [max(0, arrival - times.clock[-1]) for times, arrival in pairs]


def run(scenario: Scenario, request: Request, effort: Effort, venue: Venue) -> Stress:
    plan, notes = _make_plan(scenario.instance, venue)
    packed, disturbance = pack(with_timetable(scenario, plan)), request.disturbance
    with Batch(("stress", packed, disturbance, effort, request.replan), venue) as batch:
        jobs = [_Day(n, disturbance, effort, request.replan) for n in range(request.days)]
        outcomes = batch.run(run_day, packed, jobs)

    def punctuality(key: str) -> Punctuality:
        return _add_up(plan, [outcome[key] for outcome in outcomes], request.tolerance)

    return Stress(
        name=scenario.name,
        days=request.days,
        share=disturbance.share,
        mean=disturbance.mean,
        tolerance=request.tolerance,
        own_delay=statistics.fmean(outcome["own"] for outcome in outcomes) / len(plan.times),
        kept=punctuality("kept"),
        replanned=punctuality("replanned") if request.replan else None,
        meets=weakest_meets(plan, [outcome["passed"] for outcome in outcomes]),
        notes=notes,
    )


def _add_up(plan: Instance, days: Sequence[Sequence[int]], tolerance: int) -> Punctuality:
    def on_time(lateness: Sequence[int]) -> float:
        return sum(late <= tolerance for late in lateness) / len(lateness)

    shares, means = [on_time(day) for day in days], sorted(map(statistics.fmean, days))
    by_train = list(zip(plan.journeys, zip(*days, strict=True), strict=True))
    error = statistics.stdev(shares) / math.sqrt(len(days)) if len(days) > 1 else None
    return Punctuality(
        on_time=statistics.fmean(shares),
        margin=None if error is None else _CONFIDENCE * error,
        mean_delay=statistics.fmean(means),
        bad_day_delay=means[math.ceil(BAD_DAY * len(means)) - 1],
        weighted_delay=sum(j.weight * sum(late) for j, late in by_train) / len(days),
        trains={journey.id: on_time(lateness) for journey, lateness in by_train},
    )
