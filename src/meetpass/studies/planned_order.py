"""What becomes of a timetable when trains are late and nobody changes the plan.

Every train keeps its place in the order on each section, block and track, and leaves no station
before its planned time. So the times are the longest paths of a graph, and need no search.

- A train that must wait stands at the station if its planned track allows that, and otherwise
  further back. Only where neither can work does it lose the time on a section, as at a signal.
- A train that cannot clear a section before a closure waits for the end of it, and so does every
  train behind it in the order.
- ``not_after`` and ``fixed`` hold nobody back. ``KeptOrder.broken`` names who misses them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.times import round_up
from meetpass.studies.precedence import Precedence, retimed, with_tracks
from meetpass.studies.propagation import ANY_TIME, Chains, settle

Delays = Mapping[tuple[int, int], int]  # seconds, by a train's position and that of its call


@dataclass(frozen=True)
class KeptOrder:
    """``clocks[train]`` is its departure, its arrival and departure at each call, its arrival."""

    plan: Scenario
    clocks: list[list[int]]

    @property
    def arrivals(self) -> list[int]:
        return [clock[-1] for clock in self.clocks]

    @cached_property
    def times(self) -> list[tuple[Timing, ...]]:
        pairs = zip(self.plan.trains, self.clocks, strict=True)
        return [retimed(train.times, clock) for train, clock in pairs]

    @property
    def timetable(self) -> Scenario:
        """The plan at these times. To the checker, time lost on a section is a slower run."""
        return with_times(self.plan, self.times)

    @property
    def broken(self) -> list[int]:
        """The trains that arrive past their ``not_after``, or that are fixed and had to move."""
        return [
            train
            for train, journey in enumerate(self.plan.journeys)
            if (journey.fixed and self.times[train] != self.plan.trains[train].times)
            or (journey.not_after is not None and self.clocks[train][-1] > journey.not_after)
        ]


class PlannedOrder:
    """The orders and tracks of a timetable. Build it once, and ``run`` it for each day.

    With ``same_stands``, a train stands exactly where the plan has it stand. Without, it passes
    where it has nothing left to wait for.
    """

    def __init__(self, timetable: Scenario, *, same_stands: bool = False) -> None:
        self.plan = with_tracks(timetable)
        self.precedence = Precedence(self.plan)
        self._chains = Chains()
        for train in range(len(timetable.trains)):
            self._add_chain(train, same_stands)

    def run(
        self,
        late: Delays | None = None,
        slow: Delays | None = None,
        *,
        now: int = 0,
        floors: Sequence[Sequence[int]] | None = None,
    ) -> KeptOrder:
        """The times of one day. Delays round up to the timetable's grid.

        Args:
            late: How long after its planned time a train can leave a call; 0 is its origin.
            slow: How much longer it takes over the section that it enters at a call.
            now: What the plan has before this time stands, and nothing else comes before it.
            floors: For each train, a clock to take the place of the planned one as its earliest.

        Raises:
            NoTimetableError: The plan has conflicts, and its orders contradict each other.
        """
        origin, planned = self.precedence.origin, self.precedence.time
        chains, grid = self._chains.copy(), self.plan.line.resolution
        wished = planned if floors is None else [time for clock in floors for time in clock]
        chains.earliest[::2] = map(max, chains.earliest[::2], wished[::2])
        for (train, call), seconds in (late or {}).items():
            event = origin[train] + 2 * call
            leaves = planned[event] + round_up(seconds, grid)
            chains.earliest[event] = max(chains.earliest[event], leaves)
        for (train, call), seconds in (slow or {}).items():
            chains.lengthen(origin[train] + 2 * call, round_up(seconds, grid))
        if now:
            chains.hold_past(planned, now, round_up(now, grid))
        time = settle(self.precedence, chains)
        ends = zip(origin, self.precedence.last, strict=True)
        return KeptOrder(self.plan, [time[first : last + 1] for first, last in ends])

    def _add_chain(self, train: int, same_stands: bool) -> None:
        journey, times = self.plan.journeys[train], self.plan.trains[train].times
        chains, line = self._chains, self.plan.line
        stood = [c.booked or t.goes > t.comes for c, t in zip(journey.calls, times, strict=True)]
        rigid = same_stands or journey.fixed
        stands = stood if rigid else [call.booked for call in journey.calls]
        earliest = 0 if journey.fixed else journey.ready
        for k, run in enumerate(journey.runs, 1):
            call, timing = journey.calls[k], times[k]
            run += journey.accelerate * stands[k - 1] + journey.brake * stands[k]
            if not same_stands or journey.fixed:  # a run that is planned to be slower stays so
                spared = journey.accelerate * (stood[k - 1] - stands[k - 1])
                spared += journey.brake * (stood[k] - stands[k])
                planned = timing.comes - times[k - 1].goes - spared
                run = planned if journey.fixed else max(run, planned)
            chains.add_event(earliest, run, run)
            if timing.dep is None:
                chains.add_event(0, -ANY_TIME, ANY_TIME)
                break
            longest = ANY_TIME if journey.max_wait is None else call.dwell + journey.max_wait
            earliest = call.not_before
            if journey.fixed:
                stay, earliest = min(call.dwell, timing.goes - timing.comes), 0
                longest = ANY_TIME if stands[k] else 0
            else:
                stay = call.dwell if call.booked else line.resolution * stands[k]
            tracks = line.stations[call.station].tracks
            fits = any(tracks[number].name == timing.track for number in call.stand_tracks)
            if not stands[k] and not same_stands and fits and longest:
                gate = (journey.brake, journey.accelerate, longest)
                chains.gates[len(chains.earliest)] = gate
            chains.add_event(0, stay, max(stay, longest) * stands[k])
