"""Finds all the conflicts among some stretches, at the times of a plan."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.occupancy import Occupancy
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.pools import Pools
from meetpass.engine.kernel.problem import NEVER, NO_GATE, PASS, STAND, Problem


@cython.cclass
class Survey:
    """Call ``begin``, ``add`` the events, and ``close``. Then go through the conflicts.

    Uses that cannot move always count. Any other counts if both its ends were added.
    """

    memory: Memory
    problem: Problem
    network: Network
    occupancy: Occupancy
    pools: Pools

    serial: int
    added_in: Ints  # by event
    wanted_in: Ints  # by resource
    last_fact: Ints  # by resource: 1 more than a use of it that cannot move, or 0
    fact_before: Ints  # by use: the same, for the next such use

    position: int
    neighbours: int  # of the use at that position, which are still to be looked at
    size: int
    members: Ints  # the uses of the conflict found

    def __init__(self, problem: Problem, facts: Plan) -> None:
        memory = self.memory = Memory()
        self.problem, self.serial = problem, 0
        self.network, self.occupancy = Network(problem), Occupancy(problem)
        self.pools = Pools(problem, self.network, self.occupancy)
        self.members = self.pools.crowd
        self.added_in, self.wanted_in = (
            memory.zeros(problem.events),
            memory.zeros(problem.resources),
        )
        self.last_fact, self.fact_before = (
            memory.zeros(problem.resources),
            memory.zeros(problem.uses),
        )
        for chain in range(problem.chains):
            if facts.start[chain] != NEVER:
                self._add_fact(facts, chain)

    @native
    def begin(self) -> None:
        self.serial += 1
        self.occupancy.count = 0

    @native
    def add(self, plan: Plan, event: int) -> None:
        self._load(plan, event)
        self.added_in[event] = self.serial
        for position in range(self.problem.first_touch[event], self.problem.first_touch[event + 1]):
            use = self.problem.touching[position]
            other = self.problem.enter[use] + self.problem.leave[use] - event
            if self.added_in[other] == self.serial and self.network.is_present(use):
                self.occupancy.add(use)

    @native
    def close(self) -> None:
        for position in range(self.occupancy.count):
            resource = self.problem.resource[self.occupancy.uses[position]]
            if self.wanted_in[resource] != self.serial:
                self.wanted_in[resource] = self.serial
                fact = self.last_fact[resource]
                while fact:
                    self.occupancy.add(fact - 1)
                    fact = self.fact_before[fact - 1]
        self.occupancy.arrange(self.network.time)
        self.network.work += 16 * self.occupancy.count
        self.position, self.neighbours = -1, 0

    @native
    def next_conflict(self) -> bool:
        """Put the next conflict in ``members``: a pair on a lane, or a crowd in a pool."""
        while not self._next_pair():
            self.position += 1
            if self.position >= self.occupancy.count:
                return False
            use = self.occupancy.uses[self.position]
            if not self.problem.capacity[self.problem.resource[use]]:
                self.neighbours = self.occupancy.neighbours(use, self.network)
                self.network.work += self.neighbours
            elif self.pools.find_crowd(use):
                self.size = self.pools.size
                return True
        return True

    @native
    def _next_pair(self) -> bool:
        while self.neighbours:
            self.neighbours -= 1
            use, other = self.occupancy.uses[self.position], self.occupancy.near[self.neighbours]
            if use < other and self.problem.collide(self.network.time, use, other):
                self.members[0], self.members[1], self.size = use, other, 2
                return True
        return False

    @native
    def _add_fact(self, facts: Plan, chain: int) -> None:
        for event in range(self.problem.first_event[chain], self.problem.first_event[chain + 1]):
            self._load(facts, event)
        for use in range(self.problem.first_use[chain], self.problem.first_use[chain + 1]):
            resource = self.problem.resource[use]
            self.fact_before[use], self.last_fact[resource] = self.last_fact[resource], use + 1

    @native
    def _load(self, plan: Plan, event: int) -> None:
        self.network.time[event], self.network.route[event] = plan.time[event], plan.route[event]
        if self.problem.gate[event] != NO_GATE:
            self.network.gate[event] = STAND if plan.stands(event) else PASS
