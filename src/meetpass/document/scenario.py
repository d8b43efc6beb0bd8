"""A scenario: a network, its trains and an objective. With ``times``, it is a timetable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, with_config

from meetpass.document import loading
from meetpass.document.connections import build_connections
from meetpass.document.entries import (
    Connection,
    Feed,
    Line,
    Objective,
    Result,
    Rules,
    Section,
    Station,
    Timing,
    Train,
    TrainClass,
)
from meetpass.document.fields import Name, PositiveDuration, Text
from meetpass.document.journeys import build_journeys
from meetpass.document.network import build_network
from meetpass.document.period import check_period, check_services
from meetpass.document.repeats import Services
from meetpass.document.timings import to_times, to_timings
from meetpass.model.collecting import seldom_collecting
from meetpass.model.instance import Instance, Solution
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_STATIONS, MAX_TRAINS
from meetpass.model.network import Network
from meetpass.model.unhindered import as_wished


@with_config(ConfigDict(extra="forbid"))
@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario:
    """A railway, the trains wanted on it and an objective. Times and durations are whole seconds.

    Read one from a file with ``meetpass.read``, or build one with ``Scenario.from_dict``.
    """

    name: Text = ""
    source: Text = ""
    objective: Objective = "delay"
    period: PositiveDuration | None = None
    rules: Rules = field(default_factory=Rules)
    stations: Annotated[tuple[Station, ...], Field(max_length=MAX_STATIONS)]
    lines: tuple[Line, ...] = ()
    sections: tuple[Section, ...] = ()
    connections: tuple[Connection, ...] = ()
    classes: Mapping[Name, TrainClass] = field(default_factory=dict)
    trains: Annotated[tuple[Train, ...], Field(max_length=MAX_TRAINS)] = ()
    gtfs: Feed | None = None
    result: Result | None = None

    @classmethod
    @seldom_collecting
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Build a scenario from the keys of its file, or raise ``InputError``."""
        written = loading.load(cls, data)
        check_services(written.period, written.trains)
        services = Services(written.trains, written.connections)
        with services.placed_as_written():
            scenario = replace(written, trains=services.trains, connections=services.connections)
            check_period(scenario.instance, scenario.trains)  # resolving checks every name
        return scenario

    @classmethod
    def _resolved(cls, scenario: "Scenario", instance: Instance, **changes: Any) -> Self:
        """A copy that is known to resolve to ``instance``, and is spared working that out."""
        keys = {each.name: getattr(scenario, each.name) for each in fields(cls)}
        copy = cls(**keys | changes)
        object.__setattr__(copy, "instance", instance)
        return copy

    @seldom_collecting
    def to_dict(self) -> dict[str, Any]:
        """The scenario as its JSON or TOML file holds it."""
        return loading.dump(Scenario, self)

    @cached_property
    @seldom_collecting
    def instance(self) -> Instance:
        """The scenario with every name looked up and every default filled in."""
        network = build_network(self.rules, self.stations, self.lines, self.sections)
        journeys = build_journeys(network, self.classes, self.trains)
        return Instance(
            network=network,
            journeys=journeys,
            times=tuple(to_times(network, train.times) for train in self.trains),
            connections=build_connections(network, journeys, self.connections),
            objective=self.objective,
            period=self.period,
        )

    @property
    def line(self) -> Network:
        """The network of the ``instance``."""
        return self.instance.network

    @property
    def journeys(self) -> tuple[Journey, ...]:
        """The journeys of the ``instance``."""
        return self.instance.journeys

    def __repr__(self) -> str:
        sizes = f"{len(self.stations)} stations, {len(self.trains)} trains"
        return f"<{type(self).__name__} {self.name!r}: {sizes}>"


def with_labels(scenario: Scenario, name: str, gtfs: Feed | None) -> Scenario:
    """The same scenario under another name, and with what a feed says of itself."""
    return type(scenario)._resolved(scenario, scenario.instance, name=name, gtfs=gtfs)


def with_closings(scenario: Scenario, sections: tuple[Section, ...]) -> Scenario:
    """The same scenario with sections that differ only in when they are closed."""
    network = build_network(scenario.rules, scenario.stations, scenario.lines, sections)
    instance = replace(scenario.instance, network=network)
    return type(scenario)._resolved(scenario, instance, sections=sections)


def with_times(
    scenario: Scenario, times: Sequence[tuple[Timing, ...]], result: Result | None = None
) -> Scenario:
    """The same scenario with new ``times`` for each train, which cover its way."""
    instance = scenario.instance
    resolved = (
        old if train.times is new else to_times(instance.network, new)
        for train, old, new in zip(scenario.trains, instance.times, times, strict=True)
    )
    return _retimed(scenario, instance.with_times(resolved), times, result)


@seldom_collecting
def with_timetable(
    scenario: Scenario, timetable: Instance, result: Result | None = None
) -> Scenario:
    """The same scenario at the times of an instance that has its trains, in their order."""
    instance = scenario.instance
    rows = zip(scenario.trains, instance.journeys, instance.times, timetable.times, strict=True)
    timings = [
        train.times if new is old else to_timings(instance.network, journey, new)
        for train, journey, old, new in rows
    ]
    return _retimed(scenario, instance.with_times(timetable.times), timings, result)


def with_added_train(scenario: Scenario, train: Train) -> Scenario:
    """The scenario with one more train, which has a new id and a vehicle of its own."""
    instance = scenario.instance
    (journey,) = build_journeys(instance.network, scenario.classes, [train])
    more = instance.with_train(journey, to_times(instance.network, train.times))
    return type(scenario)._resolved(scenario, more, trains=(*scenario.trains, train), result=None)


def with_wishes(scenario: Scenario) -> Scenario:
    """The scenario with unhindered times for each train that has none."""
    wished = as_wished(scenario.instance)
    return scenario if wished is scenario.instance else with_timetable(scenario, wished)


def with_solution(scenario: Scenario, solution: Solution) -> Scenario:
    """The same scenario with the times and the result that a solve found."""
    result = Result(
        objective=solution.timetable.objective,
        value=float(solution.value),
        bound=float(solution.bound),
        status="optimal" if solution.bound == solution.value else "feasible",
        method=solution.method,
        seconds=round(solution.seconds, 3),
    )
    return with_timetable(scenario, solution.timetable, result)


def _retimed(
    scenario: Scenario,
    instance: Instance,
    times: Sequence[tuple[Timing, ...]],
    result: Result | None,
) -> Scenario:
    pairs = zip(scenario.trains, times, strict=True)
    trains = tuple(each if each.times is new else replace(each, times=new) for each, new in pairs)
    return type(scenario)._resolved(scenario, instance, trains=trains, result=result)
