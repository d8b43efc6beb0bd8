"""Writes one worksheet in the workbook's look. Text is only ever written as text."""

import unicodedata
from collections import defaultdict
from typing import Any

from meetpass.formats.native.workbook.kinds import Spelt
from meetpass.model.errors import InputError, Option, quote
from meetpass.model.times import DAY

MAX_ROWS = 2**20
_WIDEST = 60
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#1F3A5F"},
    "purpose": {"font_color": "#555555"},
    "hint": {"font_color": "#666666", "font_size": 9, "text_wrap": True, "valign": "bottom"},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"},
    "text": {"num_format": "@"},  # what is typed there stays as typed, even 007 or 1-2
    "number": {"align": "right", "indent": 1},
    "clock": {"num_format": "[hh]:mm", "align": "right", "indent": 1},
    "seconds": {"num_format": "[hh]:mm:ss", "align": "right", "indent": 1},
    "left": {"align": "left", "indent": 0},
    "right": {"align": "right", "indent": 1},
    "bold": {"bold": True},
    "passes": {"italic": True, "font_color": "#777777"},
    "waits": {"bg_color": "#FFE9B3"},
    "rule": {"top": 1, "top_color": "#D0D5DB"},
}


class Looks:
    """The workbook's formats, each made of named looks."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self._made: dict[tuple[str, ...], Any] = {}

    def __getitem__(self, names: tuple[str, ...]) -> Any:
        if names not in self._made:
            merged = {key: value for name in names for key, value in _LOOKS[name].items()}
            self._made[names] = self.book.add_format(merged)
        return self._made[names]


class Page:
    """A worksheet with a title and a line on its purpose. Its columns widen to what they hold."""

    def __init__(self, looks: Looks, name: str, title: str, purpose: str) -> None:
        self.looks, self.sheet = looks, looks.book.add_worksheet(name)
        self.widths: dict[int, float] = defaultdict(lambda: 6)
        self.sheet.write_string(0, 0, title, looks["title",])
        self.sheet.write_string(1, 0, purpose, looks["purpose",])
        self.sheet.set_row(0, 22)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)  # A4

    def put(self, row: int, column: int, value: Spelt, *looks: str, widens: bool = True) -> None:
        if value is None or value == "":
            failed = self.sheet.write_blank(row, column, None, self.looks[looks])
        elif isinstance(value, str):
            failed = self._put_text(row, column, value, self.looks[looks])
        else:
            failed = self.sheet.write_number(row, column, value, self.looks[looks])
        if failed:
            raise InputError(
                f"sheet {quote(self.sheet.name)} would be past a workbook's limits of "
                f"{MAX_ROWS:,} rows and 32,767 characters in a cell.",
                fix=("Write .json, or use ", Option("to", "tables"), "."),
            )
        if widens and value is not None:
            self.widen(column, _width(str(value)))

    def _put_text(self, row: int, column: int, text: str, look: Any) -> Any:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
            return self.sheet.write_rich_string(row, column, text[0], text[1], text[2:], look)
        return self.sheet.write_string(row, column, text, look)

    def put_clock(self, row: int, column: int, time: int, *looks: str, full: bool = False) -> None:
        """A real time, which a planner can add to and take from."""
        style = "seconds" if full or time % 60 else "clock"
        self.put(row, column, time / DAY, style, *looks, widens=False)
        self.widen(column, len(str(time // 3600)) + (6 if style == "seconds" else 4))

    def widen(self, column: int, width: float) -> None:
        self.widths[column] = max(self.widths[column], min(width, _WIDEST))

    def finish(self, styles: tuple[str, ...] = ()) -> None:
        """``styles`` are for the cells that are yet to be filled, column by column."""
        for column, width in self.widths.items():
            look = self.looks[styles[column],] if styles else None
            self.sheet.set_column(column, column, width + 3.5, look)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)
