"""Draws what follows from a proof's decisions, and learns a clause from each dead end."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.agenda import Agenda
from meetpass.engine.kernel.arcs import Arcs
from meetpass.engine.kernel.clauses import USED, Clauses
from meetpass.engine.kernel.costs import Costs
from meetpass.engine.kernel.detours import Detours
from meetpass.engine.kernel.forks import Forks
from meetpass.engine.kernel.ledger import (
    AGAINST_ARC,
    BY_ARC,
    BY_CLAUSE,
    BY_CYCLE,
    BY_SUM,
    BY_TERM,
    DECIDED,
    KINDS,
    Ledger,
)
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.sorting import Heap

PATIENCE: int = 30  # reasons to follow, in showing that a culprit follows from the others


@cython.cclass
class Learner:
    """Reasons are followed back from a dead end until one atom of its level is left.

    That atom and the older ones cannot all hold, whatever was decided and whatever the limit on
    the cost. Each is cited at the weakest value that will do, so the clause covers all later times.
    """

    memory: Memory
    problem: Problem
    ledger: Ledger
    agenda: Agenda
    clauses: Clauses
    arcs: Arcs
    costs: Costs
    forks: Forks
    detours: Detours
    next_entry: int

    serial: int
    heap: Heap  # the entries to blame, newest first
    blamed_in: Ints  # by entry, as is the next
    needed: Ints
    count: int
    culprits: Ints  # entries, newest first
    culprit_in: Ints  # by view, as is the next
    culprit_of: Ints
    level_in: Ints

    def __init__(self, problem: Problem, spare: int) -> None:
        memory = self.memory = Memory()
        ledger = self.ledger = Ledger(problem.events, spare)
        room = self.ledger.room
        self.problem, self.agenda = problem, Agenda(room)
        self.clauses, self.arcs = Clauses(ledger), Arcs(ledger, self.agenda)
        self.costs, self.forks = Costs(problem, ledger), Forks(problem, ledger)
        self.detours = Detours(self.forks, self.arcs)
        entries = self.ledger.entry_room
        self.heap, self.next_entry, self.serial = Heap(entries), 1, 0
        self.blamed_in, self.needed = memory.zeros(entries), memory.zeros(entries)
        self.culprit_in, self.culprit_of = memory.zeros(2 * room), memory.zeros(2 * room)
        self.culprits, self.level_in = memory.zeros(2 * room), memory.zeros(room)
        for event in range(problem.events):
            self.ledger.add(problem.earliest[event], problem.latest[event])

    @native
    def propagate(self) -> bool:
        """False at a dead end."""
        while True:
            if not self.arcs.propagate(-1):
                return False
            if self.next_entry < self.ledger.entries:
                view = self.ledger.view[self.next_entry]
                self.next_entry += 1
                if self.ledger.last[view] == self.next_entry - 1 and not self._wake(view):
                    return False
            elif not self.forks.waiting:
                break
            elif not self.forks.propagate():
                return False
        if not self.ledger.level:
            self.ledger.forget()
            self.undo(0)
        return True

    @native
    def undo(self, level: int) -> None:
        self.ledger.undo(level)
        self.arcs.undo()
        self.next_entry = min(self.next_entry, self.ledger.entries)

    @native
    def analyse(self) -> int:
        """Find what caused a dead end. The level to go back to, or -1 if no decision did."""
        self.serial += 1
        self.clauses.now += 1
        self.heap.size = self.count = 0
        self._cite_failure()
        self._blame()
        if not self.heap.size:
            return -1
        level_of = self.ledger.level_of
        entry = self.heap.take()
        while self.heap.size and level_of[self.heap.items[0]] == level_of[entry]:
            self._explain_entry(entry, self.needed[entry], True)
            self._blame()
            entry = self.heap.take()
        self._convict(entry)
        while self.heap.size:
            self._convict(self.heap.take())
        self._acquit()
        self.agenda.fade(self.ledger.variables)
        return level_of[self.culprits[1]] if self.count > 1 else 0

    @native
    def learn(self) -> bool:
        """Once back at that level, keep the clause and rule out its newest atom."""
        glue, level, first = 0, -1, self.culprits[0]
        for position in range(self.count):
            entry = self.culprits[position]
            self.clauses.write(self.ledger.view[entry] ^ 1, self._opposite(entry))
            glue += 1 if self.ledger.level_of[entry] != level else 0
            level = self.ledger.level_of[entry]
        reason = self.clauses.finish(glue)
        return self.ledger.lift(self.ledger.view[first] ^ 1, self._opposite(first), reason)

    @native
    def _opposite(self, entry: int) -> int:
        """The value that denies a culprit. Times that can move are on the grid."""
        value = 1 - self.needed[entry]
        is_time: bool = self.ledger.view[entry] < 2 * self.problem.events
        return value + (-value % self.problem.grid if is_time else 0)

    @native
    def _wake(self, view: int) -> bool:
        self.ledger.work += 2
        if self.problem.options:
            self.forks.wake(view)
        return self.clauses.wake(view) and self.costs.wake(view) and self.arcs.wake(view)

    @native
    def _cite_failure(self) -> None:
        view, reason = self.ledger.failed_view, self.ledger.failed_reason
        if reason != BY_CYCLE:
            self.ledger.cited, value = 0, self.ledger.failed_value
            if view & 1:  # the slack goes to the upper bound, and so in the end to the cost
                value = 1 - self.ledger.bound[view ^ 1]
            self.ledger.cite(view ^ 1, 1 - value)
            self._explain(view, value, reason, self.ledger.entries, True)

    @native
    def _explain_entry(self, entry: int, value: int, counts: bool) -> None:
        self._explain(self.ledger.view[entry], value, self.ledger.reason[entry], entry, counts)

    @native
    def _explain(self, view: int, value: int, reason: int, entry: int, counts: bool) -> None:
        """Cite atoms from before an entry that together give this one."""
        kind, number = reason % KINDS, reason // KINDS
        self.ledger.work += 6
        if kind == BY_ARC:
            self.arcs.explain(number, value)
        elif kind == BY_CLAUSE:
            self.clauses.explain(number, view)
            if counts:
                self.clauses.words[number + USED] = self.clauses.now
        elif kind == AGAINST_ARC:
            self.arcs.explain_against(number, entry)
        elif kind == BY_TERM:
            self.costs.explain_term(number, view, value)
        elif kind == BY_SUM:
            self.costs.explain_sum(number, value, entry)
        else:
            self.detours.explain(view, value, entry)

    @native
    def _blame(self) -> None:
        """Take the entries of all that is cited."""
        while self.ledger.cited:
            self.ledger.cited -= 2
            self.ledger.work += 2
            view = self.ledger.citations[self.ledger.cited]
            value = self.ledger.citations[self.ledger.cited + 1]
            entry = self.ledger.entry_of(view, value)
            is_new: bool = self.blamed_in[entry] != self.serial
            if not entry or not (is_new or value > self.needed[entry]):
                continue
            self.blamed_in[entry], self.needed[entry] = self.serial, value
            if is_new:
                self.heap.add(entry, -entry)
                self.agenda.favour(view >> 1)

    @native
    def _convict(self, entry: int) -> None:
        """Of two entries of one view, the newer says all that the older does."""
        view = self.ledger.view[entry]
        if self.culprit_in[view] != self.serial:
            self.culprit_in[view], self.culprit_of[view] = self.serial, entry
            self.culprits[self.count] = entry
            self.count += 1
            self.level_in[self.ledger.level_of[entry]] = self.serial

    @native
    def _acquit(self) -> None:
        """Leave out the culprits that follow from older ones."""
        kept = 1
        for position in range(1, self.count):
            if not self._follows(self.culprits[position]):
                self.culprits[kept] = self.culprits[position]
                kept += 1
        self.count, self.ledger.cited = kept, 0

    @native
    def _follows(self, culprit: int) -> bool:
        if self.ledger.reason[culprit] == DECIDED:
            return False
        self.ledger.cited, steps = 0, 0
        self._explain_entry(culprit, self.needed[culprit], False)
        while self.ledger.cited:
            self.ledger.cited -= 2
            view = self.ledger.citations[self.ledger.cited]
            value = self.ledger.citations[self.ledger.cited + 1]
            entry, other = self.ledger.entry_of(view, value), self.culprit_of[view]
            is_older: bool = self.culprit_in[view] == self.serial and other < culprit
            if not entry or (is_older and self.needed[other] >= value):
                continue
            steps += 1
            if steps > PATIENCE or self.ledger.reason[entry] == DECIDED:
                return False
            if self.level_in[self.ledger.level_of[entry]] != self.serial:
                return False
            self._explain_entry(entry, value, False)
        return True
