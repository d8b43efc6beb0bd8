"""Stations joined by sections, and the ways over them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

Link = tuple[int, int]  # two stations, the lower first
Sides = Mapping[tuple[int, int], int]  # at which of a station's ends each neighbour lies


def link(a: int, b: int) -> Link:
    return (a, b) if a < b else (b, a)


def links(way: Sequence[int]) -> list[Link]:
    return [link(a, b) for a, b in pairwise(way)]


class Length(NamedTuple):
    """How far apart two stations are. ``size`` weighs time and distance alike, in seconds."""

    seconds: float
    km: float | None
    size: float

    def times(self, share: float) -> "Length":
        km = None if self.km is None else self.km * share
        return Length(self.seconds * share, km, self.size * share)


class Track:
    def __init__(self) -> None:
        self.near: dict[int, dict[int, Length]] = defaultdict(dict)

    def add(self, a: int, b: int, length: Length) -> None:
        self.near[a][b] = self.near[b][a] = length

    def remove(self, a: int, b: int) -> None:
        del self.near[a][b], self.near[b][a]

    @property
    def sections(self) -> dict[Link, Length]:
        return {(a, b): n for a, near in self.near.items() for b, n in near.items() if a < b}

    def length(self, way: Sequence[int]) -> Length:
        seconds, kms, sizes = zip(*(self.near[a][b] for a, b in pairwise(way)), strict=True)
        return Length(sum(seconds), None if None in kms else sum(kms), sum(sizes))

    def way(
        self, start: int, end: int, longest: float = math.inf, sides: Sides | None = None
    ) -> list[int]:
        """The stations on the shortest way, or none. With ``sides``, it reverses nowhere."""
        came_from: dict[tuple[int, int], tuple[int, int]] = {}
        queue = [(0.0, (start, -1), (start, -1))]
        while queue:
            so_far, state, before = heapq.heappop(queue)
            if state in came_from:
                continue
            came_from[state] = before
            station, side = state
            if station == end:
                way = [end]
                while came_from[state] != state:
                    state = came_from[state]
                    way.append(state[0])
                return way[::-1]
            for other, length in self.near.get(station, {}).items():
                if so_far + length.size <= longest and not (
                    sides and sides[station, other] == side
                ):
                    onward = (other, sides[other, station] if sides else -1)
                    if onward not in came_from:
                        heapq.heappush(queue, (so_far + length.size, onward, state))
        return []

    def only_line(self) -> list[int]:
        """The way that has every section, or none if the track branches."""
        ends = [station for station, near in self.near.items() if len(near) == 1]
        is_line = len(ends) == 2 and len(self.sections) == len(self.near) - 1
        way = self.way(min(ends), max(ends)) if is_line else []
        return way if len(way) == len(self.near) else []
