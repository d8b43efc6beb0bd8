"""Bounds the times of a chain with forks by the quickest route that is left."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.ledger import BY_FORK, KINDS, Ledger, truth
from meetpass.engine.kernel.problem import NEVER, Problem


@cython.cclass
class Forks:
    """Each option has a literal, and two *estimates* of its event's time should it be taken.

    One is the earliest by any route to it, and the other minus the latest by any route on from it.
    So both only rise, and ``back``, which is 0 or 1, says which is meant. An option's three
    variables are numbered in a row.
    """

    memory: Memory
    problem: Problem
    ledger: Ledger
    literal: Ints  # by option, as is the next
    event_of: Ints
    option_of: Ints  # by variable: 1 more than the option that it belongs to, or 0
    waiting: int
    queue: Ints  # views of events whose neighbours' estimates may be out of date
    queued: Ints

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        memory = self.memory = Memory()
        self.problem, self.ledger, self.waiting = problem, ledger, 0
        self.literal, self.event_of = memory.zeros(problem.options), memory.zeros(problem.options)
        self.option_of = memory.zeros(ledger.room)
        self.queue, self.queued = memory.zeros(2 * problem.events), memory.zeros(2 * problem.events)

    @native
    def add_option(self, event: int, option: int) -> None:
        literal = self.literal[option] = self.ledger.add(0, 1)
        self.ledger.add(self.problem.option_earliest[option], 2 * NEVER)
        self.ledger.add(-self.problem.due[option], 2 * NEVER)
        self.event_of[option] = event
        for variable in range(literal >> 1, (literal >> 1) + 3):
            self.option_of[variable] = option + 1
        self._enqueue(2 * event)
        self._enqueue(2 * event + 1)

    @native
    def taken_at(self, event: int) -> int:
        """The option that is taken, as a bit."""
        first = self.problem.first_option[event]
        for option in range(first, self.problem.first_option[event + 1]):
            if self.ledger.holds(self.literal[option]):
                return self.problem.one << (option - first)
        return 1

    @native
    def wake(self, view: int) -> None:
        option, event = self.option_of[view >> 1] - 1, view >> 1
        reason = self.ledger.reason[self.ledger.last[view]]
        if option >= 0 and view == self.literal[option] ^ 1:
            self._enqueue(2 * self.event_of[option])
            self._enqueue(2 * self.event_of[option] + 1)
        elif self._has_options(event) and reason % KINDS != BY_FORK:
            self._enqueue(view)

    @native
    def propagate(self) -> bool:
        """Sweep along the chains from wherever something has changed. False at a dead end."""
        possible: bool = True
        for position in range(self.waiting):
            view = self.queue[position]
            if possible and self.queued[view]:
                possible = self._sweep(view >> 1, view & 1)
            self.queued[view] = False
        self.waiting = 0
        return possible

    @native
    def _has_options(self, event: int) -> bool:
        first = self.problem.first_option
        return event < self.problem.events and first[event] != first[event + 1]

    @native
    def estimate(self, option: int, back: int) -> int:
        return self.literal[option] + 2 + 2 * back

    @native
    def _reach(self, option: int, back: int) -> int:
        bound = self.ledger.bound
        return max(bound[self.estimate(option, back)], bound[2 * self.event_of[option] + back])

    @native
    def length(self, before: int, option: int, back: int) -> int:
        """The step between options of two events in a row, or -1 if no route joins them."""
        first, second = (option, before) if back else (before, option)
        number = second - self.problem.first_option[self.event_of[second]]
        return self.problem.option_least[first] if self.problem.onward[first] >> number & 1 else -1

    @native
    def _enqueue(self, view: int) -> None:
        if not self.queued[view]:
            self.queued[view], self.queue[self.waiting] = True, view
            self.waiting += 1

    @native
    def _sweep(self, event: int, back: int) -> bool:
        least, entries = self.problem.least, -1
        while entries != self.ledger.entries or self.queued[2 * event + back]:
            self.queued[2 * event + back] = False
            if not self._narrow(event, back):
                return False
            if least[event - back] == -NEVER:
                break
            entries = self.ledger.entries
            if not (self._step(event, back) and self._narrow(event + 1 - 2 * back, back)):
                return False
            event += 1 - 2 * back
        return True

    @native
    def _step(self, before: int, back: int) -> bool:
        first, event = self.problem.first_option, before + 1 - 2 * back
        time = self.ledger.bound[2 * event + back]
        for option in range(first[event], first[event + 1]):
            if self.ledger.holds(self.literal[option] ^ 1):
                continue
            least = NEVER
            for each in range(first[before], first[before + 1]):
                length = self.length(each, option, back)
                if length >= 0 and not self.ledger.holds(self.literal[each] ^ 1):
                    least = min(least, self._reach(each, back) + length)
            self.ledger.work += 2 + ((first[before + 1] - first[before]) >> 1)
            if least > time and not self.ledger.lift(self.estimate(option, back), least, BY_FORK):
                return False
        return True

    @native
    def _narrow(self, event: int, back: int) -> bool:
        """Rule out the options that have no time left, and bound the event by the others."""
        least = NEVER
        for option in range(self.problem.first_option[event], self.problem.first_option[event + 1]):
            shunned = self.literal[option] ^ 1
            if self.ledger.holds(shunned):
                continue
            if self._reach(option, 0) + self._reach(option, 1) <= 0:
                least = min(least, self._reach(option, back))
            elif not self.ledger.lift(shunned, truth(shunned), BY_FORK):
                return False
        return self.ledger.lift(2 * event + back, least, BY_FORK)
