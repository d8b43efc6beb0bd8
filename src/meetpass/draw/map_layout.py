"""Where the stations lie on a map: by their coordinates, or else in a schematic of lanes.

A point is a complex number, with y downwards. Its unit is the km, or a schematic's step.
"""

import cmath
import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, groupby
from statistics import median
from typing import NamedTuple

from meetpass.model.network import Line, Network, Section

_KM_A_DEGREE = 111.2
_WITNESSES = 6  # nearby stations, which say whether a station's coordinates can be right
_LANE = 2  # steps from one lane to the next
_MOST_LANES = 60  # that are tried on each side


class Map(NamedTuple):
    """A point for each station, and the corners of each section."""

    points: list[complex]
    tracks: list[list[complex]]
    is_schematic: bool


class _Gap(NamedTuple):
    """Stations in a row that have no place yet, after one that has, and perhaps before one."""

    anchor: int
    stations: list[int]
    end: int | None


class _Layout(ABC):
    """Places the stations that have no point, line by line, outwards from those that have."""

    step: float = _LANE

    def __init__(self, network: Network, points: dict[int, complex]) -> None:
        self.network, self.points = network, points

    def finish(self) -> list[complex]:
        lines = sorted(self.network.lines, key=lambda line: -len(line.stations))
        while lines := [line for line in lines if set(line.stations) - self.points.keys()]:
            gaps = [gap for line in lines for gap in self._gaps(line)]
            if not gaps:  # nothing that is left is joined to what is placed
                below = max((point.imag for point in self.points.values()), default=0)
                left = min((point.real for point in self.points.values()), default=0)
                self.points[lines[0].stations[0]] = complex(left, below + 2 * self.step)
                gaps = list(self._gaps(lines[0]))
            for gap in sorted([gap for gap in gaps if gap.end is not None] or gaps, key=self.order):
                if self.points.keys().isdisjoint(gap.stations):
                    self.points.update(zip(gap.stations, self.place(gap), strict=True))
        return [self.points[station] for station in range(len(self.network.stations))]

    def _gaps(self, line: Line) -> Iterator[_Gap]:
        runs = [list(run) for _, run in groupby(line.stations, self.points.__contains__)]
        for k, run in enumerate(runs):
            if run[0] not in self.points and len(runs) > 1:
                after = runs[k + 1][0] if k + 1 < len(runs) else None
                yield _Gap(runs[k - 1][-1], run, after) if k else _Gap(runs[1][0], run[::-1], None)

    def neighbours(self, station: int) -> list[int]:
        return [self.network.reaches(leg) for leg in self.network.legs_from(station)]

    def order(self, gap: _Gap) -> float:
        return 0

    @abstractmethod
    def place(self, gap: _Gap) -> list[complex]: ...


class _Geography(_Layout):
    """Coordinates that are missing or cannot be right give way to those of the neighbours."""

    def __init__(self, network: Network) -> None:
        given = {
            position: complex(station.lon, -station.lat)
            for position, station in enumerate(network.stations)
            if station.lat is not None and station.lon is not None and (station.lat or station.lon)
        }
        squeeze = math.cos(math.radians(median([point.imag for point in given.values()] or [0])))
        points = {k: complex(p.real * squeeze, p.imag) * _KM_A_DEGREE for k, p in given.items()}
        super().__init__(network, points)
        ends = ((s.start, s.end) for s in network.sections if {s.start, s.end} <= points.keys())
        self.step = median([d for a, b in ends if (d := abs(points[a] - points[b]))] or [5])
        self.points = {k: point for k, point in points.items() if not self._is_astray(k)}

    def _is_astray(self, station: int) -> bool:
        """It is far from the stations about it, as they are from each other and as the km say."""
        here, points = self.points[station], self.points
        lengths = [
            (abs(points[beyond] - here), self.network.sections[leg.section].km)
            for leg in self.network.legs_from(station)
            if (beyond := self.network.reaches(leg)) in points
        ]
        fits = (km is not None and far <= 1.5 * float(km) + self.step for far, km in lengths)
        if lengths and all(fits):
            return False
        near, queue, seen = [], [station], {station}
        for each in queue:
            if each != station and each in points:
                near.append(points[each])
            if len(near) == _WITNESSES or len(seen) > 10 * _WITNESSES:
                break
            queue += (new := [n for n in self.neighbours(each) if n not in seen])
            seen.update(new)
        if len(near) < 2:
            return False
        apart = sorted(abs(a - b) for a, b in combinations(near, 2))
        scale = max(apart[len(apart) // 4], self.step)
        return median(abs(point - here) for point in near) > 6 * scale

    def place(self, gap: _Gap) -> list[complex]:
        start, count = self.points[gap.anchor], len(gap.stations)
        if gap.end is None:
            others = [
                self.points[n] - start for n in self.neighbours(gap.anchor) if n in self.points
            ]
            headings = [other / abs(other) for other in others if other]
            compass = (cmath.rect(1, turn * math.pi / 12) for turn in range(24))
            freest = max(compass, key=lambda c: min((abs(c - h) for h in headings), default=0))
            step = freest * self.step
        else:
            step = (self.points[gap.end] - start) / (count + 1)
        return [start + step * k for k in range(1, count + 1)]


class _Schematic(_Layout):
    """Lines run across, a step a station. A branch leaves by the end that it does on the ground."""

    def __init__(self, network: Network) -> None:
        super().__init__(network, {})
        self._left_end: dict[int, int] = defaultdict(int)
        self._taken: dict[float, list[tuple[float, float]]] = defaultdict(list)

    def _end_towards(self, station: int, neighbour: int) -> int:
        leg = self.network.leg_between(station, neighbour)
        assert leg is not None
        return self.network.stations[station].end_of(leg.section)

    def _heading(self, gap: _Gap) -> int:
        if gap.end is not None:
            return 1 if self.points[gap.end].real >= self.points[gap.anchor].real else -1
        is_left = self._end_towards(gap.anchor, gap.stations[0]) == self._left_end[gap.anchor]
        return -1 if is_left else 1

    def order(self, gap: _Gap) -> float:
        """The branch that starts furthest ahead goes first, so that the others pass outside it."""
        return -self._heading(gap) * self.points[gap.anchor].real

    def place(self, gap: _Gap) -> list[complex]:
        start, count, heading = self.points[gap.anchor], len(gap.stations), self._heading(gap)
        first, step = start.real + heading, float(heading)
        if gap.end is not None:
            end = self.points[gap.end].real
            step = heading * max(1, abs(end - start.real) / (count + 1))
            first = (start.real + end - step * (count - 1)) / 2
        xs = [first + step * k for k in range(count)]
        y = self._lane(start, min(xs), max(xs))
        reach = [*xs, start.real] if y == start.imag else xs
        self._taken[y].append((min(reach), max(reach)))
        for before, station in zip([gap.anchor, *gap.stations], gap.stations, strict=False):
            self._left_end[station] = self._end_towards(station, before) ^ (heading < 0)
        return [complex(x, y) for x in xs]

    def _lane(self, start: complex, left: float, right: float) -> float:
        """The nearest lane with room, preferring one that is reached without crossing a line."""
        costs = []
        for side in (1, -1):
            crossed = 0
            for away in range(_MOST_LANES):
                y = start.imag + side * away * _LANE
                margin = 2 if away else 0.5
                if not any(a - margin < right and left < b + margin for a, b in self._taken[y]):
                    costs.append((away + 3 * crossed, -side, y))
                    break
                crossed += away and any(a - 1 < start.real < b + 1 for a, b in self._taken[y])
        return min(costs)[2] if costs else max(self._taken) + _LANE


def lay_out_map(network: Network) -> Map:
    """It is a schematic unless a fair share of the stations have coordinates."""
    geography = _Geography(network)
    if len(set(geography.points.values())) >= max(2, len(network.stations) / 5):
        points = geography.finish()
        return Map(points, [[points[s.start], points[s.end]] for s in network.sections], False)
    points = _Schematic(network).finish()
    # A short network is drawn large, so its lanes can be closer.
    xs = [point.real for point in points]
    pitch = min(_LANE, max(0.6, (max(xs) - min(xs)) / 12))
    points = [complex(point.real, point.imag * pitch / _LANE) for point in points]
    return Map(points, [_track(section, points, pitch) for section in network.sections], True)


def _track(section: Section, points: list[complex], pitch: float) -> list[complex]:
    """A section that cuts past stations of its own lane bends round them."""
    start, end = points[section.start], points[section.end]
    left, right = sorted((start.real, end.real))
    is_level = start.imag == end.imag and right - left > 1
    if is_level and any(p.imag == start.imag and left < p.real < right for p in points):
        along, aside = (end - start) / abs(end - start) / 2, pitch / 2j
        return [start, start + along + aside, end - along + aside, end]
    return [start, end]
