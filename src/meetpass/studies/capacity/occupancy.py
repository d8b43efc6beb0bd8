"""How much of a time window each stretch is in use, by compressing the timetable (UIC 406)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from meetpass.model.instance import Instance
from meetpass.model.ways import Way
from meetpass.rules.claims import Resource, Sharing, arrival, departure
from meetpass.rules.turn import Turn
from meetpass.studies.capacity.paths import Path, Paths, name_ends, spacing, split_way

_ROUNDS = 3  # the first settles trains that use only part of a stretch


@dataclass(frozen=True, slots=True)
class Occupancy:
    """The ``trains`` of a stretch, pushed together in their order, take ``occupied`` seconds.

    That is ``share`` of the window. On double track it is that of the busier direction.
    """

    between: tuple[str, str]
    trains: int
    occupied: int
    share: float


class _Visit(NamedTuple):
    """A train on a stretch, from its call ``first``, which it leaves at ``start``."""

    start: int
    train: int
    first: int
    path: Path


class Compression:
    """A train counts on a stretch each time that it enters it within the window."""

    def __init__(self, timetable: Instance, paths: Paths, window: tuple[int, int]) -> None:
        self._timetable, self._window = timetable, range(*window)
        self._cuts = cache(lambda train: paths.along(timetable.journeys[train].legs))
        self._calls: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for train, journey in enumerate(timetable.journeys):
            for k, call in enumerate(journey.calls):
                self._calls[call.station].append((train, k))

    def along(self, way: Way) -> Iterator[Occupancy]:
        network = self._timetable.network
        stations = [network.stations[each] for each in network.stations_on(way)]
        for part in split_way(network, way, lambda k: not stations[k].is_halt):
            legs = way[part.start : part.stop]
            tracks: dict[int, list[_Visit]] = defaultdict(list)
            for visit in self._visits(legs):
                own = self._timetable.journeys[visit.train].legs
                is_double = network.sections[legs[0].section].double
                tracks[own[visit.first].direction if is_double else 0].append(visit)
            halts = network.stations_on(legs)[1:-1]
            occupied = max((self._compress(each, halts) for each in tracks.values()), default=0)
            count = sum(map(len, tracks.values()))
            yield Occupancy(name_ends(network, legs), count, occupied, occupied / len(self._window))

    def _visits(self, legs: Way) -> Iterator[_Visit]:
        """Trains may join and leave at the halts on the way, or only cross there."""
        timetable, stations = self._timetable, self._timetable.network.stations_on(legs)
        sections, halts = {leg.section for leg in legs}, set(stations[1:-1])
        for train, first in (each for station in set(stations) for each in self._calls[station]):
            journey, times = timetable.journeys[train], timetable.times[train]
            calls, way, last = journey.calls, journey.legs, first
            joins = calls[first].station in halts
            if (joins and first and way[first - 1].section in sections) or (
                times.goes(first) not in self._window
            ):
                continue
            while last < len(way) and way[last].section in sections:
                last += 1
                if calls[last].station not in halts:
                    break
            if joins or last > first:
                meet = [k for k in (first, last) if calls[k].station not in halts]
                # A train that stands at a loop may come at any time before, or go at any after.
                start = arrival(first) + (first in meet and timetable.stands(train, first))
                end = departure(last) - (last in meet and timetable.stands(train, last))
                path = self._cuts(train)(times.clock, start, end, meet)
                yield _Visit(times.goes(first), train, first, path)

    def _compress(self, visits: list[_Visit], halts: list[int]) -> int:
        """Stack the paths again and again. What a round adds includes the gap back to the first."""
        timetable, visits = self._timetable, _in_order(visits)

        @cache
        def gap(ahead: int, behind: int) -> int | None:
            (_, before, _, ours), (_, train, first, theirs) = visits[ahead], visits[behind]
            if first == 0 and timetable.journeys[train].calls[0].station in halts:
                for link in Turn(timetable.network).links(timetable, train):
                    if link.other == before and link.tail is not None:  # it turns on the line
                        return ours.clock[link.tail] + link.least - theirs.clock[link.head]
            return spacing(ours, theirs)

        latest: dict[object, int] = {}  # the last to claim each, from each side
        shifts: dict[int, int] = {}
        before: Mapping[int, int] = {}
        sides = [
            {(r, c.side, c.doors) for r, cs in each.path.claims.items() for c in cs}
            for each in visits
        ]
        for _ in range(_ROUNDS):
            before = dict(shifts)
            for n, visit in enumerate(visits):
                gaps = ((other, gap(other, n)) for other in set(latest.values()))
                after = (shifts[other] + least for other, least in gaps if least is not None)
                shifts[n] = max(after, default=-visit.start)
                latest |= dict.fromkeys(sides[n], n)
        return max(shifts[n] - before[n] for n in shifts)


def _in_order(visits: list[_Visit]) -> list[_Visit]:
    """An order of the trains that keeps theirs on every section and track."""
    visits = sorted(visits, key=lambda visit: visit[:3])
    users: dict[Resource, list[tuple[int, int, int]]] = defaultdict(list)
    for n, (*_, (clock, claims)) in enumerate(visits):
        for resource, own in claims.items():
            if resource.sections or resource.sharing is Sharing.TRACKS:
                users[resource].append((clock[own[0].enter], clock[own[0].leave], n))
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(visits)), ()))
    for holds in users.values():
        for (*_, first), (*_, second) in pairwise(sorted(holds)):
            sorter.add(second, first)
    try:
        return [visits[n] for n in sorter.static_order()]
    except CycleError:  # the timetable has trains that pass each other where there is no loop
        return visits
