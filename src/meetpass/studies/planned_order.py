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

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from meetpass.model.instance import Instance
from meetpass.model.times import round_up
from meetpass.rules.claims import Link, arrival, departure
from meetpass.rules.running import list_gates, list_slack, list_stands, running_time
from meetpass.studies.parts import with_tracks
from meetpass.studies.precedence import Precedence, is_step
from meetpass.studies.propagation import ANY_TIME, Chains, settle

Delays = Mapping[tuple[int, int], int]  # seconds, by a train's position and that of its call


@dataclass(frozen=True)
class KeptOrder:
    """The ``time`` of each event of the ``precedence`` on one day."""

    precedence: Precedence
    time: list[int]

    @property
    def arrivals(self) -> list[int]:
        return [self.time[end - 1] for end in self.precedence.origin[1:]]

    @cached_property
    def timetable(self) -> Instance:
        """The plan at these times. To the checker, time lost on a section is a slower run."""
        plan = self.precedence.timetable
        clocks = (tuple(self.time[a:b]) for a, b in pairwise(self.precedence.origin))
        return plan.with_times(
            times if times.clock == clock else replace(times, clock=clock)
            for times, clock in zip(plan.times, clocks, strict=True)
        )

    @property
    def broken(self) -> list[int]:
        """The trains that miss a limit, or that are fixed and had to move."""
        plan, times = self.precedence.timetable, self.timetable.times
        return [
            train
            for train, journey in enumerate(plan.journeys)
            if (journey.fixed and times[train] != plan.times[train])
            or any(self._misses(train, link) for link in self.precedence.links[train])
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
    has nothing left to wait for.
    """

    def __init__(self, timetable: Instance, *, same_stands: bool = False) -> None:
        self.plan = with_tracks(timetable)
        self.precedence = Precedence(self.plan)
        count = len(self.precedence.time)
        self._chains = Chains([0] * count, [0] * count, [ANY_TIME] * count)
        for train in range(len(timetable.journeys)):
            self._add_links(train)
            self._add_stands(train, same_stands)

    def run(
        self,
        late: Delays | None = None,
        slow: Delays | None = None,
        *,
        floors: Sequence[Sequence[int]] | None = None,
    ) -> KeptOrder:
        """The times of one day. Delays round up to the timetable's grid.

        Args:
            late: How long after its planned time a train can leave a call; 0 is its origin.
            slow: How much longer it takes over the section that it enters at a call.
            floors: For each train, a clock to take the place of the planned one as its earliest.

        Raises:
            NoTimetableError: The plan has conflicts, and its orders contradict each other.
        """
        origin, planned = self.precedence.origin, self.precedence.time
        chains, grid = self._chains.copy(), self.plan.network.resolution
        wished = planned if floors is None else [time for clock in floors for time in clock]
        chains.earliest[::2] = map(max, chains.earliest[::2], wished[::2])
        for (train, call), seconds in (late or {}).items():
            event = origin[train] + departure(call)
            leaves = planned[event] + round_up(seconds, grid)
            chains.earliest[event] = max(chains.earliest[event], leaves)
        for (train, call), seconds in (slow or {}).items():
            chains.lengthen(origin[train] + departure(call), round_up(seconds, grid))
        if now := self.plan.now:
            chains.hold_past(planned, now, round_up(now, grid))
        return KeptOrder(self.precedence, settle(self.precedence, chains))

    def _add_links(self, train: int) -> None:
        chains, origin = self._chains, self.precedence.origin[train]
        for link in self.precedence.links[train]:
            head = origin + link.head
            if is_step(link):
                chains.least[head - 1] = max(chains.least[head - 1], link.least)
                if link.most is not None:
                    chains.most[head - 1] = min(chains.most[head - 1], link.most)
            elif link.tail is None and not self.plan.journeys[train].fixed:
                chains.earliest[head] = max(chains.earliest[head], link.least)
        chains.least[self.precedence.origin[train + 1] - 1] = -ANY_TIME

    def _add_stands(self, train: int, same_stands: bool) -> None:
        """Settle where the train stands, which the links leave open. A fixed one runs to plan."""
        journey, times, chains = self.plan.journeys[train], self.plan.times[train], self._chains
        origin, least, most = self.precedence.origin[train], chains.least, chains.most
        is_rigid, booked = same_stands or journey.fixed, [call.booked for call in journey.calls]
        stands = list_stands(journey, times) if is_rigid else booked
        for k, slack in enumerate(list_slack(journey, times)):
            event, run = origin + departure(k), running_time(journey, k, *stands[k : k + 2])
            if journey.fixed:
                least[event] = run + slack
            else:  # a run that is planned to be slower stays so
                least[event] = max(least[event], run, run + slack * (not same_stands))
            most[event] = least[event]
        gates = list_gates(self.plan.network, journey)
        for k, call in enumerate(journey.calls[1:-1], 1):
            event = origin + arrival(k)
            if journey.fixed:
                least[event] = min(least[event], times.goes(k) - times.comes(k))
                most[event] = ANY_TIME
            elif not call.booked:
                least[event] = self.plan.network.resolution * stands[k]
            if gates[k] and not is_rigid and times.tracks[k] in (None, *call.stand_tracks):
                chains.gates[event] = (journey.brake, journey.accelerate, most[event])
            most[event] = max(least[event], most[event]) * stands[k]
