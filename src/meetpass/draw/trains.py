"""The trains on a panel: their lines, waits, conflicts, labels and minute figures."""

import math
from collections.abc import Iterator
from itertools import product

from meetpass.draw import palette
from meetpass.draw.frame import Frame
from meetpass.draw.graph import Graph, Thread, describe_wait
from meetpass.draw.labels import Box, Placer
from meetpass.draw.shapes import Patch, Point, Shape, Stroke, Text, diamond
from meetpass.draw.style import Style
from meetpass.draw.text import clean, shorten

_LABEL_SIZE, _WAIT_SIZE, _FIGURE_SIZE = 10.5, 9, 8
_LONGEST_LABEL = 130
_MARK_RADIUS = 5.5
_TRIES_A_LABEL, _TRIES_IN_ALL = 40, 40_000
_ROOM_A_LABEL = 700  # square pixels: no more labels are tried than could possibly fit


def wait_symbol(left: float, right: float, y: float, colour: str, tip: str = "") -> Stroke:
    runs = [[(left, y), (right, y)]]
    return Stroke(runs, colour, 7, opacity=0.3, role="wait" if tip else "", tip=tip)


def conflict_symbol(x: float, y: float, tip: str = "") -> Patch:
    corners = diamond(x, y, _MARK_RADIUS + 0.5)
    role = "conflict" if tip else ""
    return Patch(corners, palette.CONFLICT, palette.PAPER, 1.2, role=role, tip=tip)


def turn_symbol(left: float, right: float, y: float, drop: float, colour: str) -> Stroke:
    """A bracket from a vehicle's arrival to its next departure."""
    inset = min(3, (right - left) / 2)
    run = [(left, y), (left + inset, y + drop), (right - inset, y + drop), (right, y)]
    return Stroke([run], colour, 0.9, opacity=0.8)


class TrainLayers:
    """Draws what of the trains falls within a frame."""

    def __init__(self, graph: Graph, frame: Frame, style: Style) -> None:
        self._graph, self._frame, self._style = graph, frame, style
        self._placer = Placer(frame.left, frame.top - 15, frame.right, frame.bottom + 15)
        start, end = frame.window
        self._traces = [
            (thread, runs)
            for thread in (*graph.threads.values(), *graph.repeats)
            if thread.start < end and thread.end > start and (runs := frame.trace(thread.points))
        ]
        # Of a queue that fills the panel from side to side, one wait is enough to draw.
        waits = {
            (span, wait.at): wait
            for wait in reversed([*graph.waits, *graph.repeated_waits()])
            if wait.start < end and (span := frame.span(wait.start, wait.start + wait.duration))
        }
        self._waits = [
            (wait, span, frame.rows[graph.line.index[at]]) for (span, at), wait in waits.items()
        ]

    def draw(self) -> Iterator[Shape]:
        for wait, (left, right), y in self._waits:
            colour = self._graph.threads[wait.train].group.colour
            yield wait_symbol(left, right, y, colour, describe_wait(wait))
        yield from self._turns()
        yield from self._lines()
        marks = list(self._conflicts())  # before the labels, which keep clear of them
        area = (self._frame.right - self._frame.left) * (self._frame.bottom - self._frame.top)
        labelled = self._traces[:: int(len(self._traces) * _ROOM_A_LABEL / area) + 1]
        for thread, runs in labelled:
            self._placer.add_line(thread.id, runs[0])
        # Short lines have the fewest places for a label, so they choose first.
        for thread, runs in sorted(
            labelled, key=lambda each: math.dist(each[1][0][0], each[1][0][-1])
        ):
            yield from self._label(thread, runs[0])
        if self._style.working:
            for thread, _ in labelled:
                yield from self._figures(thread)
        else:
            yield from self._wait_lengths()
        yield from marks

    def _lines(self) -> Iterator[Shape]:
        planned = any(not thread.wished for thread in self._graph.threads.values())
        for thread, runs in self._traces:
            yield Stroke(
                runs,
                thread.group.colour,
                1.3 if self._style.working else 1.6,
                self._style.dash(thread.group),
                opacity=0.45 if planned and thread.wished else 1,
                role="train",
                tip=thread.describe(),
            )

    def _turns(self) -> Iterator[Shape]:
        for thread in (*self._graph.threads.values(), *self._graph.repeats):
            leaves, origin = thread.points[0]
            if thread.turns_from is not None and (
                span := self._frame.span(thread.turns_from, leaves)
            ):
                drop = -6 * thread.direction
                yield turn_symbol(*span, self._frame.rows[origin], drop, thread.group.colour)

    def _conflicts(self) -> Iterator[Shape]:
        for mark in self._graph.marks:
            if self._frame.shows(mark.time):
                x, y = self._frame.x(mark.time), self._frame.y(mark.place)
                self._placer.take(Box(x, y, 2 * _MARK_RADIUS, 2 * _MARK_RADIUS))
                yield conflict_symbol(x, y, mark.conflict.message or mark.conflict.rule)

    def _label(self, thread: Thread, run: list[Point]) -> Iterator[Shape]:
        measure = self._style.measure
        text = shorten(clean(thread.id), _LONGEST_LABEL, _LABEL_SIZE, measure, bold=True)
        tries = max(1, min(_TRIES_A_LABEL, _TRIES_IN_ALL // len(self._graph.threads)))
        for size in (_LABEL_SIZE, 8):
            length = measure(text, size, True) + 4
            if box := self._placer.place_along(thread.id, run, length, size + 1, tries):
                yield Patch(box.corners(), palette.PAPER, opacity=0.85)
                colour = palette.INK if self._style.working else thread.group.colour
                yield Text(
                    box.x, box.y, text, size, colour, "middle", True, box.angle, role="label"
                )
                return

    def _wait_lengths(self) -> Iterator[Shape]:
        """Minutes of waiting, the longest first, wherever they cover nothing."""
        for wait, (left, right), y in sorted(self._waits, key=lambda each: -each[0].duration):
            if right - left < 3 or wait.duration < 60:
                break
            text = f"+{round(wait.duration / 60)}"
            length = self._style.measure(text, _WAIT_SIZE, False) + 2
            sides = (-1, 1) if y < self._frame.bottom else (1, -1)
            # Trains queue at their origin, where only the end of a wait tells whose it is.
            at_origin = self._graph.threads[wait.train].times[0].at == wait.at
            along = [left + (right - left) * share for share in (0.5, 0.25, 0.75, 0)]
            for x, side in product([right] if at_origin else [*along, left - length / 2], sides):
                box = Box(x, y + side * 9.5, length, _WAIT_SIZE)
                if self._placer.is_free(box) and not self._placer.covered(box):
                    self._placer.take(box)
                    colour = self._graph.threads[wait.train].group.colour
                    yield Text(box.x, box.y, text, _WAIT_SIZE, colour, "middle", role="minutes")
                    break

    def _figures(self, thread: Thread) -> Iterator[Shape]:
        """An arrival's minute stands before the line and a departure's after it, each on the
        side of the station where the train runs.
        """
        down = thread.direction
        for timing in thread.times:
            y = self._frame.rows[self._graph.line.index[timing.at]]
            arrival = None if timing.arr == timing.dep else timing.arr
            for time, side in ((timing.dep, 1), (arrival, -1)):
                if time is None or not self._frame.shows(time):
                    continue
                text = f"{time // 60 % 60:02}{'½' if time % 60 >= 30 else ''}"
                length = self._style.measure(text, _FIGURE_SIZE, False) + 2
                x, near = self._frame.x(time), length / 2
                choices = [
                    Box(x + across * (near + gap), y + level * down * 5.5, length, _FIGURE_SIZE)
                    for level, across, gaps in (
                        (side, side, (3, 6)),
                        (side, -side, (0,)),
                        (side, side, (10,)),
                        (-side, side, (1,)),
                    )
                    for gap in gaps
                ]
                if box := self._placer.place(choices):
                    yield Text(box.x, box.y, text, _FIGURE_SIZE, anchor="middle", role="figure")
