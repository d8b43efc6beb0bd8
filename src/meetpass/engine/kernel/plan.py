"""A time for each event of the chains that are placed, with no conflict among them."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.problem import NEVER, NO_GATE, Problem


@cython.cclass
class Plan:
    memory: Memory
    problem: Problem
    time: Ints
    route: Ints  # the option taken at each event, as a bit
    start: Ints  # by chain: its first time, or NEVER while it is not placed
    end: Ints

    def __init__(self, problem: Problem) -> None:
        self.memory, self.problem = Memory(), problem
        self.time = self.memory.zeros(problem.events)
        self.route = self.memory.filled(problem.events, 1)
        self.start = self.memory.filled(problem.chains, NEVER)
        self.end = self.memory.filled(problem.chains, -NEVER)

    @native
    def set_chain(self, chain: int, time: Ints, route: Ints) -> None:
        start, end = NEVER, -NEVER
        for event in range(self.problem.first_event[chain], self.problem.first_event[chain + 1]):
            self.time[event], self.route[event] = time[event], route[event]
            start, end = min(start, time[event]), max(end, time[event])
        self.start[chain], self.end[chain] = start, end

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
        for event in range(self.problem.events):
            self.time[event], self.route[event] = other.time[event], other.route[event]
        for chain in range(self.problem.chains):
            self.start[chain], self.end[chain] = other.start[chain], other.end[chain]

    def differences(self, other: "Plan") -> list[int]:
        """The chains whose times differ in another plan."""
        chains = []
        first: Ints = self.problem.first_event
        for chain in range(self.problem.chains):
            for event in range(first[chain], first[chain + 1]):
                if self.time[event] != other.time[event] or self.route[event] != other.route[event]:
                    chains.append(chain)
                    break
        return chains

    def cost(self) -> int:
        cost = self.problem.floor
        for chain in range(self.problem.chains):
            if self.start[chain] != NEVER:
                cost = self.problem.combine(cost, self.chain_cost(chain))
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
        for chain in chains:
            cost = self.problem.combine(cost, self.chain_cost(chain))
        return cost

    def score_of(self, chains: list[int], target: int) -> int:
        score: int = 0
        chain: int
        for chain in chains:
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
        return [
            chain
            for chain in range(self.problem.chains)
            if self.start[chain] <= end and self.end[chain] >= start
        ]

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
