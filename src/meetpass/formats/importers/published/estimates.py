"""Times at the stations where a timetable gives none."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import median

from meetpass.formats.importers.published.track import Link, link
from meetpass.formats.importers.published.workings import Visit, Working

_USUAL_STEPS = (60, 30, 15, 10, 5, 1)


def timed_pairs(working: Working) -> Iterator[tuple[int, int]]:
    """The positions of each two timed visits in a row."""
    return pairwise(k for k, visit in enumerate(working.visits) if visit.timed)


def choose_step(workings: Sequence[Working], resolution: int | None) -> int:
    """The format's grid, or else the coarsest with room for every station that a train passes."""
    times = (t for each in workings for v in each.visits if v.timed for t in (v.arr, v.dep))
    common = math.gcd(*times)
    if resolution is not None:
        return math.gcd(common, resolution)
    rooms = (
        (working.visits[last].arr - working.visits[first].dep) // (last - first)
        for working in workings
        for first, last in timed_pairs(working)
        if working.visits[last].arr > working.visits[first].dep
    )
    room = max(1, min(rooms, default=60))
    return next(step for step in _USUAL_STEPS if common % step == 0 and step <= room)


class Pace:
    """How long each section takes, going by the trains that have times at both its ends."""

    def __init__(self, workings: Sequence[Working], km: Mapping[Link, float], step: int) -> None:
        self.step = step
        self._runs: dict[Link, list[int]] = defaultdict(list)
        for working in workings:
            for a, b in pairwise(working.visits):
                if a.timed and b.timed and not (a.estimated or b.estimated) and b.arr > a.dep:
                    self._runs[link(a.station, b.station)].append(b.arr - a.dep)
        for runs in self._runs.values():
            runs.sort()
        known = {section: runs[len(runs) // 4] for section, runs in self._runs.items()}
        per_km = [run / km[section] for section, run in known.items() if km.get(section)]
        pace = median(per_km or list(_overall_paces(workings, km)) or [60])
        self._usual = {section: max(1, length * pace) for section, length in km.items()} | known
        self._otherwise = median(self._usual.values()) if self._usual else 60

    def usual(self, a: Visit, b: Visit) -> float:
        return self._usual.get(link(a.station, b.station), self._otherwise)

    def split(self, section: Link, station: int, share: float) -> None:
        """Share a section's time between its two parts, on either side of a new station."""
        usual = self._usual.get(section, self._otherwise)
        self._usual[link(section[0], station)] = usual * share
        self._usual[link(section[1], station)] = usual * (1 - share)

    def fastest(self, a: Visit, b: Visit) -> int:
        return (self._runs.get(link(a.station, b.station)) or [b.arr - a.dep])[0]

    def interpolate(self, span: Sequence[Visit]) -> None:
        """Share out the time from the first visit to the last among those in between."""
        shares = list(accumulate(self.usual(a, b) for a, b in pairwise(span)))
        time = start = span[0].dep
        steps = (span[-1].arr - start) // self.step
        for k, visit in enumerate(span[1:-1], 1):
            wanted = start + round(steps * shares[k - 1] / shares[-1]) * self.step
            latest = span[-1].arr - (len(span) - 1 - k) * self.step
            time = max(time + self.step, min(wanted, latest))
            visit.arr, visit.dep, visit.estimated = time, time, True


def _overall_paces(workings: Sequence[Working], km: Mapping[Link, float]) -> Iterator[float]:
    for visits in (working.visits for working in workings):
        if length := sum(km.get(link(a.station, b.station), 0) for a, b in pairwise(visits)):
            yield max(1, visits[-1].arr - visits[0].dep) / length


def fill_in(workings: Sequence[Working], pace: Pace) -> None:
    """Give every visit its times."""
    for working in workings:
        _make_room(working, pace.step)
        for first, last in timed_pairs(working):
            if last - first > 1:
                pace.interpolate(working.visits[first : last + 1])
    for working in workings:
        if working.after and working.after.visits[-1].arr > working.visits[0].dep:
            working.after = None  # it was moved to make room


def _make_room(working: Working, step: int) -> None:
    """Rounded times may leave none for a section. The last is moved only if need be."""
    visits = working.visits
    hops = [(visits[i], visits[j], (j - i) * step) for i, j in timed_pairs(working)]
    if all(b.arr - a.dep >= least for a, b, least in hops):
        return
    timed = [visit for visit in visits if visit.timed]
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
