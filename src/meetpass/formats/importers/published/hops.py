"""The hops that trains make from call to call, measured by the clock and on the map."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Protocol

from meetpass.formats.importers.published.track import Length, Link, link
from meetpass.formats.importers.published.workings import Visit, Working

ROUNDING = 60  # what a published running time may be short by

_EARTH_KM = 6371.0
_TOP_SPEED = 400 / 3600  # km a second, like the speeds below
_OUTLANDISH = 2.5  # times a train's usual speed
_BRISK = 130 / 3600
_LEAST_KM = 0.001


class Located(Protocol):
    @property
    def lat(self) -> float | None: ...
    @property
    def lon(self) -> float | None: ...


def distance(a: Located, b: Located) -> float | None:
    """Kilometres as the crow flies."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return None
    north, east = math.radians(b.lat - a.lat), math.radians(b.lon - a.lon)
    parallels = math.cos(math.radians(a.lat)) * math.cos(math.radians(b.lat))
    chord = math.sin(north / 2) ** 2 + parallels * math.sin(east / 2) ** 2
    return 2 * _EARTH_KM * math.asin(min(1, math.sqrt(chord)))


def _timed_hops(working: Working) -> Iterator[tuple[Visit, Visit, float]]:
    """Calls without times share the time between those that have them."""
    visits = working.visits
    for first, last in pairwise(k for k, visit in enumerate(visits) if visit.timed):
        seconds = (visits[last].arr - visits[first].dep) / (last - first)
        for k in range(first, last):
            yield visits[k], visits[k + 1], max(seconds, ROUNDING / 2)


def find_misplaced(stations: Sequence[Located], workings: Sequence[Working]) -> list[int]:
    """The stations that no train could reach in time, if they were where their coordinates say."""
    hops: Counter[int] = Counter()
    too_fast: dict[int, list[int]] = defaultdict(list)
    for working in workings:
        speeds = [
            (km / (seconds + ROUNDING), a.station, b.station)
            for a, b, seconds in _timed_hops(working)
            if (km := distance(stations[a.station], stations[b.station])) is not None
        ]
        usual = sorted(speeds)[(len(speeds) - 1) // 2][0] if speeds else 0
        for speed, *ends in speeds:
            hops.update(ends)
            if speed > min(_TOP_SPEED, max(_BRISK, _OUTLANDISH * usual)):
                too_fast[ends[0]].append(ends[1])
                too_fast[ends[1]].append(ends[0])
    misplaced: set[int] = set()
    # The worst first, since one misplaced station makes its neighbours look so too.
    for station in sorted(too_fast, key=lambda s: (-len(too_fast[s]) / hops[s], -hops[s])):
        if 3 * sum(other not in misplaced for other in too_fast[station]) > hops[station]:
            misplaced.add(station)
    return sorted(misplaced)


class Hops:
    """``lengths`` has each hop's fastest time and straight distance, whichever way it is run."""

    def __init__(self, stations: Sequence[Located], workings: Sequence[Working]) -> None:
        self._stations = stations
        self.patterns = {tuple(visit.station for visit in each.visits) for each in workings}
        triples = (three for p in self.patterns for three in zip(p, p[1:], p[2:], strict=False))
        self.through = {(at, link(a, b)) for a, at, b in triples}  # calls in a row, by the middle
        self.run: dict[tuple[int, int], list[tuple[int, int]]] = {}  # when, in each direction
        in_full = (each.visits for each in workings if not all(v.stops for v in each.visits))
        self.beside_passes = {link(a.station, b.station) for v in in_full for a, b in pairwise(v)}
        fastest: dict[Link, float] = {}
        travelled = defaultdict(list)
        for a, b, seconds in (hop for working in workings for hop in _timed_hops(working)):
            hop, times = link(a.station, b.station), self.run.setdefault((a.station, b.station), [])
            times += [(a.dep, b.arr)] * (a.timed and b.timed)
            fastest[hop] = min(seconds, fastest.get(hop, seconds))
            if a.km is not None and b.km is not None and b.km > a.km:
                travelled[hop].append(b.km - a.km)
        self.travelled = {hop: median(kms) for hop, kms in travelled.items()}
        kms = {hop: self.travelled.get(hop) or self.km(*hop) for hop in fastest}
        paces = [fastest[hop] / km for hop, km in kms.items() if km]
        # Seconds for a kilometre, where enough is mapped to tell.
        self.pace = median(paces) if paces and 2 * len(paces) >= len(kms) else None
        self._usual = median(fastest.values()) if fastest else ROUNDING
        self.lengths = {hop: self.measure(*hop, seconds) for hop, seconds in fastest.items()}

    def km(self, a: int, b: int) -> float | None:
        km = distance(self._stations[a], self._stations[b])
        return None if km is None else max(km, _LEAST_KM)

    def measure(self, a: int, b: int, seconds: float | None = None) -> Length:
        """What the clock or the map does not say is guessed from the other."""
        km = self.km(a, b) if self.pace else None
        by_map = km * self.pace if km and self.pace else None
        seconds = seconds or by_map or self._usual
        return Length(seconds, km, (seconds + (by_map or seconds)) / 2)

    def detour(self, a: int, by: int, b: int) -> float | None:
        """How many times as far it is from one station to another by way of a third."""
        first, second, direct = self.km(a, by), self.km(by, b), self.km(a, b)
        return (first + second) / direct if first and second and direct else None

    def cosine(self, a: int, at: int, b: int) -> float | None:
        """Of the angle at a station between two others: 1 if they lie the same way, -1 opposite."""
        first, second, across = self.km(a, at), self.km(at, b), self.km(a, b)
        if not (first and second and across) or min(first, second) <= _LEAST_KM:
            return None
        return max(-1, min(1, (first**2 + second**2 - across**2) / (2 * first * second)))
