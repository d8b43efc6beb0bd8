"""What the programmes share: the trains, the moves between states, and a table of choices.

Cell ``(i, j)`` has ``i`` trains through from side 0 and ``j`` from side 1, and one entry for each
state. Cell ``(0, 0)`` has only ``START``. A programme fills it one row, one ``i``, at a time.
"""

from collections.abc import Sequence

import cython

from meetpass.compiled.native import Ints, Memory, native

START: int = 6
WIDTH: int = 7  # entries in a cell
NEVER: int = 4611686018427387904  # 2 ** 62: above every time and cost, with room to add one


@cython.cclass
class Side:
    """The trains of one side in their order. ``due`` and ``earliest`` are times at the siding."""

    memory: Memory
    count: int
    tail: int
    earliest: Ints
    due: Ints
    weight: Ints
    weight_from: Ints  # of this train and all after it

    def __init__(
        self, earliest: Sequence[int], due: Sequence[int], weight: Sequence[int], tail: int
    ) -> None:
        self.memory = Memory()
        self.count = len(earliest)
        self.tail = tail
        self.earliest = self.memory.copy_of(earliest)
        self.due = self.memory.copy_of(due)
        self.weight = self.memory.copy_of(weight)
        self.weight_from = self.memory.zeros(self.count + 1)
        for number in range(self.count - 1, -1, -1):
            self.weight_from[number] = self.weight_from[number + 1] + self.weight[number]


@cython.cclass
class Grid:
    """The two sides, and the least time from a pass in each state to a pass in the next."""

    memory: Memory
    first: Side
    second: Side
    tau: int
    gaps: Ints
    # By state: how many trains of each side go through with a pass.
    down: Ints
    across: Ints
    uses_loop: Ints

    def __init__(self, first: Side, second: Side, gaps: Sequence[Sequence[int]], tau: int) -> None:
        self.memory = Memory()
        self.first = first
        self.second = second
        self.tau = tau
        self.gaps = self.memory.copy_of([gap for row in gaps for gap in row])
        self.down = self.memory.copy_of([1, 1, 1, 0, 0, 1, 0])
        self.across = self.memory.copy_of([0, 0, 1, 1, 1, 1, 0])
        self.uses_loop = self.memory.copy_of([0, 1, 1, 0, 1, 1, 0])

    @native
    def gap(self, before: int, after: int) -> int:
        """Negative where one state cannot follow the other."""
        return self.gaps[6 * before + after]

    @native
    def can_pass(self, i: int, j: int, state: int) -> bool:
        """Whether a cell has the trains left for a pass in this state."""
        if i < 0 or j < 0:
            return False
        if self.uses_loop[state]:
            return i < self.first.count and j < self.second.count
        return i < self.first.count if state < 3 else j < self.second.count

    @native
    def release(self, i: int, j: int, state: int) -> int:
        """The earliest pass from a cell that the trains' own times allow.

        It counts a train in the loop at every pass that it waits for. Only the first can bind.
        """
        own = self.first.earliest[i] if state < 3 else self.second.earliest[j]
        if not self.uses_loop[state]:
            return own
        waiting = self.second.earliest[j] if state < 3 else self.first.earliest[i]
        return max(own, waiting + self.tau)

    @native
    def due(self, i: int, j: int, state: int) -> int:
        """The latest pass from a cell at which no train that goes through with it is late."""
        first = self.first.due[i] if self.down[state] else NEVER
        return min(first, self.second.due[j]) if self.across[state] else first

    @native
    def weight_left(self, i: int, j: int) -> int:
        return self.first.weight_from[i] + self.second.weight_from[j]


@cython.cclass
class Choices:
    """For each entry of each cell, the state next to it on its best path: three bits each."""

    memory: Memory
    columns: int
    cells: Ints

    def __init__(self, grid: Grid) -> None:
        self.memory = Memory()
        self.columns = grid.second.count + 1
        self.cells = self.memory.zeros((grid.first.count + 1) * self.columns)

    @native
    def put(self, i: int, j: int, state: int, choice: int) -> None:
        place = 3 * state
        cell = self.cells[i * self.columns + j]
        self.cells[i * self.columns + j] = cell & ~(7 << place) | choice << place

    @native
    def get(self, i: int, j: int, state: int) -> int:
        return self.cells[i * self.columns + j] >> 3 * state & 7
