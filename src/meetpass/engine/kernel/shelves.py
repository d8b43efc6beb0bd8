"""Lists that grow, side by side in one array."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.ledger import Ledger

ROW: int = 4  # words


@cython.cclass
class Shelves:
    """The rows of a key are in ``words`` from ``start[key]`` to ``end[key]``."""

    memory: Memory
    ledger: Ledger
    words: Ints
    start: Ints
    end: Ints
    edge: Ints
    used: int
    room: int

    def __init__(self, ledger: Ledger, keys: int, room: int) -> None:
        memory = self.memory = Memory()
        self.ledger, self.words, self.used, self.room = ledger, memory.zeros(room), 0, room
        self.start, self.end, self.edge = memory.zeros(keys), memory.zeros(keys), memory.zeros(keys)

    @native
    def add(self, key: int, first: int, second: int, third: int, fourth: int) -> None:
        if self.end[key] == self.edge[key] and not self._widen(key):
            return
        words, at = self.words, self.end[key]
        words[at], words[at + 1], words[at + 2], words[at + 3] = first, second, third, fourth
        self.end[key] += ROW

    @native
    def remove(self, key: int, at: int) -> None:
        """The key's last row takes the place of this one."""
        self.end[key] -= ROW
        for word in range(ROW):
            self.words[at + word] = self.words[self.end[key] + word]

    @native
    def clear(self, keys: int) -> None:
        for key in range(keys):
            self.start[key] = self.end[key] = self.edge[key] = 0
        self.used = 0

    @native
    def _widen(self, key: int) -> bool:
        size = self.end[key] - self.start[key]
        width = max(2 * size, 2 * ROW)
        if self.used + width > self.room:
            self.ledger.is_full = True
            return False
        for word in range(size):
            self.words[self.used + word] = self.words[self.start[key] + word]
        self.start[key], self.end[key] = self.used, self.used + size
        self.used = self.edge[key] = self.used + width
        return True
