"""The railway, with every default filled in and every margin on the grid."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from meetpass.model.errors import InputError, Place, quote, suggest

Intervals = tuple[tuple[int, int], ...]  # in order and apart


class Leg(NamedTuple):
    """A section, and a ``direction`` over it: 1 from its start to its end, and -1 back."""

    section: int
    direction: int

    @property
    def back(self) -> "Leg":
        return Leg(self.section, -self.direction)

    @property
    def side(self) -> int:
        """The end of the section from which it comes: 0 for its start."""
        return int(self.direction < 0)


@dataclass(frozen=True, slots=True)
class Track:
    """``entry`` is the only end of its station by which it is entered, if there is just one."""

    name: str
    stop: bool
    length: float | None
    entry: int | None = None
    closed: Intervals = ()


@dataclass(frozen=True, slots=True)
class Station:
    """It has no ``tracks`` where it takes any number of trains. Its two ``ends`` list sections."""

    name: str
    km: float | None
    ends: tuple[tuple[int, ...], tuple[int, ...]]
    tracks: tuple[Track, ...]
    length: float | None
    crossing: int
    junction: int
    reuse: int
    block_post: bool
    lat: float | None = None
    lon: float | None = None
    max_wait: int | None = None
    closed: Intervals = ()

    @property
    def is_halt(self) -> bool:
        return len(self.tracks) == 1

    @property
    def sections(self) -> tuple[int, ...]:
        return self.ends[0] + self.ends[1]

    def end_of(self, section: int) -> int:
        """0 or 1: the end at which a section touches the station."""
        return int(section in self.ends[1])

    def tracks_from(self, end: int | None) -> list[int]:
        """The tracks that can be entered by an end, or by either. The first is a train's main."""
        return [n for n, t in enumerate(self.tracks) if end is None or t.entry in (None, end)]


@dataclass(frozen=True, slots=True)
class Section:
    """It joins the stations ``start`` and ``end``, in the order of its ``line``.

    ``km`` is its length, as typed. ``one_track`` has the times at which a double section has only
    one open.
    """

    name: str
    start: int
    end: int
    line: int
    km: Fraction | None
    double: bool
    headway: int
    clearance: int
    follow: int
    block: bool
    closed: Intervals
    one_track: Intervals = ()


@dataclass(frozen=True, slots=True)
class Line:
    """``sections[k]`` leads from ``stations[k]`` to the next. A line on its own has no name."""

    name: str
    stations: tuple[int, ...]
    sections: range
    km: tuple[float | None, ...]

    @property
    def legs(self) -> tuple[Leg, ...]:
        return tuple(Leg(section, 1) for section in self.sections)


@dataclass(frozen=True)
class Network:
    """Stations as the document lists them, and sections line by line."""

    stations: tuple[Station, ...]
    sections: tuple[Section, ...]
    lines: tuple[Line, ...]
    resolution: int

    @cached_property
    def index(self) -> dict[str, int]:
        """Each station's position, by its name."""
        return {station.name: position for position, station in enumerate(self.stations)}

    @cached_property
    def track_index(self) -> list[dict[str, int]]:
        """For each station, the position of each of its tracks by name."""
        return [{t.name: n for n, t in enumerate(station.tracks)} for station in self.stations]

    @cached_property
    def widest_margin(self) -> int:
        """Trains that are further apart in time than this cannot be in each other's way."""
        at_stations = (
            max(each.crossing, each.reuse, each.junction * (max(map(len, each.ends)) > 1))
            for each in self.stations
        )
        on_sections = (max(s.headway, s.clearance, s.follow * s.block) for s in self.sections)
        return max(*at_stations, *on_sections)

    def leaves(self, leg: Leg) -> int:
        """The station at which a leg begins."""
        section = self.sections[leg.section]
        return section.start if leg.direction > 0 else section.end

    def reaches(self, leg: Leg) -> int:
        """The station at which a leg ends."""
        section = self.sections[leg.section]
        return section.end if leg.direction > 0 else section.start

    def stations_on(self, legs: Sequence[Leg]) -> list[int]:
        """Every station of a way, from its first to its last."""
        return [self.leaves(legs[0]), *map(self.reaches, legs)]

    def comes_by(self, legs: Sequence[Leg], k: int) -> int:
        """The end by which a way enters its call ``k``. At its start, the one behind it."""
        if k:
            return self.stations[self.reaches(legs[k - 1])].end_of(legs[k - 1].section)
        return 1 - self.stations[self.leaves(legs[0])].end_of(legs[0].section)

    def legs_from(self, station: int) -> list[Leg]:
        """A leg to each neighbour."""
        return [
            Leg(section, 1 if self.sections[section].start == station else -1)
            for section in self.stations[station].sections
        ]

    def leg_between(self, station: int, neighbour: int) -> Leg | None:
        legs = self.legs_from(station)
        return next((leg for leg in legs if self.reaches(leg) == neighbour), None)

    def bounds_of(self, sections: Iterable[int]) -> list[int]:
        """The outermost stations of some sections that hang together. A ring gives all its own."""
        touched: dict[int, int] = {}
        for section in (self.sections[each] for each in sorted(sections)):
            for station in (section.start, section.end):
                touched[station] = touched.get(station, 0) + 1
        return [station for station, count in touched.items() if count == 1] or list(touched)

    def name_of(self, sections: Iterable[int]) -> str:
        """A section, a block or a stretch, as in "Alder – Cedar"."""
        return " – ".join(self.stations[station].name for station in self.bounds_of(sections))


def find_station(index: dict[str, int], name: str, place: Place) -> int:
    """The position of the station that a file names at ``place``."""
    if name not in index:
        raise InputError(
            f"there is no station {quote(name)}.", place=place, fix=suggest(name, index)
        )
    return index[name]


def merge_intervals(intervals: Iterable[tuple[int, int]]) -> Intervals:
    closed: list[tuple[int, int]] = []
    for closes, opens in sorted(intervals):
        if closed and closes <= closed[-1][1]:
            closed[-1] = (closed[-1][0], max(opens, closed[-1][1]))
        else:
            closed.append((closes, opens))
    return tuple(closed)
