"""A sheet of cells, each of which knows where it is."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from meetpass.model.errors import InputError, Place, Words, joined, quote

if TYPE_CHECKING:
    from meetpass.formats.source import Source

Value = str | float | bool | datetime.time | datetime.date | datetime.timedelta
Span = tuple[tuple[int, int], tuple[int, int]]  # the row and column of two opposite corners

MAX_CELLS = 30_000_000
MAX_COLUMNS = 2**14  # as in a workbook

_SPACE = " \t\r\n\xa0\u200b\u202f\u3000\ufeff"

T = TypeVar("T")


def fold(text: str) -> str:
    """Text without the differences that people overlook: letter case, spacing and width."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").split())


def column_letters(column: int) -> str:
    """A, B ... Z, AA, for a column counted from 0."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True, slots=True)
class Cell:
    """``row`` and ``column`` count from 0. ``unit`` is the one that its heading names, if any.

    An empty cell is false.
    """

    value: Value
    sheet: Sheet
    row: int
    column: int
    unit: str = ""

    def __bool__(self) -> bool:
        return self.value != ""

    @property
    def text(self) -> str:
        """The value as it was typed, as far as that can be told."""
        value = self.value
        if isinstance(value, float):
            return str(int(value)) if value.is_integer() else f"{value:.15g}"
        return str(value).lower() if isinstance(value, bool) else str(value)

    @property
    def place(self) -> str:
        """Such as: sheet "Trains", cell C7."""
        letters = column_letters(self.column)
        if self.sheet.delimiter:
            return f"row {self.row + 1}, column {letters}"
        return f"sheet {quote(self.sheet.name)}, cell {letters}{self.row + 1}"

    def error(self, problem: Words, fix: Words = "") -> InputError:
        return self.locate(InputError(problem, fix=fix))

    def locate(self, error: InputError) -> InputError:
        """The same error, about this cell."""
        place = Place(joined(": ", (self.place, error.place.words)), error.path)
        return error.but(place=place, file=self.sheet.source.name)

    def once(self, read: Callable[[Cell], T]) -> T:
        """What ``read`` makes of this value in this column, which a long table repeats often."""
        key = (read, type(self.value), self.value, self.column, self.unit)
        return self.sheet.once(key, lambda: read(self))


@dataclass(frozen=True, slots=True)
class Row:
    """A row that is not empty. Past its end, its cells are."""

    sheet: Sheet
    number: int
    values: Sequence[Value]

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, column: int) -> Cell:
        value = self.values[column] if column < len(self.values) else ""
        return Cell(value, self.sheet, self.number, column)

    def __iter__(self) -> Iterator[Cell]:
        return map(self.__getitem__, range(len(self.values)))


class Sheet:
    """A worksheet or a CSV file, with stray spaces trimmed and empty rows left out.

    A row's ``number`` shows where rows were left out. A worksheet has no ``delimiter``.
    """

    def __init__(
        self,
        source: Source,
        name: str,
        rows: Iterable[Sequence[Value]],
        delimiter: str = "",
        merged: Sequence[Span] = (),
    ) -> None:
        self.source, self.name, self.delimiter = source, name, delimiter
        self.merged = merged
        self.rows: list[Row] = []
        for number, row in enumerate(rows):
            values = [each.strip(_SPACE) if isinstance(each, str) else each for each in row]
            while values and values[-1] == "":
                values.pop()
            if values:
                self.rows.append(Row(self, number, values))
        self._known: dict[object, object] = {}

    def once(self, key: object, work: Callable[[], T]) -> T:
        """What ``work`` gave the first time that it was asked for under ``key``."""
        if key not in self._known:
            self._known[key] = work()
        return self._known[key]  # type: ignore[return-value]

    def has_text(self, pattern: str, column: int | None = None) -> bool:
        """Whether the pattern is the whole text of some cell: evidence of how others are meant."""

        def search() -> bool:
            place = slice(None) if column is None else slice(column, column + 1)
            values = {(type(value), value) for row in self.rows for value in row.values[place]}
            return any(re.fullmatch(pattern, Cell(value, self, 0, 0).text) for _, value in values)

        return self.once((pattern, column), search)
