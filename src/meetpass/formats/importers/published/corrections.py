"""What is known of the line for certain: from the file, then a line file, then the flags."""

from dataclasses import dataclass, field, replace
from typing import Any

from meetpass.document.entries import Feed, Section, Station, TrainClass
from meetpass.formats.importers.published.legs import station_names
from meetpass.formats.importers.published.timetable import PublishedTimetable
from meetpass.formats.importers.published.wording import find_name
from meetpass.formats.options import MARGINS, ReadOptions
from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_TRACKS
from meetpass.model.times import parse_duration, parse_positive_duration


@dataclass(slots=True)
class Known:
    """Sections go by position. ``sections`` holds their settings other than ``double``."""

    stations: list[Station]
    double: dict[int, bool] = field(default_factory=dict)
    sections: dict[int, Section] = field(default_factory=dict)
    rules: dict[str, Any] = field(default_factory=dict)
    classes: dict[str, TrainClass] = field(default_factory=dict)
    gtfs: Feed | None = None

    @property
    def names(self) -> list[str]:
        return [station.name for station in self.stations]

    def track_count(self, station: int) -> int:
        """Zero where it is not known."""
        tracks = self.stations[station].tracks
        return (
            len(tracks) if isinstance(tracks, tuple) else tracks if isinstance(tracks, int) else 0
        )


def known_from_file(published: PublishedTimetable) -> Known:
    given = published.stations
    kms = [station.km for station in given if station.km is not None]
    in_order = kms in (sorted(kms), sorted(kms, reverse=True)) and len(set(kms)) > 1
    stations = [
        Station(name=name, km=s.km if in_order else None, tracks=s.tracks, lat=s.lat, lon=s.lon)
        for name, s in zip(station_names(published), given, strict=True)
    ]
    double = {i: s.double_to_next for i, s in enumerate(given[:-1]) if s.double_to_next is not None}
    return Known(stations, double)


def apply_flags(known: Known, options: ReadOptions) -> None:
    _set_tracks(known, options)
    for flag, stretches in (("--double", options.double), ("--single", options.single)):
        for stretch in stretches or ():
            for section in _find_stretch(stretch, known.names, flag):
                known.double[section] = flag == "--double"
    for name in MARGINS:
        if (value := getattr(options, name)) is not None:
            parse = parse_positive_duration if name == "reuse" else parse_duration
            try:
                known.rules[name] = parse(value)
            except ValueError as error:
                raise InputError(f"--{name}: {error}") from None


def _set_tracks(known: Known, options: ReadOptions) -> None:
    names = known.names
    counts = {find_name(halt, names, "--halt"): 1 for halt in options.halts or ()}
    for loop in options.loops or ():
        name, _, count = (
            loop.rpartition("=") if "=" in loop and loop not in names else (loop, "", "2")
        )
        count = count.strip()
        if not (count.isdecimal() and len(count) < 9 and 2 <= int(count) <= MAX_TRACKS):
            raise InputError(
                f"--loop: {quote(count)} is not a number of tracks from 2 to {MAX_TRACKS:,}. "
                "Write NAME, or NAME=3."
            )
        station = find_name(name, names, "--loop")
        if counts.get(station) == 1:
            raise InputError(f"{quote(names[station])} is both a --loop and a --halt. Keep one.")
        counts[station] = int(count)
    for station, tracks in counts.items():
        known.stations[station] = replace(known.stations[station], tracks=tracks)


def _find_stretch(text: str, names: list[str], flag: str) -> range:
    """The sections of "A..B", or of "all". A name may itself end in a full stop."""
    if text.strip().lower() == "all":
        return range(len(names) - 1)
    first, mark, last = text.rpartition("..")
    if not mark:
        raise InputError(
            f"{flag}: {quote(text)} is not a stretch of line. "
            f"Write its two ends, as in {quote(f'{names[0]}..{names[1]}')}, or all."
        )
    start, end = sorted(find_name(name.strip(), names, flag) for name in (first, last))
    if start == end:
        raise InputError(f"{flag}: {quote(text)} names one station twice. Give two.")
    return range(start, end)
