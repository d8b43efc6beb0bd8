"""The title of a graph, and a legend of the symbols that it uses."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from meetpass.draw import palette
from meetpass.draw.backdrop import closure_symbol
from meetpass.draw.contents import ESTIMATED, Graph, Group
from meetpass.draw.shapes import Patch, Shape, Stroke, Text, rectangle
from meetpass.draw.stations import branch_symbol, station_symbol, track_symbol
from meetpass.draw.style import Style
from meetpass.draw.text import clean, shorten
from meetpass.draw.trains import (
    conflict_symbol,
    estimate_symbol,
    gate_symbol,
    turn_symbol,
    wait_symbol,
)

_Symbol = Callable[[float, float], Iterable[Shape]]  # drawn about a centre
_SYMBOL_WIDTH = 26
_MOST_GROUPS = 18


def draw_heading(
    graph: Graph, left: float, top: float, right: float, style: Style, note: str = ""
) -> tuple[list[Shape], float]:
    """The shapes, and the height at which they end."""
    room, measure = right - left, style.measure
    spacing = "" if graph.by_km else "stations spaced by running time"
    facts = " · ".join(filter(None, (*graph.facts, spacing, note)))
    title = shorten(graph.title, room, 20, measure, bold=True)
    shapes: list[Shape] = [
        Text(left, top + 10, title, 20, bold=True, role="title"),
        Text(left, top + 34, shorten(facts, room, 13, measure), 13, palette.MUTED),
    ]
    x, y = left, top + 60
    for name, symbol in _entries(graph, style):
        text = shorten(clean(name), 240, 11.5, measure)
        width = _SYMBOL_WIDTH + 6 + measure(text, 11.5, False)
        if x + width > right:
            x, y = left, y + 20
        shapes += symbol(x + _SYMBOL_WIDTH / 2, y)
        shapes.append(Text(x + _SYMBOL_WIDTH + 6, y, text, 11.5, role="legend"))
        x += width + 20
    return shapes, y + 18


def _entries(graph: Graph, style: Style) -> Iterator[tuple[str, _Symbol]]:
    def sample(group: Group, x: float, y: float) -> list[Shape]:
        return [Stroke([[(x - 12, y), (x + 12, y)]], group.colour, 2, style.dash(group))]

    for group in graph.groups[:_MOST_GROUPS]:
        yield group.name, partial(sample, group)
    if len(graph.groups) > _MOST_GROUPS:
        yield f"and {len(graph.groups) - _MOST_GROUPS:,} more classes", lambda x, y: []
    if graph.bars:
        name = "wait" if style.working else "wait (+ minutes)"
        yield name, lambda x, y: [wait_symbol(x - 9, x + 9, y, palette.MUTED)]
    if any(thread.turns_from is not None for thread in graph.threads):
        yield "turn", lambda x, y: [turn_symbol(x - 11, x + 11, y + 3, -6, palette.INK)]
    if any(thread.joins for thread in graph.threads):
        yield "joins", lambda x, y: [gate_symbol(x + 10, y, palette.INK, joins=True)]
    if any(thread.leaves for thread in graph.threads):
        yield "leaves", lambda x, y: [gate_symbol(x + 4, y, palette.INK, joins=False)]
    if any(visit.estimated for thread in graph.threads for visit in thread.visits):
        yield "estimated time", partial(_estimated, style)
    if any(map(graph.corridor.branches, range(len(graph.shares)))):
        yield "other line", _junction
    if any(len(station.tracks) > 1 for station in graph.corridor.stations):
        yield "loop", lambda x, y: [station_symbol(x + 6, y, 2)]
    if any(section.double for section in graph.corridor.sections):
        yield "double track", _double_track
    if any(section.closed for section in graph.corridor.sections):
        yield "closed", lambda x, y: closure_symbol(x - 11, y - 6, x + 11, y + 6)
    if any(section.one_track for section in graph.corridor.sections):
        yield "one track closed", lambda x, y: closure_symbol(x - 11, y - 3, x + 11, y + 3)
    if graph.marks:
        yield "conflict", lambda x, y: [conflict_symbol(x + 6, y)]


def _estimated(style: Style, x: float, y: float) -> Iterator[Shape]:
    if style.working:
        yield Text(x + 6, y, ESTIMATED, 11.5, anchor="middle")
    else:
        yield Stroke([[(x - 12, y), (x + 12, y)]], palette.MUTED, 1.6)
        yield from estimate_symbol([(x, y)], palette.MUTED)


def _junction(x: float, y: float) -> Iterator[Shape]:
    yield track_symbol((x, y - 7), (x, y + 7), double=False)
    yield branch_symbol(x, y - 4, 1)


def _double_track(x: float, y: float) -> Iterator[Shape]:
    yield Patch(rectangle(x - 11, y - 7, x + 11, y + 7), palette.DOUBLE_TRACK)
    yield track_symbol((x - 6, y - 7), (x - 6, y + 7), double=True)
