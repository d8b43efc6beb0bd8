"""Tells which sheet or CSV file holds which table: by its name, or else by its headings."""

import re

from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.layout import LAYOUTS, Layout
from meetpass.formats.native.workbook.synonyms import SHEET_NAMES
from meetpass.formats.source import Source
from meetpass.formats.tables.headings import Table, find_table
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Sheet, fold
from meetpass.model.errors import InputError, Place, quote

# What a timetable's workbook shows for people to read. It is worked out from Times.
VIEWS = ("Timetable", "Timetable back", "Meets", "Waits")

# Longest first, because "running times" also ends in "times".
_BY_NAME = sorted(
    ((fold(name), each) for each in LAYOUTS for name in (each.name, *SHEET_NAMES[each.name])),
    key=lambda pair: -len(pair[0]),
)
# A table comes before any other whose headings it may have too.
_BY_HEADINGS = (
    *(tables.TIMES, tables.TRAINS, tables.CONNECTIONS, tables.SECTIONS, tables.TRACKS),
    *(tables.LINE, tables.LINES, tables.STOPS, tables.CLASSES, tables.RULES, tables.RUNNING),
)
_STATIONS = {tables.LINE, tables.LINES}


def has_tables(source: Source) -> bool:
    """One table alone may be somebody's own list of stations or times, which is another format."""
    found = {match[0] for sheet in sheets_of(source) if (match := _identify(sheet)) and match[1]}
    return tables.TRAINS in found or (bool(found & _STATIONS) and len(found) > 1)


def find_tables(source: Source) -> dict[Layout, Table]:
    found: dict[Layout, Table] = {}
    for sheet in sheets_of(source):
        if not sheet.rows or sheet.name in VIEWS:
            continue
        layout, table = _identify(sheet) or (None, None)
        if layout is None:
            source.note(f"{_describe(sheet)} is none of the scenario's tables, so it is not read.")
        elif table is None:
            headings = ", ".join(quote(layout.by_key[key].heading) for key in layout.required)
            raise InputError(
                f"no row near the top has the headings {headings}.",
                place=Place(_describe(sheet)),
                fix="Add them, or rename the sheet if it is not that table.",
            )
        elif layout in found:
            raise InputError(
                f"{_describe(found[layout].header.sheet)} and {_describe(sheet)} both hold the "
                f"{layout.name} table.",
                fix="Keep one.",
            )
        else:
            found[layout] = table
    if _STATIONS.isdisjoint(found):
        raise InputError(
            "there are trains but no line.",
            fix='Add a sheet or a CSV file "Line" with a column "Station". For CSV files, name '
            "their folder.",
        )
    return found


def _describe(sheet: Sheet) -> str:
    return quote(sheet.source.file_name) if sheet.delimiter else f"sheet {quote(sheet.name)}"


def _identify(sheet: Sheet) -> tuple[Layout, Table | None] | None:
    return sheet.once(_identify, lambda: _by_name(sheet) or _by_headings(sheet))


def _by_name(sheet: Sheet) -> tuple[Layout, Table | None] | None:
    """An exported file has the workbook's name first, as in "valley - Trains.csv"."""
    name = " ".join(re.findall(r"[^\W_]+", fold(sheet.name)))
    for known, layout in _BY_NAME:
        if name == known or (sheet.delimiter and name.endswith(f" {known}")):
            table = find_table(sheet, layout.vocabulary, layout.required)
            if table is None and layout is tables.LINES:  # it may list the stations of one line
                return _by_headings(sheet) or ((layout, None) if name == known else None)
            if table or name == known:
                return layout, table
    return None


def _by_headings(sheet: Sheet) -> tuple[Layout, Table] | None:
    """The table that explains the most headings, if it explains most of them."""
    found = [
        (layout, table)
        for layout in _BY_HEADINGS
        if (table := find_table(sheet, layout.vocabulary, layout.required))
        and (len(table.unknown) * 2 < len(table.columns) or layout is tables.RUNNING)
    ]
    best = max(found, key=lambda pair: len(pair[1].columns) - len(pair[1].unknown), default=None)
    if best and best[0] is tables.RULES and (len(sheet.rows) == 1 or sheet.has_text("(?i)status")):
        return tables.RESULT, best[1]
    return best
