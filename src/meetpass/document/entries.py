"""The entries of a scenario, as its file spells them. Times and durations are whole seconds.

``None`` means that a key is not given, so that a scenario is written back as it was read.
Defaults are filled in by ``network`` and ``journeys``.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag

from meetpass.document.fields import (
    Clock,
    Date,
    Duration,
    Flag,
    Kilometres,
    Metres,
    Name,
    Number,
    PositiveDuration,
    Speed,
    Text,
    Weight,
    Whole,
)
from meetpass.model.instance import OBJECTIVES as OBJECTIVES
from meetpass.model.instance import Objective as Objective
from meetpass.model.limits import MAX_NAMED_TRACKS, MAX_STATIONS, MAX_TRACKS


def _bare_name_as(key: str) -> BeforeValidator:
    """Let a plain name stand for an entry that has nothing else to say."""

    def expand(value: Any) -> Any:
        return {key: value} if type(value) in (str, int) else value

    return BeforeValidator(expand)


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """The margins between trains, wherever a station or section does not set its own."""

    headway: Duration = 180
    crossing: Duration = 60
    junction: Duration = 60
    clearance: Duration = 30
    follow: Duration | None = None
    reuse: PositiveDuration = 60
    block: Flag = False
    resolution: PositiveDuration = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Track:
    """One track of a station. ``entry`` is a neighbour at the only end that it is entered by."""

    name: Name
    stop: Flag = True
    length: Metres | None = None
    entry: Name | None = None
    closed: tuple[tuple[Clock, Clock], ...] = ()


def _shape(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "<list>"
    return "<any>" if value == "any" else "<count>"


_Tracks = Annotated[
    Annotated[Whole, Field(ge=1, le=MAX_TRACKS), Tag("<count>")]
    | Annotated[Literal["any"], Tag("<any>")]
    | Annotated[
        tuple[Annotated[Track, _bare_name_as("name")], ...],
        Field(min_length=1, max_length=MAX_NAMED_TRACKS),
        Tag("<list>"),
    ],
    Discriminator(_shape),
]
_Names = Annotated[tuple[Name, ...], Field(max_length=MAX_STATIONS)]
_Runs = Annotated[
    Annotated[tuple[PositiveDuration, ...], Tag("<list>")]
    | Annotated[Mapping[Name, tuple[PositiveDuration, ...]], Tag("<table>")],
    Discriminator(lambda value: "<table>" if isinstance(value, Mapping) else "<list>"),
]


@dataclass(frozen=True, slots=True, kw_only=True)
class Station:
    """An end, a loop, a halt or a junction. ``ends`` has the neighbours at each of its two."""

    name: Name
    km: Kilometres | None = None
    tracks: _Tracks | None = None
    length: Metres | None = None
    ends: tuple[_Names, _Names] | None = None
    crossing: Duration | None = None
    junction: Duration | None = None
    reuse: PositiveDuration | None = None
    block_post: Flag = False
    max_wait: Duration | None = None
    closed: tuple[tuple[Clock, Clock], ...] = ()
    lat: Annotated[Number, Field(ge=-90, le=90)] | None = None
    lon: Annotated[Number, Field(ge=-180, le=180)] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    """Stations in order, each joined to the next by a section."""

    name: Name
    stations: _Names
    km: tuple[Kilometres, ...] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Section:
    """How the track between two neighbouring stations differs from the rules."""

    from_: Annotated[Name, Field(alias="from")]
    to: Name
    tracks: Annotated[Whole, Field(ge=1, le=2)] = 1
    headway: Duration | None = None
    clearance: Duration | None = None
    follow: Duration | None = None
    block: Flag | None = None
    closed: tuple[tuple[Clock, Clock], ...] = ()
    one_track: tuple[tuple[Clock, Clock], ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop:
    """A booked stop."""

    at: Name
    dwell: Duration | None = None
    not_before: Clock | None = None
    tracks: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None


_Stops = tuple[Annotated[Stop, _bare_name_as("at")], ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class TrainClass:
    """Defaults for the trains of one kind. Its running times are in each line's order."""

    run: _Runs | None = None
    run_back: _Runs | None = None
    speed: Speed | None = None
    weight: Weight | None = None
    length: Metres | None = None
    accelerate: Duration | None = None
    brake: Duration | None = None
    turn: Duration | None = None
    reverse: Duration | None = None
    dwell: Duration | None = None
    max_wait: Duration | None = None
    stops: _Stops | None = None


@dataclass(frozen=True, slots=True)
class Timing:
    """A train's times at one station: no ``arr`` at its origin, no ``dep`` at its destination."""

    at: Name
    arr: Clock | None = None
    dep: Clock | None = None
    track: Name | None = None
    estimated: Flag = False

    @property
    def comes(self) -> int:
        """The first instant at which the train is at the station."""
        time = self.dep if self.arr is None else self.arr
        assert time is not None
        return time

    @property
    def goes(self) -> int:
        """The last instant at which the train is at the station."""
        return self.comes if self.dep is None else self.dep


@dataclass(frozen=True, slots=True, kw_only=True)
class Repeat:
    """Makes a train the first of a service. Reading expands it, so no scenario keeps one."""

    every: PositiveDuration
    until: Clock
    except_: Annotated[tuple[Clock, ...], Field(alias="except")] = ()
    number_step: Annotated[Whole, Field(ge=1, le=1_000_000)] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Train:
    """A train that is wanted and, in a timetable, its ``times``."""

    id: Name
    class_: Annotated[Name | None, Field(alias="class")] = None
    from_: Annotated[Name, Field(alias="from")]
    to: Name
    via: _Names = ()
    ready: Clock | None = None
    due: Clock | None = None
    not_after: Clock | None = None
    free_departure: Flag = False
    after: Name | None = None
    repeat: Repeat | None = None
    run: tuple[PositiveDuration, ...] | None = None
    speed: Speed | None = None
    weight: Weight | None = None
    length: Metres | None = None
    accelerate: Duration | None = None
    brake: Duration | None = None
    turn: Duration | None = None
    reverse: Duration | None = None
    dwell: Duration | None = None
    max_wait: Duration | None = None
    stops: _Stops | None = None
    fixed: Flag = False
    times: tuple[Timing, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Connection:
    """Train ``to`` leaves a station from ``min`` to ``max`` after train ``from`` arrives there."""

    at: Name
    from_: Annotated[Name, Field(alias="from")]
    to: Name
    min: Duration = 0
    max: Duration | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Feed:
    """What a GTFS feed must state beside the timetable. Without ``days``, trains run daily."""

    agency: Name | None = None
    url: Name | None = None
    timezone: Name | None = None
    start: Date | None = None
    end: Date | None = None
    days: tuple[Name, ...] | None = None
    route_type: Annotated[Whole, Field(ge=0, le=1799)] = 2


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """How good a timetable is, in minutes, or as a weighted count for ``late-trains``."""

    objective: Objective
    value: Number
    bound: Number | None = None
    status: Literal["optimal", "feasible"] = "feasible"
    method: Text = ""
    seconds: Number = 0
