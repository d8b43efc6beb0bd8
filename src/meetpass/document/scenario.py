"""A scenario: a line, its trains and an objective. With ``times``, it is a timetable."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, with_config

from meetpass.document import loading
from meetpass.document.entries import (
    Feed,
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
from meetpass.document.period import check_period, check_services
from meetpass.document.repeats import expand_repeats
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_STATIONS, MAX_TRAINS
from meetpass.model.line import Line, build_line


@with_config(ConfigDict(extra="forbid"))
@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario:
    """A line, the trains wanted on it and an objective. Times and durations are whole seconds.

    Read one from a file with ``meetpass.read``, or build one with ``Scenario.from_dict``.
    """

    name: Text = ""
    source: Text = ""
    objective: Objective = "delay"
    period: PositiveDuration | None = None
    rules: Rules = field(default_factory=Rules)
    stations: Annotated[tuple[Station, ...], Field(max_length=MAX_STATIONS)]
    sections: tuple[Section, ...] = ()
    classes: Mapping[Name, TrainClass] = field(default_factory=dict)
    trains: Annotated[tuple[Train, ...], Field(max_length=MAX_TRAINS)] = ()
    gtfs: Feed | None = None
    result: Result | None = None

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Build a scenario from the keys of its file, or raise ``InputError``."""
        scenario = loading.load(cls, data)
        if any(train.repeat for train in scenario.trains):
            check_services(scenario)
            scenario = replace(scenario, trains=expand_repeats(scenario.trains))
        _ = scenario.journeys  # working them out is what checks names and references
        check_period(scenario)
        return scenario

    def to_dict(self) -> dict[str, Any]:
        """The scenario as its JSON or TOML file holds it."""
        return loading.dump(Scenario, self)

    @cached_property
    def line(self) -> Line:
        """The line, with every default filled in."""
        return build_line(self.rules, self.stations, self.sections)

    @cached_property
    def journeys(self) -> tuple[Journey, ...]:
        """Each train, with every default filled in."""
        return build_journeys(self.line, self.classes, self.trains)

    def __repr__(self) -> str:
        sizes = f"{len(self.stations)} stations, {len(self.trains)} trains"
        return f"<{type(self).__name__} {self.name!r}: {sizes}>"


def with_times(
    scenario: Scenario, times: Sequence[tuple[Timing, ...]], result: Result | None = None
) -> Scenario:
    """The same scenario with new ``times`` for each train, which cover its way."""
    pairs = zip(scenario.trains, times, strict=True)
    trains = tuple(
        train if train.times is new else replace(train, times=new) for train, new in pairs
    )
    timetable = replace(scenario, trains=trains, result=result)
    vars(timetable).update(line=scenario.line, journeys=scenario.journeys)  # times change neither
    return timetable
