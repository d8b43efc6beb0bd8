"""Gives each use of a pool its track, once the times are settled."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.pools import Pools
from meetpass.engine.kernel.problem import NEVER, Problem
from meetpass.engine.kernel.scope import Scope


@cython.cclass
class Tracks:
    memory: Memory
    problem: Problem
    scope: Scope
    pools: Pools
    track: Ints  # by use, as is the next
    previous: Ints  # the use of another chain that was last on the same track, or -1
    last_on: Ints  # by track

    def __init__(self, scope: Scope) -> None:
        memory = self.memory = Memory()
        problem = self.problem = scope.problem
        self.scope, self.pools = scope, Pools(problem, scope.network, scope.occupancy)
        self.track, self.previous = memory.zeros(problem.uses), memory.zeros(problem.uses)
        widest = 0
        for resource in range(problem.resources):
            widest = max(widest, problem.capacity[resource])
        self.last_on = memory.zeros(widest)

    def assign(self) -> list[int]:
        """The track of every use, in a closed scope that has the whole plan pinned."""
        for use in range(self.problem.uses):
            self.track[use] = self.previous[use] = -1
        for resource in range(self.problem.resources):
            if self.problem.capacity[resource]:
                self._assign_in(resource)
        return [max(0, self.track[use]) for use in range(self.problem.uses)]

    @native
    def _assign_in(self, pool: int) -> None:
        for track in range(self.problem.capacity[pool]):
            self.last_on[track] = -1
        slot = self.scope.occupancy.first_slot[pool]
        while self.scope.occupancy.start[slot] != NEVER:
            use = self.scope.occupancy.use_in[slot]
            if not self.problem.mixed[pool]:
                self.track[use] = self._choose(use, self.problem.capacity[pool])
            elif self.track[use] < 0:
                self._colour_group(use)
            self._follow(use)
            slot += 1

    @native
    def _choose(self, use: int, capacity: int) -> int:
        """A train that waits at a gate takes a loop, and any other the main, where it is free."""
        time, enter = self.scope.network.time, self.problem.enter[use]
        waits: bool = self.problem.gate[enter] != 0 and time[enter + 1] > time[enter]
        choice = -1
        for track in range(capacity):
            last = self.last_on[track]
            if last < 0 or self.problem.precedes(time, last, use):
                if choice < 0 or (choice == 0 and waits):
                    choice = track
            elif self.problem.owner[last] == self.problem.owner[use]:
                return track
        return max(choice, 0)

    @native
    def _colour_group(self, use: int) -> None:
        size = self.pools.find_group(use)
        for position in range(size):
            self.pools.admit(self.pools.group[position], position)
        for position in range(size):
            track = 0
            while self.pools.colouring.track[position] >> (track + 1):
                track += 1
            self.track[self.pools.group[position]] = track

    @native
    def _follow(self, use: int) -> None:
        time, leave = self.scope.network.time, self.problem.leave
        last = self.last_on[self.track[use]]
        if last >= 0:
            self.previous[use] = self.previous[last] if self.problem.exempt(last, use) else last
        if last < 0 or time[leave[use]] >= time[leave[last]]:
            self.last_on[self.track[use]] = use
