"""The earliest times of events that keep a given order."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from operator import itemgetter
from typing import NamedTuple

from meetpass.model.errors import NoTimetableError
from meetpass.model.times import round_up
from meetpass.rules.book import Hold
from meetpass.studies.precedence import Precedence

ANY_TIME = 1 << 60
# An event that moves this often is on a circle of events that wait for each other.
# A tie gives way first, and then exact running.
MAX_PULLS, MAX_MOVES_BACK, MAX_MOVES = 12, 24, 2000


@dataclass
class Chains:
    """From each event to the next takes ``least`` to ``most``. Departures have even numbers.

    A train passes at each arrival in ``gates`` until it has to wait there. A gate gives the times
    to brake and to accelerate, and the longest stand. The events in ``untied`` keep no ties.
    """

    earliest: list[int] = field(default_factory=list)
    least: list[int] = field(default_factory=list)
    most: list[int] = field(default_factory=list)
    gates: dict[int, tuple[int, int, int]] = field(default_factory=dict)
    past: set[int] = field(default_factory=set)
    untied: frozenset[int] = frozenset()

    def copy(self) -> "Chains":
        lists = (self.earliest[:], self.least[:], self.most[:])
        return Chains(*lists, dict(self.gates), self.past, self.untied)

    def lengthen(self, event: int, seconds: int) -> None:
        self.least[event] += seconds
        self.most[event] += seconds

    def stand(self, arrival: int, shortest: int) -> None:
        brake, accelerate, self.most[arrival] = self.gates.pop(arrival)
        self.least[arrival] = shortest
        self.lengthen(arrival - 1, brake)
        self.lengthen(arrival + 1, accelerate)

    def hold_past(self, planned: Sequence[int], now: int, resumes: int) -> None:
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


def settle(precedence: Precedence, chains: Chains) -> list[int]:
    """The time of each event."""
    while True:
        try:
            return _Day(precedence, chains.copy()).settle()
        except _CircleError as circle:
            if circle.is_tie:
                chains.untied |= {circle.event}
            else:
                chains.most[circle.event] = ANY_TIME


class _Day:
    def __init__(self, precedence: Precedence, chains: Chains) -> None:
        self.precedence, self.chains = precedence, chains
        self.grid = precedence.timetable.network.resolution
        self.time, self.after = chains.earliest, list(precedence.after)
        self._moved: set[int] = set()  # since the loose queues were last looked at
        self._clashes: dict[int, list[_Clash]] = {}

    def settle(self) -> list[int]:
        self._spread(range(len(self.time)))
        self._moved.update(self.precedence.loose_at)
        while clashes := self._list_clashes():
            clash = min(clashes, key=lambda each: (each.time, each.first[:3], each.second[:3]))
            if clash.reopens:
                self._take_turns(clash)
                continue
            pairs = [(each.first.claim, each.second.claim) for each in clashes if not each.reopens]
            for first, second in pairs:
                self.after[first.leave] = [*self.after[first.leave], (second.enter, first.gap)]
            self._spread(sorted({first.leave for first, _ in pairs}))
        return self.time

    def _spread(self, events: Sequence[int], watched: int = -1) -> bool:
        """Move whatever must follow these events. False if that would move the one ``watched``."""
        time, after, planned = self.time, self.after, self.precedence.time
        chains, grid, count = self.chains, self.grid, len(self.time)
        least, most, past = chains.least, chains.most, chains.past
        ties, closing = self.precedence.ties, self.precedence.closing
        queue, queued = [(planned[event], event) for event in events], set(events)
        moves, moves_back, pulls = Counter[int](), Counter[int](), Counter[int]()
        heapify(queue)

        def lift(event: int, to: int) -> None:
            if event not in past:
                time[event] = round_up(to, grid)
                self._moved.add(event)
                if event not in queued:
                    queued.add(event)
                    heappush(queue, (planned[event], event))
                    moves[event] += 1
                    if moves[event] > MAX_MOVES:
                        raise NoTimetableError("the planned order contradicts itself.")

        while queue and watched not in queued:
            event = heappop(queue)[1]
            queued.remove(event)
            at, before = time[event], event - 1
            gate = event if event % 2 else before
            if gate in chains.gates and time[gate + 1] > time[gate]:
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
            for later, gap in after[event]:
                if at + gap > time[later]:
                    lift(later, at + gap)
            for earlier, longest in ties.get(event, ()):
                if at - longest > time[earlier] and event not in chains.untied:
                    pulls[event] += 1
                    if pulls[event] > MAX_PULLS:
                        raise _CircleError(event, is_tie=True)
                    lift(earlier, at - longest)
            for resource, enter, leave, _, _, _ in closing.get(event, ()):
                upcoming = bisect_right(resource.closed, time[enter], key=itemgetter(1))
                for closes, opens in resource.closed[upcoming : upcoming + 1]:
                    if time[leave] > closes:
                        lift(enter, opens)
        return not queue

    def _take_turns(self, clash: _Clash) -> None:
        """Let one hold follow another, or where that blocks both, wait until the sharing ends."""
        saved, first, enter = self.chains.copy(), clash.first.claim, clash.second.claim.enter
        follows = min(self.time[first.leave] + first.gap, clash.reopens)
        self.time[enter] = round_up(follows, self.grid)
        self._moved.add(enter)
        if not self._spread([enter], first.leave):
            self.chains, self.time = saved, saved.earliest
            self.time[enter] = round_up(clash.reopens, self.grid)
            self._spread([enter])

    def _list_clashes(self) -> list[_Clash]:
        """The holds of a loose queue are put in order only where they come too close."""
        places = self.precedence.loose_at
        for queue in {queue for event in self._moved for queue, _ in places.get(event, ())}:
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
        present: list[Hold] = []
        for hold in sorted(holds, key=lambda hold: time[hold.claim.enter]):
            enters = time[hold.claim.enter]
            present = [each for each in present if time[each.claim.leave] + each.claim.gap > enters]
            for other in present:
                first, second = sorted((other, hold))
                a, b = first.claim, second.claim
                is_fact = precedence.is_fixed(a.leave) and precedence.is_fixed(b.enter)
                is_fact = is_fact and second.start < first.end + a.gap
                can_move = not is_fact and b.enter not in self.chains.past
                if can_move and precedence.are_rivals(first, second):
                    yield first, second
            present.append(hold)
