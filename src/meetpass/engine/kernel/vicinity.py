"""Which chains come near each other in a plan: on one resource, at about one time."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.diary import Lookup
from meetpass.engine.kernel.plan import Plan
from meetpass.engine.kernel.problem import NEVER, Problem


@cython.cclass
class Vicinity:
    memory: Memory
    problem: Problem
    uses: Lookup
    serial: int
    found_in: Ints  # by chain
    found: Ints
    count: int

    def __init__(self, problem: Problem) -> None:
        self.memory, self.problem, self.serial = Memory(), problem, 0
        self.uses = Lookup(problem.use_diary)
        self.found_in = self.memory.zeros(problem.chains)
        self.found = self.memory.zeros(problem.chains)

    def around(
        self, plan: Plan, chains: list[int], opens: int, closes: int, reach: int, most: int
    ) -> list[int]:
        """These chains, those near them, those near those, and so on, until there are ``most``.

        Only uses from ``opens`` to ``closes`` lead further, to those within ``reach`` of them.
        """
        self.serial += 1
        self.count = 0
        for chain in chains:
            self._find(chain)
        position: int = 0
        seeds: int = self.count
        with cython.nogil:
            while position < self.count and (position < seeds or self.count < most):
                self._look_from(plan, self.found[position], opens, closes, reach)
                position += 1
        return [self.found[each] for each in range(self.count)]

    @native
    def _find(self, chain: int) -> None:
        if self.found_in[chain] != self.serial:
            self.found_in[chain] = self.serial
            self.found[self.count] = chain
            self.count += 1

    @native
    def _look_from(self, plan: Plan, chain: int, opens: int, closes: int, reach: int) -> None:
        time, enter, leave = plan.time, self.problem.enter, self.problem.leave
        users, owner = self.uses.found, self.problem.owner
        for use in range(self.problem.first_use[chain], self.problem.first_use[chain + 1]):
            start, end = time[enter[use]], time[leave[use]]
            if end < opens or start > closes:
                continue
            count = self.uses.find(
                self.problem.resource[use], start - reach - plan.lag, end + reach
            )
            for slot in range(count - 1, -1, -1):
                other = users[slot]
                is_near: bool = (
                    time[enter[other]] <= end + reach and time[leave[other]] >= start - reach
                )
                if is_near and plan.start[owner[other]] != NEVER:
                    self._find(owner[other])
