"""The line with every default filled in and every margin on the grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from meetpass.document.entries import Rules, Section, Station, Track
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.times import format_clock, round_up


@dataclass(frozen=True, slots=True)
class LineStation:
    """A station. It has no ``tracks`` where it takes any number of trains."""

    name: str
    km: float | None
    tracks: tuple[Track, ...]
    length: float | None
    crossing: int
    reuse: int
    block_post: bool

    @property
    def is_halt(self) -> bool:
        return len(self.tracks) == 1


@dataclass(frozen=True, slots=True)
class LineSection:
    """Section ``i`` joins stations ``i`` and ``i + 1``. Its closures are in order and apart.

    So are the times at which a double section has only ``one_track`` open.
    """

    name: str
    double: bool
    headway: int
    clearance: int
    block: bool
    closed: tuple[tuple[int, int], ...]
    one_track: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    """Stations and sections in line order, and each station's position by its name."""

    stations: tuple[LineStation, ...]
    sections: tuple[LineSection, ...]
    resolution: int
    index: dict[str, int]

    @property
    def widest_margin(self) -> int:
        """Trains that are further apart in time than this cannot be in each other's way."""
        at_stations = (max(station.crossing, station.reuse) for station in self.stations)
        return max(*at_stations, *(max(each.headway, each.clearance) for each in self.sections))


def find_station(index: dict[str, int], name: str, place: str) -> int:
    """The position of the station that a file names at ``place``."""
    if name not in index:
        raise InputError(f"{place}: there is no station {quote(name)}. {suggest(name, index)}")
    return index[name]


def build_line(rules: Rules, stations: Sequence[Station], sections: Sequence[Section]) -> Line:
    """Fill in the defaults, and refuse a line that contradicts itself."""
    if len(stations) < 2:
        raise InputError(f"stations: a line needs at least two, and this has {len(stations)}.")
    index: dict[str, int] = {}
    for position, station in enumerate(stations):
        if index.setdefault(station.name, position) != position:
            raise InputError(
                f"stations: {quote(station.name)} is listed twice. Give each its own name."
            )
    _check_distances(stations)
    given = _sections_by_position(sections, index)
    ends = (0, len(stations) - 1)
    return Line(
        tuple(_station(rules, each, at_end=i in ends) for i, each in enumerate(stations)),
        tuple(
            _section(rules, given.get(i, Section(from_=a.name, to=b.name)), f"{a.name} – {b.name}")
            for i, (a, b) in enumerate(pairwise(stations))
        ),
        rules.resolution,
        index,
    )


def _check_distances(stations: Sequence[Station]) -> None:
    """Distances may rise or fall along the line, but not turn round."""
    posts = [(station.name, station.km) for station in stations if station.km is not None]
    for (before, start), (name, km) in pairwise(posts):
        if (km - start) * (1 if posts[-1][1] >= posts[0][1] else -1) < 0:
            raise InputError(
                f"station {quote(name)}, km: {km:g} is out of order after {start:g} at "
                f"{quote(before)}. List the stations in line order, with km from one end."
            )


def _sections_by_position(sections: Sequence[Section], index: dict[str, int]) -> dict[int, Section]:
    given: dict[int, Section] = {}
    for section in sections:
        place = f"section {quote(section.from_)} – {quote(section.to)}"
        start = find_station(index, section.from_, f"{place}, from")
        end = find_station(index, section.to, f"{place}, to")
        if abs(start - end) != 1:
            raise InputError(
                f"{place}: these stations are not neighbours. "
                "Write one section for each pair of neighbouring stations."
            )
        if min(start, end) in given:
            raise InputError(f"{place}: it is listed twice. Put its keys in one entry.")
        _check_closures(section, place)
        given[min(start, end)] = section
    return given


def _check_closures(section: Section, place: str) -> None:
    if section.one_track and section.tracks == 1:
        raise InputError(
            f"{place}, one_track: the section is single track. "
            "Give it `tracks = 2`, or list these times under `closed`."
        )
    for key, intervals in (("closed", section.closed), ("one_track", section.one_track)):
        for closes, opens in intervals:
            if opens <= closes:
                raise InputError(
                    f"{place}, {key}: {format_clock(opens)} is not after {format_clock(closes)}. "
                    'Give the start first; past midnight, hours go on, as in "25:30".'
                )


def _margin(own: int | None, default: int, rules: Rules) -> int:
    return round_up(default if own is None else own, rules.resolution)


def _station(rules: Rules, station: Station, at_end: bool) -> LineStation:
    if isinstance(station.tracks, tuple):
        tracks = station.tracks
    else:
        count = station.tracks or (0 if at_end else 1)
        tracks = tuple(Track(name=str(number + 1)) for number in range(count))
    names: set[str] = set()
    for track in tracks:
        if track.name in names:
            raise InputError(
                f"station {quote(station.name)}, tracks: {quote(track.name)} is listed twice. "
                "Give each its own name."
            )
        names.add(track.name)
    return LineStation(
        station.name,
        station.km,
        tuple(replace(t, length=station.length) if t.length is None else t for t in tracks),
        station.length,
        _margin(station.crossing, rules.crossing, rules),
        _margin(station.reuse, rules.reuse, rules),
        station.block_post,
    )


def merge_intervals(intervals: Sequence[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    closed: list[tuple[int, int]] = []
    for closes, opens in sorted(intervals):
        if closed and closes <= closed[-1][1]:
            closed[-1] = (closed[-1][0], max(opens, closed[-1][1]))
        else:
            closed.append((closes, opens))
    return tuple(closed)


def _section(rules: Rules, section: Section, name: str) -> LineSection:
    return LineSection(
        name,
        section.tracks == 2,
        _margin(section.headway, rules.headway, rules),
        _margin(section.clearance, rules.clearance, rules),
        rules.block if section.block is None else section.block,
        merge_intervals(section.closed),
        merge_intervals(section.one_track),
    )
