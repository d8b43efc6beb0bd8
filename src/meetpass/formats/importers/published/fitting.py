"""Moves estimated times, within reason, so that trains which must pass do so at a station.

One span is fitted at a time, as the cheapest path through time among all the others.
"""

import heapq
import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from itertools import pairwise
from operator import itemgetter

from meetpass.formats.importers.published.encounters import Spell, most_present
from meetpass.formats.importers.published.spans import Span, Spans
from meetpass.formats.importers.published.track import Link, Sides, link
from meetpass.formats.importers.published.workings import Working
from meetpass.model.times import round_up

_Run = tuple[int, int, bool]

_SLOWEST = 2.5  # beyond this share of an estimated run, a train is taken to wait instead
_FINEST, _MOST_TIMES = 15, 80  # the times that are tried at a station: how close, and how many

# What each supposition costs. A minute off a ten-minute run costs 0.1.
_OFF_PACE = 1.0
_WAIT, _PER_MINUTE = 1.0, 0.05
_IDLE = 6.0  # more, unless for an opposing train: one that follows another rather slows down
_SHORT_MARGIN = 1.5
_NEW_TRACK = 8.0
_ROUNDED = 10.0
_CLASH = 30.0
_NOISE = 1e-6  # costs that differ by less may be equal
# Most spans cost nothing, or little. A search that looks no further than that is much shorter.
_CEILINGS = (0, 3, 10, math.inf)


class _Timeline:
    """The spells at one place, to be found by the times within which each can move."""

    def __init__(self, entries: list[tuple[int, int, Working, int]]) -> None:
        self._entries = sorted(entries, key=itemgetter(0))
        self._starts = [entry[0] for entry in self._entries]
        self._longest = max(entry[1] - entry[0] for entry in entries)

    def near(self, start: int, end: int, but: Working) -> list[tuple[Working, int]]:
        first = bisect_left(self._starts, start - self._longest)
        entries = self._entries[first : bisect_right(self._starts, end)]
        return [(each, k) for _, until, each, k in entries if until >= start and each is not but]


class Fitter:
    """``tracks`` are those that stations have so far, and only ``stated`` ones cannot grow."""

    def __init__(
        self,
        spans: Spans,
        step: int,
        sides: Sides,
        margins: Mapping[str, int],
        stated: Container[int],
    ) -> None:
        self.rounding, self.step, self.sides = spans.rounding, step, sides
        self.margins, self.stated = margins, stated
        self.double: Container[Link] = ()
        self.tracks: dict[int, int] = {}
        self.found: dict[Span, list[tuple[object, list[int]]]] = defaultdict(list)
        workings = dict.fromkeys(span.working for span in spans.all)
        self._leaves = {each.after: each.visits[0].dep for each in workings if each.after}
        runs, stays = defaultdict(list), defaultdict(list)
        for working in workings:
            start = working.visits[0]
            stays[start.station].append((start.dep, start.dep, working, 0))
        for span in spans.all:
            working, begins, end = span.working, span.estimates[0], span.estimates[-1]
            until = self.stay(working, span.first + len(span.runs)).end
            for k, (a, b) in enumerate(pairwise(span.visits), span.first):
                runs[link(a.station, b.station)].append((begins, end, working, k))
                stays[b.station].append((begins, until if b.timed else end, working, k + 1))
        self._runs = {section: _Timeline(entries) for section, entries in runs.items()}
        self._stays = {station: _Timeline(entries) for station, entries in stays.items()}

    def fit(self, spans: Iterable[Span], nudges: bool = True) -> None:
        """It ``nudges`` a meet towards a station, so that the other train may do the rest."""
        for span in dict.fromkeys(spans):
            if span.is_free or self.rounding:
                _Search(self, span, nudges).run()

    def stay(self, working: Working, k: int) -> Spell:
        visit = working.visits[k]
        leaves = self._leaves.get(working, visit.dep) if visit is working.visits[-1] else visit.dep
        return Spell(visit.arr, leaves, working, k)

    def runs_near(self, working: Working, k: int, start: int, end: int) -> list[_Run]:
        """When others enter and leave the section after a visit, and whether they oppose."""
        a, b = working.visits[k].station, working.visits[k + 1].station
        found, is_double = [], (section := link(a, b)) in self.double
        for other, j in self._runs[section].near(start, end, working):
            enters, leaves = other.visits[j], other.visits[j + 1]
            opposes, is_near = enters.station == b, enters.dep <= end and leaves.arr >= start
            if is_near and not (is_double and opposes) and not working.shares_vehicle(other):
                found.append((enters.dep, leaves.arr, opposes))
        return found

    def stays_near(self, working: Working, k: int, start: int, end: int) -> list[Spell]:
        near = self._stays[working.visits[k].station].near(start, end, working)
        stays = [
            stay
            for other, j in near
            if other.visits[j].arr <= end and (j or not other.after)
            if (stay := self.stay(other, j)).end >= start
        ]
        return sorted(stays, key=itemgetter(0)) if len(stays) > 1 else stays


class _Search:
    """The cheapest times for one span, best first.

    Its events are numbered: it leaves its station ``i`` at ``2i``, and arrives at the one before.
    """

    def __init__(self, fitter: Fitter, span: Span, nudges: bool) -> None:
        self.nudges = nudges
        self.fitter, self.span, self.visits, self.step = fitter, span, span.visits, fitter.step
        self.last, self.due = len(span.runs), span.estimates[-1]
        soonest, self.latest = span.windows()
        slack = self.due - soonest[-1]
        self.grid = round_up(max(min(_FINEST, slack // 4), slack // _MOST_TIMES, 1), self.step)
        pad, first, working = max(fitter.margins.values()) + self.step, span.first, span.working
        self.others = [
            fitter.runs_near(working, first + i, soonest[i] - pad, self.latest[i + 1] + pad)
            for i in range(self.last)
        ]
        self.leaves = max(self.due, fitter.stay(working, first + self.last).end)
        self.present = [
            fitter.stays_near(working, first + i, soonest[i] - pad, until + pad) if i else []
            for i, until in enumerate([*self.latest[:-1], self.leaves])
        ]
        self.moves = [
            self._list_moves(event) if self.present[(event + 1) // 2] else []
            for event in range(2 * self.last)
        ] + [[]]
        self.paces: list[dict[int, float]] = [{} for _ in span.runs]  # the cost of each time
        # None where the station has room, whenever the train comes.
        self.tracks = [
            count if len(here) >= (count := fitter.tracks.get(visit.station, math.inf)) else None
            for visit, here in zip(self.visits, self.present, strict=True)
        ]

    def run(self) -> None:
        """A span is fitted again and again, and mostly among the same trains at the same times."""
        found = self.fitter.found[self.span]
        present = [[stay[:2] for stay in here] for here in self.present]
        setting = self.others, present, self.moves, self.tracks, self.leaves, self.nudges
        if (times := next((times for each, times in found if each == setting), None)) is None:
            times = next(each for each in map(self._search, _CEILINGS) if each is not None)
            found.append((setting, times))
        for event, time in enumerate(times, 1):
            setattr(self.visits[(event + 1) // 2], "arr" if event % 2 else "dep", time)
        self._record()

    def _search(self, ceiling: float) -> list[int] | None:
        """The cheapest times from event 1 on, unless they cost more than the ceiling."""
        self.ceiling, self.queue = ceiling, [(0.0, 0, self.visits[0].dep)]
        self.costs: list[dict[int, float]] = [{} for _ in range(2 * self.last + 1)]
        self.came_from: list[dict[int, int]] = [{} for _ in self.costs]
        self.stood: list[dict[int, tuple[float, float]]] = [{} for _ in self.visits]
        while self.queue:
            cost, event, time = heapq.heappop(self.queue)
            if (event := -event) == 2 * self.last:
                break
            if cost <= self.costs[event].get(time, cost):
                (self._stand if event % 2 else self._run)(event, time, cost)
        else:
            return None
        times = [time]
        for event in range(2 * self.last, 1, -1):
            times.append(self.came_from[event][times[-1]])
        return times[:0:-1]

    def _reach(self, event: int, time: int, cost: float, before: int) -> None:
        for other, margin in self.moves[event]:
            if (gap := abs(time - other)) < margin:
                cost += _SHORT_MARGIN * (2 - gap / margin)
        if cost <= self.ceiling and cost < self.costs[event].get(time, math.inf):
            self.costs[event][time], self.came_from[event][time] = cost, before
            heapq.heappush(self.queue, (cost, -event, time))

    def _run(self, event: int, dep: int, so_far: float) -> None:
        span, i, ceiling, others = self.span, event // 2, self.ceiling, self.others[event // 2]
        clearance, headway = self.fitter.margins["clearance"], self.fitter.margins["headway"]
        estimate, usual, costs = span.runs[i], span.usual[i], self.costs[event + 1]
        soonest, slowest = dep + span.least[i], dep + round(_SLOWEST * estimate) + self.grid
        is_last = i + 1 == self.last
        if is_last and not span.is_open:
            times = dict.fromkeys((self.due, self.due - self.fitter.rounding))
            arrivals: Iterable[int] = [time for time in times if soonest <= time <= slowest]
        else:  # they include the first estimate
            soonest += (span.estimates[i + 1] - soonest) % self.grid
            arrivals = range(soonest, min(slowest, self.latest[i + 1]) + 1, self.grid)
            if not ceiling:
                arrivals = [dep + estimate] * (dep + estimate in arrivals)
        paces = self.paces[i]
        for arr in arrivals:
            if (pace := paces.get(run := arr - dep)) is None:
                # Where the estimate is slower than usual, it hides a wait somewhere.
                off = run - estimate if run > estimate else usual - run if run < usual else 0
                pace = _OFF_PACE * off * off / estimate + _PER_MINUTE * abs(run - estimate)
                pace = paces[run] = pace / 60
            if (cost := so_far + pace) > ceiling:
                if run > estimate and not is_last:
                    break
                continue
            if arr in costs and costs[arr] <= cost:
                continue
            if is_last and arr != self.due:
                cost += (
                    _WAIT + 2 * _PER_MINUTE * abs(run - usual) / 60 if span.is_open else _ROUNDED
                )
            for enters, leaves, opposes in others:
                if opposes:
                    gap, margin = max(enters - arr, dep - leaves), clearance
                else:  # the tighter end counts, whichever train leads
                    a, b = enters - dep, leaves - arr
                    gap, margin = max(a, -b) if a < b else max(b, -a), headway
                if gap < 0 or (not opposes and enters == dep and leaves == arr):
                    cost += _CLASH + self.nudges * min(-gap / 60, _CLASH)
                elif gap < margin:
                    cost += _SHORT_MARGIN * (2 - gap / margin)
            if cost <= ceiling:
                self._reach(event + 1, arr, cost, dep)

    def _stand(self, event: int, arr: int, so_far: float) -> None:
        i, costs = (event + 1) // 2, self.costs[event + 1]
        if i == self.last:
            self._reach(event + 1, 0, so_far + self._track_cost(i, arr, self.leaves), arr)
            return
        latest = self.latest[i] if self.others[i] or self.present[i] else arr  # or why wait?
        opposed = [leaves for _, leaves, opposes in self.others[i] if opposes and leaves >= arr]
        awaited, ceiling = min(opposed, default=math.inf), self.ceiling
        is_tight, stood = self.tracks[i] is not None, self.stood[i]
        # Another arrival from which it is cheaper to wait has tried all the later departures.
        own = stood[arr] = so_far - _PER_MINUTE * arr / 60, awaited
        cheaper = own[0] - _NOISE
        if not is_tight and (earlier := stood.get(arr - self.grid, own))[0] < cheaper:
            latest, stood[arr] = min(arr, latest), (earlier[0], awaited)
        for dep in range(arr, latest + 1, self.grid):
            cost = so_far + _WAIT + _PER_MINUTE * (dep - arr) / 60 if dep > arr else so_far
            if cost > ceiling:
                break
            if arr < dep < awaited:
                cost += _IDLE
            if cost <= ceiling and cost < costs.get(dep, math.inf):
                cost += self._track_cost(i, arr, dep) if is_tight else 0
                self._reach(event + 1, dep, cost, arr)
            if dep > arr and (later := stood.get(dep, own))[0] < cheaper and later[1] == awaited:
                break

    def _track_cost(self, i: int, arr: int, dep: int) -> float:
        if (tracks := self.tracks[i]) is None:
            return 0
        station = self.visits[i].station
        lacking = max(0, self._tracks_needed(i, arr, dep) - tracks)
        return lacking * (
            _CLASH * (1 + self.nudges) if station in self.fitter.stated else _NEW_TRACK
        )

    def _tracks_needed(self, i: int, arr: int, dep: int) -> int:
        step = self.step
        there = [s for s in self.present[i] if s[0] < dep + step and arr < s[1] + step]
        return 1 + (most_present(there, step) if len(there) > 1 else len(there))

    def _list_moves(self, event: int) -> list[tuple[int, int]]:
        """The times of others' moves at the station, with the margin that this event keeps."""
        fitter, i, arrives = self.fitter, (event + 1) // 2, event % 2
        at, neighbour = self.visits[i].station, self.visits[i - 1 if arrives else i + 1].station
        moves = []
        for start, end, working, k in self.present[i]:
            for j, time in ((k - 1, start), (k + 1, end)):
                if not 0 <= j < len(working.visits):
                    continue
                other = working.visits[j].station
                if fitter.sides[at, neighbour] == fitter.sides[at, other]:
                    moves += [(time, fitter.margins["junction"])] * (other != neighbour)
                elif arrives and j < k:
                    is_single = any(link(at, s) not in fitter.double for s in (neighbour, other))
                    moves += [(time, fitter.margins["crossing"])] * is_single
        return moves

    def _record(self) -> None:
        span, end, tracks = self.span, self.visits[-1], self.fitter.tracks
        if end is span.working.visits[-1]:
            end.dep = end.arr
        end.estimated = span.was_estimated or end.arr != self.due
        times = zip(self.visits[1:], span.estimates[1:], strict=True)
        span.is_moved = any(v.arr != time or (v is not end and v.dep != time) for v, time in times)
        for i, visit in enumerate(self.visits):
            at = visit.station
            if self.present[i] and at in tracks and at not in self.fitter.stated:
                dep = self.leaves if visit is end else visit.dep
                tracks[at] = max(tracks[at], self._tracks_needed(i, visit.arr, dep))
