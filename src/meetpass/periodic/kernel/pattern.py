"""A ``Problem`` in arrays, and the rule between two uses of a resource."""

from typing import Any

import cython

from meetpass.compiled.native import Ints, Memory, native

NEVER: int = 1 << 60
# How the terms make the cost.
SUM: int = 0
LARGEST: int = 1
FINES: int = 2
# What a chain does in a search.
ABSENT: int = 0
FROZEN: int = 1
MOVING: int = 2
# Whether standing at a gate changes anything.
IDLE_GATE: int = 1
GATE: int = 2


@cython.cclass
class Pattern:
    """It never changes, so threads share it. A *shift* is a whole number of periods, in seconds."""

    memory: Memory
    period: int
    grid: int
    kind: int
    events: int
    chains: int
    uses: int
    resources: int
    terms: int
    links: int
    rules: int  # how many of the links are rules: the others only break symmetry

    first_event: Ints
    first_use: Ints
    first_user: Ints
    users: Ints

    # By event
    chain: Ints
    earliest: Ints
    latest: Ints
    least: Ints
    most: Ints
    gate: Ints
    brake: Ints
    accelerate: Ints

    # By use
    resource: Ints
    enter: Ints
    leave: Ints
    gap: Ints
    side: Ints
    fact_from: Ints
    fact_to: Ints
    mask: Ints
    stand_mask: Ints
    door_in: Ints
    door_out: Ints
    other_gap: Ints

    # By resource
    capacity: Ints
    exclusive: Ints
    headway: Ints
    spacing: Ints

    # By term
    since: Ints
    until: Ints
    threshold: Ints
    weight: Ints
    kinked: Ints

    # By link
    link_tail: Ints
    link_head: Ints
    link_length: Ints

    def __init__(self, problem: Any) -> None:
        memory = self.memory = Memory()
        blueprint = problem.blueprint
        self.period, self.grid, self.kind = problem.period, blueprint.grid, problem.kind
        self.events, self.chains = len(blueprint.earliest), len(blueprint.first_event) - 1
        self.first_event = memory.copy_of(blueprint.first_event)
        self.first_use = memory.copy_of(blueprint.first_use)
        self._read_events(blueprint)
        self._read_uses(blueprint.uses, blueprint.doors)
        self._read_resources(blueprint.resources)
        terms, links = problem.terms, [*blueprint.links, *problem.symmetry]
        self.terms, self.links, self.rules = len(terms), len(links), len(blueprint.links)
        self.since, self.until = self._column(terms, 0), self._column(terms, 1)
        self.threshold, self.weight = self._column(terms, 2), self._column(terms, 3)
        self.kinked = self._column(terms, 4)
        self.link_tail, self.link_head = self._column(links, 0), self._column(links, 1)
        self.link_length = self._column(links, 2)

    @cython.cfunc
    def _column(self, rows: list[Any], position: int) -> Ints:
        column: Ints = self.memory.zeros(len(rows))
        for index in range(len(rows)):
            column[index] = cython.cast(tuple, rows[index])[position]
        return column

    def _read_events(self, blueprint: Any) -> None:
        memory = self.memory
        self.earliest = memory.copy_of(blueprint.earliest)
        self.latest = memory.copy_of(blueprint.latest)
        self.least, self.most = memory.copy_of(blueprint.least), memory.copy_of(blueprint.most)
        self.gate, self.chain = memory.zeros(self.events + 1), memory.zeros(self.events)
        self.brake, self.accelerate = memory.zeros(self.events + 1), memory.zeros(self.events)
        for at, brake, accelerate, matters in blueprint.gates:
            self.gate[at] = GATE if matters else IDLE_GATE
            self.brake[at], self.accelerate[at] = brake, accelerate
        self.chain[0] = self.chains
        for chain in range(self.chains):
            for event in range(self.first_event[chain], self.first_event[chain + 1]):
                self.chain[event] = chain

    def _read_uses(self, uses: list[Any], doors: dict[int, Any]) -> None:
        self.uses, self.resource = len(uses), self._column(uses, 0)
        self.enter, self.leave = self._column(uses, 1), self._column(uses, 2)
        self.gap, self.side = self._column(uses, 3), self._column(uses, 4)
        self.fact_from, self.fact_to = self._column(uses, 5), self._column(uses, 6)
        self.mask, self.stand_mask = self._column(uses, 7), self._column(uses, 8)
        self.door_in, self.door_out = self.memory.zeros(self.uses), self.memory.zeros(self.uses)
        self.other_gap = self._column(uses, 3)
        for each in doors:
            self.door_in[each], self.door_out[each], self.other_gap[each] = doors[each]

    def _read_resources(self, resources: list[Any]) -> None:
        self.resources, self.capacity = len(resources), self._column(resources, 0)
        self.exclusive, self.headway = self._column(resources, 1), self._column(resources, 2)
        self.spacing = self._column(resources, 2)
        self.first_user = self.memory.zeros(self.resources + 1)
        self.users = self.memory.zeros(self.uses)
        for use in range(self.uses):
            resource = self.resource[use]
            self.spacing[resource] = max(self.spacing[resource], self.gap[use], self.other_gap[use])
            self.first_user[resource] += 1
        for resource in range(self.resources):
            self.first_user[resource + 1] += self.first_user[resource]
        for use in range(self.uses - 1, -1, -1):
            self.first_user[self.resource[use]] -= 1
            self.users[self.first_user[self.resource[use]]] = use

    @native
    def owner(self, use: int) -> int:
        return self.chain[self.enter[use]]

    @native
    def exempt(self, one: int, other: int, shift: int) -> bool:
        """Whether no rule holds between a use and a shifted copy of another."""
        if shift == 0 and self.owner(one) == self.owner(other):
            return True
        if not self.fact_to[one] or not self.fact_to[other]:
            return False
        return max(self.fact_to[one], self.fact_to[other]) == NEVER or (
            self.fact_from[one] < self.fact_to[other] + shift
            and self.fact_from[other] + shift < self.fact_to[one]
        )

    @native
    def clears(self, one: int, other: int) -> bool:
        """Whether one of two uses of a resource must have left it before the other enters."""
        return self.side[one] != self.side[other] or self.exclusive[self.resource[one]] != 0

    @native
    def gap_between(self, first: int, second: int) -> int:
        leaves, enters = self.door_out[first], self.door_in[second]
        if leaves < 0 or enters < 0 or (self.fact_to[first] != 0 and self.fact_to[second] != 0):
            return min(self.gap[first], self.other_gap[first])
        return self.gap[first] if leaves == enters else self.other_gap[first]

    @native
    def headway_between(self, one: int, other: int) -> int:
        return self.headway[self.resource[one]] if self.side[one] == self.side[other] else -1

    @native
    def lag(self, time: Ints, first: int, second: int) -> int:
        """How much later ``second`` would have to be, to come behind ``first``."""
        enters, leaves, lag = time[self.enter[second]], time[self.leave[first]], -NEVER
        if self.clears(first, second):
            lag = leaves + self.gap_between(first, second) - enters
        headway = self.headway_between(first, second)
        if headway >= 0:
            ahead = max(time[self.enter[first]] - enters, leaves - time[self.leave[second]])
            lag = max(lag, ahead + headway)
        return lag

    @native
    def collide(self, time: Ints, one: int, other: int, shift: int) -> bool:
        """Whether a use and a shifted copy of another cannot share a lane, or a track."""
        return (
            shift < self.lag(time, one, other)
            and -shift < self.lag(time, other, one)
            and not self.exempt(one, other, shift)
        )

    @native
    def cost_of(self, time: Ints, role: Ints, least_role: int) -> int:
        """The cost of the chains whose role is at least this."""
        cost = -NEVER if self.kind == LARGEST else 0
        for term in range(self.terms):
            if role[self.chain[self.until[term]]] >= least_role:
                late = time[self.until[term]] - time[self.since[term]] - self.threshold[term]
                if self.kind == LARGEST:
                    cost = max(cost, late)
                elif late > 0:
                    cost += self.weight[term] * (late // self.grid if self.kind == SUM else 1)
        return cost

    def gaps_from(self, chain: int, times: list[int]) -> list[int]:
        """How near each chain comes to this one on any resource, round the clock."""
        memory = Memory()
        time, gaps = memory.copy_of(times), memory.filled(self.chains + 1, NEVER)
        for use in range(self.first_use[chain], self.first_use[chain + 1]):
            resource = self.resource[use]
            for position in range(self.first_user[resource], self.first_user[resource + 1]):
                other = self.users[position]
                ahead, behind = self.lag(time, use, other), self.lag(time, other, use)
                if ahead != -NEVER:
                    gap = min(-ahead % self.period, -behind % self.period)
                    gaps[self.owner(other)] = min(gaps[self.owner(other)], gap)
        for link in range(self.rules):
            one, two = self.chain[self.link_tail[link]], self.chain[self.link_head[link]]
            if chain in (one, two):
                gaps[one] = gaps[two] = 0
        return [gaps[each] for each in range(self.chains)]

    def cost(self, times: list[int], roles: list[int], least_role: int) -> int:
        memory = Memory()
        return self.cost_of(memory.copy_of(times), memory.copy_of(roles), least_role)
