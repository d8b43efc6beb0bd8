"""The variables that a proof may decide next, those of its recent dead ends first."""

import cython

from meetpass.compiled.native import Ints, Memory, native

FIRST_BUMP: int = 1 << 16
LARGEST_BUMP: int = 1 << 48
FADING: int = 12  # each dead end counts for so small a part more than the last


@cython.cclass
class Agenda:
    """A heap by ``activity``, and among equals by ``when``."""

    memory: Memory
    size: int
    items: Ints  # from 1
    place: Ints  # by variable, as are the next three; 0 if it is not in the heap
    activity: Ints
    when: Ints
    is_minor: Ints  # its favours count half
    bump: int

    def __init__(self, room: int) -> None:
        memory = self.memory = Memory()
        self.items, self.place = memory.zeros(room + 1), memory.zeros(room)
        self.activity, self.when = memory.zeros(room), memory.zeros(room)
        self.is_minor = memory.zeros(room)
        self.size, self.bump = 0, FIRST_BUMP

    @native
    def add(self, variable: int) -> None:
        if not self.place[variable]:
            self.size += 1
            self._rise(variable, self.size)

    @native
    def take(self) -> int:
        items, best, variable = self.items, self.items[1], self.items[self.size]
        self.size -= 1
        hole, child = 1, 2
        while child <= self.size:
            if child < self.size and self._is_before(items[child + 1], items[child]):
                child += 1
            if not self._is_before(items[child], variable):
                break
            items[hole] = items[child]
            self.place[items[hole]] = hole
            hole, child = child, 2 * child
        items[hole], self.place[variable] = variable, hole
        self.place[best] = 0
        return best

    @native
    def clear(self) -> None:
        for position in range(1, self.size + 1):
            self.place[self.items[position]] = 0
        self.size = 0

    @native
    def favour(self, variable: int) -> None:
        self.activity[variable] += self.bump >> self.is_minor[variable]
        if self.place[variable]:
            self._rise(variable, self.place[variable])

    @native
    def fade(self, variables: int) -> None:
        """Make every favour so far count for less than those to come."""
        self.bump += self.bump // FADING
        if self.bump > LARGEST_BUMP:
            self.bump >>= 32
            for variable in range(variables):
                self.activity[variable] >>= 32

    @native
    def _is_before(self, one: int, other: int) -> bool:
        lead = self.activity[one] - self.activity[other]
        return lead > 0 or (lead == 0 and self.when[one] < self.when[other])

    @native
    def _rise(self, variable: int, hole: int) -> None:
        while hole > 1 and self._is_before(variable, self.items[hole >> 1]):
            self.items[hole] = self.items[hole >> 1]
            self.place[self.items[hole]] = hole
            hole >>= 1
        self.items[hole], self.place[variable] = variable, hole
