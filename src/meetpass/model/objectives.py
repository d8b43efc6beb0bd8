"""The value of a timetable, worked out from its times alone."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from meetpass.model.instance import Instance, Objective
from meetpass.model.journey import Journey


@lru_cache(maxsize=1024)
def exact(weight: float) -> Fraction:
    """A weight as the decimal that was typed."""
    return Fraction(str(weight))


def _weighted(amounts: Iterable[tuple[Journey, int]]) -> Fraction:
    """Fractions are slow, and most trains share a few weights."""
    by_weight: dict[float, int] = defaultdict(int)
    for journey, amount in amounts:
        by_weight[journey.weight] += amount
    return Fraction(sum(exact(weight) * amount for weight, amount in by_weight.items()))


def value_of_arrivals(
    objective: Objective, journeys: Sequence[Journey], arrivals: Sequence[int]
) -> Fraction:
    """In minutes, or a weighted count for ``late-trains``."""
    pairs = list(zip(journeys, arrivals, strict=True))
    seconds: Fraction | int
    match objective:
        case "delay":
            seconds = _weighted((j, arrival - j.unhindered) for j, arrival in pairs)
        case "makespan":
            seconds = max(arrivals, default=0)
        case "max-lateness":
            seconds = max((arrival - j.due for j, arrival in pairs), default=0)
        case "tardiness":
            seconds = _weighted((j, arrival - j.due) for j, arrival in pairs if arrival > j.due)
        case "late-trains":
            return _weighted((j, 1) for j, arrival in pairs if arrival > j.due)
    return Fraction(seconds) / 60


def value_of(timetable: Instance) -> Fraction:
    """The value of a timetable under its own objective."""
    arrivals = [times.clock[-1] for times in timetable.times]
    for position, journey in enumerate(timetable.journeys):
        if journey.free and timetable.objective != "makespan":  # it is due when it has had its run
            arrivals[position] -= timetable.times[position].clock[0] - journey.ready
    return value_of_arrivals(timetable.objective, timetable.journeys, arrivals)
