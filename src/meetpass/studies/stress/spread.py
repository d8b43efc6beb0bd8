"""Which train passed how much delay to which, and where, on a day that kept the planned order."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from meetpass.rules.claims import call_of, departure
from meetpass.studies.planned_order import KeptOrder
from meetpass.studies.precedence import Precedence
from meetpass.studies.stress.delays import Delay

Encounter = tuple[int, int, int]  # two trains, the lesser position first, and a station


class Spread:
    """Built once for a timetable, and asked about each day."""

    def __init__(self, precedence: Precedence) -> None:
        self.plan, self.precedence = precedence.timetable, precedence
        self.before: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for earlier, arcs in enumerate(precedence.after):
            for later, gap in arcs:
                self.before[later].append((earlier, gap))
        for head, ties in precedence.ties.items():
            for tail, most in ties:
                self.before[tail].append((head, -most))

    def passed_on(self, day: KeptOrder, delays: Sequence[Delay]) -> Counter[Encounter]:
        """The seconds that trains were held beyond both the plan and their own lateness."""
        time, planned, origin = day.time, self.precedence.time, self.precedence.origin
        late = {origin[each.train]: each.seconds for each in delays if each.call is None}
        passed: Counter[Encounter] = Counter()
        for train, journey in enumerate(self.plan.journeys):
            for k, call in enumerate(journey.calls[:-1]):
                event = origin[train] + departure(k)
                free = planned[event] + late.get(event, 0)
                if k:
                    free = max(free, time[event - 1] + call.dwell)
                if time[event] > free and (cause := next(self._causes(time, train, event), None)):
                    passed[cause] += time[event] - free
        return passed

    def _causes(self, time: Sequence[int], train: int, leaves: int) -> Iterator[Encounter]:
        """What the train only just clears, from this departure to where it next stands."""
        journey, origin = self.plan.journeys[train], self.precedence.origin
        grid = self.plan.network.resolution
        for event in range(leaves, origin[train + 1]):
            if event % 2 == 0 and event > leaves and time[event] > time[event - 1]:
                return
            station = journey.calls[call_of(event - origin[train])].station
            for earlier, gap in self._arcs_to(time, event):
                if 0 <= time[event] - time[earlier] - gap < grid:
                    first, second = sorted((train, self.precedence.owner[earlier]))
                    yield first, second, station

    def _arcs_to(self, time: Sequence[int], event: int) -> Iterator[tuple[int, int]]:
        """Those of the order, and then whatever it may have been parted from in a loose queue."""
        yield from self.before.get(event, ())
        for queue, hold in self.precedence.loose_at.get(event, ()):
            during = hold.claim.resource.during
            applies = not during or any(closes < time[event] < opens for closes, opens in during)
            for other in self.precedence.loose[queue] if applies else ():
                if event == hold.claim.enter and self.precedence.are_rivals(other, hold):
                    yield other.claim.leave, other.claim.gap
