"""Which train passed how much delay to which, and where, on a day that kept the planned order."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from meetpass.studies.planned_order import KeptOrder, PlannedOrder
from meetpass.studies.stress.delays import Delay

Encounter = tuple[int, int, int]  # two trains, the lesser position first, and a station


class Spread:
    """Built once for a timetable, and asked about each day."""

    def __init__(self, order: PlannedOrder) -> None:
        self.plan, self.precedence = order.plan, order.precedence
        self.owner = [n for n, j in enumerate(self.plan.journeys) for _ in range(2 * len(j.runs))]
        self.before: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for earlier, arcs in enumerate(self.precedence.after):
            for later, gap in arcs:
                self.before[later].append((earlier, gap))

    def passed_on(self, day: KeptOrder, delays: Sequence[Delay]) -> Counter[Encounter]:
        """The seconds that trains were held beyond both the plan and their own lateness."""
        time = [each for clock in day.clocks for each in clock]
        planned, origin = self.precedence.time, self.precedence.origin
        late = {origin[each.train]: each.seconds for each in delays if each.call is None}
        passed: Counter[Encounter] = Counter()
        for train, journey in enumerate(self.plan.journeys):
            for k, call in enumerate(journey.calls[:-1]):
                event = origin[train] + 2 * k
                free = planned[event] + late.get(event, 0)
                if k:
                    free = max(free, time[event - 1] + call.dwell)
                if time[event] > free and (cause := next(self._causes(time, train, event), None)):
                    passed[cause] += time[event] - free
        return passed

    def _causes(self, time: Sequence[int], train: int, leaves: int) -> Iterator[Encounter]:
        """What the train only just clears, from this departure to where it next stands."""
        journey, origin = self.plan.journeys[train], self.precedence.origin[train]
        grid = self.plan.line.resolution
        for event in range(leaves, self.precedence.last[train] + 1):
            arrives = event % 2 == 1
            if not arrives and event > leaves and time[event] > time[event - 1]:
                return
            station = journey.calls[(event - origin + 1) // 2].station
            arcs = [*self.before[event], *(self._crossings(train, station) if arrives else ())]
            for earlier, gap in arcs:
                if 0 <= time[event] - time[earlier] - gap < grid:
                    first, second = sorted((train, self.owner[earlier]))
                    yield first, second, station

    def _crossings(self, train: int, station: int) -> Iterator[tuple[int, int]]:
        directions = self.precedence.directions
        for arrival in self.precedence.arrivals[station]:
            if directions[arrival.train] != directions[train]:
                yield arrival.enter, self.plan.line.stations[station].crossing
