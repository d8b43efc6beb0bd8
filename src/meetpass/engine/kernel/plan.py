"""A time for each event of the chains that are placed, with no conflict among them."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.problem import NEVER, NO_GATE, Problem

MARK_MASK: int = (1 << 62) - 1
MARK_FACTOR: int = 0x1E3779B97F4A7C15


@cython.cclass
class Plan:
    memory: Memory
    problem: Problem
    time: Ints
    route: Ints  # the option taken at each event, as a bit
    start: Ints  # by chain: its first time, or NEVER while it is not placed
    end: Ints
    paid: Ints  # its cost
    scored: Ints  # its score, with no target
    mark: Ints  # a hash of its times and its route
    lag: int  # no event is further than this behind its earliest time

    def __init__(self, problem: Problem) -> None:
        self.memory, self.problem = Memory(), problem
        self.time, self.route = self.memory.filled(problem.events, 0), problem.plain_route
        if problem.options:
            self.route = self.memory.filled(problem.events, 1)
        self.start = self.memory.filled(problem.chains, NEVER)
        self.end = self.memory.filled(problem.chains, -NEVER)
        self.paid = self.memory.filled(problem.chains, 0)
        self.scored = self.memory.filled(problem.chains, 0)
        self.mark, self.lag = self.memory.filled(problem.chains, 0), 0

    @native
    def set_chain(self, chain: int, time: Ints, route: Ints) -> None:
        first, after = self.problem.first_event[chain], self.problem.first_event[chain + 1]
        start, end, mark, lag = NEVER, -NEVER, 1, self.lag
        for event in range(first, after):
            self.time[event] = at = time[event]
            start, end = min(start, at), max(end, at)
            lag = max(lag, at - self.problem.earliest[event])
            mark = (((mark ^ (mark >> 29)) + at) * MARK_FACTOR) & MARK_MASK
        for event in range(first, after if self.problem.options else 0):
            self.route[event] = route[event]
            mark = (((mark ^ (mark >> 29)) + route[event]) * MARK_FACTOR) & MARK_MASK
        self.start[chain], self.end[chain], self.mark[chain], self.lag = start, end, mark, lag
        self.paid[chain], self.scored[chain] = self.chain_cost(chain), self._score(chain, NEVER)

    @native
    def stands(self, event: int) -> bool:
        return self.time[event + 1] > self.time[event]

    def place_unhindered(self, chain: int) -> None:
        self.set_chain(chain, self.problem.earliest, self.route)

    def place_all(self, times: list[int]) -> None:
        """Take times that are known to have no conflict."""
        for event in range(self.problem.events):
            self.time[event] = times[event]
        for chain in range(self.problem.chains):
            self.set_chain(chain, self.time, self.route)

    def take(self, other: "Plan", chains: list[int]) -> None:
        chain: int
        for chain in chains:
            self.set_chain(chain, other.time, other.route)

    def remove(self, chains: list[int]) -> None:
        chain: int
        for chain in chains:
            self.start[chain], self.end[chain] = NEVER, -NEVER

    def take_all(self, other: "Plan") -> None:
        self.lag = other.lag
        with cython.nogil:
            copy_ints(other.time, self.time, self.problem.events)
            copy_ints(other.route, self.route, self.problem.events if self.problem.options else 0)
            copy_ints(other.start, self.start, self.problem.chains)
            copy_ints(other.end, self.end, self.problem.chains)
            copy_ints(other.paid, self.paid, self.problem.chains)
            copy_ints(other.scored, self.scored, self.problem.chains)
            copy_ints(other.mark, self.mark, self.problem.chains)

    def differences(self, other: "Plan") -> list[int]:
        """The chains whose times differ in another plan."""
        ours, theirs = self.mark, other.mark
        return [chain for chain in range(self.problem.chains) if ours[chain] != theirs[chain]]

    def cost(self) -> int:
        cost = self.problem.floor
        for chain in range(self.problem.chains):
            if self.start[chain] != NEVER:
                cost = self.problem.combine(cost, self.paid[chain])
        return cost

    @native
    def chain_cost(self, chain: int) -> int:
        cost = self.problem.floor
        for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
            event = self.problem.term_event[term]
            paid = self.problem.cost_on(term, self.time[event], self.route[event])
            cost = self.problem.combine(cost, paid)
        return cost

    def cost_of(self, chains: list[int]) -> int:
        cost = self.problem.floor
        chain: int
        for chain in chains:
            cost = self.problem.combine(cost, self.paid[chain])
        return cost

    def score_of(self, chains: list[int], target: int) -> int:
        is_known: bool = target == NEVER or not self.problem.is_max
        score: int = 0
        chain: int
        for chain in chains:
            score += self.scored[chain] if is_known else self._score(chain, target)
        return score

    @native
    def _score(self, chain: int, target: int) -> int:
        score = 0
        for term in range(self.problem.first_term[chain], self.problem.first_term[chain + 1]):
            event = self.problem.term_event[term]
            score += self.problem.score_on(term, self.time[event], self.route[event], target)
        return score

    def delayed_among(self, chains: list[int]) -> list[int]:
        """Those that end later than they would with nothing in their way."""
        first: Ints = self.problem.first_event
        chain: int
        delayed = []
        for chain in chains:
            if self.end[chain] > self.problem.earliest[first[chain + 1] - 1]:
                delayed.append(chain)
        return delayed

    def span(self, chain: int) -> tuple[int, int]:
        return self.start[chain], self.end[chain]

    def chains_between(self, start: int, end: int) -> list[int]:
        """The chains that are under way at some time from ``start`` to ``end``."""
        found, chains = self.problem.chain_lookup.found, []
        for position in range(self.problem.chain_lookup.find(0, start - self.lag, end)):
            if self.start[found[position]] <= end and self.end[found[position]] >= start:
                chains.append(found[position])
        return chains

    def stands_of(self, chain: int, longest: int) -> list[int]:
        """The gates at which a chain stands, for no longer than ``longest``."""
        return [
            event
            for event in range(self.problem.first_event[chain], self.problem.first_event[chain + 1])
            if self.problem.gate[event] != NO_GATE
            and 0 < self.time[event + 1] - self.time[event] <= longest
        ]

    def waits_of(self, chain: int) -> list[int]:
        """The times at which a chain moves on after it was held."""
        times = []
        for event in range(self.problem.first_event[chain], self.problem.first_event[chain + 1]):
            due = self.time[event - 1] + self.problem.least[event - 1]
            due = max(due + self.problem.brake[event], self.problem.earliest[event])
            if self.time[event] > due + self.problem.accelerate[max(event - 2, 0)]:
                times.append(self.time[event])
        return times

    def options(self) -> list[int]:
        return [self.route[event] for event in range(self.problem.events)]

    def times(self) -> list[int]:
        return [self.time[event] for event in range(self.problem.events)]


@native
def copy_ints(source: Ints, target: Ints, count: int) -> None:
    for index in range(count):
        target[index] = source[index]
