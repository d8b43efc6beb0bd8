"""The earliest times of events that keep a given order."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from operator import itemgetter, lt
from typing import NamedTuple

from meetpass.model.errors import NoTimetableError
from meetpass.model.times import DAY
from meetpass.rules.book import Hold
from meetpass.studies.precedence import Precedence

ANY_TIME = 1 << 60
# An event that moves this often is on a circle of events that wait for each other.
# A tie gives way first, and then exact running.
MAX_PULLS, MAX_MOVES_BACK, MAX_MOVES = 12, 24, 2000
AHEAD = 3 * 3600  # how far the order is followed beyond two trains that take turns, at least


@dataclass
class Chains:
    """From each event to the next takes ``least`` to ``most``. Departures have even numbers.

    A train passes at each arrival in ``gates`` until it has to wait there. A gate gives the times
    to brake and to accelerate, and the longest stand.
    """

    earliest: list[int] = field(default_factory=list)
    least: list[int] = field(default_factory=list)
    most: list[int] = field(default_factory=list)
    gates: dict[int, tuple[int, int, int]] = field(default_factory=dict)
    past: set[int] = field(default_factory=set)
    trains: set[int] = field(default_factory=set)  # those that it has, of a whole day

    def copy(self) -> "Chains":
        lists = (self.earliest[:], self.least[:], self.most[:])
        return Chains(*lists, dict(self.gates), set(self.past), set(self.trains))

    def put(self, train: int, origin: int, chain: "Chains") -> None:
        """Take in a train, whose own events begin at ``origin``."""
        events = slice(origin, origin + len(chain.earliest))
        self.earliest[events], self.least[events] = chain.earliest, chain.least
        self.most[events] = chain.most
        for event, gate in chain.gates.items():
            self.gates[origin + event] = gate
        if chain.past:
            self.past.update(origin + event for event in chain.past)
        self.trains.add(train)

    def lengthen(self, event: int, seconds: int) -> None:
        self.least[event] += seconds
        self.most[event] += seconds

    def stand(self, arrival: int, shortest: int) -> None:
        brake, accelerate, self.most[arrival] = self.gates.pop(arrival)
        self.least[arrival] = shortest
        self.lengthen(arrival - 1, brake)
        self.lengthen(arrival + 1, accelerate)

    def hold_past(self, planned: Sequence[int], now: int, resumes: int) -> None:
        if planned[0] >= resumes and min(self.earliest[::2]) >= resumes:
            return
        self.past = {event for event, time in enumerate(planned) if time < now}
        for event, time in enumerate(planned):
            if time >= now:
                self.earliest[event] = max(self.earliest[event], min(time, resumes))
                continue
            self.earliest[event] = time
            if event in self.gates and planned[event + 1] > time:
                self.stand(event, 0)
            self.gates.pop(event, None)


class _CircleError(Exception):
    """The order cannot be kept with the ties of ``event``, or else with exact running from it."""

    def __init__(self, event: int, is_tie: bool) -> None:
        self.event, self.is_tie = event, is_tie


class _Clash(NamedTuple):
    """Two holds are too close at ``time``. Their resource is freely shared once it ``reopens``."""

    time: int
    first: Hold
    second: Hold
    reopens: int


def settle(
    precedence: Precedence, chain_of: Callable[[int], Chains], trains: Collection[int]
) -> tuple[list[int], set[int]]:
    """The time of each event, and the trains that these have reached. The rest run as planned."""
    untied, inexact = set[int](), set[int]()
    while True:
        day = _Day(precedence, chain_of, untied, inexact)
        try:
            return day.settle(trains), day.chains.trains
        except _CircleError as circle:
            (untied if circle.is_tie else inexact).add(circle.event)


class _Day:
    """The events in ``untied`` keep no ties, and the runs from those in ``inexact`` may be slow."""

    def __init__(
        self,
        precedence: Precedence,
        chain_of: Callable[[int], Chains],
        untied: set[int],
        inexact: set[int],
    ) -> None:
        self.precedence, self.chain_of = precedence, chain_of
        self.untied, self.inexact = untied, inexact
        self.grid, count = precedence.timetable.network.resolution, len(precedence.time)
        self.chains = Chains(precedence.time[:], [-ANY_TIME] * count, [ANY_TIME] * count)
        self.time = self.chains.earliest
        self._parted: dict[int, list[tuple[int, int]]] = defaultdict(list)  # in loose queues
        self._moved: set[int] = set()  # since the loose queues were last looked at
        self._clashes: dict[int, list[_Clash]] = {}
        self._horizon, self._last = ANY_TIME, max(precedence.time, default=0)
        self._waiting: set[int] = set()  # to be spread, but planned beyond the horizon

    def settle(self, trains: Collection[int]) -> list[int]:
        self._spread([event for train in trains for event in self._take_in(train)])
        self._part_clashes()
        seen: set[int] = set()  # the past gives way to none of them
        while overrun := set(self._list_overrun()) - seen:
            seen |= overrun
            self._spread(sorted(overrun))
            self._part_clashes()
        return self.time

    def _list_overrun(self) -> list[int]:
        """A train that no longer stands can be early, and too close to one that is not taken in."""
        precedence, time = self.precedence, self.time
        if not any(map(lt, time, precedence.time)):
            return []
        origin, after, ties = precedence.origin, precedence.after, precedence.ties
        return [
            event
            for train in range(len(precedence.journeys))
            if train not in self.chains.trains
            for event in range(origin[train], origin[train + 1])
            if any(time[event] + gap > time[later] for later, gap in after[event])
            or any(time[event] - most > time[earlier] for earlier, most in ties.get(event, ()))
        ]

    def _part_clashes(self) -> None:
        step = AHEAD
        while (clashes := self._list_clashes()) or self._horizon < ANY_TIME:
            if not clashes:
                self._look_until(self._horizon + (step := 2 * step))
                continue
            clash = min(clashes, key=lambda each: (each.time, each.first[:3], each.second[:3]))
            if clash.reopens:
                end, step = max(clash.first.end, clash.second.end), AHEAD
                if end + AHEAD <= self._horizon <= end + 3 * AHEAD:
                    self._take_turns(clash)
                else:
                    self._look_until(end + 2 * AHEAD)
                continue
            pairs = [(each.first.claim, each.second.claim) for each in clashes if not each.reopens]
            for first, second in pairs:
                self._parted[first.leave].append((second.enter, first.gap))
            self._spread(sorted({first.leave for first, _ in pairs}))

    def _look_until(self, horizon: int) -> None:
        """Trains take turns one by one, so what is planned much later is left until they have."""
        self._horizon = horizon if horizon < self._last + 4 * AHEAD else ANY_TIME
        waiting, self._waiting = self._waiting, set()
        self._spread(sorted(waiting))
        self._clashes.clear()
        self._moved.update(self.precedence.loose_at)

    def _take_in(self, train: int) -> range:
        """Let a train's times follow from the order. Its events are then to be spread."""
        events = range(*self.precedence.origin[train : train + 2])
        self.chains.put(train, events.start, self.chain_of(train))
        for event in self.inexact.intersection(events) if self.inexact else ():
            self.chains.most[event] = ANY_TIME
        self._moved.update(events)
        return events

    def _spread(
        self, events: Sequence[int], watched: int = -1, push: tuple[int, int] | None = None
    ) -> bool:
        """Move whatever must follow these events, or one that gets a ``push`` to some time.

        False if that would move the one ``watched``.
        """
        precedence, chains, grid, count = self.precedence, self.chains, self.grid, len(self.time)
        time, after, planned, owner = self.time, precedence.after, precedence.time, precedence.owner
        least, most, past, gates = chains.least, chains.most, chains.past, chains.gates
        ties, closing, parted = precedence.ties, precedence.closing, self._parted
        trains, moved = chains.trains, self._moved
        # One number is quicker to queue than a planned time and an event.
        queue, queued = [planned[event] * count + event for event in events], set(events)
        moves, moves_back, pulls = [0] * count, Counter[int](), Counter[int]()
        heapify(queue)

        def lift(event: int, to: int) -> None:
            if owner[event] not in trains:
                for each in self._take_in(owner[event]):
                    if each not in queued and each != watched:
                        queued.add(each)
                        heappush(queue, planned[each] * count + each)
                to = max(to, time[event])
            if event not in past:
                time[event] = -(-to // grid) * grid
                moved.add(event)
                if event not in queued:
                    queued.add(event)
                    heappush(queue, planned[event] * count + event)
                    moves[event] += 1
                    if moves[event] > MAX_MOVES:
                        raise NoTimetableError("the planned order contradicts itself.")

        if push:
            lift(*push)
        beyond = (self._horizon + 1) * count
        while queue and queue[0] < beyond and watched not in queued:
            event = heappop(queue) % count
            queued.remove(event)
            at, before = time[event], event - 1
            gate = event if event % 2 else before
            if gate in gates and time[gate + 1] > time[gate]:
                chains.stand(gate, grid)
                lift(gate, max(time[gate], time[gate - 1] + least[gate - 1]))
                lift(gate + 1, time[gate + 1])
            if event and at - most[before] > time[before] and before not in past:
                moves_back[before] += 1
                if event % 2 and moves_back[before] > MAX_MOVES_BACK:
                    raise _CircleError(before, is_tie=False)
                lift(before, at - most[before])
            if event + 1 < count and at + least[event] > time[event + 1]:
                lift(event + 1, at + least[event])
            for later, gap in after[event] + parted[event] if event in parted else after[event]:
                if at + gap > time[later]:
                    lift(later, at + gap)
            for earlier, longest in ties.get(event, ()):
                if at - longest > time[earlier] and event not in self.untied:
                    pulls[event] += 1
                    if pulls[event] > MAX_PULLS:
                        raise _CircleError(event, is_tie=True)
                    lift(earlier, at - longest)
            for resource, enter, leave, _, _, _ in closing.get(event, ()):
                upcoming = bisect_right(resource.closed, time[enter], key=itemgetter(1))
                for closes, opens in resource.closed[upcoming : upcoming + 1]:
                    if time[leave] > closes:
                        lift(enter, opens)
        self._waiting |= queued
        return watched not in queued

    def _take_turns(self, clash: _Clash) -> None:
        """Let one hold follow another, or where that blocks both, wait until the sharing ends."""
        saved, first, enter = self.chains.copy(), clash.first.claim, clash.second.claim.enter
        follows = min(self.time[first.leave] + first.gap, clash.reopens)
        if not self._spread([], first.leave, push=(enter, follows)):
            self.chains, self.time = saved, saved.earliest
            self._spread([], push=(enter, clash.reopens))

    def _list_clashes(self) -> list[_Clash]:
        """The holds of a loose queue are put in order only where they come too close."""
        places = self.precedence.loose_at
        moved = self._moved.intersection(places) if len(places) < len(self._moved) else self._moved
        for queue in {queue for event in moved for queue, _ in places.get(event, ())}:
            self._clashes[queue] = list(self._clashes_in(self.precedence.loose[queue]))
        self._moved.clear()
        return [clash for clashes in self._clashes.values() for clash in clashes]

    def _clashes_in(self, holds: Sequence[Hold]) -> Iterator[_Clash]:
        time, during = self.time, holds[0].claim.resource.during
        for first, second in self._too_close(holds):
            a, b = first.claim, second.claim
            if not during:
                yield _Clash(time[b.enter], first, second, 0)
            start, end = max(time[a.enter], time[b.enter]), min(time[a.leave], time[b.leave])
            for closes, opens in during:
                if start < opens and closes < end + a.gap:
                    yield _Clash(start, first, second, opens)

    def _too_close(self, holds: Sequence[Hold]) -> Iterator[tuple[Hold, Hold]]:
        """Pairs of holds, each in its planned order, that can still be parted."""
        time, precedence = self.time, self.precedence
        present, clear = list[Hold](), 0
        # Long before the first train that is taken in, all run as planned.
        since = next((each.start for each in holds if each.train in self.chains.trains), 0)
        low, high = (
            bisect_right(holds, t, key=itemgetter(0)) for t in (since - DAY, self._horizon)
        )
        for hold in sorted(holds[low:high], key=lambda hold: time[hold.claim.enter]):
            enters = time[hold.claim.enter]
            if present and clear <= enters:
                present.clear()
            elif present:
                present = [h for h in present if time[h.claim.leave] + h.claim.gap > enters]
            clear = max(clear, time[hold.claim.leave] + hold.claim.gap)
            for other in present:
                first, second = sorted((other, hold))
                a, b = first.claim, second.claim
                is_fact = precedence.is_fixed(a.leave) and precedence.is_fixed(b.enter)
                is_fact = is_fact and second.start < first.end + a.gap
                can_move = not is_fact and second.start >= (precedence.timetable.now or 0)
                if can_move and precedence.are_rivals(first, second):
                    yield first, second
            present.append(hold)
