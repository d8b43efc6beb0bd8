"""Trains as they are wished: each run from ``ready`` with nothing in its way."""

from itertools import pairwise

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.journey import Journey
from meetpass.model.line import Line


def unhindered_times(journey: Journey, line: Line) -> tuple[Timing, ...]:
    """A train's times when it keeps its stops and waits for nothing else. They name no tracks."""
    times = []
    arr, dep = None, journey.ready
    for (start, end), run in zip(pairwise(journey.calls), journey.runs, strict=True):
        times.append(Timing(line.stations[start.station].name, arr, dep))
        arr = dep + run + journey.accelerate * start.booked + journey.brake * end.booked
        dep = max(arr + end.dwell, end.not_before)
    return (*times, Timing(line.stations[journey.calls[-1].station].name, arr))


def as_wished(scenario: Scenario) -> Scenario:
    """The scenario with unhindered times for each train that has none."""
    if all(train.times for train in scenario.trains):
        return scenario
    pairs = zip(scenario.trains, scenario.journeys, strict=True)
    times = [train.times or unhindered_times(journey, scenario.line) for train, journey in pairs]
    return with_times(scenario, times)
