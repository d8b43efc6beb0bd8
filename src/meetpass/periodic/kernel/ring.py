"""The uses of each resource in their order round the clock, and those that collide."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.pattern import ABSENT, Pattern


@cython.cclass
class Ring:
    """In each of ``count`` collisions, a shifted ``second`` use enters behind a ``first``."""

    memory: Memory
    pattern: Pattern
    time: Ints
    role: Ints
    work: int

    order: Ints  # the users of each resource, by phase
    phase: Ints  # when in the period a use enters; beyond it, if its chain is absent
    present: int  # how many users the last resource has

    count: int
    room: int
    first: Ints
    second: Ints
    shift: Ints

    @cython.cfunc
    def attach(self, pattern: Pattern, time: Ints, role: Ints) -> None:
        memory = self.memory = Memory()
        self.pattern, self.time, self.role = pattern, time, role
        self.order, self.phase = memory.zeros(pattern.uses), memory.zeros(pattern.uses)
        for position in range(pattern.uses):
            self.order[position] = pattern.users[position]
        self.room = 4 * pattern.uses + 4096
        self.first, self.second = memory.zeros(self.room), memory.zeros(self.room)
        self.shift = memory.zeros(self.room)

    @native
    def note(self, use: int) -> None:
        """Call it whenever a use has moved, or its chain has another role."""
        period = self.pattern.period
        is_absent: bool = self.role[self.pattern.owner(use)] == ABSENT
        self.phase[use] = period if is_absent else self.time[self.pattern.enter[use]] % period

    @native
    def list_collisions(self, resource: int) -> None:
        order, phase, time = self.order, self.phase, self.time
        start = self.pattern.first_user[resource]
        end = self._sort(start, self.pattern.first_user[resource + 1])
        self.count, self.present = 0, end - start
        self.work += 8 * (end - start)
        for position in range(start, end):
            first = order[position]
            enters = time[self.pattern.enter[first]]
            frees = time[self.pattern.leave[first]] + self.pattern.spacing[resource]
            lap, at = enters - phase[first], position
            while self.count < self.room:
                at += 1
                if at == end:
                    lap, at = lap + self.pattern.period, start
                second = order[at]
                if lap + phase[second] >= frees:
                    break
                shift = lap + phase[second] - time[self.pattern.enter[second]]
                self.work += 12
                if self.pattern.collide(time, first, second, shift):
                    self.first[self.count], self.second[self.count] = first, second
                    self.shift[self.count] = shift
                    self.count += 1

    @native
    def _sort(self, start: int, end: int) -> int:
        """By insertion, since few have moved. Returns where the absent ones begin."""
        order, phase = self.order, self.phase
        for position in range(start + 1, end):
            use, hole = order[position], position
            while hole > start and (
                phase[order[hole - 1]] > phase[use]
                or (phase[order[hole - 1]] == phase[use] and order[hole - 1] > use)
            ):
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = use
        while end > start and phase[order[end - 1]] == self.pattern.period:
            end -= 1
        return end
