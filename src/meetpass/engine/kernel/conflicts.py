"""Lists the conflicts at a node, from those of its parent and the events that have moved."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.occupancy import Occupancy
from meetpass.engine.kernel.pools import Pools
from meetpass.engine.kernel.problem import NEVER, OPEN, Problem
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.ways import CROWD, FLATTERING, LINGERING, Ways

# A list has four words for each conflict: its two numbers, its time and its cheapest way out.
WORDS: int = 4
WHEN: int = 2
GUESS: int = 3
MAX_LISTED: int = 2048 * 4


@cython.cclass
class Conflicts:
    """Only uses that start before ``horizon`` are looked at, so a long day costs no more a node."""

    memory: Memory
    problem: Problem
    network: Network
    occupancy: Occupancy
    scope: Scope
    pools: Pools
    ways: Ways

    # Standing or passing changes little, so deciding it after the orders around it keeps the tree
    # small. Only a stand that narrows the choice of track is decided at once.
    gate_lag: int
    early: bool  # a conflict on a lane is due when the first of its uses enters, not the second
    horizon: int
    found: Ints
    size: int  # in words
    hopeless: bool  # some conflict has no way out
    incomplete: bool  # some list was cut short, so an empty one proves nothing

    serial: int
    marked: Ints
    marks: int
    marked_in: Ints  # by use, as is the next
    examined_in: Ints
    disturbed_in: Ints  # by resource
    event_seen_in: Ints
    suspects: Ints

    def __init__(self, scope: Scope, gate_lag: int) -> None:
        memory = self.memory = Memory()
        problem = self.problem = scope.problem
        self.scope, self.network, self.occupancy = scope, scope.network, scope.occupancy
        self.pools = Pools(problem, self.network, self.occupancy)
        self.ways = Ways(scope.routes, self.pools)
        self.found = memory.zeros(MAX_LISTED)
        self.marked, self.marked_in = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.examined_in, self.suspects = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.disturbed_in = memory.zeros(problem.resources)
        self.event_seen_in = memory.zeros(problem.events)
        self.gate_lag = gate_lag

    @native
    def list_all(self) -> None:
        """List every conflict before the horizon afresh."""
        self._begin()
        for position in range(self.scope.movers):
            chain = self.scope.moving[position]
            first_event = self.problem.first_event
            for event in range(first_event[chain], first_event[chain + 1]):
                self._examine_event(event)
        self._mark_starting_from(-NEVER)
        self._finish(self.found, 0, 0)

    @native
    def list_after_move(self, lists: Ints, start: int, end: int) -> None:
        """List the conflicts after the newest decision, given the list from before it."""
        self._begin()
        trail, gate = self.network.trail, self.network.gate
        first_touch, touching = self.problem.first_touch, self.problem.touching
        for entry in range(self.network.first_moved(), self.network.trailed):
            event = trail[entry]
            for position in range(first_touch[event], first_touch[event + 1]):
                self._mark(touching[position])
            for nearby in range(max(event - 2, 1), event + 2):
                if gate[nearby] == OPEN:
                    self._examine_event(nearby)
            if self.problem.options:
                self._examine_event(event - 1)
                self._examine_event(event)
        self._finish(lists, start, end)

    @native
    def list_further(self, lists: Ints, start: int, end: int, old_horizon: int) -> None:
        """List the conflicts now that the horizon has moved on, given the list from before."""
        self._begin()
        self._mark_starting_from(old_horizon)
        self._finish(lists, start, end)

    @native
    def _begin(self) -> None:
        self.serial += 1
        self.size = self.marks = 0
        self.hopeless = False

    @native
    def _mark_starting_from(self, since: int) -> None:
        time, enter = self.network.time, self.problem.enter
        position = self.scope.uses_before(since - self.network.furthest)
        for each in range(
            position, self.scope.uses_before(self.horizon + self.network.furthest_back)
        ):
            use = self.scope.moving_uses[each]
            if since <= time[enter[use]] < self.horizon:
                self._mark(use)

    @native
    def _mark(self, use: int) -> None:
        if self.marked_in[use] != self.serial:
            self.marked_in[use] = self.disturbed_in[self.problem.resource[use]] = self.serial
            is_due: bool = self.network.time[self.problem.enter[use]] < self.horizon
            if is_due and (not self.problem.options or self.network.is_present(use)):
                self.marked[self.marks] = use
                self.marks += 1

    @native
    def _finish(self, lists: Ints, start: int, end: int) -> None:
        at = start
        while at < end:
            one, other = lists[at], lists[at + 1]
            if other in (LINGERING, FLATTERING):
                self._examine_event(one)
            elif other == CROWD and self.disturbed_in[self.problem.resource[one]] == self.serial:
                self._examine_anchor(one)
            elif other == CROWD or max(self.marked_in[one], self.marked_in[other]) != self.serial:
                self._add(one, other, lists[at + WHEN], lists[at + GUESS])
            at += WORDS
        for position in range(self.marks):
            if self.hopeless or self.size == MAX_LISTED:
                break
            use = self.marked[position]
            if self.problem.capacity[self.problem.resource[use]]:
                self._scan_pool(use)
            else:
                self._scan_lane(use)
        if self.size == MAX_LISTED:
            self.incomplete = True
        self.network.work += 16 + 2 * self.marks + (self.size >> 1)

    @native
    def _add(self, one: int, other: int, when: int, guess: int) -> None:
        if guess == NEVER:
            self.hopeless = True
        if self.size < MAX_LISTED:
            found, at = self.found, self.size
            found[at], found[at + 1], found[at + WHEN], found[at + GUESS] = one, other, when, guess
            self.size += WORDS

    @native
    def _examine_event(self, gate: int) -> None:
        if self.event_seen_in[gate] != self.serial:
            self.event_seen_in[gate] = self.serial
            if self.network.lingers(gate):
                when = -1 if self.problem.narrows[gate] else self.network.time[gate] + self.gate_lag
                self._add(gate, LINGERING, when, self.ways.estimate_stand(gate))
            elif self.problem.options and self.scope.routes.flatters(gate):
                self._add(gate, FLATTERING, self.network.time[gate], 0)

    @native
    def _scan_lane(self, use: int) -> None:
        time, enter = self.network.time, self.problem.enter
        count = self.occupancy.neighbours(use, self.network)
        self.examined_in[use] = self.serial
        self.network.work += count
        for position in range(count):
            other = self.occupancy.near[position]
            if self.problem.options and not self.network.is_present(other):
                continue
            if self.examined_in[other] != self.serial and self.problem.collide(time, use, other):
                guess = self.ways.cheapest_for_pair(use, other)
                one, two = time[enter[use]], time[enter[other]]
                self._add(use, other, min(one, two) if self.early else max(one, two), guess)

    @native
    def _scan_pool(self, use: int) -> None:
        resource, time, enter = self.problem.resource[use], self.network.time, self.problem.enter
        count = self.occupancy.neighbours(use, self.network)
        if self.problem.mixed[resource]:
            if count:
                self._examine_anchor(use)
        elif count >= self.problem.capacity[resource]:
            for position in range(count):
                self.suspects[position] = self.occupancy.near[position]
            self._examine_anchor(use)
            for position in range(count):
                if time[enter[self.suspects[position]]] >= time[enter[use]]:
                    self._examine_anchor(self.suspects[position])
            self.network.work += count * count

    @native
    def _examine_anchor(self, use: int) -> None:
        if self.examined_in[use] == self.serial:
            return
        self.examined_in[use] = self.serial
        if self.problem.mixed[self.problem.resource[use]]:
            self._examine_group(use)
        elif self.pools.find_crowd(use):
            self._add_crowd(use)

    @native
    def _examine_group(self, use: int) -> None:
        """List anchors until the rest of the group, and so any part of it, can have tracks."""
        kept = 0
        for position in range(self.pools.find_group(use)):
            member = self.pools.group[position]
            self.examined_in[member] = self.serial
            if self.pools.admit(member, kept):
                kept += 1
            else:
                self.pools.explain(kept)
                self._add_crowd(member)

    @native
    def _add_crowd(self, anchor: int) -> None:
        when = self.network.time[self.problem.enter[anchor]]
        self._add(anchor, CROWD, when, self.ways.cheapest_for_crowd())
