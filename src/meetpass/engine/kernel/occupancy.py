"""Who uses each resource, in time order, so that a use's neighbours are found at once."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import NEVER, Problem
from meetpass.engine.kernel.sorting import Sorter


@cython.cclass
class Occupancy:
    """A *slot* for each use, by resource and then by time, with an empty one between resources.

    The order is that of the times when it was arranged. It is never sorted again as a search moves
    them: looking back by the furthest that any has moved finds every neighbour all the same.
    """

    memory: Memory
    problem: Problem
    sorter: Sorter

    count: int
    uses: Ints  # all of them, in time order once arranged
    starts: Ints

    in_use: int
    resources: Ints  # those that have a use, by number
    keys: Ints

    first_slot: Ints  # by resource; an empty slot if it has no use
    slot_of: Ints  # by use
    use_in: Ints  # by slot, as are the rest
    enter: Ints
    leave: Ints
    start: Ints
    reach: Ints  # the latest that any use up to this slot left

    near: Ints  # the answer of `neighbours`

    def __init__(self, problem: Problem) -> None:
        memory = self.memory = Memory()
        self.problem, self.sorter, self.count = problem, Sorter(problem.uses), 0
        self.uses, self.starts = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.first_slot = memory.zeros(problem.resources + 1)
        self.resources, self.keys = memory.zeros(problem.resources), memory.zeros(problem.resources)
        self.in_use = 0
        self.slot_of, self.near = memory.zeros(problem.uses), memory.zeros(problem.uses)
        slots = problem.uses + problem.resources + 2
        self.use_in, self.enter = memory.zeros(slots), memory.zeros(slots)
        self.leave, self.start = memory.zeros(slots), memory.zeros(slots)
        self.reach = memory.zeros(slots)

    @native
    def add(self, use: int) -> None:
        self.uses[self.count] = use
        self.count += 1

    @native
    def arrange(self, time: Ints) -> None:
        uses, first_slot, resource = self.uses, self.first_slot, self.problem.resource
        for position in range(self.in_use):
            first_slot[self.resources[position]] = 0
        self.in_use = 0
        for position in range(self.count):
            self.starts[position] = time[self.problem.enter[uses[position]]]
            each = resource[uses[position]]
            if not first_slot[each]:
                self.resources[self.in_use] = self.keys[self.in_use] = each
                self.in_use += 1
            first_slot[each] += 1
        self.sorter.sort(uses, self.starts, self.count)
        self.sorter.sort(self.resources, self.keys, self.in_use)
        end = 0
        self.start[0], self.reach[0] = NEVER, -NEVER
        for position in range(self.in_use):
            end += first_slot[self.resources[position]] + 1
            first_slot[self.resources[position]] = end
            self.start[end], self.reach[end] = NEVER, -NEVER
        for position in range(self.count - 1, -1, -1):
            use = uses[position]
            slot = first_slot[resource[use]] - 1
            first_slot[resource[use]] = self.slot_of[use] = slot
            self.use_in[slot], self.start[slot] = use, self.starts[position]
            self.enter[slot], self.leave[slot] = self.problem.enter[use], self.problem.leave[use]
        for slot in range(1, end):
            if self.start[slot] != NEVER:
                self.reach[slot] = max(self.reach[slot - 1], time[self.leave[slot]])

    @native
    def neighbours(self, use: int, network: Network) -> int:
        """Fill ``near`` with the uses that come close enough to conflict, and count them."""
        time, furthest, back = network.time, network.furthest, network.furthest_back
        enter, leave, near, home = self.enter, self.leave, self.near, self.slot_of[use]
        spacing = self.problem.spacing[self.problem.resource[use]]
        opens, closes = time[enter[home]] - spacing, time[leave[home]] + spacing
        count, slot = 0, home - 1
        while self.reach[slot] + furthest > opens:
            if time[leave[slot]] > opens and time[enter[slot]] < closes:
                near[count] = self.use_in[slot]
                count += 1
            slot -= 1
        slot = home + 1
        while self.start[slot] - back < closes:
            if time[leave[slot]] > opens and time[enter[slot]] < closes:
                near[count] = self.use_in[slot]
                count += 1
            slot += 1
        return count
