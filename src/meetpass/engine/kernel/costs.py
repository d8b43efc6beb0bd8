"""The cost as variables of a proof: one for each term, and one for each sum of two costs."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.ledger import BY_SUM, BY_TERM, KINDS, Ledger
from meetpass.engine.kernel.problem import NEVER, Problem
from meetpass.engine.kernel.shelves import ROW, Shelves


@cython.cclass
class Costs:
    """What is learnt of a sum holds however its parts share it, and so serves again and again.

    ``readers`` has a row for each thing that follows from a view. That is a term, as its reason
    alone; or a part of a sum, as its reason, another view, and the view that is at least both
    together. Where the largest term is the cost, a "sum" is the larger of two.
    """

    memory: Memory
    problem: Problem
    ledger: Ledger
    readers: Shelves
    cost: Ints  # by term, as is the next
    applies: Ints  # a literal

    def __init__(self, problem: Problem, ledger: Ledger) -> None:
        self.memory, self.problem, self.ledger = Memory(), problem, ledger
        self.readers = Shelves(ledger, 2 * ledger.room, 32 * ledger.spare)
        self.cost, self.applies = self.memory.zeros(problem.terms), self.memory.zeros(problem.terms)

    @native
    def add_term(self, term: int, applies: int) -> None:
        cost = self.cost[term] = self.ledger.add(self.problem.floor, NEVER)
        self.applies[term], reason = applies, BY_TERM + KINDS * term
        self.readers.add(2 * self.problem.term_event[term], reason, 0, 0, 0)
        self.readers.add(cost ^ 1, reason, 0, 0, 0)
        if self.ledger.is_open(applies):
            self.readers.add(applies, reason, 0, 0, 0)
        self._price(term)

    @native
    def add_sum(self, one: int, other: int) -> int:
        bound = self.ledger.bound
        total = self.ledger.add(self.problem.combine(bound[one], bound[other]), NEVER)
        if self.problem.is_max:
            self._add_rule(one, 0, total)
            self._add_rule(other, 0, total)
            self._add_rule(total ^ 1, 0, one ^ 1)
            self._add_rule(total ^ 1, 0, other ^ 1)
        else:
            self._add_rule(one, other, total)
            self._add_rule(total ^ 1, other, one ^ 1)
            self._add_rule(total ^ 1, one, other ^ 1)
        return total

    @native
    def wake(self, view: int) -> bool:
        """Draw what follows from a view's new bound. False at a dead end."""
        rows, bound, at = self.readers.words, self.ledger.bound, self.readers.start[view]
        while at < self.readers.end[view]:
            reason = rows[at]
            if reason % KINDS == BY_TERM:
                possible: bool = self._price(reason // KINDS)
            else:
                value = bound[view] + bound[rows[at + 1]]
                possible = value < -(NEVER >> 1) or self.ledger.lift(rows[at + 2], value, reason)
            if not possible:
                return False
            at += ROW
        return True

    @native
    def explain_term(self, term: int, view: int, value: int) -> None:
        self.ledger.cite_literal(self.applies[term])
        if view == self.cost[term]:
            self.ledger.cite(2 * self.problem.term_event[term], self._time_at(term, value))
        else:
            self.ledger.cite(self.cost[term] ^ 1, 1 - self.problem.cost_at(term, 1 - value))

    @native
    def explain_sum(self, rule: int, value: int, entry: int) -> None:
        """Any slack goes to the part that it frees from blame, or else to the newer."""
        one, other = rule // (2 * self.ledger.room), rule % (2 * self.ledger.room)
        first, second = self.ledger.bound_before(one, entry), self.ledger.bound_before(other, entry)
        older: bool = self.ledger.entry_of(one, first) < self.ledger.entry_of(other, second)
        if not other or not self.ledger.entry_of(one, value - second):
            first = value - second
        elif not self.ledger.entry_of(other, value - first) or older:
            second = value - first
        else:
            first = value - second
        self.ledger.cite(one, first)
        self.ledger.cite(other, second)

    @native
    def _add_rule(self, one: int, other: int, total: int) -> None:
        """View 0 is always 0."""
        reason = BY_SUM + KINDS * (2 * self.ledger.room * one + other)
        self.readers.add(one, reason, other, total, 0)
        if other:
            self.readers.add(other, reason, one, total, 0)

    @native
    def _price(self, term: int) -> bool:
        if not self.ledger.holds(self.applies[term]):
            return True
        bound, reason = self.ledger.bound, BY_TERM + KINDS * term
        cost, time = self.cost[term], 2 * self.problem.term_event[term]
        if not self.ledger.lift(cost, self.problem.cost_at(term, bound[time]), reason):
            return False
        if bound[cost ^ 1] == -NEVER:
            return True
        back = 1 - self._time_at(term, 1 - bound[cost ^ 1])
        # Every cost moves every other train's latest times. Only a large move is worth carrying.
        is_slight: bool = back - bound[time ^ 1] < 3 * (-(back + bound[time]) >> 2)
        return is_slight or self.ledger.lift(time ^ 1, back, reason)

    @native
    def _time_at(self, term: int, cost: int) -> int:
        """The first time at which a term costs so much, which is more than its least."""
        late, coeff, never = cost, self.problem.coeff[term], NEVER >> self.problem.shift
        if not self.problem.is_max:
            rest = cost - self.problem.increment[term]
            late = 0 if rest <= 0 else (rest + coeff - 1) // coeff if coeff else never
        if late >= never - self.problem.threshold[term]:
            return NEVER + 1
        return (self.problem.threshold[term] + late) << self.problem.shift
