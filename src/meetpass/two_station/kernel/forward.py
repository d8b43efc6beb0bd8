"""The earliest last arrival, with any release times and with every due time as a hard limit."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.two_station.kernel.grid import NEVER, START, WIDTH, Choices, Grid


@cython.cclass
class Forward:
    """An entry keeps its earliest time, since no later one can lead to anything better."""

    memory: Memory
    grid: Grid
    choices: Choices
    row: Ints
    above: Ints
    i: int

    def __init__(self, grid: Grid) -> None:
        self.memory = Memory()
        self.grid = grid
        self.choices = Choices(grid)
        self.row = self.memory.filled(WIDTH * (grid.second.count + 1), NEVER)
        self.above = self.memory.filled(WIDTH * (grid.second.count + 1), NEVER)
        self.i = -1

    def fill_row(self) -> bool:
        """Fill the next row, and say whether there is more to do."""
        self.i += 1
        self.row, self.above = self.above, self.row
        for j in range(self.grid.second.count + 1):
            self.row[WIDTH * j + START] = 0 if self.i == 0 and j == 0 else NEVER
            for state in range(START):
                self.row[WIDTH * j + state] = self.earliest(j, state)
        return self.i < self.grid.first.count

    @native
    def earliest(self, j: int, state: int) -> int:
        from_i = self.i - self.grid.down[state]
        from_j = j - self.grid.across[state]
        if not self.grid.can_pass(from_i, from_j, state):
            return NEVER
        source: Ints = self.above if self.grid.down[state] else self.row
        best: int = NEVER
        choice: int = 0
        for before in range(WIDTH):
            gap = self.grid.gap(before, state)
            if gap >= 0 and source[WIDTH * from_j + before] + gap < best:
                best = source[WIDTH * from_j + before] + gap
                choice = before
        best = max(best, self.grid.release(from_i, from_j, state))
        if best >= NEVER or best > self.grid.due(from_i, from_j, state):
            return NEVER
        self.choices.put(self.i, j, state, choice)
        return best

    def states(self) -> list[int] | None:
        """The passes of the best schedule, or None where none keeps the due times."""
        i: int = self.grid.first.count
        j: int = self.grid.second.count
        best: int = NEVER
        state: int = START
        for last in range(START):
            tail = max(
                self.grid.down[last] * self.grid.first.tail,
                self.grid.across[last] * self.grid.second.tail,
            )
            if self.row[WIDTH * j + last] + tail < best:
                best = self.row[WIDTH * j + last] + tail
                state = last
        if best == NEVER:
            return None
        path = []
        while state != START:
            path.append(state)
            before = self.choices.get(i, j, state)
            i -= self.grid.down[state]
            j -= self.grid.across[state]
            state = before
        path.reverse()
        return path
