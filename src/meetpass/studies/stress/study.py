"""Runs each day in the planned order and replanned, and adds the days up."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

from meetpass import solver
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NoTimetableError, plural
from meetpass.model.journey import Journey
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.batch import Batch, Effort, Venue, pack, unpack
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.precedence import with_tracks
from meetpass.studies.replan.incidents import Incidents, Lateness
from meetpass.studies.replan.search import find_best
from meetpass.studies.replan.situation import Situation
from meetpass.studies.stress.answer import Punctuality, Stress, WeakMeet
from meetpass.studies.stress.delays import Delay, Disturbance, draw_delays
from meetpass.studies.stress.spread import Encounter, Spread

PLAN_WORK = 100_000
REPLAN_WORK = 2000
BAD_DAY = 0.95  # one day in twenty is this bad, or worse
_CONFIDENCE = 1.96  # standard errors, for 95%


@dataclass(frozen=True, slots=True)
class _Day:
    number: int
    disturbance: Disturbance
    effort: Effort
    replan: bool


def make_plan(scenario: Scenario, workers: int | None) -> tuple[Scenario, tuple[str, ...]]:
    """The timetable to test, and a note if it had to be solved for. No seed changes it."""
    if not all(train.times for train in scenario.trains):
        fault = "Not every train has times"
    elif conflicts := own_conflicts(scenario.instance):
        fault = f"The timetable has {plural(len(conflicts), 'conflict')}"
    else:
        return with_tracks(scenario), ()
    plan = solver.solve_scenario(scenario, Options(work=PLAN_WORK, workers=workers))
    return plan, (f"{fault}, so the scenario was solved first, and that timetable is tested.",)


@lru_cache(maxsize=1)
def _prepare(packed: str) -> tuple[PlannedOrder, Spread]:
    order = PlannedOrder(unpack(packed))
    return order, Spread(order)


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


def _replan(plan: Scenario, delays: Sequence[Delay], effort: Effort) -> list[int] | None:
    """The arrivals, with all of the day's delays known from its start. None: keep the order."""
    late = tuple(
        Lateness(d.train, 0 if d.call is None else 2 * d.call + 1, d.seconds) for d in delays
    )
    if not late:
        return None
    try:
        best = find_best(Situation(plan, Incidents(late=late)), effort.options()).timetable
    except NoTimetableError:  # the delays have put a hard limit out of reach
        return None
    return [train.times[-1].comes for train in best.trains]


def _lateness(plan: Scenario, arrivals: Sequence[int]) -> list[int]:
    pairs = zip(plan.trains, arrivals, strict=True)
    return [max(0, arrival - train.times[-1].comes) for train, arrival in pairs]


def stress_timetable(
    plan: Scenario,
    days: int,
    disturbance: Disturbance,
    tolerance: int,
    replan: bool,
    effort: Effort,
    venue: Venue,
) -> Stress:
    packed = pack(replace(plan, result=None))
    with Batch(("stress", packed, disturbance, effort, replan), venue) as batch:
        jobs = [_Day(number, disturbance, effort, replan) for number in range(days)]
        outcomes = batch.run(run_day, packed, jobs)

    def punctuality(key: str) -> Punctuality:
        return _add_up(plan, [outcome[key] for outcome in outcomes], tolerance)

    return Stress(
        name=plan.name,
        days=days,
        share=disturbance.share,
        mean=disturbance.mean,
        tolerance=tolerance,
        own_delay=statistics.fmean(outcome["own"] for outcome in outcomes) / len(plan.trains),
        kept=punctuality("kept"),
        replanned=punctuality("replanned") if replan else None,
        meets=_weakest_meets(plan, [outcome["passed"] for outcome in outcomes]),
    )


def _add_up(plan: Scenario, days: Sequence[Sequence[int]], tolerance: int) -> Punctuality:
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


def _weakest_meets(plan: Scenario, days: Sequence[Sequence[Sequence[int]]]) -> tuple[WeakMeet, ...]:
    seconds: Counter[Encounter] = Counter()
    count: Counter[Encounter] = Counter()
    for first, second, station, passed in (each for day in days for each in day):
        seconds[first, second, station] += passed
        count[first, second, station] += 1
    meets = []
    for where in sorted(seconds, key=lambda where: (-seconds[where], where)):
        *trains, station = where
        (time, first), (_, second) = sorted((_planned_at(plan, n, station), n) for n in trains)
        a, b = plan.journeys[first], plan.journeys[second]
        meets.append(
            WeakMeet(
                (a.id, b.id),
                plan.stations[station].name,
                time,
                _kind(a, b),
                seconds[where] / len(days),
                count[where] / len(days),
            )
        )
    return tuple(meets)


def _kind(a: Journey, b: Journey) -> Literal["meet", "follow", "turn"]:
    if a.vehicle == b.vehicle:
        return "turn"
    return "follow" if a.direction == b.direction else "meet"


def _planned_at(plan: Scenario, train: int, station: int) -> int:
    """When a train is due at a station, or at the nearest on its way."""
    calls = plan.journeys[train].calls
    k = min(range(len(calls)), key=lambda k: abs(calls[k].station - station))
    return plan.trains[train].times[k].comes
