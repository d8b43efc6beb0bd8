"""A clock-face pattern as a problem for the periodic search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.engine.blueprint import NEVER, Link
from meetpass.model.instance import Instance
from meetpass.periodic.problem import Kind, Problem, Term
from meetpass.solver.lowering.instance import LoweredInstance

KINDS = {"makespan": Kind.LARGEST, "max-lateness": Kind.LARGEST, "late-trains": Kind.FINES}


class LoweredPattern(LoweredInstance):
    """The ``problem`` has the events, uses and costs of the ``blueprint``, for one period."""

    def __init__(self, pattern: Instance, is_exact: bool = True) -> None:
        super().__init__(pattern)
        assert pattern.period is not None
        self.period, self.kind = pattern.period, KINDS.get(pattern.objective, Kind.SUM)
        self._excuse_fixed_stays()
        blueprint = self.blueprint
        blueprint.exact &= is_exact
        self._linked = {blueprint.chain_of(event) for link in blueprint.links for event in link[:2]}
        self._movers = [n for n, journey in enumerate(self.journeys) if not journey.fixed]
        free = (self.events.origin[train] for train in self._movers if self.is_free(train))
        self.free_chains = set(map(blueprint.chain_of, free))
        earliest, latest, most = self._limit_waits()
        self.problem = Problem(
            blueprint=replace(blueprint, earliest=earliest, latest=latest, most=most),
            period=self.period,
            kind=self.kind,
            terms=[term for train in self._movers for term in self._terms(train) if term.weight],
            symmetry=list(self._break_symmetry()),
            floor=self.pricing.floor or 0,
        )

    def is_free(self, train: int) -> bool:
        """The last arrival counts from 00:00 for every train, so under ``makespan`` none is."""
        return self.journeys[train].free and self.instance.objective != "makespan"

    def _terms(self, train: int) -> Iterator[Term]:
        journey, grid = self.journeys[train], self.blueprint.grid
        term = self.pricing.term(journey, self.events.last(train))
        since, start = (self.events.origin[train], journey.ready) if self.is_free(train) else (0, 0)
        due = term.threshold - start
        if self.kind is Kind.LARGEST:
            yield Term(since, term.event, due, 1)
        elif self.kind is Kind.FINES:
            yield Term(since, term.event, due - 1, term.increment)
        else:  # a time that is off the grid costs as a blend of the two beside it
            over = due % grid
            for time, share in ((due - over, grid - over), (due - over + grid, over)):
                is_kinked = journey.unhindered - start < time
                yield Term(since, term.event, time, term.coeff * share, is_kinked)

    def _limit_waits(self) -> tuple[list[int], list[int], list[int]]:
        """A wait that could be a whole period shorter is no use: the other copies see no change."""
        blueprint, grid = self.blueprint, self.blueprint.grid
        earliest, latest = list(blueprint.earliest), list(blueprint.latest)
        least, most, slack = blueprint.least, list(blueprint.most), self.period - grid
        loosest = self._latest_when_linked()
        for chain, ends in enumerate(pairwise(blueprint.first_event)):
            events = range(*ends)
            for event in events[1:]:
                earliest[event] = max(earliest[event], earliest[event - 1] + least[event - 1])
            released = {event: earliest[event] for event in events}  # by the events after it too
            for event in reversed(events[:-1]):
                released[event] = max(released[event], released[event + 1] - least[event])
            for event in events:
                if blueprint.earliest[event] == blueprint.latest[event]:
                    continue
                free, reach = loosest if chain in self._linked else released[event], NEVER
                if event != events.start:
                    # A stand that is cut to nothing would change the runs beside it.
                    step = max(least[event - 1], grid)
                    if event % 2 == events.start % 2 and free <= earliest[event - 1] + step:
                        most[event - 1] = min(most[event - 1], step + slack)
                    free = max(free, latest[event - 1] + step)
                    reach = latest[event - 1] + most[event - 1]
                limit = self.events.limits.get(event, NEVER)
                is_run = (event - events.start) % 2
                latest[event] = min(limit, reach, NEVER if is_run else free + -free % grid + slack)
            for event in reversed(events[:-1]):
                latest[event] = min(latest[event], latest[event + 1] - least[event])
        return earliest, latest, most

    def _latest_when_linked(self) -> int:
        """Linked chains hold each other up by no more than their steps, and a period for each."""
        blueprint = self.blueprint
        events = [e for chain in self._linked for e in range(*blueprint.first_event[chain:][:2])]
        steps = (max(0, blueprint.least[event]) + self.period for event in events)
        stands = (gate.brake + gate.accelerate for gate in blueprint.gates)
        lengths = (max(0, link.length) for link in blueprint.links)
        start = max([0, *(blueprint.earliest[event] for event in events)])
        return start + sum((*steps, *stands, *lengths))

    def _excuse_fixed_stays(self) -> None:
        """Fixed trains on one track may clash across the end of the period. They are facts."""
        uses = self.blueprint.uses
        for yard in self.yards.values():
            for stay in yard.stays:
                if stay.fact and len(stay.tracks) == 1:
                    start, end = stay.fact
                    uses[stay.use] = uses[stay.use]._replace(fact_from=start, fact_to=end)

    def _break_symmetry(self) -> Iterator[Link]:
        """Trains that differ only in when they are ready may as well leave in that order.

        And where nothing has a time of its own, the first may as well leave when it is ready.
        """
        origin, period, journeys = self.events.origin, self.period, self.journeys
        loose = {train for train in self._movers if self._is_loose(train)}
        twins: dict[object, list[int]] = defaultdict(list)
        for train in sorted(loose, key=lambda train: (journeys[train].ready % period, train)):
            each = journeys[train]
            is_summed = self.instance.objective == "delay" or self.is_free(train)
            is_alone = each.after is None and each.successor is None
            runs = (each.calls, each.legs, each.runs, each.accelerate, each.brake, each.max_wait)
            key = (*runs, each.length, each.weight, each.free)
            twins[key if is_summed and is_alone else train].append(train)
        for trains in twins.values():
            laps = {train: journeys[train].ready // period * period for train in trains}
            for one, other in pairwise(trains):
                yield Link(origin[one], origin[other], laps[other] - laps[one])
            first, last = trains[0], trains[-1]
            yield Link(origin[last], origin[first], laps[first] - laps[last] - period)
        is_timeless = len(loose) == len(journeys) and all(map(self.is_free, loose))
        if is_timeless and self.trains_end == len(self.blueprint.earliest):
            for trains in sorted(twins.values(), key=len):
                if self._can_start_on_time(trains):
                    yield Link(origin[trains[0]], 0, -self.blueprint.earliest[origin[trains[0]]])
                    break

    def _is_loose(self, train: int) -> bool:
        """Whether only its ``ready`` ties a train to the clock, or to another vehicle."""
        journey, origin = self.journeys[train], self.events.origin[train]
        events = range(origin, self.events.last(train) + 1)
        return (
            self.blueprint.chain_of(origin) not in self._linked
            and self.blueprint.earliest[origin] == journey.ready
            and not any(self.blueprint.earliest[event] for event in events[1:])
            and not any(event in self.events.limits for event in events)
        )

    def _can_start_on_time(self, twins: Sequence[int]) -> bool:
        """Whether none waits for a ``ready``, of a twin or a later train, if the first does."""
        journey = self.journeys[twins[0]]
        phases = {self.journeys[train].ready % self.period for train in twins}
        can = journey.after is None and len(phases) == 1
        while can and journey.successor is not None:
            arrives, journey = journey.unhindered, self.journeys[journey.successor]
            can = journey.ready <= arrives + journey.turn
        return can
