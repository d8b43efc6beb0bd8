"""Bar charts for the answers of studies. Each bar has its figure beside it, so there is no axis."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from meetpass.draw.palette import BAND, CLASS_COLOURS, INK, LOOP_LINE, MUTED
from meetpass.draw.shapes import Patch, Picture, Shape, Stroke, Text, rectangle
from meetpass.draw.text import Measure, estimate_width, shorten

Tone = Literal["plain", "marked", "doubtful"]

_FILLS: dict[Tone, str] = {
    "plain": CLASS_COLOURS[0],
    "marked": CLASS_COLOURS[1],
    "doubtful": LOOP_LINE,
}
_MARGIN, _GAP, _ROW, _BAR = 24, 10, 24, 14
_BAR_ROOM, _LABEL_ROOM, _SIZE = 380, 340, 12


@dataclass(frozen=True, slots=True)
class Bar:
    """``spread`` is drawn as a whisker, in the units of ``length``."""

    label: str
    length: float
    figure: str
    tone: Tone = "plain"
    spread: tuple[float, float] | None = None

    @property
    def reach(self) -> float:
        return max(0, self.length, *(self.spread or ()))


@dataclass(frozen=True, slots=True)
class Panel:
    """Bars on one scale. With ``full``, each lies on a band of that length."""

    heading: str
    bars: Sequence[Bar]
    full: float = 0
    footnote: str = ""


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    panels: Sequence[Panel]


def lay_out_chart(chart: Chart, measure: Measure = estimate_width) -> Picture:
    """The panels one below another, without those that have no bars."""
    panels = [panel for panel in chart.panels if panel.bars]
    bars = [bar for panel in panels for bar in panel.bars]
    labels = max((measure(bar.label, _SIZE, False) for bar in bars), default=0)
    figures = max((measure(bar.figure, _SIZE, False) for bar in bars), default=0)
    left = _MARGIN + min(labels, _LABEL_ROOM) + _GAP
    width = max(680, left + _BAR_ROOM + _GAP + figures + _MARGIN)

    def line(text: str, y: float, size: float, colour: str = INK, bold: bool = False) -> Text:
        fitted = shorten(text, width - 2 * _MARGIN, size, measure, bold)
        return Text(_MARGIN, y, fitted, size, colour, bold=bold)

    y = _MARGIN + 8
    shapes: list[Shape] = [line(chart.title, y, 17, bold=True)]
    for panel in panels:
        y += 38
        shapes.append(line(panel.heading, y, 13, bold=True))
        scale = _BAR_ROOM / (max(panel.full, *(bar.reach for bar in panel.bars)) or 1)
        y += 2
        for bar in panel.bars:
            y += _ROW
            shapes += _draw_bar(bar, left, y, scale, panel.full, measure)
        if panel.footnote:
            y += _ROW
            shapes.append(line(panel.footnote, y, 11, MUTED))
    return Picture(width, y + _MARGIN + 4, chart.title, shapes)


def _draw_bar(
    bar: Bar, left: float, y: float, scale: float, full: float, measure: Measure
) -> Iterator[Shape]:
    top, bottom = y - _BAR / 2, y + _BAR / 2
    label = shorten(bar.label, _LABEL_ROOM, _SIZE, measure)
    yield Text(left - _GAP, y, label, _SIZE, anchor="end", tip=bar.label * (label != bar.label))
    if full:
        yield Patch(rectangle(left, top, left + full * scale, bottom), BAND)
    right = left + max(1, bar.length * scale)
    yield Patch(rectangle(left, top, right, bottom), _FILLS[bar.tone], role="bar")
    if bar.spread and max(0, bar.spread[0]) < bar.spread[1]:
        low, high = (left + max(0, end) * scale for end in bar.spread)
        ticks = [[(x, y - 4), (x, y + 4)] for x in (low, high)]
        yield Stroke([[(low, y), (high, y)], *ticks], INK, 1.2, role="spread")
    yield Text(left + max(full, bar.reach) * scale + _GAP, y, bar.figure, _SIZE)
