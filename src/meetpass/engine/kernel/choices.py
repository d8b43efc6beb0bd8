"""What a proof must decide: the clauses of the problem that the earliest times do not yet keep."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.agenda import Agenda
from meetpass.engine.kernel.arcs import Arcs
from meetpass.engine.kernel.learner import Learner
from meetpass.engine.kernel.ledger import DECIDED, NO, Ledger, truth
from meetpass.engine.kernel.problem import NEVER
from meetpass.engine.kernel.shelves import ROW, Shelves


@cython.cclass
class Choices:
    """A *choice* is a run of literals in ``words``, ended by ``NO``, of which one must hold.

    It is *open* until one does, or has arcs that the earliest times keep as they are.
    """

    memory: Memory
    learner: Learner
    ledger: Ledger
    agenda: Agenda
    arcs: Arcs
    words: Ints
    size: int
    draft: int
    room: int
    of_variable: Shelves  # a row for each choice: where it starts, and its stretch
    of_stretch: Shelves

    serial: int
    in_focus: Ints  # by stretch
    stretches: int
    focus: Ints

    preferred: Ints  # by variable: the literal that held last
    taken: int
    taken_off: Ints  # a stack of the variables taken off the agenda, each with the level

    def __init__(self, learner: Learner) -> None:
        memory = self.memory = Memory()
        self.learner, self.ledger = learner, learner.ledger
        self.agenda, self.arcs = learner.agenda, learner.arcs
        variables, events = self.ledger.room, learner.problem.events
        self.room, self.size, self.draft = 8 * self.ledger.spare, 0, 0
        self.words = memory.zeros(self.room + 1)
        self.of_variable = Shelves(self.ledger, variables, 8 * self.room)
        self.of_stretch = Shelves(self.ledger, events, 4 * self.room)
        self.in_focus, self.focus = memory.zeros(events), memory.zeros(events)
        self.preferred, self.taken_off = memory.zeros(variables), memory.zeros(self.room)
        self.serial = self.stretches = self.taken = 0

    @native
    def offer(self, literal: int) -> None:
        """Add a literal to the next choice or clause."""
        for position in range(self.size, self.draft):
            if self.words[position] == literal:
                return
        if self.draft == self.room:
            self.ledger.is_full = True
        elif not self.ledger.holds(literal ^ 1):
            self.words[self.draft] = literal
            self.draft += 1

    @native
    def require(self) -> bool:
        """One of the literals offered must hold. False if none can. At level 0 only."""
        first, end, self.draft = self.size, self.draft, self.size
        for position in range(first, end):
            if self.ledger.holds(self.words[position]):
                return True
            for earlier in range(first, position):
                if self.words[earlier] == self.words[position] ^ 1:
                    return True
        if end - first == 1:
            return self.ledger.lift(self.words[first], truth(self.words[first]), DECIDED)
        for position in range(first, end):
            self.learner.clauses.write(self.words[position], truth(self.words[position]))
        self.learner.clauses.finish(0)
        return end > first

    @native
    def choose(self, stretch: int, when: int) -> bool:
        """``require``, and see to it that one of them is decided where need be."""
        choice, end = self.size, self.draft
        possible: bool = self.require()
        if end - choice > 1 and not self.ledger.is_full:
            for position in range(choice, end):
                self.of_variable.add(self.words[position] >> 1, choice, stretch, 0, 0)
                self.agenda.when[self.words[position] >> 1] = when
            self.of_stretch.add(stretch, choice, 0, 0, 0)
            self.words[end] = NO
            self.size = self.draft = min(end + 1, self.room)
        return possible

    def focus_on(self, stretches: list[int]) -> None:
        """From now on, only the choices of these stretches count."""
        self.serial += 1
        self.stretches = len(stretches)
        for position in range(self.stretches):
            self.focus[position] = stretches[position]
            self.in_focus[self.focus[position]] = self.serial
        self.agenda.clear()

    @native
    def next_literal(self) -> int:
        """A literal of the most active open choice, or ``NO`` if none is open."""
        rows = self.of_variable.words
        while self.agenda.size or self._gather():
            variable = self.agenda.take()
            self.ledger.work += 8
            if self.taken + 2 <= self.room:
                self.taken_off[self.taken], self.taken_off[self.taken + 1] = (
                    variable,
                    self.ledger.level,
                )
                self.taken += 2
            at = self.of_variable.start[variable]
            while self.ledger.is_open(2 * variable) and at < self.of_variable.end[variable]:
                if self.in_focus[rows[at + 1]] == self.serial and self._is_open(rows[at]):
                    return self.preferred[variable] or self._best_of(rows[at])
                at += ROW
        return NO

    @native
    def undo(self, level: int) -> None:
        """Go back to a level, and put back on the agenda what may be open there."""
        if level < self.ledger.level:
            for entry in range(self.ledger.first_entry[level + 1], self.ledger.entries):
                self.preferred[self.ledger.view[entry] >> 1] = self.ledger.view[entry]
        while self.taken and self.taken_off[self.taken - 1] >= level:
            self.taken -= 2
            self.agenda.add(self.taken_off[self.taken])
        self.learner.undo(level)

    @native
    def _gather(self) -> bool:
        """Put the variables of every open choice on the agenda. Whether there are any."""
        for position in range(self.stretches):
            at, end = (
                self.of_stretch.start[self.focus[position]],
                self.of_stretch.end[self.focus[position]],
            )
            while at < end:
                word = self.of_stretch.words[at]
                is_open: bool = self._is_open(word)
                while is_open and self.words[word] != NO:
                    if self.ledger.is_open(self.words[word]):
                        self.agenda.add(self.words[word] >> 1)
                    word += 1
                at += ROW
        return self.agenda.size > 0

    @native
    def _is_open(self, word: int) -> bool:
        self.ledger.work += 4
        while self.words[word] != NO:
            literal = self.words[word]
            if self.ledger.holds(literal):
                return False
            if self.ledger.is_open(literal) and not self.arcs.shortfall(literal):
                return False
            word += 1
        return True

    @native
    def _best_of(self, word: int) -> int:
        """A literal that held last, or else the one that moves the times least."""
        best, lowest = NO, 2 * NEVER
        while self.words[word] != NO:
            literal = self.words[word]
            if self.ledger.is_open(literal):
                price = (
                    0 if self.preferred[literal >> 1] == literal else self.arcs.shortfall(literal)
                )
                if price < lowest:
                    best, lowest = literal, price
            word += 1
        return best
