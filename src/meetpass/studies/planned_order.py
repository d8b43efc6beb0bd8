"""What becomes of a timetable when trains are late and nobody changes the plan.

Every train keeps its place in the order on each section, block and track, and leaves no station
before its planned time. So the times are the longest paths of a graph, and need no search.

- A train that must wait stands at the station if its planned track allows that, and otherwise
  further back. Only where neither can work does it lose the time on a section, as at a signal.
- A train that cannot clear a section before a closure waits for the end of it, and so does every
  train behind it in the order.
- A latest time and ``fixed`` hold nobody back, and a link to another train gives up its ``most``
  where the order cannot keep that. ``KeptOrder.broken`` names who misses them.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from meetpass.model.instance import Instance, Times
from meetpass.model.times import round_up
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import Link, arrival, departure
from meetpass.rules.running import list_gates, list_slack, list_stands, running_time
from meetpass.studies.parts import with_tracks
from meetpass.studies.precedence import Precedence, is_step
from meetpass.studies.propagation import ANY_TIME, Chains, settle

Delays = Mapping[tuple[int, int], int]  # seconds, by a train's position and that of its call


@dataclass(frozen=True)
class KeptOrder:
    """The ``time`` of each event of the ``precedence`` on one day, and who was ``reached``."""

    precedence: Precedence
    time: list[int]
    reached: Collection[int]

    @property
    def arrivals(self) -> list[int]:
        return [self.time[end - 1] for end in self.precedence.origin[1:]]

    @cached_property
    def timetable(self) -> Instance:
        """The plan at these times. To the checker, time lost on a section is a slower run."""
        plan, origin = self.precedence.timetable, self.precedence.origin
        times = list(plan.times)
        for train in self.reached:
            own, clock = times[train], tuple(self.time[origin[train] : origin[train + 1]])
            if clock != own.clock:
                times[train] = Times(clock, own.tracks, own.estimated)
        return plan.with_times(times)

    @property
    def broken(self) -> list[int]:
        """The trains that miss a limit, or that are fixed and had to move."""
        plan, times = self.precedence.timetable, self.timetable.times
        return [
            train
            for train in sorted(self.reached)
            if (plan.journeys[train].fixed and times[train] != plan.times[train])
            or any(
                self._misses(train, link)
                for link in self.precedence.links[train]
                if link.most is not None
            )
        ]

    def _misses(self, train: int, link: Link) -> bool:
        precedence = self.precedence
        if link.most is None or (is_step(link) and link.head % 2):  # a slower run is allowed
            return False
        if link.tail is None:
            return self.time[precedence.origin[train] + link.head] > link.most
        tail, head = precedence.ends_of(train, link)
        is_fact = precedence.is_fixed(tail) and precedence.is_fixed(head)
        is_over = link.other is not None and self.time[head] < (precedence.timetable.now or 0)
        return self.time[head] - self.time[tail] > link.most and not is_fact and not is_over


class PlannedOrder:
    """The orders and tracks of a timetable. Build it once, and ``run`` it for each day.

    What the timetable has before its ``now`` stands, and nothing else comes before that. With
    ``same_stands``, a train stands exactly where the plan has it stand. Without, it passes where it
    has nothing left to wait for. ``book`` is the timetable's own, if the caller has it.
    """

    def __init__(
        self, timetable: Instance, *, same_stands: bool = False, book: RuleBook | None = None
    ) -> None:
        self.plan, self._same_stands = with_tracks(timetable), same_stands
        self._precedence = Precedence(self.plan, book if self.plan is timetable else None)
        self._chains: dict[int, Chains] = {}

    @property
    def precedence(self) -> Precedence:
        """With every train opened."""
        for train in range(len(self.plan.journeys)):
            self._precedence.open(train)
        return self._precedence

    def run(
        self,
        late: Delays | None = None,
        slow: Delays | None = None,
        *,
        floors: Sequence[Sequence[int]] | None = None,
        disturbed: Collection[int] | None = None,
    ) -> KeptOrder:
        """The times of one day. Delays round up to the timetable's grid.

        Args:
            late: How long after its planned time a train can leave a call; 0 is its origin.
            slow: How much longer it takes over the section that it enters at a call.
            floors: For each train, a clock to take the place of the planned one as its earliest.
            disturbed: If all other trains can run as planned, only these and the trains that they
                reach are looked at.

        Raises:
            NoTimetableError: The plan has conflicts, and its orders contradict each other.
        """
        plan, precedence, grid = self.plan, self._precedence, self.plan.network.resolution
        lates, slows = _by_train(late, grid), _by_train(slow, grid)

        def chain_of(train: int) -> Chains:
            chain, planned = self._chain(train).copy(), plan.times[train].clock
            wished = planned if floors is None else floors[train]
            chain.earliest[::2] = map(max, chain.earliest[::2], wished[::2])
            for event, seconds in lates.get(train, ()):
                chain.earliest[event] = max(chain.earliest[event], planned[event] + seconds)
            for event, seconds in slows.get(train, ()):
                chain.lengthen(event, seconds)
            if now := plan.now:
                chain.hold_past(planned, now, round_up(now, grid))
            return chain

        everyone = range(len(plan.journeys))
        time, reached = settle(precedence, chain_of, everyone if disturbed is None else disturbed)
        return KeptOrder(precedence, time, reached)

    def _chain(self, train: int) -> Chains:
        """A train's own events, counted from its first."""
        if (chain := self._chains.get(train)) is None:
            count = len(self.plan.times[train].clock)
            chain = self._chains[train] = Chains([0] * count, [0] * count, [ANY_TIME] * count)
            self._precedence.open(train)
            self._add_links(train, chain)
            self._add_stands(train, chain)
        return chain

    def _add_links(self, train: int, chain: Chains) -> None:
        earliest, least, most = chain.earliest, chain.least, chain.most
        is_fixed = self.plan.journeys[train].fixed
        for tail, head, shortest, longest, _, other in self._precedence.links[train]:
            if tail is None:
                if shortest > earliest[head] and not is_fixed:
                    earliest[head] = shortest
            elif other is None and tail == head - 1:
                if shortest > least[tail]:
                    least[tail] = shortest
                if longest is not None and longest < most[tail]:
                    most[tail] = longest
        least[-1] = -ANY_TIME

    def _add_stands(self, train: int, chain: Chains) -> None:
        """Settle where the train stands, which the links leave open. A fixed one runs to plan."""
        journey, times = self.plan.journeys[train], self.plan.times[train]
        least, most, same_stands = chain.least, chain.most, self._same_stands
        is_rigid, booked = same_stands or journey.fixed, [call.booked for call in journey.calls]
        stands = list_stands(journey, times) if is_rigid else booked
        for k, slack in enumerate(list_slack(journey, times)):
            event, run = 2 * k, running_time(journey, k, stands[k], stands[k + 1])
            if journey.fixed:
                least[event] = run + slack
            else:  # a run that is planned to be slower stays so
                least[event] = max(least[event], run, run + slack * (not same_stands))
            most[event] = least[event]
        gates = list_gates(self.plan.network, journey)
        for k, call in enumerate(journey.calls[1:-1], 1):
            event = arrival(k)
            if journey.fixed:
                least[event] = min(least[event], times.goes(k) - times.comes(k))
                most[event] = ANY_TIME
            elif not call.booked:
                least[event] = self.plan.network.resolution * stands[k]
            if gates[k] and not is_rigid and times.tracks[k] in (None, *call.stand_tracks):
                chain.gates[event] = (journey.brake, journey.accelerate, most[event])
            most[event] = max(least[event], most[event]) if stands[k] else 0


def _by_train(delays: Delays | None, grid: int) -> dict[int, list[tuple[int, int]]]:
    """For each train, departures and their delays on the grid."""
    by_train = defaultdict(list)
    for (train, call), seconds in (delays or {}).items():
        by_train[train].append((departure(call), round_up(seconds, grid)))
    return by_train
