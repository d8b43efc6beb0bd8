"""A published timetable, as a reader finds it: whatever the file does not say is ``None``."""

from collections.abc import Hashable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class PublishedStation:
    """A station. ``tracks`` and ``double_to_next`` are facts, so nothing is inferred over them.

    ``km`` and ``double_to_next`` count only where the stations are one line, in order.
    """

    name: str
    km: float | None = None
    lat: float | None = None
    lon: float | None = None
    tracks: int | None = None
    double_to_next: bool | None = None


@dataclass(frozen=True, slots=True)
class PublishedLine:
    """Stations that are neighbours in this order, by their positions. Two will do.

    ``km`` has a value for each station, and ``double`` one for each section, or they are empty.
    A line with a ``name`` is kept. The sections of the others are formed into lines anew.
    """

    stations: tuple[int, ...]
    name: str = ""
    km: tuple[float | None, ...] = ()
    double: tuple[bool | None, ...] = ()


@dataclass(frozen=True, slots=True)
class PublishedCall:
    """A train at the station with this position. Times are seconds, and may wrap at midnight.

    They are negative on the day before. One time stands for both, and with none they are
    estimated. A train that passes, or stands only for another, has ``stops`` false or no call at
    all. ``key`` is the reader's own, by which it finds the call's new times. ``km`` is how far the
    train has come.
    """

    station: int
    arr: int | None = None
    dep: int | None = None
    stops: bool = True
    key: Hashable = None
    estimated: bool = False
    km: float | None = None


@dataclass(frozen=True, slots=True)
class PublishedTrain:
    """A train with its calls in running order. It may reverse, and its ``id`` may repeat.

    ``after`` is the id of the train that the same vehicle works before it. If any train is
    ``chosen``, only the sections that those run over are kept. One that is ``early`` belongs
    to an earlier day, and runs on into this one.
    """

    id: str
    calls: tuple[PublishedCall, ...]
    class_: str | None = None
    after: str | None = None
    chosen: bool = False
    early: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class PublishedTimetable:
    """Stations and trains. Without ``lines``, the stations are one line, in order.

    With ``lines``, even none, they are in any order, and whatever track the lines leave out is
    rebuilt from the trains' calls. ``resolution`` is the format's step, in seconds. Leave it out
    to take the coarsest usual step that the times keep. A timetable ``for_passengers`` may round
    its times, and list coupled portions as trains of their own.
    """

    stations: tuple[PublishedStation, ...]
    trains: tuple[PublishedTrain, ...]
    lines: tuple[PublishedLine, ...] | None = None
    name: str = ""
    source: str = ""
    resolution: int | None = None
    for_passengers: bool = False
