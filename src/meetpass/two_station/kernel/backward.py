"""The least maximum lateness or weighted delay of trains that are all ready together."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.two_station.kernel.grid import NEVER, START, WIDTH, Choices, Grid


@cython.cclass
class Backward:
    """An entry keeps the best cost of the trains still to come, were its pass made at time 0.

    No release binds after the first pass, so a later pass shifts the whole rest by as much. That
    adds the same to a maximum lateness, and that times the weight left to a weighted sum.
    """

    memory: Memory
    grid: Grid
    choices: Choices
    summed: bool
    stop_cost: int
    row: Ints
    below: Ints
    onward: Ints  # by state: the cost from the next pass on, were that one made at time 0
    i: int

    def __init__(self, grid: Grid, summed: bool, stop_cost: int) -> None:
        self.memory = Memory()
        self.grid = grid
        self.choices = Choices(grid)
        self.summed = summed
        self.stop_cost = stop_cost
        self.row = self.memory.zeros(WIDTH * (grid.second.count + 1))
        self.below = self.memory.zeros(WIDTH * (grid.second.count + 1))
        self.onward = self.memory.zeros(START)
        self.i = grid.first.count + 1

    def fill_row(self) -> bool:
        """Fill the next row, and say whether there is more to do."""
        self.i -= 1
        self.row, self.below = self.below, self.row
        for j in range(self.grid.second.count, -1, -1):
            if self.i == self.grid.first.count and j == self.grid.second.count:
                for state in range(START):
                    self.row[WIDTH * j + state] = 0 if self.summed else -NEVER
                continue
            for state in range(START):
                self.onward[state] = self.cost_from_pass(j, state)
            for state in range(WIDTH if self.i == 0 and j == 0 else START):
                self.row[WIDTH * j + state] = self.best_rest(j, state)
        return self.i > 0

    @native
    def cost_from_pass(self, j: int, state: int) -> int:
        if not self.grid.can_pass(self.i, j, state):
            return NEVER
        down = self.grid.down[state]
        across = self.grid.across[state]
        target: Ints = self.below if down else self.row
        rest = target[WIDTH * (j + across) + state]
        if rest == NEVER:
            return NEVER
        if self.summed:  # the runs after the siding add the same to every schedule
            return rest + down * across * self.stop_cost
        return max(rest, -self.grid.due(self.i, j, state))

    @native
    def best_rest(self, j: int, state: int) -> int:
        rate = self.grid.weight_left(self.i, j) if self.summed else 1
        best: int = NEVER
        choice: int = 0
        for after in range(START):
            gap = self.grid.gap(state, after)
            if gap < 0 or self.onward[after] == NEVER:
                continue
            if state == START:
                gap = self.grid.release(0, 0, after)
            if self.onward[after] + rate * gap < best:
                best = self.onward[after] + rate * gap
                choice = after
        self.choices.put(self.i, j, state, choice)
        return best

    def states(self) -> list[int] | None:
        """The passes of the best schedule."""
        i: int = 0
        j: int = 0
        state: int = START
        path = []
        while i < self.grid.first.count or j < self.grid.second.count:
            state = self.choices.get(i, j, state)
            path.append(state)
            i += self.grid.down[state]
            j += self.grid.across[state]
        return path
