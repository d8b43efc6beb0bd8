"""Finds the crowds in a pool: sets of uses that cannot all have a track."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.colouring import Colouring
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.occupancy import Occupancy
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.sorting import sort_few


@cython.cclass
class Pools:
    """A crowd is known by its *anchor*, the member that enters last."""

    memory: Memory
    problem: Problem
    network: Network
    occupancy: Occupancy
    colouring: Colouring

    size: int
    crowd: Ints

    group: Ints  # uses joined by overlaps, in time order
    group_keys: Ints
    grouped_in: Ints
    serial: int

    def __init__(self, problem: Problem, network: Network, occupancy: Occupancy) -> None:
        memory = self.memory = Memory()
        self.problem, self.network, self.occupancy = problem, network, occupancy
        self.colouring = Colouring(problem, network)
        self.crowd, self.grouped_in = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.group, self.group_keys = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.size = self.serial = 0

    @native
    def find_crowd(self, anchor: int) -> bool:
        """Fill ``crowd`` with the one that a use anchors. False if there is none."""
        if not self.problem.mixed[self.problem.resource[anchor]]:
            return self._find_among_equals(anchor)
        size, kept = self.find_group(anchor), 0
        for position in range(size):
            use = self.group[position]
            if self.admit(use, kept):
                kept += 1
            elif use == anchor:
                self.explain(kept)
                return True
        return False

    @native
    def _find_among_equals(self, anchor: int) -> bool:
        time, enter = self.network.time, self.problem.enter
        capacity = self.problem.capacity[self.problem.resource[anchor]]
        count = self.occupancy.neighbours(anchor, self.network)
        self.crowd[0], self.size = anchor, 1
        for position in range(count):
            use = self.occupancy.near[position]
            ahead = time[enter[anchor]] - time[enter[use]]
            if ahead < 0 or (ahead == 0 and use > anchor):
                continue
            if not self.problem.precedes(time, use, anchor) and self._is_stranger(use):
                self.crowd[self.size] = use
                self.size += 1
                if self.size > capacity:
                    return True
        return False

    @native
    def _is_stranger(self, use: int) -> bool:
        for position in range(self.size):
            if self.problem.exempt(self.crowd[position], use):
                return False
        return True

    @native
    def find_group(self, use: int) -> int:
        """Fill ``group`` with the uses that overlaps join to this one, and count them."""
        group, time = self.group, self.network.time
        self.serial += 1
        group[0], self.grouped_in[use] = use, self.serial
        size, visited = 1, 0
        while visited < size:
            count = self.occupancy.neighbours(group[visited], self.network)
            visited += 1
            for position in range(count):
                other = self.occupancy.near[position]
                if self.grouped_in[other] != self.serial:
                    self.grouped_in[other], group[size] = self.serial, other
                    size += 1
        # By number first, so that the order is the same from whichever use the group is found.
        for position in range(size):
            self.group_keys[position] = group[position]
        sort_few(group, self.group_keys, 0, size)
        for position in range(size):
            self.group_keys[position] = time[self.problem.enter[group[position]]]
        sort_few(group, self.group_keys, 0, size)
        self.network.work += 4 * size
        return size

    @native
    def admit(self, use: int, kept: int) -> bool:
        """Whether a use can have a track beside the ``kept`` members of its group before it."""
        self.colouring.members[kept] = use
        return self.colouring.extend(kept)

    @native
    def explain(self, last: int) -> None:
        """Fill ``crowd`` with few enough members to show why ``admit`` just failed."""
        members, tracks = self.colouring.members, self.colouring.overfull(last)
        first = 0
        if not tracks:
            first = max(last - 1, 0)
            while first and self.colouring.possible(first, last):
                first -= 1
        self.size = 0
        for position in range(last, first - 1, -1):
            confined: bool = not self.colouring.mask(members[position]) & ~tracks
            if not tracks or (confined and self.colouring.present(position, last)):
                self.crowd[self.size] = members[position]
                self.size += 1

    @native
    def compete(self, one: int, other: int) -> bool:
        """Whether two members of a crowd keep each other off some track."""
        if not self.problem.collide(self.network.time, one, other):
            return False
        if not self.problem.mixed[self.problem.resource[one]]:
            return True
        return self.colouring.mask(one) & self.colouring.mask(other) != 0
