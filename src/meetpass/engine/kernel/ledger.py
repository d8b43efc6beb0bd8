"""The bounds that a proof has reached, each with the reason for it."""

import cython

from meetpass.compiled.native import Ints, Memory, native

# A reason is one of these, plus `KINDS` times the number of what gave it.
DECIDED: int = 0
BY_CLAUSE: int = 1
BY_ARC: int = 2
AGAINST_ARC: int = 3
BY_TERM: int = 4
BY_SUM: int = 5
BY_FORK: int = 6
BY_CYCLE: int = 7
KINDS: int = 8

NO: int = 0  # the literal that never holds
YES: int = 1


@native
def truth(literal: int) -> int:
    """The bound at which a literal holds."""
    return 1 - (literal & 1)


@cython.cclass
class Ledger:
    """Each variable has two *views*: itself, numbered ``2 * variable``, and its negative, the next.

    So every bound is a lower one. An *atom* says that a view is at least some value, and its
    opposite is that ``view ^ 1`` is at least ``1 - value``. A *literal* is a view of a variable
    that is 0 or 1. Each rise of a bound is an *entry*, and each decision starts a *level*.
    """

    memory: Memory
    work: int
    is_full: bool  # something failed for want of room, so no failure proves anything now
    variables: int
    spare: int  # the room for variables that are not times, by which all else is sized
    room: int

    bound: Ints  # by view, as is the next
    last: Ints  # its newest entry, or 0

    entries: int
    entry_room: int
    view: Ints
    old: Ints
    previous: Ints
    reason: Ints
    level_of: Ints

    level: int
    first_entry: Ints  # by level

    failed_view: int
    failed_value: int
    failed_reason: int

    cited: int  # in words
    citations: Ints  # a stack of atoms, on which reasons are spelt out

    def __init__(self, events: int, spare: int) -> None:
        memory = self.memory = Memory()
        room = self.room = events + spare
        self.spare, self.entry_room, self.entries = spare, 8 * spare, 1
        self.work = self.variables = self.level = self.cited = 0
        self.is_full = False
        self.bound, self.last = memory.zeros(2 * room), memory.zeros(2 * room)
        self.view, self.old = memory.zeros(self.entry_room), memory.zeros(self.entry_room)
        self.previous, self.reason = memory.zeros(self.entry_room), memory.zeros(self.entry_room)
        self.level_of, self.first_entry = memory.zeros(self.entry_room), memory.zeros(room)
        self.citations = memory.zeros(self.entry_room)

    @native
    def add(self, lowest: int, highest: int) -> int:
        """A new variable, as its first view."""
        if self.variables == self.room:
            self.is_full = True
            return NO
        view = 2 * self.variables
        self.variables += 1
        self.bound[view], self.bound[view + 1] = lowest, -highest
        return view

    @native
    def holds(self, literal: int) -> bool:
        return self.bound[literal] >= truth(literal)

    @native
    def is_open(self, literal: int) -> bool:
        return self.bound[literal] + self.bound[literal ^ 1] < 0

    @native
    def lift(self, view: int, value: int, reason: int) -> bool:
        """False if that leaves the variable no value."""
        if value <= self.bound[view]:
            return True
        entry = self.entries
        if value + self.bound[view ^ 1] > 0 or entry == self.entry_room:
            self.failed_view, self.failed_value, self.failed_reason = view, value, reason
            self.is_full = self.is_full or entry == self.entry_room
            return False
        self.entries += 1
        self.view[entry], self.old[entry], self.reason[entry] = view, self.bound[view], reason
        self.previous[entry], self.level_of[entry] = self.last[view], self.level
        self.bound[view], self.last[view] = value, entry
        return True

    @native
    def decide(self, view: int, value: int) -> None:
        self.level += 1
        self.first_entry[self.level] = self.entries
        self.lift(view, value, DECIDED)

    @native
    def undo(self, level: int) -> None:
        """Take back all the levels above this one."""
        while self.level > level and self.entries > self.first_entry[level + 1]:
            self.entries -= 1
            view = self.view[self.entries]
            self.bound[view], self.last[view] = self.old[self.entries], self.previous[self.entries]
        self.level = min(self.level, level)

    @native
    def forget(self) -> None:
        """What follows from no decision holds for good, and needs no reason."""
        for entry in range(1, self.entries):
            self.last[self.view[entry]] = 0
        self.entries = 1

    @native
    def entry_of(self, view: int, value: int) -> int:
        """The entry that made a true atom true, or 0 if it holds for good."""
        entry = self.last[view]
        while entry and self.old[entry] >= value:
            entry = self.previous[entry]
        return entry

    @native
    def bound_before(self, view: int, entry: int) -> int:
        bound, later = self.bound[view], self.last[view]
        while later >= entry:
            bound, later = self.old[later], self.previous[later]
        return bound

    @native
    def cite(self, view: int, value: int) -> None:
        if self.cited + 2 > self.entry_room:
            self.is_full = True
        else:
            self.citations[self.cited], self.citations[self.cited + 1] = view, value
            self.cited += 2

    @native
    def cite_literal(self, literal: int) -> None:
        if literal != YES:
            self.cite(literal, truth(literal))
