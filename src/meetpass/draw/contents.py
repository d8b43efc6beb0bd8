"""What a train graph shows, in seconds and rows. Every renderer starts from this."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from meetpass.draw.corridor import Corridor
from meetpass.draw.palette import CLASS_COLOURS
from meetpass.model.conflicts import Conflict
from meetpass.model.times import format_clock
from meetpass.model.traffic import Wait

Band = tuple[str, int, int]
"""A labelled span of time above the graph: label, start, end."""

ESTIMATED = "~"  # goes before a time that nobody published


@dataclass(frozen=True, slots=True)
class Group:
    """Trains that are drawn alike: a class, or a direction where there are no classes."""

    name: str
    number: int

    @property
    def colour(self) -> str:
        return CLASS_COLOURS[self.number % len(CLASS_COLOURS)]


class Visit(NamedTuple):
    """A train at a station, from the first instant to the last."""

    row: int
    comes: int
    goes: int
    track: int | None
    estimated: bool


@dataclass(frozen=True)
class Thread:
    """One run of a train up or down the corridor. It is ``wished`` if the train has no times.

    A train that reverses or comes back has several. ``ends`` are the train's own, each a station
    and a time. ``joins`` and ``leaves`` read "from Gum" and "to Gum", where it runs on beyond the
    corridor. ``turns_from`` is when its vehicle arrived at its origin, if another train brought it.
    """

    id: str
    group: Group
    visits: tuple[Visit, ...]
    ends: tuple[tuple[str, int], tuple[str, int]]
    wished: bool
    turns_from: int | None
    joins: str
    leaves: str
    shift: int = 0  # how much later it is than the train itself, if it is a clock-face copy

    @cached_property
    def points(self) -> list[tuple[int, int]]:
        """The corners of its line: time and row."""
        return [(t, row) for row, comes, goes, *_ in self.visits for t in {comes: 0, goes: 0}]

    @cached_property
    def start(self) -> int:
        return min(self.points)[0]

    @cached_property
    def end(self) -> int:
        return max(self.points)[0]

    @property
    def direction(self) -> int:
        """1 down the graph, -1 up it."""
        return self.visits[1].row - self.visits[0].row

    @property
    def way(self) -> str:
        return " → ".join(f"{at} {format_clock(time + self.shift)}" for at, time in self.ends)

    def describe(self) -> str:
        return f"{self.id} ({self.group.name}): {self.way}"

    def moved(self, by: int) -> "Thread":
        visits = (v._replace(comes=v.comes + by, goes=v.goes + by) for v in self.visits)
        turns_from = None if self.turns_from is None else self.turns_from + by
        return replace(self, visits=tuple(visits), turns_from=turns_from, shift=by)


@dataclass(frozen=True, slots=True)
class Bar:
    """Where a wait is drawn: in a row, on one of the graph's threads."""

    wait: Wait
    row: int
    thread: int


@dataclass(frozen=True, slots=True)
class Mark:
    """Where a conflict is drawn. ``place`` is a row, or a fraction between two."""

    time: float
    place: float
    conflict: Conflict


@dataclass(frozen=True, slots=True)
class Graph:
    """``by_km`` and ``by_time`` put each row between 0 and 1.

    ``repeats`` are a clock-face pattern's threads in other periods, and ``repeated`` has the
    position of the thread that each is a copy of.
    """

    title: str
    facts: tuple[str, ...]
    corridor: Corridor
    names: list[str]  # of the rows
    by_km: list[float] | None
    by_time: list[float]
    groups: tuple[Group, ...]
    threads: tuple[Thread, ...]
    bars: tuple[Bar, ...]
    marks: tuple[Mark, ...]
    bands: tuple[Band, ...]
    repeats: tuple[Thread, ...] = ()
    repeated: tuple[int, ...] = ()

    @property
    def shares(self) -> list[float]:
        return self.by_km or self.by_time

    def repeated_bars(self) -> list[Bar]:
        shifts: dict[int, list[int]] = {}
        for original, copy in zip(self.repeated, self.repeats, strict=True):
            shifts.setdefault(original, []).append(copy.shift)
        return [
            replace(bar, wait=replace(bar.wait, start=bar.wait.start + by))
            for bar in self.bars
            for by in shifts.get(bar.thread, ())
        ]
