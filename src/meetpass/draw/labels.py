"""Finds room for labels, so that none overlaps another and few cover a line."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from meetpass.draw.shapes import Point

_CELL = 32
_DENSE = 24  # lines in one cell past which more make no difference


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle about its centre. Its length lies along the unit vector ``(cos, sin)``."""

    x: float
    y: float
    length: float
    height: float
    cos: float = 1
    sin: float = 0

    @property
    def angle(self) -> float:
        return math.degrees(math.atan2(self.sin, self.cos))

    def reach(self, cos: float, sin: float) -> float:
        """How far it extends from its centre in a direction."""
        along, across = self.cos * cos + self.sin * sin, self.cos * sin - self.sin * cos
        return (abs(along) * self.length + abs(across) * self.height) / 2

    def overlaps(self, other: "Box") -> bool:
        dx, dy = other.x - self.x, other.y - self.y
        for box in (other, self):
            for cos, sin in ((-box.sin, box.cos), (box.cos, box.sin)):
                if abs(dx * cos + dy * sin) >= self.reach(cos, sin) + other.reach(cos, sin):
                    return False
        return True

    def corners(self) -> list[Point]:
        a, b = self.length / 2, self.height / 2
        return [
            (self.x + u * self.cos - v * self.sin, self.y + u * self.sin + v * self.cos)
            for u, v in ((-a, -b), (a, -b), (a, b), (-a, b))
        ]

    def cells(self) -> list[tuple[int, int]]:
        wide, tall = self.reach(1, 0), self.reach(0, 1)
        columns = range(int((self.x - wide) // _CELL), int((self.x + wide) // _CELL) + 1)
        rows = range(int((self.y - tall) // _CELL), int((self.y + tall) // _CELL) + 1)
        return [(column, row) for column in columns for row in rows]


def _along(start: Point, end: Point, length: float, height: float) -> Box:
    """A box midway between two points and parallel to them, never upside down."""
    (x0, y0), (x1, y1) = sorted((start, end))
    angle = math.atan2(y1 - y0, x1 - x0)
    return Box((x0 + x1) / 2, (y0 + y1) / 2, length, height, math.cos(angle), math.sin(angle))


class Placer:
    """The labels and lines so far within some bounds."""

    def __init__(self, left: float, top: float, right: float, bottom: float) -> None:
        self._bounds = (left, top, right, bottom)
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._lines: dict[tuple[int, int], list[tuple[str, Box]]] = defaultdict(list)

    def add_line(self, owner: str, points: Sequence[Point]) -> None:
        for start, end in pairwise(points):
            distance = math.dist(start, end)
            segment = _along(start, end, distance, 1)
            steps = int(distance / (_CELL / 2)) + 1
            samples = (_between(start, end, step / steps) for step in range(steps + 1))
            for cell in {(int(x // _CELL), int(y // _CELL)) for x, y in samples}:
                if len(self._lines[cell]) < _DENSE:
                    self._lines[cell].append((owner, segment))

    def take(self, box: Box) -> None:
        for cell in box.cells():
            self._taken[cell].append(box)

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = self._bounds
        wide, tall = box.reach(1, 0), box.reach(0, 1)
        if not (left + wide <= box.x <= right - wide and top + tall <= box.y <= bottom - tall):
            return False
        return not any(box.overlaps(other) for cell in box.cells() for other in self._taken[cell])

    def covered(self, box: Box) -> set[str]:
        """The owners of the lines that run through a box."""
        near = {id(line): (owner, line) for c in box.cells() for owner, line in self._lines[c]}
        return {owner for owner, line in near.values() if box.overlaps(line)}

    def place(self, choices: Sequence[Box]) -> Box | None:
        """Take the first free choice that covers no line, or else the first free one."""
        free = [box for box in choices if self.is_free(box)]
        if not free:
            return None
        best = next((box for box in free if not self.covered(box)), free[0])
        self.take(best)
        return best

    def place_along(
        self, owner: str, points: Sequence[Point], length: float, height: float, tries: int
    ) -> Box | None:
        """Take room beside a line where no other is near, or else on the line itself."""
        spots = list(_spots(points, length, height, tries))
        for spot, bulge in spots:
            if bulge <= height / 2:
                lift = height / 2 + 1.5 + bulge
                beside = _shift(spot, lift, height)
                # A neighbour just beyond the label would have as good a claim to it.
                clear = not self.covered(_shift(spot, lift + 3, height + 6)) - {owner}
                if clear and self.is_free(beside):
                    self.take(beside)
                    return beside
        best, fewest = None, math.inf
        for spot, _ in sorted(spots, key=lambda each: each[1] > height / 3):
            if self.is_free(spot) and (count := len(self.covered(spot) - {owner})) < fewest:
                best, fewest = spot, count
                if not count or count > _DENSE / 4:
                    break
        if best:
            self.take(best)
        return best


def _shift(box: Box, lift: float, height: float) -> Box:
    return Box(box.x + lift * box.sin, box.y - lift * box.cos, box.length, height, box.cos, box.sin)


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _spots(
    points: Sequence[Point], length: float, height: float, tries: int
) -> Iterator[tuple[Box, float]]:
    """Boxes on a line from its start onwards, each with how far the line bulges above it."""
    marks = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(points))]

    def at(distance: float) -> tuple[int, Point]:
        k = min(bisect_right(marks, distance), len(marks) - 1)
        share = (distance - marks[k - 1]) / (marks[k] - marks[k - 1] or 1)
        return k, _between(points[k - 1], points[k], share)

    slack = marks[-1] - length
    if slack <= 0:
        yield _along(points[0], points[-1], length, height), 0
        return
    lead = min(17, slack / 2)
    step = max(9, slack / tries)
    for n in range(int((slack - lead) / step) + 1):
        (first, start), (last, end) = at(lead + n * step), at(lead + n * step + length)
        box = _along(start, end, length, height)
        offsets = [(x - box.x) * box.sin - (y - box.y) * box.cos for x, y in points[first:last]]
        straight = min(offsets, default=0) > -height / 3
        yield box, max([0, *offsets]) if straight else math.inf
