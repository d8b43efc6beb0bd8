"""The earliest times of events that keep a given order."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from operator import itemgetter

from meetpass.model.errors import NoTimetableError
from meetpass.model.times import round_up
from meetpass.studies.precedence import Hold, Precedence

ANY_TIME = 1 << 60
# An event that moves this often is on a circle of events that wait for each other.
MAX_MOVES_BACK, MAX_MOVES = 24, 2000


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

    def add_event(self, earliest: int, least: int, most: int) -> None:
        self.earliest.append(earliest)
        self.least.append(least)
        self.most.append(most)

    def copy(self) -> "Chains":
        return Chains(self.earliest[:], self.least[:], self.most[:], dict(self.gates), self.past)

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
    """Exact running from ``event`` cannot keep the order."""

    def __init__(self, event: int) -> None:
        self.event = event


def settle(precedence: Precedence, chains: Chains) -> list[int]:
    """The time of each event."""
    while True:
        try:
            return _Day(precedence, chains.copy()).settle()
        except _CircleError as circle:
            chains.most[circle.event] = ANY_TIME


class _Day:
    def __init__(self, precedence: Precedence, chains: Chains) -> None:
        self.precedence, self.chains, self.line = precedence, chains, precedence.line
        self.time, self.after = chains.earliest, list(precedence.after)
        self.closed = {
            run.enter: section.closed
            for section, runs in zip(self.line.sections, precedence.runs, strict=True)
            for run in (runs if section.closed else ())
        }

    def settle(self) -> list[int]:
        self._spread(range(len(self.time)))
        # Who arrives first at a meet is no part of the order, and nor is who goes first on double
        # track. So these pairs are put in order only where they come too close.
        while clashes := sorted([*self._crossing_clashes(), *self._one_track_clashes()]):
            _, first, second, gap, reopens = clashes[0]
            if reopens:
                self._take_turns(first, second, gap, reopens)
                continue
            crossings = [clash for clash in clashes if not clash[4]]
            for _, first, second, gap, _ in crossings:
                self.after[first.leave] = [*self.after[first.leave], (second.enter, gap)]
            self._spread(sorted({clash[1].leave for clash in crossings}))
        return self.time

    def _spread(self, events: Sequence[int], watched: int = -1) -> bool:
        """Move whatever must follow these events. False if that would move the one ``watched``."""
        time, after, planned = self.time, self.after, self.precedence.time
        chains, grid, count = self.chains, self.line.resolution, len(self.time)
        least, most, past = chains.least, chains.most, chains.past
        queue, queued = [(planned[event], event) for event in events], set(events)
        moves, moves_back = [0] * count, [0] * count
        heapify(queue)

        def lift(event: int, to: int) -> None:
            if event not in past:
                time[event] = round_up(to, grid)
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
                if gate - 1 in self.closed:  # with braking, it may not clear in time
                    lift(gate - 1, time[gate - 1])
            if event and at - most[before] > time[before] and before not in past:
                moves_back[before] += 1
                if event % 2 and moves_back[before] > MAX_MOVES_BACK:
                    raise _CircleError(before)
                lift(before, at - most[before])
            if event + 1 < count and at + least[event] > time[event + 1]:
                lift(event + 1, at + least[event])
            for later, gap in after[event]:
                if at + gap > time[later]:
                    lift(later, at + gap)
            if (closed := self.closed.get(event)) and event not in past:
                upcoming = bisect_right(closed, at, key=itemgetter(1))
                if upcoming < len(closed) and at + least[event] > closed[upcoming][0]:
                    lift(event, closed[upcoming][1])
        return not queue

    def _take_turns(self, first: Hold, second: Hold, gap: int, reopens: int) -> None:
        """Let one run follow another, or where that blocks both, wait for the second track."""
        saved, grid = self.chains.copy(), self.line.resolution
        self.time[second.enter] = round_up(min(self.time[first.leave] + gap, reopens), grid)
        if not self._spread([second.enter], first.leave):
            self.chains, self.time = saved, saved.earliest
            self.time[second.enter] = round_up(reopens, grid)
            self._spread([second.enter])

    def _too_close(self, holds: Sequence[Hold], gap: int) -> Iterator[tuple[Hold, Hold]]:
        """Pairs of holds, each in its planned order, that can still be parted."""
        time, journeys, past = self.time, self.precedence.journeys, self.chains.past
        present: list[Hold] = []
        for hold in sorted(holds, key=lambda hold: time[hold.enter]):
            present = [each for each in present if time[each.leave] + gap > time[hold.enter]]
            for other in present:
                first, second = sorted((other, hold))
                a, b = journeys[first.train], journeys[second.train]
                is_fact = a.fixed and b.fixed and second.start < first.end + gap
                if a.vehicle != b.vehicle and not is_fact and second.enter not in past:
                    yield first, second
            present.append(hold)

    def _crossing_clashes(self) -> Iterator[tuple[int, Hold, Hold, int, int]]:
        sections, directions = self.line.sections, self.precedence.directions
        for position, station in enumerate(self.line.stations[1:-1], 1):
            if station.crossing and not (
                sections[position - 1].double and sections[position].double
            ):
                for a, b in self._too_close(self.precedence.arrivals[position], station.crossing):
                    if directions[a.train] != directions[b.train]:
                        yield self.time[b.enter], a, b, station.crossing, 0

    def _one_track_clashes(self) -> Iterator[tuple[int, Hold, Hold, int, int]]:
        time = self.time
        for section, runs in zip(self.line.sections, self.precedence.runs, strict=True):
            for a, b in self._too_close(runs, section.clearance) if section.one_track else ():
                start = max(time[a.enter], time[b.enter])
                end = min(time[a.leave], time[b.leave]) + section.clearance
                for closes, opens in section.one_track:
                    if start < opens and closes < end:
                        yield start, a, b, section.clearance, opens
