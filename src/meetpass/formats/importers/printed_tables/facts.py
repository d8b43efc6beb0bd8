"""What a printed timetable says of its stations, in the columns beside them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.columns import find_column
from meetpass.formats.importers.printed_tables.layout import PrintedTable
from meetpass.formats.importers.printed_tables.line_cells import read_position, read_tracks
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.tables.headings import split_heading
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import InputError

_IN_MILES = ("mi", "mile", "miles", "mileage", "milepost", "mp")


def read_kms(tables: Sequence[PrintedTable]) -> dict[str, float]:
    """By the station's key. A table may count from either end, so each is fitted to the first."""
    kms: dict[str, float] = {}
    for own in sorted(map(_read_own_kms, tables), key=len, reverse=True):
        shared = [key for key in own if key in kms]
        if not kms:
            kms = own
        elif len(shared) > 1:
            a, b = shared[0], shared[-1]
            sign = 1 if (kms[b] - kms[a]) * (own[b] - own[a]) >= 0 else -1
            kms = {k: round(kms[a] + sign * (km - own[a]), 6) for k, km in own.items()} | kms
    return kms


def _read_own_kms(table: PrintedTable) -> dict[str, float]:
    kms: dict[str, float] = {}
    for key, cell in _list_cells(table, words.KM):
        try:
            kms.setdefault(key, read_position(cell))
        except InputError as error:  # distances only space the graph, so this can go on
            cell.sheet.source.notify(f"{error} The distances are not used.")
            return {}
    values = list(kms.values())
    if values not in (sorted(values), sorted(values, reverse=True)):
        source = table.panel.grid.sheet.source
        source.note(
            f"{cell.place}: the distances in this column do not count from one end of the line, "
            "so they are not used."
        )
        return {}
    return kms


def read_track_counts(tables: Sequence[PrintedTable]) -> dict[str, int]:
    return {
        key: read_tracks(cell, counts_loops=meaning == words.LOOP)
        for table in tables
        for meaning in (words.LOOP, words.TRACKS)
        for key, cell in _list_cells(table, meaning)
    }


def _list_cells(table: PrintedTable, meaning: str) -> Iterator[tuple[str, Cell]]:
    if not (found := find_column(table.panel, meaning)):
        return
    grid, (column, row) = table.panel.grid, found
    heading, unit = split_heading("" if row is None else grid.sign(row, column).text)
    unit = "mi" if heading in _IN_MILES else unit
    for place in table.places:
        rows = (
            r
            for r in place.rows
            if (s := grid.sign(r, column)).kind is not Kind.EMPTY or s.text.isalpha()
        )
        if (filled := next(rows, None)) is not None:
            yield place.key, replace(grid.cell(filled, column), unit=unit)
