"""Chooses among a file's tables."""

from collections.abc import Sequence
from itertools import groupby

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.layout import PrintedTable, find_layout
from meetpass.formats.importers.printed_tables.line_headings import claims_times
from meetpass.formats.importers.printed_tables.runs import list_runs
from meetpass.formats.source import Source
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import fold
from meetpass.model.errors import InputError, Option, Place, phrase, plural, quote, suggest

_MOST_LISTED = 20


def find_timetables(source: Source) -> list[PrintedTable]:
    tables = []
    for sheet in sheets_of(source):
        with sheet.source.named_in_errors():
            own = find_layout(sheet).tables
        tables += [] if not own or claims_times(sheet, own[0]) else own
    return tables


def choose_tables(tables: list[PrintedTable], source: Source) -> list[PrintedTable]:
    """Those that the options name. Otherwise all, with a note if they may be for several days."""
    _check_meanings(source)
    chosen = source.options.tables or ()
    if wrong := [number for number in chosen if not 1 <= number <= len(tables)]:
        raise InputError(
            f"there is no table {wrong[0]}.",
            place=Place(Option("tables")),
            fix=f"Choose from:{_list(tables)}",
        )
    if chosen:
        return [table for number, table in enumerate(tables, 1) if number in chosen]
    if _overlap(tables):
        source.note(
            phrase(
                f"its {len(tables)} tables are all read as one day. If they are for different "
                "days, choose some, as in ",
                Option("tables", [1, 2]),
                f":{_list(tables)}",
            )
        )
    return tables


def _check_meanings(source: Source) -> None:
    """With a line table in play, a meaning may be for that."""
    if source.options.line is None and len(sheets_of(source)) == 1:
        for meaning in source.options.columns.values():
            if fold(meaning) not in words.MEANINGS:
                raise InputError(
                    f"this is read as a timetable, which has no {quote(meaning)}.",
                    place=Place(Option("columns")),
                    fix=suggest(meaning, words.MEANINGS),
                )


def _overlap(tables: Sequence[PrintedTable]) -> bool:
    """Whether two tables have trains in one direction over the same hours."""
    if len(tables) < 2:
        return False
    spans: dict[tuple[str, str], list[tuple[int, int]]] = {}
    for table in tables:
        ends = (table.places[0].key, table.places[-1].key)
        runs = sorted(list_runs(table), key=lambda run: run.direction)
        for direction, own in groupby(runs, lambda run: run.direction):
            starts = [run.moments[0].seconds for run in own]
            span, way = (starts[0], max(starts)), ends if direction > 0 else (ends[1], ends[0])
            if any(span[0] <= end and start <= span[1] for start, end in spans.get(way, ())):
                return True
            spans.setdefault(way, []).append(span)
    return False


def _list(tables: Sequence[PrintedTable]) -> str:
    rows = []
    for number, table in enumerate(tables[:_MOST_LISTED], 1):
        first, last = table.places[0], table.places[-1]
        source, names = first.cell.sheet.source, [t.id for t in table.trains if t.id]
        is_one_file = all(each.panel.grid.sheet.source is source for each in tables)
        rows.append(
            f"\n  {number}: {'' if is_one_file else f'{source.file_name}, '}{first.cell.place}: "
            f"{first.name} – {last.name}, {plural(len(table.trains), 'train')}"
            + (f" from {names[0]}" if names else "")
        )
    return "".join(rows)
