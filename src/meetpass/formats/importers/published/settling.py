"""Moves estimated times, within reason, so that trains which must pass do so at a station."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from meetpass.formats.importers.published.encounters import Encounter
from meetpass.formats.importers.published.estimates import Pace
from meetpass.formats.importers.published.legs import Leg, Visit
from meetpass.model.times import round_up

_LEEWAY = 0.75  # the share of an estimated running time that a train may be taken to need
_UNSTATED_DWELL = 60  # what a time from departure to departure may hide
_MARGIN = 60
_REACH = 4  # stations to either side of the estimated place


class _Window(NamedTuple):
    """The earliest that a leg could have come to a station, and the latest it could have left."""

    leg: Leg
    k: int
    earliest: int
    latest: int

    @property
    def visit(self) -> Visit:
        return self.leg.visits[self.k]


class Settler:
    """``loops`` are preferred, and ``halts`` are never used."""

    def __init__(
        self, legs: Sequence[Leg], pace: Pace, loops: Collection[int], halts: Collection[int]
    ) -> None:
        self.pace, self.loops, self.halts = pace, set(loops), halts
        # Some files give each stop's departure as its arrival too, and so hide every wait.
        self.hides_waits = all(v.arr == v.dep for leg in legs for v in leg.visits)

    def find_station(self, encounter: Encounter) -> tuple[_Window, _Window] | None:
        """The likeliest station for two trains that seem to pass each other on a section."""
        section, first, second = encounter
        options = []
        for station in range(section + 1 - _REACH, section + 1 + _REACH):
            a, b = self._window(first, station), self._window(second, station)
            if not a or not b or station in self.halts:
                continue
            is_loop = station in self.loops
            could_wait = any(w.visit.timed and w.earliest < w.latest for w in (a, b))
            if a.earliest <= b.latest and b.earliest <= a.latest and (is_loop or could_wait):
                shift = max(a.visit.arr - b.visit.dep, b.visit.arr - a.visit.dep)
                options.append(((not is_loop, shift), (a, b)))
        return min(options, key=lambda option: option[0])[1] if options else None

    def settle(self, encounter: Encounter) -> None:
        """Move an encounter on a section to a station, if there is one within reach."""
        if windows := self.find_station(encounter):
            self.loops.add(windows[0].visit.station)
            self._bring_together(*windows)

    def ease(self, encounter: Encounter) -> None:
        """Give an encounter at a station the margins that its estimated times allow."""
        station, first, second = encounter
        a, b = self._window(first, station), self._window(second, station)
        if a and b and a.visit.arr <= b.visit.dep and b.visit.arr <= a.visit.dep:
            self._bring_together(a, b)

    def _bring_together(self, *windows: _Window) -> None:
        a, b = sorted(windows, key=lambda window: not window.visit.timed)
        if not a.visit.timed:  # both pass, so each gives way by half
            a.visit.arr = round_up((a.visit.arr + b.visit.arr) // 2, self.pace.step)
        self._bring(a, b.earliest, b.latest)
        self._bring(b, a.visit.arr, a.visit.dep)

    def _bring(self, window: _Window, start: int, end: int) -> None:
        """Put a train at the station at some time from ``start`` to ``end``."""
        visit, step = window.visit, self.pace.step
        if not visit.timed:
            margin = min(_MARGIN, (end - start) // 2) // step * step
            wanted = max(start + margin, min(visit.arr, end - margin))
            visit.arr = visit.dep = max(window.earliest, min(wanted, window.latest))
            visit.timed = True
        elif window.earliest < visit.arr:
            before = window.leg.visits[window.k - 1]
            usual = before.dep + round_up(round(self.pace.usual(before, visit)), step)
            arr = max(window.earliest, min(usual, end, visit.arr))
            visit.estimated |= arr != visit.arr
            visit.arr = arr
        self.pace.interpolate(window.leg.visits)

    def _window(self, leg: Leg, station: int) -> _Window | None:
        if (k := leg.index(station)) is None:
            return None
        visits, visit = leg.visits, leg.visits[k]
        is_open = visit.open_arrival or (self.hides_waits and visit.published is not None)
        if visit.timed and not (is_open and visit.stops and 0 < k < len(visits) - 1):
            return _Window(leg, k, visit.arr, visit.dep)
        first = next(i for i in range(k - 1, -1, -1) if visits[i].timed)
        earliest = visits[first].dep + self._least(visits[first : k + 1])
        if visit.timed:
            return _Window(leg, k, min(earliest, visit.arr), visit.dep)
        last = next(i for i in range(k + 1, len(visits)) if visits[i].timed)
        return _Window(leg, k, earliest, visits[last].arr - self._least(visits[k : last + 1]))

    def _least(self, visits: Sequence[Visit]) -> int:
        """The least time in which a train could have run from the first to the last."""
        step = self.pace.step
        if len(visits) == 2 and visits[0].timed and visits[1].timed:
            least = self.pace.fastest(*visits) - _UNSTATED_DWELL * visits[1].open_arrival
            return round_up(max(step, least), step)
        runs = [min(b.arr - a.dep, self.pace.usual(a, b)) for a, b in pairwise(visits)]
        return max(len(runs), round(_LEEWAY * sum(runs) / step)) * step
