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
from meetpass.model.errors import InputError, phrase

Posts = dict[str, float]  # by the station's key


def list_posts(tables: Sequence[PrintedTable]) -> list[Posts]:
    """The distances of each table and each branch in it, the fullest first."""
    return sorted((own for table in tables for own in _read_posts(table)), key=len, reverse=True)


def fit_posts(lists: Sequence[Posts]) -> Posts:
    """The distances along one line. A table may count from either end, so each is fitted."""
    kms: Posts = {}
    for own in lists:
        shared = [key for key in own if key in kms]
        if not kms:
            kms = own
        elif len(shared) > 1:
            a, b = shared[0], shared[-1]
            sign = 1 if (kms[b] - kms[a]) * (own[b] - own[a]) >= 0 else -1
            kms = {k: round(kms[a] + sign * (km - own[a]), 6) for k, km in own.items()} | kms
    return kms


def _read_posts(table: PrintedTable) -> list[Posts]:
    """A junction that is listed again starts another count."""
    lists: list[Posts] = [{}]
    seen: set[str] = set()
    for key, cell in _list_cells(table, words.KM):
        if key in seen and key != next(reversed(lists[-1])):
            lists.append({})
        seen.add(key)
        try:
            lists[-1].setdefault(key, read_position(cell))
        except InputError as error:  # the times do not depend on distances, so this can go on
            cell.sheet.source.notify(phrase(error.words, " The distances are not used."))
            return []
    counts = [own for own in lists if _is_in_order(list(own.values()))]
    if len(counts) < len(lists):
        table.panel.grid.sheet.source.note(
            f"{cell.place}: the distances in this column do not count from one end of the line, "
            "so they are not used."
        )
    return counts


def _is_in_order(kms: list[float]) -> bool:
    return kms in (sorted(kms), sorted(kms, reverse=True))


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
    _, unit = split_heading("" if row is None else grid.sign(row, column).text)
    for place in table.places:
        rows = (
            r
            for r in place.rows
            if (s := grid.sign(r, column)).kind is not Kind.EMPTY or s.text.isalpha()
        )
        if (filled := next(rows, None)) is not None:
            yield place.key, replace(grid.cell(filled, column), unit=unit)
