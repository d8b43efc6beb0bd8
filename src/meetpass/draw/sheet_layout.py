"""Lays a sheet out as pages of shapes."""

from collections.abc import Iterator, Sequence

from meetpass.draw import palette
from meetpass.draw.shapes import Picture, Shape, Stroke, Text
from meetpass.draw.sheets import Sheet
from meetpass.draw.text import Measure, clean, shorten

_MARGIN, _HEAD, _FOOT = 52, 92, 30
_SIZE, _LEADING, _PADDING, _GUTTER = 12, 15, 9, 16
_WIDEST_COLUMN, _NARROWEST_REMARKS = 210, 170

_Column = tuple[int, float, float]  # its position among the cells, its left edge and its width


def lay_out_sheet(
    sheet: Sheet, footer: str, width: float, height: float, measure: Measure
) -> Iterator[Picture]:
    """Columns with nothing in them are left out, and long cells wrap."""
    right, top, bottom = width - _MARGIN, _MARGIN + _HEAD, height - _MARGIN - _FOOT
    columns = _columns(sheet, right - _MARGIN, measure)
    most_lines = int((bottom - top - _PADDING) / _LEADING)
    pages: list[list[Shape]] = [[]]
    y: float = top
    for row in sheet.rows:
        bold = [row.strong] * (len(columns) - 1) + [False]
        cells = [
            _wrap(clean(row.cells[k]), room, measure, strong)[:most_lines]
            for (k, _, room), strong in zip(columns, bold, strict=True)
        ]
        depth = max(1, *map(len, cells)) * _LEADING + _PADDING
        if y + depth > bottom:
            pages.append([])
            y = top
        for (_, x, _), lines, strong in zip(columns, cells, bold, strict=True):
            for number, line in enumerate(lines):
                middle = y + _PADDING / 2 + (number + 0.5) * _LEADING
                pages[-1].append(Text(x, middle, line, _SIZE, bold=strong))
        y += depth
        pages[-1].append(Stroke([[(_MARGIN, y), (right, y)]], palette.HALT_LINE, 0.7))

    def fitted(text: str, y: float, size: float, bold: bool = False) -> Text:
        short = shorten(clean(text), right - _MARGIN - 70, size, measure, bold)
        return Text(_MARGIN, y, short, size, bold=bold)

    around: list[Shape] = [
        fitted(sheet.title, _MARGIN + 12, 24, bold=True),
        fitted(sheet.subtitle, _MARGIN + 42, 13),
        *(Text(x, top - 12, sheet.headings[k], 11, palette.MUTED) for k, x, _ in columns),
        Stroke([[(_MARGIN, top), (right, top)]], palette.INK, 1.2),
        fitted(footer, height - _MARGIN, 10),
    ]
    for number, shapes in enumerate(pages, 1):
        folio = Text(right, height - _MARGIN, f"page {number} of {len(pages)}", 10, anchor="end")
        yield Picture(width, height, sheet.title, [*around, *shapes, folio])


def _columns(sheet: Sheet, room: float, measure: Measure) -> list[_Column]:
    last = len(sheet.headings) - 1
    widths = {}
    for k, heading in enumerate(sheet.headings[:last]):
        if cells := {clean(row.cells[k]) for row in sheet.rows} - {""}:
            widths[k] = max(measure(cell, _SIZE, True) for cell in (heading, *cells)) + 1
    # Only the widest columns give way, so that a time is never broken.
    limit = _WIDEST_COLUMN
    while sum(min(each, limit) + _GUTTER for each in widths.values()) > room - _NARROWEST_REMARKS:
        limit -= 2
    columns: list[_Column] = []
    x: float = _MARGIN
    for k, width in widths.items():
        columns.append((k, x, min(width, limit)))
        x += min(width, limit) + _GUTTER
    return [*columns, (last, x, _MARGIN + room - x)]


def _wrap(text: str, room: float, measure: Measure, bold: bool) -> Sequence[str]:
    """Lines broken at spaces, and within a word only where it is wider than a line."""
    lines: list[str] = []
    for word in text.split():
        fits = measure(word, _SIZE, bold) <= room
        for k, piece in enumerate([word] if fits else word):
            longer = f"{lines[-1]}{'' if k else ' '}{piece}" if lines else piece
            if lines and measure(longer, _SIZE, bold) <= room:
                lines[-1] = longer
            else:
                lines.append(piece)
    return lines
