"""Finds a table in a sheet by its headings, below any title rows."""

import difflib
import re
from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from meetpass.formats.tables.sheet import Cell, Row, Sheet, column_letters, fold
from meetpass.model.errors import InputError, Option, phrase, quote

IGNORE = "ignore"  # the meaning of a column that is not to be read

_TITLE_ROWS = 30
_TOTAL = ("total", "totals", "итого", "всего")
_COMMENT = re.compile(r"# \D")
_UNITS = {
    "s": ("s", "sec", "secs", "seconds", "с", "сек", "секунды"),
    "min": ("min", "mins", "minutes", "мин", "минуты", "минут"),
    "h": ("h", "hours", "ч", "час", "часы"),
    "m": ("m", "metres", "meters", "м", "метры"),
    "km": ("km", "kilometres", "kilometers", "км"),
    "mi": ("mi", "miles"),
    "ft": ("ft", "feet"),
    "km/h": ("km/h", "kmh", "kph", "км/ч"),
    "mph": ("mph",),
    "h:mm": ("h:mm", "hh:mm", "ч:мм", "чч:мм"),
    "m:ss": ("m:ss", "mm:ss", "min:sec", "min:s", "м:сс", "мм:сс"),
    "h:mm:ss": ("h:mm:ss", "hh:mm:ss", "чч:мм:сс"),
}
UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words}
IN_MILES = ("mi", "mile", "miles", "mileage", "milepost", "mile post", "mp")
# These give way to a column that has the same meaning more surely.
_LOOSE = (*IN_MILES, "start", "end", "finish")
_WORD = re.compile(r"[\w№#]+(?:[/:]\w+)*")


def split_heading(text: str) -> tuple[str, str]:
    """A heading's words and its unit: "Run_time (min.)" gives "run time" and "min"."""
    words = _WORD.findall(fold(text.replace("№", "#")).replace("_", " "))
    if len(words) > 1 and words[-1] in UNIT_OF:
        stop = -2 if words[-2] in ("in", "в") and len(words) > 2 else -1
        return " ".join(words[:stop]), UNIT_OF[words[-1]]
    return " ".join(words), "mi" * (" ".join(words) in IN_MILES)


class Vocabulary:
    """The headings that each meaning goes by. A meaning is also a heading for itself."""

    def __init__(self, headings: Mapping[str, Sequence[str]]) -> None:
        self.headings = headings
        self.meanings = {
            split_heading(heading)[0]: meaning
            for meaning, known in headings.items()
            for heading in (meaning, *known)
        }

    def meaning(self, heading: str) -> str | None:
        return self.meanings.get(split_heading(heading)[0])


@dataclass(frozen=True, slots=True)
class Table:
    """The rows under a ``header``. ``columns`` gives the meaning of those that have one."""

    header: Row
    vocabulary: Vocabulary
    columns: dict[int, str]

    @property
    def unknown(self) -> list[Cell]:
        """The headings that have no meaning."""
        return [cell for cell in self.header if cell and cell.column not in self.columns]

    def report_unknown(self) -> None:
        """Refuse a heading that looks misspelt, and note each other column that is not read."""
        sheet = self.header.sheet
        unused = [
            h[0] for m, h in self.vocabulary.headings.items() if m not in self.columns.values()
        ]
        spelling = {split_heading(heading)[0]: heading for heading in unused}
        for cell in self.unknown:
            words = split_heading(cell.text[:200])[0]
            if close := difflib.get_close_matches(words, spelling, n=1, cutoff=0.75):
                raise cell.error(
                    f"unknown heading {quote(cell.text)}.",
                    (
                        f"Did you mean {quote(spelling[close[0]])}? Rename it, or leave it "
                        "out with ",
                        Option("columns", {column_letters(cell.column): IGNORE}),
                        ".",
                    ),
                )
            sheet.source.note(
                phrase(
                    f"{cell.place}: the column {quote(cell.text)} is not read. If it should be, "
                    "rename it or give its meaning with ",
                    Option("columns", {cell.text: "MEANING"}),
                    ".",
                )
            )
        headed = {cell.column for cell in self.header if cell}
        for row in sheet.rows:
            if row.number > self.header.number and len(row) > len(self.header):
                cell = next(cell for cell in row if cell and cell.column not in headed)
                raise cell.error(
                    f"{quote(cell.text)} has no heading above it.",
                    'Head its column, with "Notes" if it is not to be read, or check that '
                    "the row's cells are not shifted.",
                )

    def records(self, others: Collection[Sheet] = ()) -> Iterator[dict[str, Cell]]:
        """Each row's filled cells by meaning, without comments, repeated headers or a total.

        A row is no total if it holds a name, or if one of the ``others`` refers to it.
        """
        sheet = self.header.sheet
        rows = _fill_merged([row for row in sheet.rows if row.number > self.header.number])
        wanted = self._list_wanted()
        if rows and (units := _read_units(rows[0])):
            del rows[0]
            wanted = [(c, meaning, units.get(c) or unit) for c, meaning, unit in wanted]
        if rows and _is_total(rows[-1], [each for each in others if each is not sheet]):
            label = next(filter(None, rows.pop()))
            note = f"{label.place}: the row {quote(label.text)} is taken for a total, and not read."
            sheet.once(note, lambda: sheet.source.note(note))
        for row in rows:
            values = row.values
            if values == self.header.values or (len(row) == 1 and _COMMENT.match(str(values[0]))):
                continue
            if record := {
                meaning: Cell(values[column], sheet, row.number, column, unit)
                for column, meaning, unit in wanted
                if column < len(values) and values[column] != ""
            }:
                yield record

    def _list_wanted(self) -> list[tuple[int, str, str]]:
        first: dict[str, int] = {}
        for column, meaning in self.columns.items():
            if meaning != IGNORE and first.setdefault(meaning, column) != column:
                raise self.header[column].error(
                    f"{quote(self.header[column].text)} means the same as "
                    f"{quote(self.header[first[meaning]].text)} in column "
                    f"{column_letters(first[meaning])}.",
                    (
                        "Remove one, or leave it out with ",
                        Option("columns", {column_letters(column): IGNORE}),
                        ".",
                    ),
                )
        return [(c, meaning, split_heading(self.header[c].text)[1]) for meaning, c in first.items()]


def _is_total(row: Row, others: Sequence[Sheet]) -> bool:
    label, *rest = filter(None, row)
    if fold(label.text).rstrip(":") not in _TOTAL or any(c.text[0].isalpha() for c in rest):
        return False
    # Another table may end in a total too.
    cells = (c for s in others for r in s.rows for c in [*filter(None, r)][r is s.rows[-1] :])
    return not any(label.text in map(str.strip, cell.text.split(";")) for cell in cells)


def _fill_merged(rows: list[Row]) -> list[Row]:
    """A cell that is merged down several rows holds for each of them."""
    if not rows or not rows[0].sheet.merged:
        return rows
    numbers = [row.number for row in rows]
    for (top, column), (bottom, _) in rows[0].sheet.merged:
        first, end = bisect_left(numbers, top), bisect_left(numbers, bottom + 1)
        if first < end and numbers[first] == top and (cell := rows[first][column]):
            for position in range(first + 1, end):
                values = [*rows[position].values, *[""] * (column + 1 - len(rows[position]))]
                values[column] = cell.value
                rows[position] = replace(rows[position], values=values)
    return rows


def _read_units(row: Row) -> dict[int, str]:
    """The unit in each column of a row that holds only units, or nothing for any other row."""
    units: dict[int, str] = {}
    for cell in filter(None, row):
        word = fold(cell.text).strip("()[].-–— ")
        # In the first column, "S" is more likely a name than seconds.
        if word and (word not in UNIT_OF or (cell.column == 0 and cell.text.isalpha())):
            return {}
        units[cell.column] = UNIT_OF.get(word, "")
    return units


def find_table(sheet: Sheet, vocabulary: Vocabulary, required: Collection[str]) -> Table | None:
    """The table whose header has every ``required`` meaning, or ``None``.

    The ``columns`` option names a column by its heading or its letter, and overrules the
    vocabulary. Meanings that this vocabulary lacks are left for another table.
    """
    chosen = {
        fold(heading): IGNORE if fold(meaning) == IGNORE else vocabulary.meaning(meaning)
        for heading, meaning in sheet.source.options.columns.items()
    }
    tables = []
    for row, headings in sheet.once(_list_candidates, lambda: _list_candidates(sheet)):
        columns: dict[int, str] = {}
        for column, text, words in sorted(headings, key=lambda heading: heading[2] in _LOOSE):
            meaning = vocabulary.meanings.get(words)
            if words in _LOOSE and meaning in columns.values():
                meaning = None
            if chosen:
                names = (fold(text), words, column_letters(column).lower())
                meaning = next(filter(None, map(chosen.get, names)), meaning)
            if meaning:
                columns[column] = meaning
        if set(required) <= set(columns.values()):
            tables.append(Table(row, vocabulary, dict(sorted(columns.items()))))
    # A title may be one of the headings too, but the header has more of them.
    return max(tables, key=lambda table: len(table.columns), default=None)


def _list_candidates(sheet: Sheet) -> list[tuple[Row, list[tuple[int, str, str]]]]:
    """The rows that could be a header, each with the column, text and words of its cells."""

    def split(row: Row) -> list[tuple[int, str, str]]:
        texts = ((cell.column, cell.text[:200]) for cell in row if cell)
        return [(column, text, split_heading(text)[0]) for column, text in texts]

    return [(row, split(row)) for row in sheet.rows[:_TITLE_ROWS]]


def require(record: Mapping[str, Cell], meaning: str, table: Table) -> Cell:
    """The cell that every row must fill."""
    if meaning in record:
        return record[meaning]
    beside = next(iter(record.values()))
    column = next((c for c, each in table.columns.items() if each == meaning), None)
    if column is None:
        heading = table.vocabulary.headings[meaning][0]
        error: InputError = beside.error(f"this row needs a column {quote(heading)}.", "Add it.")
    else:
        empty = Cell("", beside.sheet, beside.row, column)
        error = empty.error(f"{quote(table.header[column].text)} is empty.", "Fill it in.")
    raise error
