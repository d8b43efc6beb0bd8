"""Trains as they are wished: each run from ``ready`` with nothing in its way."""

from collections.abc import Sequence
from itertools import pairwise

from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Call, Journey


def unhindered_clock(
    ready: int, calls: Sequence[Call], runs: Sequence[int], accelerate: int, brake: int
) -> list[int]:
    """The time of each event of a train that keeps its stops and waits for nothing else."""
    clock, time = list[int](), ready
    for (start, end), run in zip(pairwise(calls), runs, strict=True):
        leaves = max(time + start.dwell, start.not_before)
        time = leaves + run + accelerate * start.booked + brake * end.booked
        clock += (leaves, time)
    return clock


def unhindered_times(journey: Journey) -> Times:
    return Times.at(
        unhindered_clock(
            journey.ready, journey.calls, journey.runs, journey.accelerate, journey.brake
        )
    )


def as_wished(instance: Instance) -> Instance:
    """The instance with unhindered times for each train that has none."""
    if all(instance.times):
        return instance
    pairs = zip(instance.times, instance.journeys, strict=True)
    return instance.with_times(times or unhindered_times(journey) for times, journey in pairs)
