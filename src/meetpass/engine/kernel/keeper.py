"""Restricts a scope to the orders of its plan, except in a window of time and for a few chains."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.occupancy import Occupancy
from meetpass.engine.kernel.problem import NEVER, OPEN, PASS, STAND, Problem
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.sorting import Heap
from meetpass.engine.kernel.tracks import Tracks

LOOK_BACK: int = 8  # earlier uses to search for the ones that a use must follow


@cython.cclass
class Keeper:
    """Orders that it misses do no harm: the search meets them as conflicts."""

    memory: Memory
    problem: Problem
    scope: Scope
    network: Network
    occupancy: Occupancy
    heap: Heap
    opens: int
    closes: int
    serial: int
    freed_in: Ints  # by chain
    kept: Ints
    keeps_tracks: bool

    def __init__(self, scope: Scope) -> None:
        memory = self.memory = Memory()
        self.scope, self.problem = scope, scope.problem
        self.network, self.occupancy, self.serial = scope.network, scope.occupancy, 0
        self.heap = Heap(self.problem.events)
        self.freed_in, self.kept = (
            memory.zeros(self.problem.chains),
            memory.zeros(self.problem.uses),
        )

    def keep_orders(self, opens: int, closes: int, freed: list[int]) -> None:
        """Free the uses from ``opens`` to ``closes``, and every use of the chains ``freed``."""
        self.opens, self.closes = opens, closes
        self.serial += 1
        for chain in freed:
            self.freed_in[chain] = self.serial
        with cython.nogil:
            self.occupancy.arrange(self.scope.plan.time)
            if self.problem.options:
                self._keep_routes()
                self.scope.time_routes()
            for position in range(self.occupancy.in_use):
                self._keep_on(self.occupancy.resources[position])
            if self.keeps_tracks:
                self._propagate_whole_plan()
            else:
                self._propagate()
            self._keep_gates()
            self.network.work += 4 * self.occupancy.count
        self.keeps_tracks = False

    def keep_tracks(self, tracks: Tracks) -> None:
        """Keep the order on each track too. Call it before ``keep_orders``."""
        self.keeps_tracks = True
        for use in range(self.problem.uses):
            if tracks.previous[use] >= 0:
                self._keep(tracks.previous[use], use)

    @native
    def _is_free(self, chain: int, enter: int, leave: int) -> bool:
        if not self.scope.moves(chain):
            return False
        time = self.scope.plan.time
        if self.freed_in[chain] == self.serial:
            return True
        return time[leave] >= self.opens and time[enter] < self.closes

    @native
    def _keep_routes(self) -> None:
        first_event, route = self.problem.first_event, self.scope.plan.route
        for position in range(self.scope.movers):
            chain = self.scope.moving[position]
            last = first_event[chain + 1] - 1
            for event in range(first_event[chain], last + 1):
                if self.scope.possible and not self._is_free(chain, event, min(event + 1, last)):
                    self.scope.possible = self.scope.routes.restrict(event, route[event])

    @native
    def _keep_on(self, resource: int) -> None:
        slot, count = self.occupancy.first_slot[resource], 0
        while self.occupancy.start[slot] != NEVER:
            use = self.occupancy.use_in[slot]
            owner = self.problem.owner[use]
            enter, leave = self.occupancy.enter[slot], self.occupancy.leave[slot]
            on_route = self.scope.plan.route[enter] & self.problem.use_options[use]
            if on_route and not self._is_free(owner, enter, leave):
                if not self.problem.capacity[resource]:
                    self._keep_in_lane(use, count)
                elif not self.keeps_tracks:
                    self._keep_in_pool(use, count)
                self.kept[count] = use
                count += 1
            slot += 1

    @native
    def _keep_in_lane(self, use: int, count: int) -> None:
        """Follow the last use from each side."""
        resource, side = self.problem.resource[use], self.problem.side
        opposed: bool = False
        for position in range(count - 1, max(count - LOOK_BACK, 0) - 1, -1):
            other = self.kept[position]
            if self.problem.exempt(other, use):
                continue
            if side[other] != side[use]:
                if not opposed:
                    self._keep(other, use)
                opposed = True
            elif self.problem.exclusive[resource] or self.problem.headway[resource] >= 0:
                self._keep(other, use)
                return

    @native
    def _keep_in_pool(self, use: int, count: int) -> None:
        """Follow only a use that it waits for, so that the choice of track stays open."""
        time = self.scope.plan.time
        for position in range(count - 1, max(count - LOOK_BACK, 0) - 1, -1):
            other = self.kept[position]
            cleared = time[self.problem.leave[other]] + self.problem.gap[other]
            if cleared == time[self.problem.enter[use]] and not self.problem.exempt(other, use):
                self._keep(other, use)

    @native
    def _keep(self, first: int, second: int) -> None:
        owner, enter, leave = self.problem.owner, self.problem.enter, self.problem.leave
        if not (self.scope.moves(owner[first]) or self.scope.moves(owner[second])):
            return
        if not self.problem.precedes(self.scope.plan.time, first, second):
            return
        if self.problem.clears(first, second):
            self.network.link(leave[first], enter[second], self.problem.gap_between(first, second))
        headway = self.problem.headway_between(first, second)
        if headway >= 0:
            self.network.link(enter[first], enter[second], headway)
            self.network.link(leave[first], leave[second], headway)

    @native
    def _propagate(self) -> None:
        """In the plan's order, so that one sweep does nearly all of it."""
        for position in range(self.occupancy.count):
            use = self.occupancy.uses[position]
            self.network.enqueue(self.problem.enter[use])
        for position in range(self.occupancy.count):
            self.network.enqueue(self.problem.leave[self.occupancy.uses[position]])
        if not self.network.propagate(0):
            self.scope.possible = False

    @native
    def _propagate_whole_plan(self) -> None:
        """In a long queue of trains, few events move twice if each waits for its turn.

        Until then it counts as queued, so that only those which move again go through the heap.
        """
        uses, enter, queued = self.occupancy.uses, self.problem.enter, self.network.queued
        for position in range(self.occupancy.count):
            queued[enter[uses[position]]] = 1
        for position in range(self.occupancy.count):
            queued[enter[uses[position]]] = 0
            self.network.enqueue(enter[uses[position]])
            self.network.enqueue(self.problem.leave[uses[position]])
            if not self.network.propagate_in_order(self.scope.plan.time, self.heap):
                self.scope.possible = False

    @native
    def _keep_gates(self) -> None:
        """Keep the stands, and pass where a chain would otherwise linger."""
        first_event, before = self.problem.first_event, -1
        while before != self.network.decided and self.scope.possible:
            before = self.network.decided
            for position in range(self.scope.movers):
                chain = self.scope.moving[position]
                for gate in range(first_event[chain + 1] - 1, first_event[chain], -1):
                    if self.network.gate[gate] != OPEN or self._is_free(chain, gate, gate + 1):
                        continue
                    if self.scope.plan.stands(gate):
                        self.scope.decide(gate, STAND)
                    elif self.network.lingers(gate):
                        self.scope.decide(gate, PASS)
