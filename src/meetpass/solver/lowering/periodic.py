"""A clock-face pattern as a blueprint, in which each chain is several copies tied a period apart.

The rules then hold between copies that are fewer periods apart than there are copies. That is a
relaxation: its bounds hold, and so does a proof that it has no timetable.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from meetpass.engine.blueprint import NEVER, Blueprint, Link, Term, Tie, Use
from meetpass.model.closures import list_station_closures
from meetpass.model.instance import Instance, Times
from meetpass.solver.lowering.instance import LoweredInstance

Allowances = Mapping[int, int]


class LoweredPattern:
    """``allowances`` has the most delay for each train whose departure is free.

    The engine can only price being late, so such a train costs nothing here. With no number of
    ``copies``, there are enough for any times of trains that are ready at 00:00.
    """

    def __init__(self, pattern: Instance, copies: int | None, allowances: Allowances) -> None:
        assert pattern.period is not None
        self.period = pattern.period
        self._one = one = LoweredInstance(pattern)
        self._single = single = one.blueprint
        self._limit_waits()
        self._excuse_fixed_stays()
        longest = max(single.latest[: one.trains_end])
        self.copies = copies or (longest + pattern.network.widest_margin) // self.period + 2
        self._gates = {gate.event: gate for gate in single.gates}
        self._starts = {*one.events.origin, *single.first_event}
        self._free = {
            self._one.events.last(train): (train, most) for train, most in allowances.items()
        }
        self.blueprint = Blueprint(
            grid=single.grid,
            pace=single.pace,
            rate=single.rate,
            emphasis=single.emphasis,
            floor=single.floor,
            exact=single.exact,
            resources=single.resources,
        )
        # For each event and use of the single pattern: its first copy, and for an event its shift.
        self._events, self._uses = [(0, 0)], list[int]()
        for chain in range(len(single.first_event) - 1):
            self._add_chain(chain)
        for link in single.links:
            (tail, tail_shift), (head, head_shift) = (
                self._events[link.tail],
                self._events[link.head],
            )
            self.blueprint.links.append(Link(tail, head, link.length + head_shift - tail_shift))

    def lift(self, times: Sequence[int], tracks: Sequence[int]) -> list[Times]:
        """Each train's ``times``. Their tracks suit the first period, and perhaps no other."""
        own_times = [times[event] - shift for event, shift in self._events]
        return self._one.lift(own_times, [tracks[use] for use in self._uses])

    def lower(self, times: Sequence[Times]) -> list[int] | None:
        """The time of each event in a timetable, unless it breaks a bound or an allowance."""
        own = self._one.events.times_of([each.clock for each in times])
        bounds = zip(self._single.earliest, own, self._single.latest, strict=True)
        if not all(earliest <= time <= latest for earliest, time, latest in bounds):
            return None
        lowered = [0] * len(self.blueprint.earliest)
        for time, (event, shift) in zip(own, self._events, strict=True):
            lowered[event] = time + shift
        for tail, head, length in self.blueprint.ties:
            lowered[head] = lowered[tail] + length
        steps = zip(pairwise(lowered), self.blueprint.least, self.blueprint.most, strict=False)
        return lowered if all(least <= b - a <= most for (a, b), least, most in steps) else None

    def value(self, cost: int) -> Fraction:
        """A bound on the engine's cost, as one on the value of the trains that it prices."""
        pricing = self._one.pricing
        return pricing.value(cost if pricing.is_largest else math.ceil(Fraction(cost, self.copies)))

    def copies_for(self, timetable: Instance) -> int:
        """With so many copies, the blueprint would have every rule that these times can break."""
        times = [
            time + self._events[origin][1]
            for own, origin in zip(timetable.times, self._one.events.origin, strict=True)
            for time in own.clock
        ]
        closed = any(section.closed for section in timetable.network.sections)
        closed = closed or bool(list_station_closures(timetable.network))
        start = self.period if closed else min(times)
        reach = (max(times) + timetable.network.widest_margin - start) // self.period
        return reach + 1 + closed  # a closure may last into the next period

    def _limit_waits(self) -> None:
        """A wait that could be a whole period shorter is no use: the other copies see no change."""
        single, slack = self._single, self.period - self._single.grid
        trains = sorted(
            zip(self._one.events.origin, range(len(self._one.events.origin)), strict=True)
        )
        released = list(single.earliest)  # no later event of the chain holds an event beyond this
        for event in reversed(range(1, len(released) - 1)):
            if (least := single.least[event]) != -NEVER:
                released[event] = max(released[event], released[event + 1] - least)
        linked = {single.chain_of(event) for link in single.links for event in link[:2]}
        loosest = self._latest_when_linked(linked)
        for origin, train in trains:
            journey, arrival = self._one.journeys[train], self._one.events.last(train)
            if journey.fixed:
                continue
            free = loosest if single.chain_of(origin) in linked else released[origin]
            if journey.after is not None:
                free = max(free, single.latest[origin - 1] + journey.turn)
            latest = free + -free % single.grid + slack
            for event in range(origin, arrival + 1):
                single.latest[event] = min(latest, self._one.events.limits.get(event, latest))
                # A longer stand would still hold its track when the train's next copy came.
                is_stand = (event - origin) % 2
                latest += min(single.most[event], slack) if is_stand else single.most[event]

    def _latest_when_linked(self, chains: set[int]) -> int:
        """Linked chains hold each other up by no more than their steps, and a period for each."""
        single = self._single
        events = [e for chain in chains for e in range(*single.first_event[chain : chain + 2])]
        steps = (max(0, single.least[event]) + self.period for event in events)
        stands = (gate.brake + gate.accelerate for gate in single.gates)
        lengths = (max(0, link.length) for link in single.links)
        return max([0, *(single.earliest[e] for e in events)]) + sum((*steps, *stands, *lengths))

    def _excuse_fixed_stays(self) -> None:
        """Fixed trains on one track may clash across the end of the period. They are facts."""
        uses = self._single.uses
        for yard in self._one.yards.values():
            for stay in yard.stays:
                if stay.fact and len(stay.tracks) == 1:
                    start, end = stay.fact
                    uses[stay.use] = uses[stay.use]._replace(fact_from=start, fact_to=end)

    def _add_chain(self, chain: int) -> None:
        single, blueprint = self._single, self.blueprint
        events = range(*single.first_event[chain : chain + 2])
        uses = single.uses[slice(*single.first_use[chain : chain + 2])]
        terms = single.terms[slice(*single.first_term[chain : chain + 2])]
        gates = [self._gates[event] for event in events if event in self._gates]
        # Every chain starts in the same period, whatever hour its file gives.
        start = min(single.earliest[origin] for origin in self._starts.intersection(events))
        first_shift = (1 - start // self.period) * self.period
        first = len(blueprint.earliest) - events.start
        self._events += [(event + first, first_shift) for event in events]
        self._uses += range(len(blueprint.uses), len(blueprint.uses) + len(uses))
        for copy in range(self.copies):
            by, shift = len(blueprint.earliest) - events.start, first_shift + copy * self.period
            for event in events:
                step = (single.least[event - 1], single.most[event - 1])
                latest = single.latest[event]
                blueprint.add_event(single.earliest[event] + shift, latest + shift, *step)
                if copy:
                    blueprint.ties.append(Tie(event + first, event + by, copy * self.period))
            blueprint.gates += [gate._replace(event=gate.event + by) for gate in gates]
            for n in range(len(uses) if single.doors else 0):
                if doors := single.doors.get(single.first_use[chain] + n):
                    blueprint.doors[len(blueprint.uses) + n] = doors
            blueprint.uses += [_copy_use(use, by, shift, copy) for use in uses]
            blueprint.terms += [self._copy_term(term, by, shift) for term in terms]
            for event in () if copy else events:
                if event in self._free:
                    self._add_allowance(*self._free[event], by)
        blueprint.end_chain()

    def _copy_term(self, term: Term, by: int, shift: int) -> Term:
        if term.event in self._free or term.threshold == NEVER:
            return Term(term.event + by)
        return term._replace(event=term.event + by, threshold=term.threshold + shift)

    def _add_allowance(self, train: int, most: int, by: int) -> None:
        """Two events in order: one at the arrival, and one so long after the departure."""
        if most == NEVER:
            return
        blueprint, journey = self.blueprint, self._one.journeys[train]
        ends = (self._one.events.last(train) + by, self._one.events.origin[train] + by)
        lengths = (0, journey.unhindered - journey.ready + most)
        for end, length, least in zip(ends, lengths, (-NEVER, 0), strict=True):
            earliest, latest = blueprint.earliest[end] + length, blueprint.latest[end] + length
            blueprint.ties.append(Tie(end, blueprint.add_event(earliest, latest, least), length))


def _copy_use(use: Use, by: int, shift: int, copy: int) -> Use:
    if 0 < use.fact_to < NEVER:
        use = use._replace(fact_from=use.fact_from + shift, fact_to=use.fact_to + shift)
    return use._replace(enter=use.enter + by, leave=use.leave + by, copy=copy)
