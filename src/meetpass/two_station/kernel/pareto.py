"""The least weighted tardiness with release times. Delay is tardiness from the unhindered time."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.two_station.kernel.grid import NEVER, START, WIDTH, Grid


@cython.cclass
class Pareto:
    """An entry keeps a *front* of labels, each a time and a cost, later ones cheaper.

    Labels are stored one front after another, so a row holds only where each front starts.
    """

    memory: Memory
    grid: Grid
    stop_cost: int
    settled: int
    capacity: int
    size: int
    time: Ints
    cost: Ints
    parent: Ints  # 8 times the label before, plus this label's state
    row: Ints
    above: Ints
    cursor: Ints  # by state before: the next label of its front to extend
    i: int

    def __init__(self, grid: Grid, stop_cost: int, settled: int, capacity: int) -> None:
        """After ``settled``, every train is both released and overdue."""
        self.memory = Memory()
        self.grid = grid
        self.stop_cost = stop_cost
        self.settled = settled
        self.capacity = capacity
        self.size = 0
        self.time = self.memory.zeros(capacity)
        self.cost = self.memory.zeros(capacity)
        self.parent = self.memory.zeros(capacity)
        self.row = self.memory.zeros(WIDTH * (grid.second.count + 1) + 1)
        self.above = self.memory.zeros(WIDTH * (grid.second.count + 1) + 1)
        self.cursor = self.memory.zeros(WIDTH)
        self.i = -1

    def fill_row(self) -> bool:
        """Fill the next row, and say whether there is more to do."""
        self.i += 1
        self.row, self.above = self.above, self.row
        self.row[0] = self.size
        for j in range(self.grid.second.count + 1):
            for state in range(WIDTH):
                if state != START:
                    self.fill_front(j, state)
                elif self.i == 0 and j == 0:
                    self.size = 1  # label 0: no time, and no cost
                self.row[WIDTH * j + state + 1] = self.size
        return self.i < self.grid.first.count and self.size < self.capacity

    @native
    def fill_front(self, j: int, state: int) -> None:
        """Extend the labels of the cell before by one pass, in the order of their new times."""
        from_i = self.i - self.grid.down[state]
        from_j = j - self.grid.across[state]
        if not self.grid.can_pass(from_i, from_j, state):
            return
        source: Ints = self.above if self.grid.down[state] else self.row
        release = self.grid.release(from_i, from_j, state)
        rate = self.grid.weight_left(self.i, j)
        front = self.size
        for before in range(WIDTH):
            self.cursor[before] = source[WIDTH * from_j + before]
        while self.size < self.capacity:
            time: int = NEVER
            chosen: int = 0
            for before in range(WIDTH):
                gap = self.grid.gap(before, state)
                label = self.cursor[before]
                has_more: bool = gap >= 0 and label < source[WIDTH * from_j + before + 1]
                if has_more and self.time[label] + gap < time:
                    time = self.time[label] + gap
                    chosen = before
            if time == NEVER:
                return
            label = self.cursor[chosen]
            self.cursor[chosen] += 1
            time = max(time, release)
            cost = self.cost[label] + self.cost_of_pass(from_i, from_j, state, time)
            self.offer(front, rate, time, cost, 8 * label + state)

    @native
    def cost_of_pass(self, i: int, j: int, state: int, time: int) -> int:
        cost = self.grid.down[state] * self.grid.across[state] * self.stop_cost
        if self.grid.down[state]:
            cost += self.grid.first.weight[i] * max(0, time - self.grid.first.due[i])
        if self.grid.across[state]:
            cost += self.grid.second.weight[j] * max(0, time - self.grid.second.due[j])
        return cost

    @native
    def offer(self, front: int, rate: int, time: int, cost: int, parent: int) -> None:
        """Add the latest label so far to a front, unless another is sure to do as well.

        Each second by which a pass is later costs the rest at most ``rate``, and exactly that once
        all is settled.
        """
        last = self.size - 1
        if last >= front and self.cost[last] <= cost:
            return
        while last >= front and cost + rate * (time - self.time[last]) <= self.cost[last]:
            last -= 1
        if last >= front and self.time[last] >= self.settled:
            return
        self.time[last + 1] = time
        self.cost[last + 1] = cost
        self.parent[last + 1] = parent
        self.size = last + 2

    def states(self) -> list[int] | None:
        """The passes of the best schedule, or None where the labels outgrew their room."""
        if self.size >= self.capacity:
            return None
        best: int = self.size - 1
        for label in range(self.row[WIDTH * self.grid.second.count], self.size):
            if self.cost[label] < self.cost[best]:
                best = label
        path = []
        while best:
            path.append(self.parent[best] % 8)
            best = self.parent[best] // 8
        path.reverse()
        return path
