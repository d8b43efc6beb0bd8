"""A few trains of a timetable, and as much of the others as can be in their way."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from dataclasses import replace

from meetpass.model.instance import Instance, Times
from meetpass.model.unhindered import unhindered_times
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import LAYOVER, Resource
from meetpass.solver.verdict import own_conflicts

Extent = tuple[int, int]  # the first and the last of some calls of a train


class Part:
    """Some ``trains`` of a timetable as an ``instance``, in which only those given can move.

    Each of the ``facts`` is fixed, and cut to its extent.
    """

    def __init__(
        self, timetable: Instance, moving: Collection[int], facts: Mapping[int, Extent]
    ) -> None:
        self._whole, self._moving, self.trains = timetable, moving, sorted({*moving, *facts})
        some = timetable.only(self.trains)
        journeys, times = list(some.journeys), list(some.times)
        for n, train in enumerate(self.trains):
            if train not in moving:
                (first, last), j, own = facts[train], journeys[n], times[n]
                way = slice(first, last)
                calls = j.calls[first : last + 1]
                journeys[n] = replace(
                    j, calls=calls, legs=j.legs[way], runs=j.runs[way], fixed=True
                )
                times[n] = Times(own.clock[2 * first : 2 * last], own.tracks[first : last + 1])
        self.instance = replace(some, journeys=tuple(journeys), times=tuple(times))

    def cut(self, times: Sequence[Times]) -> list[Times]:
        """Times for the part, from those of a whole timetable in which the same trains move."""
        pairs = zip(self.trains, self.instance.times, strict=True)
        return [times[train] if train in self._moving else own for train, own in pairs]

    def put_back(self, times: Sequence[Times]) -> Instance:
        """The whole timetable, with these times for the trains that move."""
        whole = list(self._whole.times)
        for train, new in zip(self.trains, times, strict=True):
            if train in self._moving:
                whole[train] = new
        return self._whole.with_times(whole)


class Surroundings:
    """Finds who is near whom in a ``timetable``. Only the trains that move may have other times."""

    def __init__(self, timetable: Instance) -> None:
        self.timetable, self.book = timetable, RuleBook(timetable)
        self._linked: dict[int, set[int]] = defaultdict(set)
        for train in range(len(timetable.journeys)):
            for link in self.book.links_to_others(train):
                assert link.other is not None
                self._linked[train].add(link.other)
                self._linked[link.other].add(train)
        self._vehicles = {train: trains for trains in timetable.vehicles() for train in trains}
        self._connected = {n for each in timetable.connections for n in (each.feeder, each.onward)}

    def about(self, timetable: Instance) -> "Surroundings":
        """The same for a timetable that differs only in its trains' limits and running times."""
        other = copy(self)
        other.timetable = timetable
        return other

    def with_vehicles(self, trains: Collection[int]) -> set[int]:
        return {each for train in trains for each in self._vehicles[train]}

    def list_changed(self, timetable: Instance) -> list[int]:
        pairs = enumerate(zip(timetable.times, self.timetable.times, strict=True))
        return [train for train, (new, old) in pairs if new is not old and new != old]

    def time_for(self, count: int, moving: Collection[int], at_most: int) -> int:
        """How long so many trains take to pass, on average, on the busiest section of these."""
        claimed = {claim.resource for train in moving for claim in self.book.claims(train)}
        queues = (self.book.holds(r) for r in claimed if r.sections and not r.rule.is_implied)
        times = ((q[-1].start - q[0].start) * count // len(q) for q in queues if len(q) > count)
        return min(at_most, min(times, default=at_most))

    def touching(self, timetable: Instance, moving: Collection[int]) -> Part:
        """These trains, among those that they may clash with at their times in ``timetable``."""
        return Part(timetable, moving, self._find_facts(moving, [timetable.times], 0))

    def is_clear(self, timetable: Instance, moving: Collection[int]) -> bool:
        """Whether these trains keep every rule."""
        return not own_conflicts(self.touching(timetable, moving).instance)

    def within_reach(self, timetable: Instance, moving: Collection[int], reach: int) -> Part:
        """Likewise from the earliest that they could run, until ``reach`` after their times."""
        earliest = {train: unhindered_times(timetable.journeys[train]) for train in moving}
        facts = self._find_facts(moving, [earliest, timetable.times, self.timetable.times], reach)
        return Part(timetable, moving, facts)

    def _find_facts(
        self,
        moving: Collection[int],
        versions: Sequence[Sequence[Times] | Mapping[int, Times]],
        reach: int,
    ) -> dict[int, Extent]:
        journeys, margin = self.timetable.journeys, self.timetable.network.widest_margin
        events: dict[int, list[int]] = defaultdict(list)
        for resource, (start, end) in self._list_windows(moving, versions).items():
            start, end = start - margin, end + margin + reach
            for enters, leaves, train, claim in self.book.holds(resource):
                if enters > end:
                    break
                if leaves >= start:
                    events[train] += claim[1:3]
        whole = {other for train in moving for other in self._linked.get(train, ())}
        facts = {}
        for train, own in events.items():
            journey = journeys[train]
            if min(own) == LAYOVER and journey.after is not None:
                whole.add(journey.after)
            if len(self._vehicles[train]) > 1 or train in self._connected:
                whole.add(train)
            facts[train] = min(own) // 2, min(max(own) // 2 + 1, len(journey.legs))
        return facts | {train: (0, len(journeys[train].legs)) for train in whole}

    def _list_windows(
        self, moving: Collection[int], versions: Sequence[Sequence[Times] | Mapping[int, Times]]
    ) -> dict[Resource, tuple[int, int]]:
        """From when until when these trains hold each resource, in any version of their times."""
        windows: dict[Resource, tuple[int, int]] = {}
        for train in moving:
            after = self.timetable.journeys[train].after
            clocks = [
                times[train].clock + (() if after is None else times[after].clock[-1:])
                for times in versions
            ]
            first, last = list(map(min, *clocks, clocks[0])), list(map(max, *clocks, clocks[0]))
            for resource, enter, leave, _, _, _ in self.book.claims(train):
                if not resource.rule.is_implied:
                    start, end = first[enter], last[leave]
                    if (known := windows.get(resource)) is not None:
                        start, end = min(start, known[0]), max(end, known[1])
                    windows[resource] = start, end
        return windows
