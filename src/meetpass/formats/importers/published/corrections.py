"""What is known of the railway for certain: from the file, then a line file, then the flags."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from meetpass.document.entries import Feed, Section, Station, TrainClass
from meetpass.formats.importers.published.timetable import PublishedLine, PublishedTimetable
from meetpass.formats.importers.published.track import Link, Track, link, links
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.options import MARGINS, ReadOptions
from meetpass.model.errors import InputError, Option, Place, quote
from meetpass.model.limits import MAX_TRACKS
from meetpass.model.names import Names
from meetpass.model.times import parse_duration, parse_positive_duration


@dataclass(slots=True)
class Known:
    """Stations go by their position in the file. ``sections`` has settings other than ``double``.

    ``lines`` are complete if there is no other track between their stations. Lengths come from
    coordinates only where it ``is_mapped``. ``sides`` are the ends at which neighbours lie.
    """

    stations: list[Station]
    lines: list[PublishedLine] = field(default_factory=list)
    is_complete: bool = True
    is_mapped: bool = True
    km: dict[Link, float] = field(default_factory=dict)
    double: dict[Link, bool] = field(default_factory=dict)
    sections: dict[Link, Section] = field(default_factory=dict)
    sides: dict[tuple[int, int], int] = field(default_factory=dict)
    rules: dict[str, Any] = field(default_factory=dict)
    classes: dict[str, TrainClass] = field(default_factory=dict)
    gtfs: Feed | None = None

    @property
    def names(self) -> list[str]:
        return [station.name for station in self.stations]

    def track_count(self, station: int) -> int:
        """Zero where it is not known, or is any number."""
        tracks = self.stations[station].tracks
        return len(tracks) if isinstance(tracks, tuple) else 0 if tracks == "any" else tracks or 0

    def measure(self, way: Sequence[int], kms: Iterable[float | None]) -> None:
        """Take the lengths of a way's sections from its stations' distances."""
        for (a, start), (b, end) in pairwise(zip(way, kms, strict=False)):
            if start is not None and end is not None:
                self.km[link(a, b)] = round(abs(end - start), 6)


def known_from_file(published: PublishedTimetable) -> Known:
    given, lines = published.stations, published.lines
    names = (" ".join(station.name.split()) for station in given)
    unique = make_unique(name or f"Station {i}" for i, name in enumerate(names, 1))
    stations = [
        Station(name=name, tracks=s.tracks, lat=s.lat, lon=s.lon)
        for name, s in zip(unique, given, strict=True)
    ]
    known = Known(stations, is_mapped=lines is not None)
    if lines is None:
        kms, double = (s.km for s in given), (s.double_to_next for s in given)
        lines = (PublishedLine(tuple(range(len(given))), "", tuple(kms), tuple(double)),)
    for line in lines:
        posts = [km for km in line.km if km is not None]
        in_order = posts in (sorted(posts), sorted(posts, reverse=True)) and len(set(posts)) > 1
        known.lines.append(line if in_order else replace(line, km=()))
        known.measure(line.stations, known.lines[-1].km)
        sections = zip(links(line.stations), line.double, strict=False)
        known.double |= {section: double for section, double in sections if double is not None}
    return known


class Finder:
    """Finds stations on the track, and first of all among the ``chosen`` ones."""

    def __init__(self, known: Known, track: Track, chosen: Sequence[int]) -> None:
        self.track, self.names, self.served = track, known.names, sorted(track.near)
        self._among = [(s, Names(self.names[k] for k in s)) for s in (chosen, self.served) if s]

    def same(self, name: str) -> int | None:
        for stations, names in self._among:
            if len(found := names.same(name)) == 1:
                return stations[found[0]]
        return None

    def find(self, wanted: str, option: Callable[[str], Option]) -> int:
        if (station := self.same(wanted)) is not None:
            return station
        matching = (each for each in self._among if each[1].matches(wanted))
        stations, names = next(matching, self._among[-1])
        return stations[names.find(wanted, option)]

    def suggest(self, name: str) -> str:
        return self._among[-1][1].suggest(name)


def apply_flags(known: Known, finder: Finder, options: ReadOptions) -> None:
    _set_tracks(known, finder, options)
    for option in ("double", "single"):
        for stretch in getattr(options, option) or ():
            for section in _find_stretch(stretch, finder, option):
                known.double[section] = option == "double"
    for name in MARGINS:
        if (value := getattr(options, name)) is not None:
            parse = parse_positive_duration if name == "reuse" else parse_duration
            try:
                known.rules[name] = parse(value)
            except InputError as error:
                raise error.within(Place(Option(name))) from None


def _set_tracks(known: Known, finder: Finder, options: ReadOptions) -> None:
    halts = (finder.find(name, lambda n: Option("halts", [n])) for name in options.halts or ())
    counts = dict.fromkeys(halts, 1)
    for loop in options.loops or ():
        station, count = _read_loop(loop, finder)
        if counts.get(station) == 1:
            name = quote(finder.names[station])
            problem = (f"{name} is in both ", Option("loops"), " and ", Option("halts"), ".")
            raise InputError(problem, fix="Keep one.")
        counts[station] = count
    for station, tracks in counts.items():
        known.stations[station] = replace(known.stations[station], tracks=tracks)


def _read_loop(text: str, finder: Finder) -> tuple[int, int]:
    has_count = "=" in text and text not in finder.names
    name, _, count = map(str.strip, text.rpartition("=")) if has_count else (text, "", "2")
    if not (count.isdecimal() and len(count) < 9 and 2 <= int(count) <= MAX_TRACKS):
        raise InputError(
            f"{quote(count)} is not a number of tracks from 2 to {MAX_TRACKS:,}.",
            place=Place(Option("loops")),
            fix="Write NAME, or NAME=3.",
        )
    return finder.find(name, lambda n: Option("loops", [n + f"={count}" * has_count])), int(count)


def _find_stretch(text: str, finder: Finder, option: str) -> list[Link]:
    """The sections of "A..B", or of "all". A name may itself end in a full stop."""
    sections, place = list(finder.track.sections), Place(Option(option))
    if text.strip().lower() == "all":
        return sections
    first, mark, last = map(str.strip, text.rpartition(".."))
    if not mark:
        example = "..".join(finder.names[station] for station in min(sections))
        raise InputError(
            f"{quote(text)} is not a stretch of line.",
            place=place,
            fix=f"Write its two ends, as in {quote(example)}, or all.",
        )
    start = finder.find(first, lambda name: Option(option, [f"{name}..{last}"]))
    end = finder.find(last, lambda name: Option(option, [f"{first}..{name}"]))
    if start == end:
        raise InputError(f"{quote(text)} names one station twice.", place=place, fix="Give two.")
    if not (way := finder.track.way(start, end)):
        problem = f"no track links {quote(first)} with {quote(last)}."
        raise InputError(problem, place=place, fix="Give two stations of one network.")
    return links(way)
