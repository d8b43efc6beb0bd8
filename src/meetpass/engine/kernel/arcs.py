"""Arcs between the times of a proof, each in force while its literal holds."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.agenda import Agenda
from meetpass.engine.kernel.ledger import AGAINST_ARC, BY_ARC, BY_CYCLE, KINDS, YES, Ledger, truth
from meetpass.engine.kernel.problem import NEVER
from meetpass.engine.kernel.shelves import ROW, Shelves


@cython.cclass
class Arcs:
    """An arc with an even number carries earliest times forward, and the next latest times back.

    ``leaving`` has a row for each arc from a view: its head, length, literal and number.
    ``under`` has one for each even arc of a literal: its tail, head, length and number.
    """

    memory: Memory
    ledger: Ledger
    agenda: Agenda
    leaving: Shelves
    under: Shelves

    count: int
    room: int
    tail: Ints  # by arc, as are the next three
    length: Ints
    literal: Ints
    in_force: Ints

    enforced: int
    stack: Ints  # the even arcs in force, each with the level at which it came to be
    next_entry: int

    def __init__(self, ledger: Ledger, agenda: Agenda) -> None:
        memory = self.memory = Memory()
        room = self.room = 8 * ledger.spare
        self.ledger, self.agenda = ledger, agenda
        self.leaving = Shelves(ledger, 2 * ledger.room, 3 * ROW * room)
        self.under = Shelves(ledger, 2 * ledger.room, ROW * room)
        self.tail, self.length = memory.zeros(room), memory.zeros(room)
        self.literal, self.in_force = memory.zeros(room), memory.zeros(room)
        self.stack, self.count, self.enforced, self.next_entry = memory.zeros(room), 0, 0, 1

    @native
    def add(self, tail: int, head: int, length: int, literal: int) -> bool:
        """Add an arc between two views, at level 0. False if no times can keep it, but must."""
        arc = self.count
        if arc + 2 > self.room:
            self.ledger.is_full = True
            return False
        self.count += 2
        self.tail[arc], self.tail[arc + 1] = tail, head ^ 1
        self.length[arc] = self.length[arc + 1] = length
        self.literal[arc] = self.literal[arc + 1] = literal
        self.leaving.add(tail, head, length, literal, arc)
        self.leaving.add(head ^ 1, tail ^ 1, length, literal, arc + 1)
        if self.ledger.holds(literal):
            return self._enforce(arc)
        self.under.add(literal, tail, head, length, arc)
        if self.ledger.bound[tail] + length + self.ledger.bound[head ^ 1] > 0:
            return self.ledger.lift(literal ^ 1, truth(literal ^ 1), AGAINST_ARC + KINDS * arc)
        return True

    @native
    def shortfall(self, literal: int) -> int:
        """How far the earliest times are from keeping the arcs of a literal; NEVER with none."""
        rows, bound, at = self.under.words, self.ledger.bound, self.under.start[literal]
        most = 0 if at < self.under.end[literal] else NEVER
        while at < self.under.end[literal]:
            most = max(most, bound[rows[at]] + rows[at + 2] - bound[rows[at + 1]])
            at += ROW
        return most

    @native
    def is_step(self, arc: int, tail: int) -> bool:
        """Whether an arc is always in force, and comes from this view."""
        return self.tail[arc] == tail and self.literal[arc] == YES

    @native
    def wake(self, literal: int) -> bool:
        """Put the arcs of a literal that now holds in force. False at a dead end."""
        at = self.under.start[literal]
        while at < self.under.end[literal]:
            if not self._enforce(self.under.words[at + 3]):
                return False
            at += ROW
        return True

    @native
    def undo(self) -> None:
        """Follow the ledger back."""
        while self.enforced and self.stack[self.enforced - 1] > self.ledger.level:
            self.enforced -= 2
            self.in_force[self.stack[self.enforced]] = False
        self.next_entry = min(self.next_entry, self.ledger.entries)

    @native
    def propagate(self, new_arc: int) -> bool:
        """Carry new bounds along the arcs. One that comes round to ``new_arc`` is a deadlock."""
        guard = self.tail[new_arc] if new_arc >= 0 else -1
        while self.next_entry < self.ledger.entries:
            view = self.ledger.view[self.next_entry]
            self.next_entry += 1
            is_newest: bool = self.ledger.last[view] == self.next_entry - 1
            if is_newest and not self._push_from(view, guard, new_arc):
                return False
        return True

    @native
    def explain(self, arc: int, value: int) -> None:
        self.ledger.cite(self.tail[arc], value - self.length[arc])
        self.ledger.cite_literal(self.literal[arc])

    @native
    def explain_against(self, arc: int, entry: int) -> None:
        """Why an arc cannot be in force. The latest time gets the benefit of any slack."""
        back = self.tail[arc | 1]
        earliest = self.ledger.bound_before(self.tail[arc & ~1], entry)
        self.ledger.cite(self.tail[arc & ~1], earliest)
        self.ledger.cite(back, 1 - earliest - self.length[arc])

    @native
    def _enforce(self, arc: int) -> bool:
        """Arcs come into force one at a time, so that any deadlock runs through the newest."""
        if self.in_force[arc]:
            return True
        if not self.propagate(-1):
            return False
        self.in_force[arc] = True
        self.stack[self.enforced], self.stack[self.enforced + 1] = arc, self.ledger.level
        self.enforced += 2
        if not (self._carry(arc) and self.propagate(arc)):
            return False
        return self._carry(arc + 1) and self.propagate(-1)

    @native
    def _carry(self, arc: int) -> bool:
        bound = self.ledger.bound[self.tail[arc]]
        return bound < -(NEVER >> 1) or self.ledger.lift(
            self.tail[arc ^ 1] ^ 1, bound + self.length[arc], BY_ARC + KINDS * arc
        )

    @native
    def _push_from(self, view: int, guard: int, new_arc: int) -> bool:
        rows, bound, at = self.leaving.words, self.ledger.bound, self.leaving.start[view]
        end = self.leaving.end[view]
        self.ledger.work += 3 + ((end - at) >> 3)
        while at < end:
            head, value = rows[at], bound[view] + rows[at + 1]
            literal, arc = rows[at + 2], rows[at + 3]
            at += ROW
            if value <= bound[head] or self.ledger.holds(literal ^ 1):
                continue
            if self.in_force[arc & ~1]:
                if head == guard:
                    return self._cite_cycle(arc, new_arc)
                if not self.ledger.lift(head, value, BY_ARC + KINDS * arc):
                    return False
            elif value + bound[head ^ 1] > 0:
                if not self.ledger.lift(literal ^ 1, truth(literal ^ 1), AGAINST_ARC + KINDS * arc):
                    return False
            elif not arc & 1:
                self.agenda.add(literal >> 1)
        return True

    @native
    def _cite_cycle(self, arc: int, new_arc: int) -> bool:
        self.ledger.failed_reason, self.ledger.cited = BY_CYCLE, 0
        self.ledger.cite_literal(self.literal[arc])
        while arc != new_arc:
            arc = self.ledger.reason[self.ledger.last[self.tail[arc]]] // KINDS
            self.ledger.cite_literal(self.literal[arc])
        return False
