"""The longest path between every two nodes, kept up to date as arcs come and go."""

import cython

from meetpass.compiled.native import Ints, Memory, native

# A cell holds its length, and below that the arc that last raised it: 0 if that is there for good.
ARC_BITS: int = 20
ARC_MASK: int = (1 << 20) - 1
NO_PATH: int = -(1 << 60)  # anything below half of it is no path either
TRAIL_ROOM: int = 1 << 23


@cython.cclass
class Distances:
    """Node ``j`` comes at least ``between(i, j)`` grid steps after ``i``. Node 0 is 00:00."""

    memory: Memory
    work: int
    size: int
    cell: Ints
    watcher: Ints  # by cell: the first arc that a long enough path there rules out
    raised: Ints  # the watched cells that the last arc raised
    raises: int
    trail: Ints
    trailed: int
    columns: Ints
    onward: Ints

    def __init__(self, nodes: int) -> None:
        memory = self.memory = Memory()
        self.cell, self.watcher = memory.zeros(nodes * nodes), memory.zeros(nodes * nodes)
        self.raised = memory.zeros(nodes * nodes)
        self.trail = memory.zeros(TRAIL_ROOM + 2 * nodes * nodes)
        self.columns, self.onward = memory.zeros(nodes), memory.zeros(nodes)

    @native
    def reset(self, size: int, earliest: Ints) -> None:
        """Start with nothing but an earliest time for each node."""
        self.size, self.trailed = size, 0
        for i in range(size):
            for j in range(size):
                self.cell[i * size + j] = (
                    0 if i == j else earliest[j] << ARC_BITS if i == 0 else NO_PATH
                )
                self.watcher[i * size + j] = 0
        self.work += size * size

    @native
    def between(self, tail: int, head: int) -> int:
        return self.cell[tail * self.size + head] >> ARC_BITS

    @native
    def last_arc(self, tail: int, head: int) -> int:
        return self.cell[tail * self.size + head] & ARC_MASK

    @native
    def forbids(self, tail: int, head: int, length: int) -> bool:
        return self.between(head, tail) + length > 0

    @native
    def add(self, tail: int, head: int, length: int, arc: int) -> None:
        """Add an arc that is not forbidden. With ``arc`` 0 it cannot be undone."""
        self.raises = 0
        if self.between(tail, head) >= length:
            return
        size, cell, columns, onward, count = self.size, self.cell, self.columns, self.onward, 0
        trail, trailed, watcher, rows = self.trail, self.trailed, self.watcher, 0
        for j in range(size):
            path: int = (length + (cell[head * size + j] >> ARC_BITS)) << ARC_BITS
            columns[count], onward[count] = j, path
            count += 1 if path > max(cell[tail * size + j], NO_PATH >> 1) else 0
        for i in range(size):
            row = i * size
            before = cell[row + tail] & ~ARC_MASK
            if before + (length << ARC_BITS) <= max(cell[row + head], NO_PATH >> 1):
                continue
            rows += 1
            for position in range(count):
                at, path = row + columns[position], before + onward[position]
                if path > cell[at]:
                    trail[trailed], trail[trailed + 1] = at, cell[at]
                    trailed += 2
                    cell[at] = path + arc
                    if watcher[at]:
                        self.raised[self.raises] = at
                        self.raises += 1
        self.work += 2 * size + rows * count + trailed - self.trailed
        if arc:
            self.trailed = trailed

    @native
    def undo(self, mark: int) -> None:
        cell, trail, trailed = self.cell, self.trail, self.trailed
        while trailed > mark:
            trailed -= 2
            cell[trail[trailed]] = trail[trailed + 1]
        self.trailed = trailed
