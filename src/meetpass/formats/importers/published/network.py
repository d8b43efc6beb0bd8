"""Which stations are neighbours, going by where trains call, and the lines among them."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from meetpass.formats.importers.published.timetable import PublishedStation

Pattern = tuple[int, ...]  # the stations at which a train calls
Link = tuple[int, int]

# Track winds, so a way by other stations may be this much longer than the straight line ...
_DETOUR = 1.4
_SEEN_DETOUR = 3  # ... or this much, where one train is seen to take it
_EARTH_KM = 6371.0


def distance(a: PublishedStation, b: PublishedStation) -> float | None:
    """Kilometres as the crow flies."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return None
    north, east = math.radians(b.lat - a.lat), math.radians(b.lon - a.lon)
    parallels = math.cos(math.radians(a.lat)) * math.cos(math.radians(b.lat))
    chord = math.sin(north / 2) ** 2 + parallels * math.sin(east / 2) ** 2
    return 2 * _EARTH_KM * math.asin(min(1, math.sqrt(chord)))


class Network:
    """Stations and their neighbours. ``patterns`` counts the trains that make each set of calls."""

    def __init__(
        self,
        stations: Sequence[PublishedStation],
        patterns: Mapping[Pattern, int],
        links: Iterable[Link] | None = None,
    ) -> None:
        self.stations, self.patterns = stations, patterns
        self.neighbours: dict[int, dict[int, float]] = defaultdict(dict)
        served = {station for pattern in patterns for station in pattern}
        self.is_mapped = links is None and all(
            distance(stations[s], stations[s]) is not None for s in served
        )
        for a, b in self._list_hops() if links is None else links:
            # An express's hop is no link if shorter hops already lead there.
            if a != b and not (self.is_mapped and self.way(a, b, _DETOUR * self.length(a, b))):
                self.neighbours[a][b] = self.neighbours[b][a] = self.length(a, b)

    def length(self, *way: int) -> float:
        """In kilometres or, without coordinates, in hops."""
        if not self.is_mapped:
            return len(way) - 1
        return sum(distance(self.stations[a], self.stations[b]) or 0 for a, b in pairwise(way))

    def _list_hops(self) -> list[Link]:
        """Shortest first, without those over stations at which another train calls."""
        hops = {(min(pair), max(pair)) for p in self.patterns for pair in pairwise(p)}
        onward = defaultdict(list)
        for a, b in hops:
            onward[a].append(b)
        for pattern in (p for p in self.patterns if len(set(p)) == len(p)):
            places = {station: k for k, station in enumerate(pattern)}
            for a, b in [(s, t) for s in pattern for t in onward[s] if t in places]:
                first, last = sorted((places[a], places[b]))
                if last - first > 1 and (a, b) in hops:
                    around = self.length(*pattern[first : last + 1])
                    if not self.is_mapped or around <= _SEEN_DETOUR * self.length(a, b):
                        hops.remove((a, b))
        return sorted(hops, key=lambda hop: (self.length(*hop), hop))

    def way(self, start: int, end: int, longest: float = math.inf) -> list[int]:
        """The stations on the shortest way, or none if there is no way within ``longest``."""
        came_from: dict[int, int] = {}
        queue = [(0.0, start, start)]
        while queue and end not in came_from:
            so_far, station, before = heapq.heappop(queue)
            if station not in came_from:
                came_from[station] = before
                for other, length in self.neighbours.get(station, {}).items():
                    if other not in came_from and so_far + length <= longest:
                        heapq.heappush(queue, (so_far + length, other, station))
        way = [end] if end in came_from else []
        while way and way[-1] != start:
            way.append(came_from[way[-1]])
        return way[::-1]

    def passed(self, start: int, end: int) -> list[int]:
        """The stations that a train passes between two calls."""
        longest = _SEEN_DETOUR * self.length(start, end) if self.is_mapped else math.inf
        return self.way(start, end, longest)[1:-1]

    def line(self, *via: int) -> list[int]:
        """The way by these stations, with those that trains serve only by skipping others."""
        line = list(dict.fromkeys(s for pair in pairwise(via) for s in self.way(*pair)))
        on_line = set(line)
        for pattern in self.patterns if self.is_mapped and line else ():
            shared = [k for k, station in enumerate(pattern) if station in on_line]
            for first, last in pairwise(shared):
                for station in pattern[first + 1 : last]:
                    self._insert(line, station, pattern[first], pattern[last])
                    on_line = set(line)
        return line

    def _insert(self, line: list[int], station: int, *between: int) -> None:
        first, last = sorted(map(line.index, between))
        detours = (
            (self.length(a, station, b) / (self.length(a, b) or math.inf) or math.inf, k)
            for k, (a, b) in enumerate(pairwise(line[first : last + 1]), first + 1)
        )
        detour, place = min(detours, default=(math.inf, 0))
        if detour <= _DETOUR and station not in line:
            line.insert(place, station)

    def only_line(self) -> list[int]:
        """The line that has every station, or none if the network branches."""
        ends = [s for s, near in self.neighbours.items() if len(near) == 1]
        candidates = [(min(ends), max(ends))] if len(ends) == 2 else []
        lines = (self.line(*pair) for pair in candidates + [pair for pair, _ in self.choices()[:5]])
        return next((line for line in lines if len(line) == len(self.neighbours)), [])

    def choices(self) -> list[tuple[Link, int]]:
        """The ends between which trains run, and how many do, the busiest first."""
        counts: Counter[Link] = Counter()
        for pattern, trains in self.patterns.items():
            if pattern and pattern[0] != pattern[-1]:
                counts[min(pattern[0], pattern[-1]), max(pattern[0], pattern[-1])] += trains
        return counts.most_common()
