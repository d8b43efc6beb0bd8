"""Columns and paragraphs, measured in terminal cells so that wide scripts line up.

Rich's tables take seconds over thousands of trains, so only its measuring is used.
"""

import re
import sys
from collections.abc import Iterator, Sequence

from rich.cells import cell_len, chop_cells, set_cell_size

from meetpass.cli.terminal import Style, page_width, printable, styled

Cell = str | tuple[str, Style | None]

GAP = 2
# A space, except before a unit or within a section's name.
_BREAK = re.compile(r"(?<!–) (?!(?:min|s|m)\b|–)")


def width_of(text: str) -> int:
    """The cells that text takes once it is printable."""
    return _cells(printable(text))


def _cells(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def clip(text: str, width: int) -> str:
    """Text cut to a width. The middle goes, as names often differ only at one end."""
    text = printable(text)
    if _cells(text) <= width:
        return text
    dots = printable("…")
    room = width - len(dots)
    head = set_cell_size(text, room - room // 3).rstrip()
    tail = set_cell_size(text[::-1], room // 3).rstrip()[::-1]
    return f"{head}{dots}{tail}"


def columns(
    rows: Sequence[Sequence[Cell]], indent: int = 0, widths: Sequence[int] = ()
) -> Iterator[str]:
    """Rows of cells as lines. Without ``widths``, a column is as wide as its widest cell."""
    table = [
        [(printable(c), None) if isinstance(c, str) else (printable(c[0]), c[1]) for c in row]
        for row in rows
    ]
    widths = widths or [
        max(_cells(text) for text, _ in column) for column in zip(*table, strict=True)
    ]
    for row in table:
        cells = (
            (styled(text, style) if style else text) + " " * (width + GAP - _cells(text))
            for (text, style), width in zip(row, widths, strict=True)
        )
        yield (" " * indent + "".join(cells)).rstrip()


def wrap(text: str, width: int) -> list[str]:
    """Printable lines of at most ``width`` cells, broken between words where possible.

    In a pipe the text stays on one line, so that a search finds the whole of it.
    """
    text = printable(text)
    if _cells(text) <= width or not sys.stdout.isatty():
        return [text]
    lines: list[str] = []
    for word in _BREAK.split(text):
        if lines and _cells(lines[-1]) + 1 + _cells(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines += chop_cells(word, width)
    return lines


def paragraph(text: str, style: Style | None = None, indent: int = 0) -> list[str]:
    """Text wrapped to the page."""
    return [" " * indent + styled(line, style) for line in wrap(text, page_width() - indent)]


def listing(items: Sequence[tuple[Sequence[Cell], Cell]], indent: int = 2) -> Iterator[str]:
    """For each item, its labels in columns and then its text, which wraps under itself."""
    labels = [[c if isinstance(c, str) else c[0] for c in row] for row, _ in items]
    widths = [max(map(width_of, column)) + GAP for column in zip(*labels, strict=True)]
    margin = indent + sum(widths)
    room = max(20, page_width() - margin)
    # The "|" holds each row's padding, which `columns` would trim.
    starts = columns([[*row, "|"] for row, _ in items], indent)
    for start, (_, cell) in zip(starts, items, strict=True):
        text, style = (cell, None) if isinstance(cell, str) else cell
        first, *rest = wrap(text, room)
        yield start.removesuffix("|") + styled(first, style)
        yield from (" " * margin + styled(line, style) for line in rest)


def left_out(what: str, indent: int = 2) -> list[str]:
    """The line that ends a shortened list."""
    return paragraph(f"… and {what}. Add --all to see everything.", "dim", indent)
