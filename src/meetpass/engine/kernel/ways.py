"""The ways out of a conflict: what each would cost, and how to take one.

A conflict is a pair of numbers: two uses of a lane, an anchor and ``CROWD``, or a gate and
``LINGERING``. So is a way: the use that goes first and the one that goes second, or a gate and
minus its state. Every timetable takes at least one of a conflict's ways.
"""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.pools import Pools
from meetpass.engine.kernel.problem import NEVER, PASS, STAND, Problem

CROWD: int = -1
LINGERING: int = -2
MAX_WAYS: int = 1024


@cython.cclass
class Ways:
    memory: Memory
    problem: Problem
    network: Network
    pools: Pools

    count: int
    first: Ints
    second: Ints
    price: Ints

    def __init__(self, problem: Problem, network: Network, pools: Pools) -> None:
        memory = self.memory = Memory()
        self.problem, self.network, self.pools, self.count = problem, network, pools, 0
        self.first, self.second = memory.zeros(MAX_WAYS + 1), memory.zeros(MAX_WAYS + 1)
        self.price = memory.zeros(MAX_WAYS + 1)

    @native
    def arrival(self, first: int, second: int) -> int:
        """The earliest time of the next term of ``second``, if it goes second; or NEVER."""
        time, latest, tail = self.network.time, self.network.latest, self.problem.tail
        enter, leave = self.problem.enter[second], self.problem.leave[second]
        start, left = time[enter], time[self.problem.leave[first]]
        arrival = time[self.problem.term_event[self.problem.term_ahead[enter]]]
        if self.problem.clears(first, second):
            start = max(start, left + self.problem.gap[first])
        headway = self.problem.headway_between(first, second)
        if headway >= 0:
            start = max(start, time[self.problem.enter[first]] + headway)
            if left + headway > latest[leave]:
                return NEVER
            arrival = max(arrival, left + headway + tail[leave])
        return NEVER if start > latest[enter] else max(arrival, start + tail[enter])

    @native
    def estimate(self, first: int, second: int) -> int:
        """The least that an order adds to the score, through the chain that goes second."""
        arrival = self.arrival(first, second)
        if arrival == NEVER:
            return NEVER
        term, target = self.problem.term_ahead[self.problem.enter[second]], self.network.target
        now = self.network.time[self.problem.term_event[term]]
        before = self.problem.score_at(term, now, target)
        return self.problem.score_at(term, arrival, target) - before

    @native
    def estimate_stand(self, gate: int) -> int:
        """What the supplements add to the score, if a chain stands at a gate."""
        time, least, term = self.network.time, self.network.least, self.problem.term_ahead[gate]
        arrives = max(time[gate], time[gate - 1] + least[gate - 1] + self.problem.brake[gate])
        leaves = max(time[gate + 1], arrives + self.problem.grid) + self.problem.accelerate[gate]
        now, target = time[self.problem.term_event[term]], self.network.target
        arrival = max(now, leaves + self.problem.tail[gate + 1])
        before = self.problem.score_at(term, now, target)
        return self.problem.score_at(term, arrival, target) - before

    @native
    def cheapest_for_crowd(self) -> int:
        """The lowest estimate among the ways out of the crowd just found."""
        self._list_for_crowd()
        return self.price[0] if self.count else NEVER

    @native
    def list_for(self, one: int, other: int) -> None:
        """List the ways out of a conflict that no limit rules out, cheapest first."""
        self.count = 0
        if other == LINGERING:
            self._add(one, -PASS, 0)
            self._add(one, -STAND, 0)
        elif other != CROWD:
            self._add(one, other, self.estimate(one, other))
            self._add(other, one, self.estimate(other, one))
        elif self.pools.find_crowd(one):
            self._list_for_crowd()
        else:
            self.network.overflowed = True  # colouring gave up on it before, and has not now

    @native
    def _list_for_crowd(self) -> None:
        crowd = self.pools.crowd
        self.count = 0
        for position in range(self.pools.size):
            for earlier in range(position):
                one, other = crowd[position], crowd[earlier]
                if self.pools.compete(one, other):
                    self._add(one, other, self.estimate(one, other))
                    self._add(other, one, self.estimate(other, one))
        self.network.work += 2 * self.pools.size * self.pools.size

    @native
    def _add(self, first: int, second: int, price: int) -> None:
        if price == NEVER:
            return
        hole = self.count
        while hole and self.price[hole - 1] > price:
            self.first[hole], self.second[hole] = self.first[hole - 1], self.second[hole - 1]
            self.price[hole] = self.price[hole - 1]
            hole -= 1
        self.first[hole], self.second[hole], self.price[hole] = first, second, price
        if self.count < MAX_WAYS:
            self.count += 1
        else:
            self.network.overflowed = True

    @native
    def take(self, first: int, second: int) -> bool:
        if second < 0:
            return self.network.decide(first, -second)
        enter, leave = self.problem.enter, self.problem.leave
        if self.problem.clears(first, second) and not self.network.require(
            leave[first], enter[second], self.problem.gap[first]
        ):
            return False
        headway = self.problem.headway_between(first, second)
        return headway < 0 or (
            self.network.require(enter[first], enter[second], headway)
            and self.network.require(leave[first], leave[second], headway)
        )

    @native
    def refuse(self, first: int, second: int) -> bool:
        """Rule out a way out of a crowd: ``second`` now enters before ``first`` has cleared."""
        enter, leave = self.problem.enter[second], self.problem.leave[first]
        return self.network.require(enter, leave, 1 - self.problem.gap[first])
