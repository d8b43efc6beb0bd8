"""Times at the stations where a timetable gives none."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import median

from meetpass.formats.importers.published.legs import Leg, Visit

_USUAL_STEPS = (60, 30, 15, 10, 5, 1)


def choose_step(legs: Sequence[Leg], resolution: int | None) -> int:
    """The format's grid, or else the coarsest with room for every station that a train passes."""
    common = math.gcd(*(t for leg in legs for v in leg.visits if v.timed for t in (v.arr, v.dep)))
    if resolution is not None:
        return math.gcd(common, resolution)
    rooms = (
        (b.arr - a.dep) // abs(b.station - a.station)
        for leg in legs
        for a, b in pairwise(visit for visit in leg.visits if visit.timed)
        if b.arr > a.dep
    )
    room = max(1, min(rooms, default=60))
    return next(step for step in _USUAL_STEPS if common % step == 0 and step <= room)


class Pace:
    """How long each section takes, going by the trains that have times at both its ends."""

    def __init__(self, legs: Sequence[Leg], kms: Sequence[float | None], step: int) -> None:
        self.step = step
        self._runs: dict[int, list[int]] = defaultdict(list)
        for leg in legs:
            for a, b in pairwise(leg.visits):
                is_known = a.timed and b.timed and not (a.estimated or b.estimated)
                if is_known and abs(a.station - b.station) == 1 and b.arr > a.dep:
                    self._runs[min(a.station, b.station)].append(b.arr - a.dep)
        for runs in self._runs.values():
            runs.sort()
        lengths = [None if a is None or b is None else abs(b - a) for a, b in pairwise(kms)]
        known = {section: runs[len(runs) // 4] for section, runs in self._runs.items()}
        per_km = [run / length for s, run in known.items() if (length := lengths[s])]
        pace = median(per_km) if per_km else 60
        guesses = {s: max(1, km * pace) for s, km in enumerate(lengths) if km is not None} | known
        otherwise = median(guesses.values()) if guesses else 60
        self._usual = [guesses.get(section, otherwise) for section in range(len(lengths))]

    def usual(self, a: Visit, b: Visit) -> float:
        return self._usual[min(a.station, b.station)]

    def fastest(self, a: Visit, b: Visit) -> int:
        return (self._runs.get(min(a.station, b.station)) or [b.arr - a.dep])[0]

    def interpolate(self, visits: Sequence[Visit]) -> None:
        """Share out the time between each two timed visits among those in between."""
        timed = [k for k, visit in enumerate(visits) if visit.timed]
        for first, last in pairwise(timed):
            if last - first == 1:
                continue
            span, time = visits[first : last + 1], visits[first].dep
            shares = list(accumulate(self.usual(a, b) for a, b in pairwise(span)))
            start, steps = time, (span[-1].arr - time) // self.step
            for k, visit in enumerate(span[1:-1], 1):
                wanted = start + round(steps * shares[k - 1] / shares[-1]) * self.step
                latest = span[-1].arr - (last - first - k) * self.step
                time = max(time + self.step, min(wanted, latest))
                visit.arr, visit.dep, visit.estimated = time, time, True


def fill_in(legs: Sequence[Leg], pace: Pace) -> None:
    """Give each leg a visit, with times, at every station on its way."""
    for leg in legs:
        _make_room(leg, pace.step)
        given = {visit.station: visit for visit in leg.visits}
        way = range(leg.visits[0].station, leg.visits[-1].station + leg.direction, leg.direction)
        leg.visits = [given.get(station) or Visit(station) for station in way]
        pace.interpolate(leg.visits)
    for leg in legs:
        if leg.after and leg.after.visits[-1].arr > leg.visits[0].dep:  # it was moved to make room
            leg.after = None


def _make_room(leg: Leg, step: int) -> None:
    """Rounded times may leave none for a section. The last is moved only if need be."""
    timed = [visit for visit in leg.visits if visit.timed]
    hops = [(a, b, abs(b.station - a.station) * step) for a, b in pairwise(timed)]
    if all(b.arr - a.dep >= least for a, b, least in hops):
        return
    before = [(visit.arr, visit.dep) for visit in timed]
    end = max(timed[-1].arr, timed[0].dep + sum(least for _, _, least in hops))
    for a, b, least in hops:
        b.arr = max(b.arr, a.dep + least)
        b.dep = max(b.dep, b.arr)
    timed[-1].arr = timed[-1].dep = end
    for a, b, least in reversed(hops):
        a.dep = min(a.dep, b.arr - least)
        a.arr = min(a.arr, a.dep)
    for visit, times in zip(timed, before, strict=True):
        visit.estimated |= (visit.arr, visit.dep) != times
