"""A pattern that is cut open at one time of its period, as a blueprint for the engine."""

from collections.abc import Collection, Sequence
from copy import copy
from itertools import pairwise

from meetpass.engine.blueprint import NEVER, Blueprint, Resource, Term, Use
from meetpass.solver.lowering.periodic import LoweredPattern


class Cut:
    """Each chain is moved by whole periods, so that its ``anchor`` is in the period after the cut.

    The ``blueprint`` lacks only the rules across the cut, so its bounds hold for the pattern.
    Free chains cost nothing in it: call ``ignore_free`` or ``pin``. For the copies that ``pin``
    adds, the day begins so many ``spare`` periods late.
    """

    def __init__(
        self, lowered: LoweredPattern, cut: int, anchors: Sequence[int], spare: int = 0
    ) -> None:
        one, period = lowered.blueprint, lowered.period
        self._lowered, self._chains = lowered, [range(*each) for each in pairwise(one.first_event)]
        laps = [(anchor - cut) // period for anchor in anchors]
        last = max(laps) + spare
        self._start = cut + last * period
        self._shift = shift = [0] + [
            (last - lap) * period
            for lap, each in zip(laps, self._chains, strict=True)
            for _ in each
        ]
        self.blueprint = day = Blueprint(**{key: copy(value) for key, value in vars(one).items()})
        furthest = max(shift)
        for event, by in enumerate(shift):
            is_set = event in lowered.events.limits or one.earliest[event] == one.latest[event]
            day.earliest[event] += by
            day.latest[event] += by if is_set else furthest
        day.uses = [_later(use, shift[use.enter]) for use in one.uses]
        day.terms = [
            Term(term.event)
            if term.threshold == NEVER or one.chain_of(term.event) in lowered.free_chains
            else term._replace(threshold=term.threshold + shift[term.event])
            for term in one.terms
        ]
        day.links = [x._replace(length=x.length + shift[x.head] - shift[x.tail]) for x in one.links]

    def lower(self, times: Sequence[int]) -> list[int]:
        """The pattern's times as the day's."""
        own = [time + by for time, by in zip(times, self._shift, strict=True)]
        return own + self.blueprint.earliest[len(own) :]

    def lift(self, times: Sequence[int]) -> list[int]:
        return [time - by for time, by in zip(times, self._shift, strict=False)]

    def ignore_free(self) -> None:
        """Put the free chains in nobody's way."""
        day = self.blueprint
        nowhere = day.add_resource(Resource())
        for chain in self._lowered.free_chains:
            for n in range(*day.first_use[chain : chain + 2]):
                day.uses[n] = Use(nowhere, day.uses[n].enter, day.uses[n].leave, 0)

    def pin(self, timetable: Sequence[int]) -> None:
        """Hold the free chains, and those across the cut, and keep the others between the cuts.

        The day's timetables then keep the rules across the cut too, but its bounds do not hold.
        """
        day, times, period = self.blueprint, self.lower(timetable), self._lowered.period
        end = self._start + period - self._lowered.instance.network.widest_margin
        held = {n for n, events in enumerate(self._chains) if times[events[-1]] > end}
        held |= self._lowered.free_chains
        day.gates = [gate for gate in day.gates if day.chain_of(gate.event) not in held]
        first, last = self._start + -self._start % day.grid, end - end % day.grid
        for chain, events in enumerate(self._chains):
            for event in events:
                if chain in held:
                    day.earliest[event] = day.latest[event] = times[event]
                elif day.earliest[event] != day.latest[event]:
                    day.earliest[event] = max(day.earliest[event], first)
                    limit = day.latest[event] if event in self._lowered.events.limits else last
                    day.latest[event] = min(limit, last)
        self._settle_tracks(held)
        for chain in sorted(held):
            for before in range(period, times[self._chains[chain][-1]] - end + period, period):
                self._add_copy(chain, -before)

    def _settle_tracks(self, chains: Collection[int]) -> None:
        day = self.blueprint
        for n in (n for chain in chains for n in range(*day.first_use[chain : chain + 2])):
            use = day.uses[n]
            mask = use.stand_mask if day.earliest[use.leave] > day.earliest[use.enter] else use.mask
            day.uses[n] = use._replace(mask=mask, stand_mask=mask)

    def _add_copy(self, chain: int, shift: int) -> None:
        day, events = self.blueprint, self._chains[chain]
        by, times = len(day.earliest) - events.start, [day.earliest[e] + shift for e in events]
        day.add_events(times, times)
        for n in range(*day.first_use[chain : chain + 2]):
            if n in day.doors:
                day.doors[len(day.uses)] = day.doors[n]
            use = _later(day.uses[n], shift)
            day.uses.append(use._replace(enter=use.enter + by, leave=use.leave + by))
        day.end_chain()


def _later(use: Use, by: int) -> Use:
    if not 0 < use.fact_to < NEVER:
        return use
    return use._replace(fact_from=use.fact_from + by, fact_to=use.fact_to + by)
