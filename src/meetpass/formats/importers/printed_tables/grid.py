"""A sheet seen with its stations down the side and its trains across the top.

For a sheet that has them the other way round, a grid's rows are the sheet's columns.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.signs import (
    EMPTY,
    NOON,
    Kind,
    Notation,
    Sign,
    SignReader,
)
from meetpass.formats.tables.headings import IGNORE, split_heading
from meetpass.formats.tables.sheet import Cell, Sheet, column_letters, fold
from meetpass.model.times import DAY

_LONGEST_STAND = 3600
_OF_A_ROW = (words.TRAIN, words.STATION, words.KM, words.PLATFORM, words.CLASS, words.DAYS)
_OF_A_COLUMN = (words.KM, words.DWELL, words.TRACKS, words.LOOP, words.REMARK)


class Grid:
    """``rows`` holds the sign of each filled cell, by row and then by column."""

    def __init__(self, sheet: Sheet, reader: SignReader, turned: bool) -> None:
        self.sheet, self.notation, self.turned = sheet, reader.notation, turned
        self._chosen = {fold(k): fold(v) for k, v in sheet.source.options.columns.items()}
        self._sheet_rows = {row.number: row for row in sheet.rows}
        self._headings: dict[str, str] = {}
        rows: dict[int, dict[int, Sign]] = {}
        for row in sheet.rows:
            for column, value in enumerate(row.values):
                if value != "":
                    r, c = (column, row.number) if turned else (row.number, column)
                    rows.setdefault(r, {})[c] = reader.signs[value]
        self.rows = dict(sorted(rows.items()))
        self._drop_ignored()
        self._demote_columns()
        if self.notation is not Notation.CLOCK:
            self._demote_rows()
        if self.notation is Notation.DOTTED:
            self._demote_distances()

    def sign(self, row: int, column: int) -> Sign:
        return self.rows[row].get(column, EMPTY)

    def cell(self, row: int, column: int) -> Cell:
        r, c = (column, row) if self.turned else (row, column)
        return self._sheet_rows[r][c]

    def heading(self, row: int, column: int) -> str:
        """What the cell would mean as a label."""
        text = self.sign(row, column).text[:200]
        if text not in self._headings:
            chosen = self._chosen.get(fold(text)) or self._chosen.get(split_heading(text)[0])
            self._headings[text] = chosen or words.find_heading(text)
        return self._headings[text]

    def chosen_for_column(self, column: int) -> str:
        """The meaning that the user gave to a column of the grid by its letter."""
        return "" if self.turned else self._chosen.get(column_letters(column).lower(), "")

    def chosen_for_row(self, row: int) -> str:
        return self._chosen.get(column_letters(row).lower(), "") if self.turned else ""

    @cached_property
    def timed(self) -> dict[int, set[int]]:
        """The columns that hold a time, for each row that has one."""
        found = {
            number: {column for column, sign in row.items() if sign.kind is Kind.TIME}
            for number, row in self.rows.items()
        }
        return {number: columns for number, columns in found.items() if columns}

    @cached_property
    def dial(self) -> int:
        """The seconds after which the sheet's clock may come round: twelve hours, or a day."""
        signs = (self.rows[row][column] for row, own in self.timed.items() for column in own)
        return DAY if any(not s.half and s.times[0] >= NOON + 3600 for s in signs) else NOON

    def count_times(self, rows: Iterable[int]) -> Counter[int]:
        """By column."""
        return Counter(column for row in rows for column in self.timed.get(row, ()))

    def list_names(self, rows: Iterable[int], columns: Collection[int]) -> set[str]:
        """The words in those cells, without any "arr" or "dep"."""
        signs = (sign for row in rows for c, sign in self.rows[row].items() if c in columns)
        texts = {sign.text for sign in signs if sign.kind is Kind.WORDS}
        return {
            fold(words.split_role(t)[0]) for t in texts if len(t) == 1 or not words.find_role(t)
        }

    def _drop_ignored(self) -> None:
        """A label with times to its right leaves out its row, and any other its column."""
        if IGNORE not in self._chosen.values():
            return
        dropped: set[int] = set()
        for number, row in self.rows.items():
            labels = {c for c in row if self.heading(number, c) == IGNORE}
            has_times = any(sign.kind is Kind.TIME for sign in row.values())
            if self.chosen_for_row(number) == IGNORE or (labels and has_times):
                row.clear()
                continue
            # A column is left out as far as the next table's heading.
            dropped -= {c for c, sign in row.items() if sign.text and not has_times}
            dropped |= labels
            for column in [c for c in row if c in dropped or self.chosen_for_column(c) == IGNORE]:
                del row[column]

    def _demote_columns(self) -> None:
        """Distances and dwells may look like times."""
        headed: set[int] = set()
        for number, row in self.rows.items():
            for column, sign in row.items():
                if sign.kind is Kind.WORDS:
                    if self.heading(number, column) in _OF_A_COLUMN:
                        headed.add(column)
                    elif not split_heading(f"in {sign.text[:200]}")[1]:  # not a row of units
                        headed.discard(column)
                elif column in headed or self.chosen_for_column(column) in _OF_A_COLUMN:
                    row[column] = _as_number(sign)

    def _demote_distances(self) -> None:
        """Without a heading, they show by a zero that is far from the number next to it."""
        columns: dict[int, list[tuple[int, int]]] = {}
        for number, row in self.rows.items():
            for column, sign in row.items():
                if sign.times or sign.kind is Kind.NUMBER:
                    columns.setdefault(column, []).append((number, (*sign.times, NOON)[0]))
        for column, cells in columns.items():
            ends = ([time for _, time in pair] for pair in (cells[:2], cells[:-3:-1]))
            if any(end[0] == 0 and _LONGEST_STAND < end[-1] < DAY - _LONGEST_STAND for end in ends):
                for number, _ in cells:
                    self.rows[number][column] = _as_number(self.rows[number][column])

    def _demote_rows(self) -> None:
        """So may train numbers, where times are written without a colon."""
        above: dict[int, Sign] = {}
        for number, row in self.rows.items():
            labels = [self.heading(number, c) for c, s in row.items() if s.kind is Kind.WORDS]
            is_heading = words.STATION in labels or any(each in _OF_A_ROW for each in labels[:1])
            if is_heading or (self.notation is Notation.DIGITS and _has_numbers(row, above)):
                row.update({column: _as_number(sign) for column, sign in row.items()})
            elif any(sign.kind is Kind.TIME for sign in row.values()):
                above = row


def _has_numbers(row: dict[int, Sign], above: dict[int, Sign]) -> bool:
    """Train numbers have no station beside them, or go up by one or two."""
    if all(sign.kind in (Kind.TIME, Kind.NUMBER) for sign in row.values()):
        return not _continues(above, row)
    minutes = [sign.times[0] // 60 for sign in row.values() if sign.kind is Kind.TIME]
    close = sum(0 < abs(b - a) <= 2 for a, b in pairwise(minutes))
    return close >= max(1 if not above else 4, 0.7 * (len(minutes) - 1))


def _as_number(sign: Sign) -> Sign:
    return replace(sign, kind=Kind.NUMBER, times=()) if sign.times else sign


def _continues(above: dict[int, Sign], row: dict[int, Sign]) -> bool:
    """Whether a row without a label can be the departures that go with the arrivals above it."""
    pairs = [(above[c].times, sign.times) for c, sign in row.items() if c in above]
    waits = [abs(b[0] - a[0]) for a, b in pairs if a and b]
    return bool(waits) and sum(wait < _LONGEST_STAND for wait in waits) * 2 > len(waits)
