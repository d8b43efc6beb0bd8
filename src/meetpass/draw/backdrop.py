"""What lies behind the trains: the grid and its hours, double track, closures and bands."""

from collections.abc import Iterator, Sequence

from meetpass.draw import palette
from meetpass.draw.contents import Band, Graph
from meetpass.draw.frame import Frame
from meetpass.draw.shapes import Patch, Point, Shape, Stroke, Text, hatching, rectangle
from meetpass.draw.style import Style
from meetpass.draw.text import clean
from meetpass.draw.windows import grid_steps, ticks
from meetpass.model.times import DAY, format_clock

AXIS_ROOM = 32  # above the first station and below the last
ROW_ROOM = 24  # for each of the rows of days and bands above that


def draw_backdrop(graph: Graph, frame: Frame) -> Iterator[Shape]:
    sections = list(zip(graph.corridor.sections, frame.rows, frame.rows[1:], strict=False))
    for section, top, bottom in sections:
        if section.double:
            yield Patch(rectangle(frame.left, top, frame.right, bottom), palette.DOUBLE_TRACK)
    yield from _grid(frame)
    for section, top, bottom in sections:
        for closes, opens in section.closed:
            if span := frame.span(closes, opens):
                tip = f"{section.name} is closed {format_clock(closes)}–{format_clock(opens)}"
                yield from closure_symbol(span[0], top, span[1], bottom, tip)
        for closes, opens in section.one_track:  # half of the section's height, for half its tracks
            if span := frame.span(closes, opens):
                tip = f"{section.name} has one track {format_clock(closes)}–{format_clock(opens)}"
                inset = (bottom - top) / 4
                yield from closure_symbol(span[0], top + inset, span[1], bottom - inset, tip)
    for halts, colour, dash in ((True, palette.HALT_LINE, (2, 3)), (False, palette.LOOP_LINE, ())):
        rows = zip(graph.corridor.stations, frame.rows, strict=True)
        runs = [[(frame.left, y), (frame.right, y)] for s, y in rows if s.is_halt == halts]
        yield Stroke(runs, colour, 0.9, dash)


def closure_symbol(
    left: float, top: float, right: float, bottom: float, tip: str = ""
) -> Iterator[Shape]:
    corners = rectangle(left, top, right, bottom)
    yield Stroke(hatching(left, top, right, bottom), palette.CLOSURE, 0.8, opacity=0.6)
    yield Patch(corners, palette.CLOSURE, opacity=0.16, role="closure" if tip else "", tip=tip)
    yield Stroke([[*corners, corners[0]]], palette.CLOSURE, 0.8)


def _grid(frame: Frame) -> Iterator[Shape]:
    def uprights(step: int, overhang: float) -> list[list[Point]]:
        xs = map(frame.x, ticks(frame.window, step))
        return [[(x, frame.top - overhang), (x, frame.bottom + overhang)] for x in xs]

    major, minor = grid_steps(frame.pixels_a_second)
    yield Stroke(uprights(minor, 0), palette.MINOR_GRID, 0.8)
    yield Stroke(uprights(major, 13), palette.MAJOR_GRID, 0.9)
    if major < DAY:
        yield Stroke(uprights(DAY, 13), palette.LOOP_LINE, 1.2)
    for time in ticks((max(0, frame.window[0]), frame.window[1]), major):
        # Files count hours on past 24, as the top does. Below is the time on the clock.
        for shown, y in ((time, frame.top - 22), (time % DAY, frame.bottom + 22)):
            hour = time % max(3600, major) == 0
            colour = palette.INK if hour else palette.MUTED
            yield Text(frame.x(time), y, format_clock(shown), 11, colour, "middle", role="time")


def list_days(frame: Frame) -> list[Band]:
    """The days that a panel shows, unless they are too narrow to name."""
    if DAY * frame.pixels_a_second < 50:
        return []
    days = range(max(0, frame.window[0] // DAY), frame.window[1] // DAY + 1)
    return [(f"Day {day + 1}", day * DAY, (day + 1) * DAY) for day in days]


def draw_bands(bands: Sequence[Band], frame: Frame, y: float, style: Style) -> Iterator[Shape]:
    """A row of labelled spans. Where one runs into the next, it is drawn up to that."""
    ordered = sorted(bands, key=lambda band: band[1:])
    limits = [start for _, start, _ in ordered[1:]]
    for (label, start, end), limit in zip(ordered, [*limits, frame.window[1]], strict=False):
        if span := frame.span(start, min(end, limit)):
            left, right = span
            gap = min(1, (right - left) / 4)
            tip = f"{label}: {format_clock(start)}–{format_clock(end)}"
            corners = rectangle(left + gap, y - 9, right - gap, y + 9)
            yield Patch(corners, palette.BAND, role="band", tip=tip)
            text = clean(label)
            size = min(11, (right - left - 4) / max(1, style.measure(text, 1, True)))
            if size >= 7:
                yield Text((left + right) / 2, y, text, size, anchor="middle", bold=True, tip=tip)
