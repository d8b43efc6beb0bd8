"""The nodes that a beam takes into its next tick: good ones that differ from each other."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.outlook import mix
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.sorting import Heap

MAX_WIDTH: int = 1 << 12
MAX_CANDIDATES: int = 1 << 13
MAX_SAMPLES: int = 254
# A candidate's row holds these, and then the time of each sample.
NODE: int = 0
RANK: int = 1
ROUTES: int = 2
TIMES: int = 3


@cython.cclass
class Survivors:
    """Two nodes are as far apart as the weighted times of a sample of their coming events.

    Left alone, a beam fills with slight variants of one idea. So a node survives only if few
    better ones are near it. Not just one, because a minute can decide whether a later meet works.
    """

    memory: Memory
    problem: Problem
    network: Network
    scope: Scope

    samples: int
    sample: Ints
    weight: Ints
    radius: int  # nodes within this distance share a niche; -1 if there are no niches
    niche: int  # how many survivors it holds

    rows: Ints
    used: int  # in words
    candidates: Heap
    count: int
    row_of: Ints  # by survivor

    def __init__(self, scope: Scope) -> None:
        memory = self.memory = Memory()
        self.scope, self.problem, self.network = scope, scope.problem, scope.network
        self.sample, self.weight = memory.zeros(MAX_SAMPLES), memory.zeros(MAX_SAMPLES)
        self.rows = memory.zeros(MAX_CANDIDATES * (TIMES + MAX_SAMPLES))
        self.candidates, self.row_of = Heap(MAX_CANDIDATES), memory.zeros(MAX_WIDTH)

    @native
    def clear(self) -> None:
        self.count = self.used = self.candidates.size = self.samples = 0
        self.radius = -1

    @native
    def choose_samples(self, since: int, until: int, spacing: int) -> None:
        """Take the next event and the last of each chain that runs in this time, at this node."""
        time, first_event = self.network.time, self.problem.first_event
        position, total = self.scope.movers_before(until) - 1, 0
        while self.samples < MAX_SAMPLES and self.scope.may_reach(position, since):
            chain = self.scope.moving[position]
            last = first_event[chain + 1] - 1
            position -= 1
            if time[last] >= since:
                event = self.network.first_from(first_event[chain], last, since)
                term = self.problem.term_ahead[event]
                at, end = self.samples, self.problem.term_event[term]
                self.sample[at], self.sample[at + 1] = min(event + 2, end), end
                self.weight[at] = self.weight[at + 1] = self.problem.slope[term]
                self.samples += 2
                total += self.problem.slope[term]
        self.radius = (spacing >> self.problem.shift) * (2 * total // max(1, self.samples))
        self.network.work += 4 * self.samples

    @native
    def has_room(self) -> bool:
        return self.count + self.candidates.size < MAX_CANDIDATES

    @native
    def propose(self, node: int, rank: int) -> None:
        """Make a candidate of the node that the network is at."""
        rows, row, route, routes = self.rows, self.used, self.network.route, 0
        for position in range(self.samples):
            event = self.sample[position]
            rows[row + TIMES + position] = self.network.time[event] >> self.problem.shift
            if self.problem.options:
                routes = mix(routes + route[max(0, event - 3)] + (route[event] << 1))
        rows[row + NODE], rows[row + RANK], rows[row + ROUTES] = node, rank, routes
        self.candidates.add(row, rank)
        self.used += TIMES + self.samples
        self.network.work += self.samples >> 1

    @native
    def admit(self, width: int) -> None:
        """Judge the candidates, best first."""
        while self.candidates.size:
            row = self.candidates.take()
            if self.count == width:
                continue
            rival = self._rival_of(row) if self.radius >= 0 else self.count
            if rival == self.count:
                self.row_of[rival] = row
                self.count += 1
            elif self.rows[row + RANK] < self.rows[self.row_of[rival] + RANK]:
                self.row_of[rival] = row  # the rival came in an earlier wave

    @native
    def node(self, survivor: int) -> int:
        return self.rows[self.row_of[survivor] + NODE]

    @native
    def _rival_of(self, row: int) -> int:
        """A candidate's twin, or the survivor that fills its niche. Else ``count``."""
        rows, weight, room = self.rows, self.weight, self.niche
        for survivor in range(self.count):
            other = self.row_of[survivor]
            if rows[other + ROUTES] != rows[row + ROUTES]:
                continue
            position, near = 0, self.radius
            while near >= 0 and position < self.samples:
                apart = rows[row + TIMES + position] - rows[other + TIMES + position]
                near -= weight[position] * max(apart, -apart)
                position += 1
            self.network.work += position >> 3
            room -= 1 if near >= 0 else 0
            if not room or near == self.radius:
                return survivor
        return self.count
