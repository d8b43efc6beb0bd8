"""Why a chain with forks cannot be sooner, in terms that hold for as many routes as can be."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.arcs import Arcs
from meetpass.engine.kernel.forks import Forks
from meetpass.engine.kernel.ledger import BY_ARC, BY_FORK, KINDS, Ledger, truth
from meetpass.engine.kernel.problem import NEVER, Problem


@cython.cclass
class Detours:
    """Every route is followed back to where something outside the chain held it up.

    An option that was ruled out is cited only if a route through it would have been quick enough.
    ``Forks`` explains ``back``.
    """

    memory: Memory
    problem: Problem
    ledger: Ledger
    forks: Forks
    arcs: Arcs
    entry: int  # only what came before this one may be cited
    needed: Ints  # by option, as is the next: the least time that must be shown for it
    unhindered: Ints  # its least time, were no option ruled out
    is_timed: bool  # whether `unhindered` is worked out

    def __init__(self, forks: Forks, arcs: Arcs) -> None:
        self.memory, self.forks, self.arcs = Memory(), forks, arcs
        self.problem, self.ledger = forks.problem, forks.ledger
        self.needed = self.memory.zeros(self.problem.options)
        self.unhindered = self.memory.zeros(self.problem.options)

    @native
    def explain(self, view: int, value: int, entry: int) -> None:
        """Explain the bound of an event, or why an option is ruled out."""
        self.entry, option = entry, self.forks.option_of[view >> 1] - 1
        if option < 0:
            self._follow(view >> 1, view & 1, option, value)
            return
        event = self.forks.event_of[option]
        earliest = max(
            self.ledger.bound_before(self.forks.estimate(option, 0), entry),
            self.ledger.bound_before(2 * event, entry),
        )
        self._follow(event, 0, option, earliest)
        self._follow(event, 1, option, 1 - earliest)

    @native
    def _follow(self, event: int, back: int, only: int, value: int) -> None:
        """Show a value for the options of an event: for all of them, unless ``only`` is one."""
        first = self.problem.first_option
        is_open: bool = True
        for option in range(first[event], first[event + 1]):
            self.needed[option] = value if only < 0 or option == only else -NEVER
        self.is_timed = False
        while is_open:
            before, is_open = event - 1 + 2 * back, False
            for option in range(first[before], first[before + 1]):
                self.needed[option] = -NEVER
            for option in range(first[event], first[event + 1]):
                if self.needed[option] != -NEVER and not self._settle(event, back, option):
                    is_open = self._pass_back(before, back, option) or is_open
            event = before

    @native
    def _settle(self, event: int, back: int, option: int) -> bool:
        """Cite what shows an option's need. False if that lies further back."""
        needed, shunned = self.needed[option], self.forks.literal[option] ^ 1
        if self._for_good(option, back) >= needed:
            return True
        if self._held_until(2 * event + back) >= needed:
            self.ledger.cite(2 * event + back, needed)
            return True
        if self.ledger.bound_before(shunned, self.entry) < truth(shunned):
            return False
        if not self.is_timed:
            self._time_routes(event, back)
        if self.unhindered[option] < needed:
            self.ledger.cite_literal(shunned)
        return self.unhindered[option] < needed

    @native
    def _pass_back(self, before: int, back: int, option: int) -> bool:
        first = self.problem.first_option
        is_open: bool = False
        if self.problem.least[before - back] == -NEVER:  # no route begins too soon, so never
            self.ledger.is_full = True
        for each in range(first[before], first[before + 1]):
            if (length := self.forks.length(each, option, back)) >= 0:
                self.needed[each] = max(self.needed[each], self.needed[option] - length)
                is_open = True
        self.ledger.work += 4 + first[before + 1] - first[before]
        return is_open

    @native
    def _time_routes(self, last: int, back: int) -> None:
        first, start, step = self.problem.first_option, last, 1 - 2 * back
        while self.problem.least[start - 1 + back] != -NEVER:
            start -= step
        for count in range((last - start) * step + 1):
            event = start + count * step
            held = self._held_until(2 * event + back)
            for option in range(first[event], first[event + 1]):
                least = NEVER if count else held
                for each in range(first[event - step], first[event - step + 1] if count else 0):
                    if (length := self.forks.length(each, option, back)) >= 0:
                        least = min(least, self.unhindered[each] + length)
                self.unhindered[option] = max(least, held, self._for_good(option, back))
                self.ledger.work += 4
        self.is_timed = True

    @native
    def _for_good(self, option: int, back: int) -> int:
        shunned = self.forks.literal[option] ^ 1
        if self.ledger.bound_before(shunned, 1) >= truth(shunned):
            return NEVER
        return self.ledger.bound_before(self.forks.estimate(option, back), 1)

    @native
    def _held_until(self, view: int) -> int:
        """The last bound of an event that did not come along its own chain."""
        bound, entry = self.ledger.bound[view], self.ledger.last[view]
        along = view + 2 if view & 1 else view - 2
        while entry:
            kind, number = self.ledger.reason[entry] % KINDS, self.ledger.reason[entry] // KINDS
            is_own: bool = kind == BY_FORK or (kind == BY_ARC and self.arcs.is_step(number, along))
            if entry < self.entry and not is_own:
                break
            bound, entry = self.ledger.old[entry], self.ledger.previous[entry]
        return bound
