"""Lays a line file over an import."""

import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

from meetpass.document.entries import Rules, Station, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.wording import listed, plain
from meetpass.formats.reading import read_file, recognise
from meetpass.formats.source import Source
from meetpass.formats.tables.loading import is_workbook
from meetpass.model.errors import (
    InputError,
    Option,
    phrase,
    quote,
    suggest,
)

if TYPE_CHECKING:
    from meetpass.formats.importers.printed_tables.line_table import LineTable


@dataclass(frozen=True, slots=True)
class LineFile:
    """A line to lay over an import. A line table may say nothing of loops or of double track."""

    line: Scenario
    source: Source
    rules: dict[str, Any] = field(default_factory=dict)
    states_loops: bool = True
    states_double: bool = True

    @classmethod
    def from_table(cls, table: "LineTable") -> Self:
        source = table.cells[0].sheet.source
        with source.named_in_errors():
            return cls(table.scenario(), source, {}, table.has_loops, table.double is not None)

    @classmethod
    def read(cls, source: Source) -> Self:
        with source.named_in_errors():
            if (format_ := recognise(source)) and format_.name == "line":
                return cls.from_table(format_.load().read_table(source))
            line = read_file(source)
            if not isinstance(line, Scenario):
                raise InputError(
                    phrase(
                        "it has no stations. Give ", Option("line"), " a scenario or a line table."
                    )
                )
            return cls(line, source, _stated_rules(line, source))


def lay_line_file(known: Known, line_file: LineFile) -> Known:
    """The line with the file's keys, and with its stations that lie between the import's."""
    line, file = line_file.line, line_file.source
    with file.named_in_errors():
        theirs, matches = _match(line.stations, known.names)
        # A file with every station describes the whole line, so its silence means a halt.
        is_whole = len(matches) == len(known.stations)
        stations, places = _merge_stations(known.stations, theirs, matches, is_whole)
    if is_whole and line_file.states_loops:
        stations[1:-1] = [replace(s, tracks=s.tracks or 1) for s in stations[1:-1]]
    laid = Known(stations, rules=dict(line_file.rules), gtfs=line.gtfs)
    old = [laid.names.index(name) for name in known.names]
    for section, is_double in known.double.items():
        laid.double |= dict.fromkeys(range(old[section], old[section + 1]), is_double)
    if is_whole and line_file.states_double:
        laid.double = dict.fromkeys(range(len(stations) - 1), False)
    for entry in line.sections:
        if entry.from_ in places and entry.to in places:
            for section in range(*sorted((places[entry.from_], places[entry.to]))):
                laid.double[section], laid.sections[section] = entry.tracks == 2, entry
    laid.classes = {
        name: TrainClass(weight=each.weight, length=each.length, max_wait=each.max_wait)
        for name, each in line.classes.items()
    }
    if added := [name for name in laid.names if name not in known.names]:
        file.note(f"stations that the timetable lacks are added from it: {listed(added)}.")
    if unused := [station.name for station in theirs if station.name not in places]:
        file.note(f"stations beyond the shared ones are not used: {listed(unused)}.")
    return laid


def _match(
    stations: Sequence[Station], names: list[str]
) -> tuple[list[Station], list[tuple[int, int]]]:
    """The file's stations in the import's direction, and each shared one's two positions."""
    positions = {plain(name): i for i, name in enumerate(names)} | {
        n: i for i, n in enumerate(names)
    }
    for theirs in (list(stations), list(reversed(stations))):
        found = (positions.get(s.name, positions.get(plain(s.name))) for s in theirs)
        matches = [(ours, k) for k, ours in enumerate(found) if ours is not None]
        if not matches:
            raise InputError(
                f"none of its stations is in the timetable. For {quote(theirs[0].name)}: "
                f"{suggest(theirs[0].name, names)}"
            )
        if all(a < b for (a, _), (b, _) in pairwise(matches)):
            return theirs, matches
    raise InputError(
        f"its stations are not in the timetable's order, which is {listed(names, 40)}."
    )


def _merge_stations(
    ours: list[Station], theirs: list[Station], matches: list[tuple[int, int]], is_whole: bool
) -> tuple[list[Station], dict[str, int]]:
    """The stations of both, and the position among them of each name in the file."""
    own_km = is_whole and all(theirs[k].km is not None for _, k in matches)
    own_km |= all(station.km is None for station in ours)
    stations, places = ours[: matches[0][0]], dict[str, int]()
    for (i, k), (next_i, next_k) in pairwise([*matches, (len(ours), matches[-1][1] + 1)]):
        added, skipped = theirs[k + 1 : next_k], ours[i + 1 : next_i]
        if added and skipped:
            raise InputError(
                f"{quote(added[0].name)} is not in the timetable. "
                f"{suggest(added[0].name, (s.name for s in skipped))} "
                "To add a station, list its neighbours on both sides too."
            )
        places |= {s.name: len(stations) + n for n, s in enumerate(theirs[k:next_k])}
        given = {
            f.name: v for f in fields(Station) if (v := getattr(theirs[k], f.name)) is not None
        }
        given |= {"name": ours[i].name, "km": theirs[k].km if own_km else ours[i].km}
        stations.append(replace(ours[i], **given))
        for station in added:
            ends = (theirs[k].km, theirs[next_k].km, ours[i].km, ours[next_i].km)
            stations.append(station if own_km else replace(station, km=_rescale(station.km, *ends)))
        stations += skipped
    return stations, places


def _rescale(km: float | None, *ends: float | None) -> float | None:
    """A position between two of the file's, as the same share of the way between the import's."""
    known = [end for end in ends if end is not None]
    if km is None or len(known) < len(ends) or known[0] == known[1]:
        return None
    start, end, new_start, new_end = known
    return round(new_start + (km - start) / (end - start) * (new_end - new_start), 3)


def _stated_rules(line: Scenario, file: Source) -> dict[str, Any]:
    """The rules that differ from the defaults, or that a TOML or JSON file spells out."""
    document = None
    if not file.members and not is_workbook(file):
        with suppress(InputError, tomllib.TOMLDecodeError):
            document = file.json or tomllib.loads(file.text)
    spelt = document.get("rules", ()) if isinstance(document, dict) else ()
    return {
        name: getattr(line.rules, name)
        for name in (f.name for f in fields(Rules) if f.name != "resolution")
        if name in spelt or getattr(line.rules, name) != getattr(Rules(), name)
    }
