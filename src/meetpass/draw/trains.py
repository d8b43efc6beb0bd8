"""The trains on a panel: their lines, waits, conflicts, labels and minute figures."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from meetpass.draw import palette
from meetpass.draw.contents import ESTIMATED, Graph, Thread
from meetpass.draw.frame import Frame
from meetpass.draw.graph import describe_wait
from meetpass.draw.labels import Box, Placer
from meetpass.draw.shapes import Patch, Point, Shape, Stroke, Text, diamond
from meetpass.draw.style import Style
from meetpass.draw.text import clean, shorten

_LABEL_SIZE, _WAIT_SIZE, _FIGURE_SIZE = 10.5, 9, 8
_LONGEST_LABEL = 130
_MARK_RADIUS, _GATE = 5.5, 6.5
_TRIES_A_LABEL, _TRIES_IN_ALL = 40, 40_000
_ROOM_A_LABEL = 700  # square pixels: no more labels are tried than could possibly fit


def wait_symbol(left: float, right: float, y: float, colour: str, tip: str = "") -> Stroke:
    runs = [[(left, y), (right, y)]]
    return Stroke(runs, colour, 7, opacity=0.3, role="wait" if tip else "", tip=tip)


def conflict_symbol(x: float, y: float, tip: str = "") -> Patch:
    corners = diamond(x, y, _MARK_RADIUS + 0.5)
    role = "conflict" if tip else ""
    return Patch(corners, palette.CONFLICT, palette.PAPER, 1.2, role=role, tip=tip)


def gate_symbol(x: float, y: float, colour: str, joins: bool, tip: str = "") -> Patch:
    """A hollow arrowhead before a train that joins, and a solid one after one that leaves."""
    base = x - _GATE * joins
    corners = [(base, y - 3.5), (base + _GATE, y), (base, y + 3.5)]
    role = ("joins" if joins else "leaves") if tip else ""
    return Patch(corners, palette.PAPER if joins else colour, colour, 1.1, role=role, tip=tip)


def estimate_symbol(points: Sequence[Point], colour: str) -> Iterator[Shape]:
    """A hollow bead at each point."""
    dots = [[(x, y), (x + 0.1, y)] for x, y in points]
    yield Stroke(dots, colour, 4, role="estimated")
    yield Stroke(dots, palette.PAPER, 2.2)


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
            for thread in (*graph.threads, *graph.repeats)
            if thread.start < end and thread.end > start and (runs := frame.trace(thread.points))
        ]
        self._named: set[str] = set()
        # Of a queue that fills the panel from side to side, one wait is enough to draw.
        self._bars = {
            (span, bar.row): bar
            for bar in reversed([*graph.bars, *graph.repeated_bars()])
            if (span := frame.span(bar.wait.start, bar.wait.start + bar.wait.duration))
        }

    def draw(self) -> Iterator[Shape]:
        for (span, row), bar in self._bars.items():
            colour = self._graph.threads[bar.thread].group.colour
            yield wait_symbol(*span, self._frame.rows[row], colour, describe_wait(bar.wait))
        yield from self._turns()
        yield from self._lines()
        gates = list(self._gates())
        for thread, text, joins, x, y in gates:
            self._placer.take(Box(x + _GATE * (0.5 - joins), y, _GATE, 3))
            yield gate_symbol(x, y, thread.group.colour, joins, f"{thread.id} {text}")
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
        for gate in gates:
            yield from self._name_gate(*gate)
        yield from marks

    def _lines(self) -> Iterator[Shape]:
        planned = any(not thread.wished for thread in self._graph.threads)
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
            guesses = [v for v in thread.visits if v.estimated and self._frame.shows(v.goes)]
            if guesses and not self._style.working:
                points = [(self._frame.x(v.goes), self._frame.rows[v.row]) for v in guesses]
                yield from estimate_symbol(points, thread.group.colour)

    def _gates(self) -> Iterator[tuple[Thread, str, bool, float, float]]:
        """Where trains join and leave the corridor."""
        for thread, _ in self._traces:
            for text, joins in ((thread.joins, True), (thread.leaves, False)):
                time, row = thread.points[0 if joins else -1]
                if text and self._frame.shows(time):
                    yield thread, text, joins, self._frame.x(time), self._frame.rows[row]

    def _name_gate(
        self, thread: Thread, text: str, joins: bool, x: float, y: float
    ) -> Iterator[Shape]:
        """Where it comes from or goes to, on the side of the station where it does not run."""
        text = text if thread.id in self._named else f"{thread.id} {text}"
        text = shorten(clean(text), _LONGEST_LABEL, _FIGURE_SIZE, self._style.measure)
        length, side = self._style.measure(text, _FIGURE_SIZE, False) + 6, -1 if joins else 1
        for rise, along in product((9, 18), (side * length / 2, 0)):
            box = Box(x + along, y + side * thread.direction * rise, length, _FIGURE_SIZE)
            if self._placer.is_free(box) and not self._placer.covered(box):
                self._placer.take(box)
                colour = palette.INK if self._style.working else thread.group.colour
                yield Text(box.x, box.y, text, _FIGURE_SIZE, colour, "middle", role="beyond")
                return

    def _turns(self) -> Iterator[Shape]:
        for thread in (*self._graph.threads, *self._graph.repeats):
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
                self._named.add(thread.id)
                yield Patch(box.corners(), palette.PAPER, opacity=0.85)
                colour = palette.INK if self._style.working else thread.group.colour
                yield Text(
                    box.x, box.y, text, size, colour, "middle", True, box.angle, role="label"
                )
                return

    def _wait_lengths(self) -> Iterator[Shape]:
        """Minutes of waiting, the longest first, wherever they cover nothing."""
        bars = sorted(self._bars.items(), key=lambda each: -each[1].wait.duration)
        for ((left, right), row), bar in bars:
            wait, thread, y = bar.wait, self._graph.threads[bar.thread], self._frame.rows[row]
            if right - left < 3 or wait.duration < 60:
                break
            text = f"+{round(wait.duration / 60)}"
            length = self._style.measure(text, _WAIT_SIZE, False) + 2
            sides = (-1, 1) if y < self._frame.bottom else (1, -1)
            # Trains queue at their origin, where only the end of a wait tells whose it is.
            at_origin = thread.ends[0][0] == wait.at
            along = [left + (right - left) * share for share in (0.5, 0.25, 0.75, 0)]
            for x, side in product([right] if at_origin else [*along, left - length / 2], sides):
                box = Box(x, y + side * 9.5, length, _WAIT_SIZE)
                if self._placer.is_free(box) and not self._placer.covered(box):
                    self._placer.take(box)
                    colour = thread.group.colour
                    yield Text(box.x, box.y, text, _WAIT_SIZE, colour, "middle", role="minutes")
                    break

    def _figures(self, thread: Thread) -> Iterator[Shape]:
        """An arrival's minute stands before the line and a departure's after it, each on the
        side of the station where the train runs.
        """
        down = thread.direction
        for visit in thread.visits:
            y, figures = self._frame.rows[visit.row], [(visit.goes, 1), (visit.comes, -1)]
            if visit is thread.visits[-1] and not thread.leaves:
                del figures[0]
            elif visit.comes == visit.goes or (visit is thread.visits[0] and not thread.joins):
                del figures[1]
            for time, side in figures:
                if not self._frame.shows(time):
                    continue
                text = f"{ESTIMATED * visit.estimated}{time // 60 % 60:02}{'½' * (time % 60 >= 30)}"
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
