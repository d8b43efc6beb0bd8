"""Narrows the options at a chain's forks, and keeps it on the quickest route that is left."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import NEVER, Problem


@cython.cclass
class Routes:
    """Conflicts are those of the ``route``, one option at each event, which is only a proposal."""

    memory: Memory
    problem: Problem
    network: Network
    is_timed: bool  # false while a scope is being set up, when only the routes change
    first_changed: int  # by the last proposal
    last_changed: int
    to_go: Ints  # by option: the least price from there to the end of the part being routed

    def __init__(self, problem: Problem, network: Network) -> None:
        self.memory, self.problem, self.network = Memory(), problem, network
        self.to_go = self.memory.zeros(problem.options)

    @native
    def restrict(self, event: int, options: int) -> bool:
        """Allow only these options at an event. False if no route or no times are left."""
        allowed = self.network.allowed
        if not allowed[event] & ~options:
            return True
        if not self._narrow(event, options):
            return False
        first = last = event
        while self.problem.least[last] != -NEVER and self._narrow(last + 1, self._onward(last)):
            last += 1
        while self.problem.least[first - 1] != -NEVER and self._narrow(
            first - 1, self._leading_to(first)
        ):
            first -= 1
        strayed: bool = False
        for each in range(first, last + 1):
            strayed = strayed or not self.network.route[each] & allowed[each]
        if strayed:
            self.propose(first, last)
        if not (strayed and self.is_timed):
            return True
        self.network.slacken(self.first_changed, self.last_changed)
        return self.retime(self.first_changed, self.last_changed)

    @native
    def retime(self, first: int, last: int) -> bool:
        for event in range(first, last + 1):
            option = self._option_at(event)
            earliest, least = (
                self.problem.option_earliest[option],
                self.problem.option_least[option],
            )
            if not self.network.tighten(event, earliest, least):
                return False
        return True

    @native
    def _narrow(self, event: int, options: int) -> bool:
        """Whether some options went, and some are left."""
        left = self.network.allowed[event] & options
        if not left or left == self.network.allowed[event]:
            return False
        self.network.record(event)
        self.network.allowed[event] = left
        return True

    @native
    def _onward(self, event: int) -> int:
        first, onward = self.problem.first_option[event], 0
        for number in range(self.problem.first_option[event + 1] - first):
            if self.network.allowed[event] >> number & 1:
                onward |= self.problem.onward[first + number]
        return onward

    @native
    def _leading_to(self, event: int) -> int:
        first, leading, bit = self.problem.first_option[event - 1], 0, self.problem.one
        for option in range(first, self.problem.first_option[event]):
            if self.problem.onward[option] & self.network.allowed[event]:
                leading |= bit
            bit <<= 1
        return leading

    @native
    def _option_at(self, event: int) -> int:
        option, route = self.problem.first_option[event], self.network.route[event]
        while route > 1:
            option, route = option + 1, route >> 1
        return option

    @native
    def propose(self, first: int, last: int) -> None:
        """Route a chain afresh over these events, and on to where it has no choice either way."""
        allowed, least = self.network.allowed, self.problem.least
        while allowed[first] & (allowed[first] - 1) and least[first - 1] != -NEVER:
            first -= 1
        while allowed[last] & (allowed[last] - 1) and least[last] != -NEVER:
            last += 1
        for event in range(last, first - 1, -1):
            start = self.problem.first_option[event]
            for option in range(start, self.problem.first_option[event + 1]):
                self.to_go[option] = self.problem.option_price[option]
                if event < last and allowed[event] >> (option - start) & 1:
                    best = self._best_of(event + 1, self.problem.onward[option])
                    self.to_go[option] += self.to_go[best]
        onward, self.first_changed = -1, last
        for event in range(first, last + 1):
            best = self._best_of(event, onward)
            bit = self.problem.one << (best - self.problem.first_option[event])
            if self.network.route[event] != bit:
                self.network.record(event)
                self.network.route[event] = bit
                self.first_changed, self.last_changed = min(self.first_changed, event), event
            onward = self.problem.onward[best]
        self.network.work += 4 * (last - first)

    @native
    def _best_of(self, event: int, options: int) -> int:
        """Of equals, the one that is on the route already."""
        first, best, lowest = self.problem.first_option[event], 0, NEVER
        options &= self.network.allowed[event]
        for number in range(self.problem.first_option[event + 1] - first):
            key = 2 * self.to_go[first + number] - (self.network.route[event] >> number & 1)
            if options >> number & 1 and key < lowest:
                best, lowest = first + number, key
        return best

    @native
    def flatters(self, event: int) -> bool:
        """Whether the times at an event are better than its route allows."""
        if self.problem.first_option[event] == self.problem.first_option[event + 1]:
            return False
        time, option = self.network.time, self._option_at(event)
        if not self.problem.option_earliest[option] <= time[event] <= self.problem.due[option]:
            return True
        is_short: bool = time[event + 1] - time[event] < self.problem.option_least[option]
        return is_short and self.problem.least[event] != -NEVER
