"""Sets of atoms of which one must hold: the problem's own, and those learnt from dead ends."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.ledger import BY_CLAUSE, KINDS, Ledger
from meetpass.engine.kernel.shelves import ROW, Shelves

# A clause starts with its length in words, and these. Its atoms follow.
GLUE: int = 1  # how many levels it joined when it was learnt; 0 if it is the problem's own
USED: int = 2  # the dead end in which it last took part
ATOMS: int = 3


@cython.cclass
class Clauses:
    """The first two atoms of a clause are watched: nothing follows from it until one is false.

    A watch is a row: the bound that makes it false, the clause, and another of the clause's atoms.
    """

    memory: Memory
    ledger: Ledger
    watches: Shelves
    words: Ints
    size: int
    room: int
    draft: int  # where the clause that is being written ends
    now: int  # counts dead ends

    def __init__(self, ledger: Ledger) -> None:
        room = self.room = 48 * ledger.spare
        self.memory, self.ledger = Memory(), ledger
        self.words, self.watches = self.memory.zeros(room), Shelves(ledger, 2 * ledger.room, room)
        self.size, self.draft, self.now = 0, ATOMS, 0

    @native
    def write(self, view: int, value: int) -> None:
        """Add an atom to the next clause."""
        if self.draft + ATOMS + 2 > self.room:
            self.ledger.is_full = True
        else:
            self.words[self.draft], self.words[self.draft + 1] = view, value
            self.draft += 2

    @native
    def finish(self, glue: int) -> int:
        """Keep the clause that was written, and return it as a reason."""
        clause, words = self.size, self.words
        words[clause], words[clause + GLUE], words[clause + USED] = (
            self.draft - clause,
            glue,
            self.now,
        )
        if words[clause] > ATOMS + 2:
            self._watch(clause)
            self.size = self.draft
        self.draft = self.size + ATOMS
        return BY_CLAUSE + KINDS * clause

    @native
    def wake(self, view: int) -> bool:
        """Draw what follows from a view's new bound. False at a dead end."""
        bound, rows, words = self.ledger.bound, self.watches.words, self.words
        at, reached = self.watches.start[view], bound[view]
        self.ledger.work += (self.watches.end[view] - at) >> 4
        while at < self.watches.end[view]:
            if rows[at] > reached or bound[rows[at + 2]] >= rows[at + 3]:
                at += ROW
                continue
            clause = rows[at + 1]
            first = clause + ATOMS
            if words[first] == view ^ 1:
                self._swap(first, first + 2)
            rows[at + 2], rows[at + 3] = words[first], words[first + 1]
            if bound[words[first]] < words[first + 1] and self._rewatch(clause):
                self.watches.remove(view, at)
            elif self.ledger.lift(words[first], words[first + 1], BY_CLAUSE + KINDS * clause):
                at += ROW
            else:
                return False
        return True

    @native
    def explain(self, clause: int, view: int) -> None:
        words, at = self.words, clause + ATOMS
        while at < clause + words[clause]:
            if words[at] != view:
                self.ledger.cite(words[at] ^ 1, 1 - words[at + 1])
            at += 2

    @native
    def is_crowded(self) -> bool:
        return 4 * max(self.size, self.watches.used) > 3 * self.room

    @native
    def weed(self, age: int) -> None:
        """Drop what holds for good, and what was learnt and has long lain idle. At level 0 only."""
        words, clause, end = self.words, 0, self.size
        self.watches.clear(2 * self.ledger.variables)
        self.size, self.draft = 0, ATOMS
        self.ledger.work += (end >> 2) + (self.ledger.variables >> 1)
        while clause < end:
            length, glue, used = words[clause], words[clause + GLUE], words[clause + USED]
            if (self.now - used) * glue <= age and self._copy_open(clause + ATOMS, clause + length):
                words[self.finish(glue) // KINDS + USED] = used
            self.draft = self.size + ATOMS
            clause += length

    @native
    def _copy_open(self, at: int, end: int) -> bool:
        """Write the atoms that are not false. False if one is true."""
        words, bound = self.words, self.ledger.bound
        while at < end:
            if bound[words[at]] >= words[at + 1]:
                return False
            if bound[words[at] ^ 1] + words[at + 1] <= 0:
                self.write(words[at], words[at + 1])
            at += 2
        return True

    @native
    def _watch(self, clause: int) -> None:
        words, at = self.words, clause + ATOMS
        self.watches.add(words[at] ^ 1, 1 - words[at + 1], clause, words[at + 2], words[at + 3])
        self.watches.add(words[at + 2] ^ 1, 1 - words[at + 3], clause, words[at], words[at + 1])

    @native
    def _rewatch(self, clause: int) -> bool:
        """Watch another atom in place of the second. False if all the others are false."""
        words, bound, first = self.words, self.ledger.bound, clause + ATOMS
        at, end = first + 4, clause + words[clause]
        while at < end and bound[words[at] ^ 1] + words[at + 1] > 0:
            at += 2
        self.ledger.work += 4 + ((at - first) >> 3)
        if at == end:
            return False
        self._swap(first + 2, at)
        view, value = words[first + 2], words[first + 3]
        self.watches.add(view ^ 1, 1 - value, clause, words[first], words[first + 1])
        return True

    @native
    def _swap(self, one: int, other: int) -> None:
        words = self.words
        words[one], words[other] = words[other], words[one]
        words[one + 1], words[other + 1] = words[other + 1], words[one + 1]
