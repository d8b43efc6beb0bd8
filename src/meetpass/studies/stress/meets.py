"""Adds up the delay that each pair of trains passes on at each station, and says how they meet."""

from collections import Counter
from collections.abc import Sequence

from meetpass.model.instance import Instance
from meetpass.studies.stress.answer import Kind, WeakMeet
from meetpass.studies.stress.spread import Encounter

Visit = tuple[int, int]  # a train, and one of its calls


def weakest_meets(plan: Instance, days: Sequence[Sequence[Sequence[int]]]) -> tuple[WeakMeet, ...]:
    """Worst first. Each day lists encounters, each followed by the seconds passed on."""
    seconds: Counter[Encounter] = Counter()
    count: Counter[Encounter] = Counter()
    for first, second, station, passed in (each for day in days for each in day):
        seconds[first, second, station] += passed
        count[first, second, station] += 1
    meets = []
    for where in sorted(seconds, key=lambda where: (-seconds[where], where)):
        a, b = _visits(plan, where)
        meets.append(
            WeakMeet(
                (plan.journeys[a[0]].id, plan.journeys[b[0]].id),
                plan.network.stations[where[2]].name,
                plan.times[a[0]].comes(a[1]),
                _kind(plan, a, b),
                seconds[where] / len(days),
                count[where] / len(days),
            )
        )
    return tuple(meets)


def _visits(plan: Instance, where: Encounter) -> list[Visit]:
    """The two calls there that are nearest in time, the earlier first.

    A train that only shares a block with the other may not come there. Any call of its will do.
    """

    def calls_of(train: int) -> list[Visit]:
        calls = plan.journeys[train].calls
        here = [k for k, call in enumerate(calls) if call.station == where[2]]
        return [(train, k) for k in here or range(len(calls))]

    def comes(visit: Visit) -> int:
        return plan.times[visit[0]].comes(visit[1])

    pairs = ((a, b) for a in calls_of(where[0]) for b in calls_of(where[1]))
    return sorted(min(pairs, key=lambda pair: abs(comes(pair[0]) - comes(pair[1]))), key=comes)


def _kind(plan: Instance, a: Visit, b: Visit) -> Kind:
    if plan.journeys[a[0]].vehicle == plan.journeys[b[0]].vehicle:
        return "turn"
    for feeder, onward in ((a, b), (b, a)):
        for each in plan.feeding.get(onward[0], ()):
            if (each.feeder, each.feeder_call, each.onward_call) == (*feeder, onward[1]):
                return "connection"
    return "follow" if _ends(plan, *a) == _ends(plan, *b) else "meet"


def _ends(plan: Instance, train: int, k: int) -> tuple[int, int]:
    """The ends of the station by which a train comes and goes, as if it ran through at its own."""
    journey = plan.journeys[train]
    station = plan.network.stations[journey.calls[k].station]
    comes, goes = (
        station.end_of(journey.legs[leg].section)
        for leg in (max(k - 1, 0), min(k, len(journey.legs) - 1))
    )
    return comes ^ (k == 0), goes ^ (k == len(journey.legs))
