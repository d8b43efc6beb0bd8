"""Names what a sheet holds beside its tables that would change the timetable."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.columns import find_column
from meetpass.formats.importers.printed_tables.layout import PrintedTable, find_layout
from meetpass.formats.importers.printed_tables.line_cells import read_position
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Sheet, column_letters, fold
from meetpass.model.errors import (
    InputError,
    Option,
    phrase,
    quote,
)

_MOST_NOTES = 12
_NOT_TIMES = (words.REMARK, words.DWELL)


def note_some(sheet: Sheet, notes: Iterable[str]) -> None:
    every = list(notes)
    for note in every[:_MOST_NOTES]:
        sheet.source.note(note)
    if more := every[_MOST_NOTES:]:
        places = listed((note.partition(": ")[0] for note in more), most=5).replace(", column", "")
        sheet.source.note(f"there is more of the kind, at {places}.")


def note_unread(source: Source, used: Collection[Sheet | None], reason: str) -> None:
    """Name each other sheet, and each file that is no table."""
    for sheet in sheets_of(source):
        if sheet not in used and sheet.rows:
            what = "it" if sheet.delimiter else f"sheet {quote(sheet.name)}"
            sheet.source.note(f"{what} {reason}, so it is not read.")
    files = {sheet.source for sheet in sheets_of(source)}
    if others := [m.file_name for m in source.members if m not in files and source not in files]:
        source.note(f"files that are not .csv or workbooks are not read: {listed(others)}.")


def describe_leftovers(tables: Sequence[PrintedTable]) -> Iterator[str]:
    """For all the tables of one sheet."""
    first = tables[0]
    grid = first.panel.grid
    if find_layout(grid.sheet).is_guess:
        cell = first.places[0].cell
        letters = column_letters(0 if grid.turned else cell.column)
        yield (
            phrase(
                f"{cell.place}: {quote(cell.text)} is taken for a station, not a train. If that is "
                "wrong, give ",
                Option("columns", {letters: words.STATION if grid.turned else words.TRAIN}),
                ".",
            )
        )
    yield from _describe_unread_times(tables)
    yield from _describe_unread_distances(first)
    for table in tables:
        yield from _describe_unread_names(table)
    for row, signs in grid.rows.items():
        for column, sign in signs.items():
            if sign.kind is Kind.WORDS and words.REPEATS.search(fold(sign.text)):
                yield (
                    f"{grid.cell(row, column).place}: {quote(sign.text)} seems to stand for trains "
                    "that are not listed, and those are not read. List each train."
                )
                return


def _describe_unread_distances(table: PrintedTable) -> Iterator[str]:
    """A column of numbers that rise or fall with the stations, under an unknown heading."""
    panel, grid = table.panel, table.panel.grid
    if find_column(panel, words.KM) or len(table.places) < 3:
        return
    for column in sorted(set(panel.columns) - {panel.names, *panel.timed}):
        headed = [row for row in panel.header if grid.sign(row, column).kind is Kind.WORDS]
        if not headed or grid.chosen_for_column(column) or grid.heading(headed[-1], column):
            continue
        try:
            kms = [read_position(grid.cell(min(place.rows), column)) for place in table.places]
        except InputError:
            continue
        if kms in (sorted(set(kms)), sorted(set(kms), reverse=True)):
            cell = grid.cell(headed[-1], column)
            yield (
                phrase(
                    f"{cell.place}: {quote(cell.text)} is not read. If it holds distances, give ",
                    Option("columns", {cell.text: words.KM}),
                    ".",
                )
            )


def _describe_unread_names(table: PrintedTable) -> Iterator[str]:
    """Those among the stations that have something other than times beside them."""
    grid, column = table.panel.grid, table.panel.names
    read = {row for place in table.places for row in place.rows}
    first, last = min(read), max(read)
    for row in (row for row in table.panel.body if first < row < last and row not in read):
        sign = grid.sign(row, column)
        is_label = grid.heading(row, column) or words.find_role(sign.text)
        if (
            sign.kind is Kind.WORDS
            and not is_label
            and all(p.key not in fold(sign.text) for p in table.places)
        ):
            yield (
                f"{grid.cell(row, column).place}: {quote(sign.text)} has no times, so it is not "
                "read. If it is a station, write its times in full or empty its cells."
            )


def _describe_unread_times(tables: Sequence[PrintedTable]) -> Iterator[str]:
    grid = tables[0].panel.grid
    unread = {row: set(columns) for row, columns in grid.timed.items()}
    for table in tables:
        for row in (row for place in table.places for row in place.rows if row in unread):
            unread[row].difference_update(table.panel.timed)
    for row, columns in unread.items():
        labels = (c for c, sign in grid.rows[row].items() if sign.kind is Kind.WORDS)
        if columns and not any(grid.heading(row, column) in _NOT_TIMES for column in labels):
            cell = grid.cell(row, min(columns))
            more = f" and {len(columns) - 1:,} more beside it are" if len(columns) > 1 else " is"
            yield f"{cell.place}: the time {quote(cell.text)}{more} at no station, so not read."
