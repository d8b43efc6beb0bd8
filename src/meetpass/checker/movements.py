"""A timetable rearranged by place, and the sweep that finds trains too close at one."""

import math
from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, count, repeat
from operator import itemgetter

from meetpass.checker.findings import Findings
from meetpass.model.instance import Instance
from meetpass.model.network import Leg

# A train's time at a place: from when, until when, the train, and a number of the caller's.
# Plain tuples, because a large timetable has millions.
Spell = tuple[int, int, int, int]
START, END = 0, 1


class Movements:
    """Where each train is, and when.

    ``comes[train][k]`` and ``goes[train][k]`` are its first and last instant at its call ``k``.
    ``runs[section]`` and ``visits[station]`` are spells in time order, each numbered with the
    call at which it begins, and ``one_way[leg]`` has the runs in one direction. ``sections`` and
    ``stations`` are those that have any, so that a few trains on a large network cost little.
    """

    def __init__(self, timetable: Instance) -> None:
        self.network, self.journeys = timetable.network, timetable.journeys
        self.connections, self.period = timetable.connections, timetable.period
        self.tracks = [times.tracks for times in timetable.times]
        self.ids = [journey.id for journey in self.journeys]
        self.fixed = [journey.fixed for journey in self.journeys]
        self.comes = [(times.clock[0], *times.clock[1::2]) for times in timetable.times]
        self.goes = [(*times.clock[::2], times.clock[-1]) for times in timetable.times]
        self.visits: list[list[Spell]] = [[] for _ in self.network.stations]
        self.one_way: dict[Leg, list[Spell]] = defaultdict(list)
        for train in range(len(self.journeys)):
            self._enter(train)
        for spells in (*self.one_way.values(), *filter(None, self.visits)):
            spells.sort()
        self.runs: list[list[Spell]] = [[] for _ in self.network.sections]
        for leg, spells in self.one_way.items():
            self.runs[leg.section] = sorted(self.runs[leg.section] + spells)
        self.sections = list(compress(enumerate(self.network.sections), self.runs))
        self.stations = list(compress(enumerate(self.network.stations), self.visits))
        self.turning_points = {station for _, _, station in self.turns()}

    def _enter(self, train: int) -> None:
        journey, comes, goes = self.journeys[train], self.comes[train], self.goes[train]
        visits, runs = self.visits, self.one_way
        for call, visit in zip(journey.calls, zip(comes, goes, repeat(train), count())):  # noqa: B905
            visits[call.station].append(visit)
        for leg, run in zip(journey.legs, zip(goes, comes[1:], repeat(train), count())):  # noqa: B905
            runs[leg].append(run)

    def in_order(self, calls: Iterable[tuple[int, int]]) -> list[tuple[int, Spell]]:
        """The station and the visit for each train and call, station by station.

        A rule for one train is quickest to test along that train, and is listed in this order.
        """
        return sorted(
            (self.journeys[n].calls[k].station, (self.comes[n][k], self.goes[n][k], n, k))
            for n, k in calls
        )

    def direction(self, run: Spell) -> int:
        return self.journeys[run[2]].legs[run[3]].direction

    def stands(self, train: int, k: int) -> bool:
        """A train stands at its ends, at its stops, and wherever it leaves after it arrives."""
        return self.journeys[train].calls[k].booked or self.goes[train][k] > self.comes[train][k]

    def turns(self) -> Iterator[tuple[int, int, int]]:
        """Each train that another follows, that other train, and the station between them."""
        for train, journey in enumerate(self.journeys):
            if journey.successor is not None:
                yield train, journey.successor, journey.calls[-1].station

    def keeper(self, before: int, after: int) -> int:
        """The train that answers for a vehicle's layover: one that can move, if either can."""
        return after if self.fixed[before] and not self.fixed[after] else before

    def too_close(
        self,
        spells: Sequence[Spell],
        margin: int,
        findings: Findings,
        *,
        between: tuple[int, int] = (END, START),
        side: Callable[[Spell], int] | None = None,
    ) -> Iterator[tuple[Spell, Spell]]:
        """Pairs of different vehicles' spells that are less than ``margin`` apart.

        The gap runs ``between`` one edge of a spell and one edge of any later in the list.
        Where each has a ``side``, only spells of different sides are paired.
        """
        for bunch in _bunches(spells, margin, between):
            sides = [0] * len(bunch) if side is None else list(map(side, bunch))
            if side is None or min(sides) != max(sides):
                yield from self._pairs(bunch, sides, margin, findings, between)

    def _pairs(
        self,
        spells: Sequence[Spell],
        sides: Sequence[int],
        margin: int,
        findings: Findings,
        between: tuple[int, int],
    ) -> Iterator[tuple[Spell, Spell]]:
        """Those of different sides, unless all have one."""
        behind, ahead = between
        edge = itemgetter(behind)
        # By side, then by being fixed, so that pairs of no interest are never visited.
        passed: dict[int, tuple[list[Spell], list[Spell]]] = {way: ([], []) for way in sides}
        is_one = len(passed) == 1
        rivals = {
            way: [pile for other in passed if other != way or is_one for pile in passed[other]]
            for way in passed
        }
        for spell, way in zip(spells, sides, strict=True):
            train, since = spell[2], spell[ahead] - margin
            for pile in rivals[way]:
                if not pile or pile[-1][behind] <= since:
                    continue
                if not findings.is_full(self.fixed[train] and self.fixed[pile[-1][2]]):
                    for earlier in pile[bisect_right(pile, since, key=edge) :]:
                        if self.journeys[earlier[2]].vehicle != self.journeys[train].vehicle:
                            yield earlier, spell
            pile = passed[way][self.fixed[train]]
            if pile and pile[-1][behind] > spell[behind]:
                insort(pile, spell, key=edge)
            else:
                pile.append(spell)


def _bunches(
    spells: Sequence[Spell], margin: int, between: tuple[int, int]
) -> list[Sequence[Spell]]:
    """Each run of two or more spells that are not all ``margin`` apart. Most are in none."""
    (behind, ahead), bunches, first = between, [], 0
    clear = clear_of_earlier = -math.inf
    for index, spell in enumerate(spells):
        if spell[ahead] >= clear:
            if index - first > 1:
                bunches.append(spells[first:index])
            first, clear_of_earlier = index, clear
        elif spell[ahead] < clear_of_earlier:  # it overtakes a whole bunch
            return [spells]
        if spell[behind] + margin > clear:
            clear = spell[behind] + margin
    return [*bunches, spells[first:]] if len(spells) - first > 1 else bunches
