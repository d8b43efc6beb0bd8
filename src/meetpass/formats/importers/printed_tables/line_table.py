"""A bare table of a line: a row for each station, or for each section."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import PurePosixPath
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.formats.importers.printed_tables import line_headings as headings
from meetpass.formats.importers.printed_tables.leftovers import note_unread
from meetpass.formats.importers.printed_tables.line_cells import (
    read_double,
    read_kind,
    read_position,
    read_tracks,
)
from meetpass.formats.importers.printed_tables.line_columns import find_columns
from meetpass.formats.importers.printed_tables.line_headings import Heading
from meetpass.formats.importers.printed_tables.line_rows import LineRows
from meetpass.formats.source import Source
from meetpass.formats.tables.clock import read_duration
from meetpass.formats.tables.headings import IGNORE
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Cell, Sheet, fold
from meetpass.formats.tables.values import METRES, SPEED, read_number
from meetpass.model.errors import plural, quote
from meetpass.model.times import spell_duration

Entry = dict[str, Any]

_LOOP_MARK = re.compile(r"(.+?)\s*[(\[](?:p|loop|passing loop|разъезд|рзд\.?)[)\]]", re.IGNORECASE)
_TWO_PARTS = re.compile(r"(\d+:\d\d)(?::00)?")  # a spreadsheet adds the seconds
_LONGEST_RUN = 2 * 3600
_USUAL_CLASS = "train"


@dataclass(frozen=True, slots=True)
class LineTable:
    """Stations and classes as a scenario's file spells them, with the cell of each station.

    ``double`` is for each section, if the table says.
    """

    cells: list[Cell]
    stations: list[Entry]
    double: list[bool] | None
    classes: dict[str, Entry]

    @property
    def has_loops(self) -> bool:
        return any("tracks" in station for station in self.stations)

    def scenario(self) -> Scenario:
        """The line, without trains."""
        file_name = self.cells[0].sheet.source.file_name
        sections = [
            {"from": start["name"], "to": end["name"], "tracks": 2}
            for (start, end), double in zip(
                pairwise(self.stations), self.double or (), strict=False
            )
            if double
        ]
        return Scenario.from_dict(
            {
                "name": PurePosixPath(file_name).stem,
                "source": file_name,
                "stations": self.stations,
                "sections": sections,
                "classes": self.classes,
            }
        )


def recognises(source: Source) -> bool:
    return any(map(_holds_line, sheets_of(source)))


def _holds_line(sheet: Sheet) -> bool:
    with sheet.source.named_in_errors():
        return find_columns(sheet) is not None


def is_headed_as_line(sheet: Sheet) -> bool:
    known = [h for h in headings.find_header(sheet) if h.meaning not in ("", IGNORE)]
    return len(known) > 1 and _holds_line(sheet)


def read(source: Source) -> Scenario:
    line = read_table(source)
    loops = plural(sum(station.get("tracks", 1) > 1 for station in line.stations[1:-1]), "loop")
    source.note(f"a line of {len(line.stations):,} stations, with {loops} and no trains.")
    return line.scenario()


def read_table(source: Source) -> LineTable:
    sheet = max(filter(_holds_line, sheets_of(source)), key=is_headed_as_line)
    line = read_sheet(sheet)
    note_unread(source, {sheet}, "is not the line table")
    return line


def read_sheet(sheet: Sheet) -> LineTable:
    columns = find_columns(sheet)
    assert columns is not None
    with sheet.source.named_in_errors():
        columns.settle()
        return _read_rows(LineRows(columns))


def _read_rows(rows: LineRows) -> LineTable:
    stations = _read_names(rows.names)
    kms = _read_kms(rows)
    for station, km in zip(stations, kms, strict=False):
        station.update({} if km is None else {"km": km})
    _read_loops(rows, stations)
    double = None
    if heading := rows.find(headings.DOUBLE):
        cells = rows.by_section(heading, may_be_empty=True)
        is_count = any(cell.text == "2" for cell in cells)
        double = [bool(cell) and read_double(cell, is_count=is_count) for cell in cells]
    return LineTable(rows.names, stations, double, _read_classes(rows, stations, kms))


def _read_names(cells: list[Cell]) -> list[Entry]:
    stations: dict[str, Entry] = {}
    for cell in cells:
        name = " ".join(cell.text.split())
        marked = _LOOP_MARK.fullmatch(name[:1000])
        station: Entry = {"name": marked[1], "tracks": 2} if marked else {"name": name}
        if stations.setdefault(fold(station["name"]), station) is not station:
            raise cell.error(f"{quote(name)} is listed twice.", "Give each station one row.")
    return list(stations.values())


def _read_kms(rows: LineRows) -> list[float | None]:
    heading = rows.find(headings.KM) or rows.find(headings.DISTANCE)
    if heading is None:
        return []
    if rows.is_cumulative(heading, read_position):
        cells = rows.by_station(heading)
        kms = [read_position(cell) if cell else None for cell in cells]
        return [0, *kms[1:]] if kms[0] is None and heading.meaning == headings.DISTANCE else kms
    lengths = []
    for cell in rows.by_section(heading):
        lengths.append(read_position(cell))
        if lengths[-1] < 0:
            raise cell.error(f"the distance {quote(cell.text)} is negative.", "Remove its sign.")
    return [round(km, 6) for km in accumulate(lengths, initial=0.0)]


def _read_loops(rows: LineRows, stations: list[Entry]) -> None:
    """A loop shows in a count, in a yes, or in having a length."""
    counts = (headings.LOOP, headings.TRACKS, headings.PLATFORM, headings.TRACK)
    for meaning in counts:
        for station, cell in _list_filled(rows, meaning, stations):
            tracks = read_tracks(cell, counts_loops=meaning == headings.LOOP)
            station["tracks"] = max(tracks, station.get("tracks", 1))
    for station, cell in _list_filled(rows, headings.KIND, stations):
        if count := read_kind(cell):
            station.setdefault("tracks", count)
    is_counted = any(map(rows.find, counts))
    for station, cell in _list_filled(rows, headings.LENGTH, stations):
        if (length := read_number(cell, METRES)) < 0:
            raise cell.error(f"the length {quote(cell.text)} is negative.", "Remove its sign.")
        if length:
            station.update({"length": length} | ({} if is_counted else {"tracks": 2}))
    # An end without a loop is not limited to one train: the table speaks of passing there.
    for station in (stations[0], stations[-1]):
        if not rows.find(headings.TRACKS):
            station.pop("tracks", None)


def _list_filled(rows: LineRows, meaning: str, stations: list[Entry]) -> list[tuple[Entry, Cell]]:
    cells = rows.by_station(heading) if (heading := rows.find(meaning)) else []
    return [(station, cell) for station, cell in zip(stations, cells, strict=False) if cell]


def _read_classes(
    rows: LineRows, stations: list[Entry], kms: list[float | None]
) -> dict[str, Entry]:
    classes: dict[str, Entry] = {}
    timings = [h for h in rows.headings if h.meaning in (headings.RUN, headings.ELAPSED)]
    has_classes = len({heading.class_ for heading in timings if not heading.is_back}) > 1
    for heading in sorted(timings, key=lambda heading: heading.is_back):
        name = heading.class_ if has_classes or not heading.is_chosen else ""
        if heading.is_back and name not in classes and len(classes) == 1:
            name = next(iter(classes))
        class_ = classes.setdefault(name or _USUAL_CLASS, {})
        if "run_back" in class_:
            raise heading.cell.error(
                f"{quote(heading.cell.text)} is a third column of running times for one class.",
                (
                    "Name the class in its heading, or leave it out with ",
                    heading.meant_as("ignore"),
                    ".",
                ),
            )
        if class_ and not heading.is_back:
            rows.note(
                heading,
                f"is read as the running times from {quote(stations[-1]['name'])} back to "
                f"{quote(stations[0]['name'])}. If they are the outward ones, swap the columns.",
            )
        class_["run_back" if class_ else "run"] = list(
            map(spell_duration, _read_runs(rows, heading))
        )
    if not classes and (runs := list(_time_by_speed(rows, kms))):
        classes[_USUAL_CLASS] = {"run": list(map(spell_duration, runs))}
    dwells = ((s, read_duration(c)) for s, c in _list_filled(rows, headings.DWELL, stations))
    if stops := [{"at": s["name"], "dwell": spell_duration(dwell)} for s, dwell in dwells if dwell]:
        classes = {
            name: each | {"stops": stops} for name, each in (classes or {_USUAL_CLASS: {}}).items()
        }
    return classes


def _read_runs(rows: LineRows, heading: Heading) -> list[int]:
    if rows.is_cumulative(heading, lambda cell: _read_elapsed(cell, "m:ss")):
        first, *cells = rows.by_station(heading)
        unit = _find_unit(rows, heading, [rows.require(cell, heading) for cell in cells])
        times = [_read_elapsed(cell, unit) if cell else 0 for cell in (first, *cells)]
        runs = [b - a for a, b in pairwise(times)]
    else:
        cells = rows.by_section(heading)
        runs = [read_duration(cell) for cell in cells]
    for run, cell in zip(runs, cells, strict=True):
        if run <= 0:
            raise cell.error(
                f"{quote(cell.text)} leaves no time to run the section.", "Correct it."
            )
    return runs


def _find_unit(rows: LineRows, heading: Heading, cells: list[Cell]) -> str:
    """From the start of a line, 0:45 is hours and minutes, but a first 7:30 cannot be."""
    if heading.unit in ("h", "h:mm", "m:ss"):
        return heading.unit
    if not all(_TWO_PARTS.fullmatch(cell.text) for cell in cells):
        return "h:mm"
    is_long = _read_elapsed(cells[0], "h:mm") >= _LONGEST_RUN
    unit, other = ("m:ss", "h:mm") if is_long else ("h:mm", "m:ss")
    if cells[0].text.count(":") == 1 or is_long:
        rows.note(heading, f"is read as {unit}. If that is wrong, end the heading in ({other}).")
    return unit


def _read_elapsed(cell: Cell, unit: str) -> int:
    if match := _TWO_PARTS.fullmatch(cell.text):
        cell = replace(cell, value=match[1], unit=unit)
    return read_duration(cell, hours_are_usual=True)


def _time_by_speed(rows: LineRows, kms: list[float | None]) -> Iterator[int]:
    known = [km for km in kms if km is not None]
    if (heading := rows.find(headings.SPEED)) and len(known) == len(rows.names):
        for cell, (start, end) in zip(rows.by_section(heading), pairwise(known), strict=True):
            if (speed := read_number(cell, SPEED)) < 1:
                raise cell.error(f"the speed {quote(cell.text)} is too low.", "Give it in km/h.")
            yield max(1, round(abs(end - start) / speed * 3600))
