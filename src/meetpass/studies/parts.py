"""A few of a timetable's trains, so that a local question costs no more than its size."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from meetpass.document.scenario import Scenario
from meetpass.document.timings import to_times
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.network import Network
from meetpass.studies.transitional import Windowed

S = TypeVar("S", bound=Scenario)


def list_spans(timetable: Scenario) -> list[tuple[int, int]]:
    """When each train can be in the way, with its vehicle's layovers and the widest margin."""
    margin, trains, spans = timetable.line.widest_margin, timetable.trains, []
    for train, journey in zip(trains, timetable.journeys, strict=True):
        times = [train.times[0].goes, train.times[-1].comes]
        times += [] if journey.after is None else [trains[journey.after].times[-1].comes]
        times += [] if journey.successor is None else [trains[journey.successor].times[0].goes]
        spans.append((min(times) - margin, max(times) + margin))
    return spans


def only(scenario: S, positions: Sequence[int]) -> S:
    """The scenario with these trains alone. A vehicle's day breaks where a train is left out."""
    new: dict[int | None, int] = {old: position for position, old in enumerate(positions)}
    trains, journeys = [], []
    for old in positions:
        train, journey, first = scenario.trains[old], scenario.journeys[old], old
        while (before := scenario.journeys[first].after) is not None and before in new:
            first = before
        after, successor = new.get(journey.after), new.get(journey.successor)
        journeys.append(replace(journey, after=after, successor=successor, vehicle=new[first]))
        trains.append(
            train if journey.after in new or not train.after else replace(train, after=None)
        )
    return worked_out(replace(scenario, trains=tuple(trains)), scenario.line, journeys)


def worked_out(scenario: S, line: Network, journeys: Sequence[Journey]) -> S:
    """The scenario, spared from working out a line and journeys that are known already."""
    times = tuple(to_times(line, train.times) for train in scenario.trains)
    instance = Instance(
        network=line,
        journeys=tuple(journeys),
        times=times,
        objective=scenario.objective,
        now=getattr(scenario, "now", None),
    )
    if isinstance(scenario, Windowed):
        instance = scenario.windowed(instance)
    return type(scenario)._resolved(scenario, instance)
