"""The ways out of a conflict: what each would cost, and how to take one.

A conflict is a pair of numbers: two uses of a lane, an anchor and ``CROWD``, a gate and
``LINGERING``, or a fork and ``FLATTERING``. So is a way: the use that goes first and the one that
goes second, a gate and minus its state, a use and ``AVOID``, or a fork and ``FOLLOW`` or ``SHUN``
for the route proposed there. Every timetable takes at least one of a conflict's ways.
"""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.pools import Pools
from meetpass.engine.kernel.problem import NEVER, PASS, STAND, Problem
from meetpass.engine.kernel.routes import Routes

CROWD: int = -1
LINGERING: int = -2
FLATTERING: int = -3
AVOID: int = -5
FOLLOW: int = -6
SHUN: int = -7
MAX_WAYS: int = 1024


@cython.cclass
class Ways:
    memory: Memory
    problem: Problem
    network: Network
    pools: Pools
    routes: Routes

    count: int
    first: Ints
    second: Ints
    price: Ints

    def __init__(self, routes: Routes, pools: Pools) -> None:
        memory = self.memory = Memory()
        self.problem, self.network = routes.problem, routes.network
        self.routes, self.pools = routes, pools
        self.first, self.second = memory.zeros(MAX_WAYS + 1), memory.zeros(MAX_WAYS + 1)
        self.price = memory.zeros(MAX_WAYS + 1)

    @native
    def arrival(self, first: int, second: int) -> int:
        """The earliest time of the next term of the chain that gives way; or NEVER."""
        if second == AVOID:
            return self._arrival_avoiding(first)
        time, latest, tail = self.network.time, self.network.latest, self.network.tail
        enter, leave = self.problem.enter[second], self.problem.leave[second]
        start, left = time[enter], time[self.problem.leave[first]]
        arrival = now = time[self.problem.term_event[self.problem.term_ahead[enter]]]
        if self.problem.clears(first, second):
            start = max(start, left + self.problem.gap_between(first, second))
        headway = self.problem.headway_between(first, second)
        if headway >= 0:
            start = max(start, time[self.problem.enter[first]] + headway)
            if left + headway > latest[leave]:
                return NEVER
            arrival = max(arrival, left + headway + tail[leave])
        if start > latest[enter]:
            return NEVER
        # A change of route can leave the tail too long.
        return max(arrival, start + min(tail[enter], now - time[enter]))

    @native
    def _arrival_avoiding(self, use: int) -> int:
        time, event = self.network.time, self.problem.enter[use]
        others = self.network.allowed[event] & ~self.problem.use_options[use]
        if not others:
            return NEVER
        return time[self.problem.term_event[self.problem.term_ahead[event]]]

    @native
    def victim(self, first: int, second: int) -> int:
        """The use that gives way."""
        return first if second == AVOID else second

    @native
    def cheapest_for_pair(self, one: int, other: int) -> int:
        least = min(self.estimate(one, other), self.estimate(other, one))
        if self.problem.options:
            return min(least, self.estimate(one, AVOID), self.estimate(other, AVOID))
        return least

    @native
    def estimate(self, first: int, second: int) -> int:
        """The least that a way adds to the score, through the chain that gives way."""
        arrival = self.arrival(first, second)
        if arrival == NEVER:
            return NEVER
        term = self.problem.term_ahead[self.problem.enter[self.victim(first, second)]]
        target = self.network.target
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
        arrival = max(now, leaves + self.network.tail[gate + 1])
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
        elif other == FLATTERING:
            self._add(one, FOLLOW, 0)
            self._add(one, SHUN, 0)
        elif other != CROWD:
            if self.problem.options:
                self._add(one, AVOID, self.estimate(one, AVOID))
                self._add(other, AVOID, self.estimate(other, AVOID))
            self._add(one, other, self.estimate(one, other))
            self._add(other, one, self.estimate(other, one))
        elif self.pools.find_crowd(one):
            self._list_for_crowd()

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

    @native
    def take(self, first: int, second: int) -> bool:
        if second < 0:
            return self._choose(first, second)
        enter, leave = self.problem.enter, self.problem.leave
        if self.problem.options and not (self._commit(first) and self._commit(second)):
            return False
        if self.problem.clears(first, second) and not self.network.require(
            leave[first], enter[second], self.problem.gap_between(first, second)
        ):
            return False
        headway = self.problem.headway_between(first, second)
        return headway < 0 or (
            self.network.require(enter[first], enter[second], headway)
            and self.network.require(leave[first], leave[second], headway)
        )

    @native
    def _choose(self, first: int, second: int) -> bool:
        if second == AVOID:
            return self.routes.restrict(self.problem.enter[first], ~self.problem.use_options[first])
        if second == SHUN:
            return self.routes.restrict(first, ~self.network.route[first])
        if second != FOLLOW:
            return self.network.decide(first, -second)
        # With one option left, only its own latest time can still be at fault.
        return self.network.allowed[first] != self.network.route[first] and self.routes.restrict(
            first, self.network.route[first]
        )

    @native
    def _commit(self, use: int) -> bool:
        return self.routes.restrict(self.problem.enter[use], self.problem.use_options[use])
