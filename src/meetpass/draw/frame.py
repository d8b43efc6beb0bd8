"""The scales of one panel: from seconds and stations to pixels."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from meetpass.draw.shapes import Point
from meetpass.draw.windows import Window


@dataclass(frozen=True, slots=True)
class Frame:
    """``window`` runs from ``left`` to ``right``, and ``rows`` has each station's height."""

    window: Window
    left: float
    right: float
    rows: Sequence[float]

    @property
    def top(self) -> float:
        return self.rows[0]

    @property
    def bottom(self) -> float:
        return self.rows[-1]

    @property
    def pixels_a_second(self) -> float:
        return (self.right - self.left) / (self.window[1] - self.window[0])

    def x(self, time: float) -> float:
        return self.left + (time - self.window[0]) * self.pixels_a_second

    def y(self, place: float) -> float:
        """The height of a station, or of a point between two."""
        station = min(int(place), len(self.rows) - 2)
        above, below = self.rows[station], self.rows[station + 1]
        return above + (below - above) * (place - station)

    def shows(self, time: float) -> bool:
        return self.window[0] <= time <= self.window[1]

    def span(self, start: float, end: float) -> tuple[float, float] | None:
        """The left and right of what can be seen of a span of time."""
        start, end = max(start, self.window[0]), min(end, self.window[1])
        return (self.x(start), self.x(end)) if start < end else None

    def trace(self, points: Sequence[tuple[int, int]]) -> list[list[Point]]:
        """What can be seen of a line. Only times that run backwards leave more than one run."""
        runs: list[list[Point]] = []
        pixels = [(self.x(time), self.rows[row]) for time, row in points]
        for start, end in pairwise(pixels):
            if max(start[0], end[0]) <= self.left or min(start[0], end[0]) >= self.right:
                continue
            first, second = self._clip(start, end), self._clip(end, start)
            if runs and runs[-1][-1] == first:
                runs[-1].append(second)
            else:
                runs.append([first, second])
        return runs

    def _clip(self, point: Point, towards: Point) -> Point:
        x = min(max(point[0], self.left), self.right)
        if x == point[0]:
            return point
        return x, point[1] + (towards[1] - point[1]) * (x - point[0]) / (towards[0] - point[0])
