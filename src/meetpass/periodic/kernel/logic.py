"""Choices that are true or false, and the clauses that are learnt from each dead end.

Choice ``c`` has the *literals* ``2c`` and ``2c + 1``, so ``literal ^ 1`` is its opposite. Literal 0
is always true. A *reason* lists literals that are false, and cannot all be unless another is true.
"""

import cython

from meetpass.compiled.native import Ints, Memory, native

MAX_CHOICES: int = 1 << 16
# The words of a clause or a reason: its size, the dead end at which it was last of use, the next
# clause that watches each of its first two literals, and the literals.
LAST_USED: int = 1
NEXT_WATCH: int = 2
LITERALS: int = 4
CLAUSE_ROOM: int = 1 << 22
REASON_ROOM: int = 1 << 21
SHORT_CLAUSE: int = 6  # these are never forgotten
MAX_IMPLIED_DEPTH: int = 24


@cython.cclass
class Logic:
    memory: Memory
    work: int
    overflowed: bool  # it ran out of room, and must be reset
    dead_ends: int
    choices: int

    value: Ints  # by literal: 1, -1, or 0 while it is open
    first_watch: Ints  # by literal
    level: Ints
    reason: Ints
    last_true: Ints  # the literal that it had last
    activity: Ints  # how much a choice has had to do with recent dead ends
    bump: int
    seen_in: Ints
    needed_in: Ints
    serial: int

    trail: Ints
    trailed: int
    propagated: int
    depth: int
    trail_marks: Ints
    reason_marks: Ints

    store: Ints  # clauses, and from CLAUSE_ROOM on the reasons
    stored: int
    draft: int  # the reason that is being written
    dead_end: int  # the clause or reason whose literals are all false
    learnt: Ints

    def __init__(self) -> None:
        memory = self.memory = Memory()
        self.value, self.first_watch = memory.zeros(2 * MAX_CHOICES), memory.zeros(2 * MAX_CHOICES)
        self.level, self.reason = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.activity, self.trail = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.seen_in, self.needed_in = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.trail_marks, self.reason_marks = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.learnt, self.last_true = memory.zeros(MAX_CHOICES), memory.zeros(MAX_CHOICES)
        self.store = memory.zeros(CLAUSE_ROOM + REASON_ROOM + 2 * MAX_CHOICES)

    @native
    def reset(self) -> None:
        self.choices = self.trailed = self.propagated = self.depth = self.dead_ends = 0
        self.stored, self.draft, self.bump, self.overflowed = 1, CLAUSE_ROOM, 1 << 16, False
        self._assign(self.new_choice(), 0)

    @native
    def new_choice(self) -> int:
        """Its first literal."""
        if self.choices == MAX_CHOICES:
            self.overflowed = True
            return 0
        literal = 2 * self.choices
        self.value[literal] = self.value[literal + 1] = self.activity[self.choices] = 0
        self.first_watch[literal] = self.first_watch[literal + 1] = 0
        self.last_true[self.choices] = 0
        self.choices += 1
        return literal

    @native
    def require_any(self, one: int, two: int, three: int) -> None:
        """A clause of three open literals."""
        self.learnt[0], self.learnt[1], self.learnt[2] = one, two, three
        self._keep(3)

    @native
    def decide(self, literal: int) -> None:
        self.trail_marks[self.depth], self.reason_marks[self.depth] = self.trailed, self.draft
        self.depth += 1
        self._assign(literal, 0)

    @native
    def begin(self) -> None:
        """Start a reason. It ends with ``imply`` or ``fail``."""
        self.serial += 1
        self.store[self.draft] = 0

    @native
    def cite(self, literal: int) -> None:
        """The reason rests on this literal, which is true."""
        choice = literal >> 1
        if self.seen_in[choice] != self.serial and self.level[choice]:
            self.seen_in[choice] = self.serial
            self.store[self.draft + LITERALS + self.store[self.draft]] = literal ^ 1
            self.store[self.draft] += 1

    @native
    def imply(self, literal: int) -> None:
        self._assign(literal, self.draft)
        if self.draft > CLAUSE_ROOM + REASON_ROOM:
            self.overflowed = True
        elif self.depth:
            self.draft += LITERALS + self.store[self.draft]

    @native
    def fail(self) -> bool:
        self.dead_end = self.draft
        return False

    @native
    def _assign(self, literal: int, reason: int) -> None:
        self.value[literal], self.value[literal ^ 1] = 1, -1
        self.level[literal >> 1], self.reason[literal >> 1] = self.depth, reason
        self.trail[self.trailed] = self.last_true[literal >> 1] = literal
        self.trailed += 1

    @native
    def propagate(self) -> bool:
        """Make true the last open literal of every clause. False at a dead end."""
        while self.propagated < self.trailed:
            self.propagated += 1
            if not self._visit_watchers(self.trail[self.propagated - 1] ^ 1):
                return False
        return True

    @native
    def _visit_watchers(self, false: int) -> bool:
        store, value, clause = self.store, self.value, self.first_watch[false]
        possible: bool = True
        self.first_watch[false] = 0
        while clause:
            first = clause + LITERALS
            slot = 0 if store[first] == false else 1
            following, other = store[clause + NEXT_WATCH + slot], store[first + 1 - slot]
            self.work += 6
            if possible and value[other] <= 0:
                at, end = first + 2, first + store[clause]
                while at < end and value[store[at]] < 0:
                    at += 1
                self.work += at - first
                if at < end:
                    store[first + slot], store[at] = store[at], false
                elif value[other]:
                    self.dead_end, possible = clause, False
                else:
                    self._assign(other, clause)
            self._watch(clause, slot)
            clause = following
        return possible

    @native
    def _watch(self, clause: int, slot: int) -> None:
        literal = self.store[clause + LITERALS + slot]
        self.store[clause + NEXT_WATCH + slot] = self.first_watch[literal]
        self.first_watch[literal] = clause

    @native
    def back_to(self, depth: int) -> None:
        if depth < self.depth:
            for position in range(self.trail_marks[depth], self.trailed):
                self.value[self.trail[position]] = self.value[self.trail[position] ^ 1] = 0
            self.trailed = self.propagated = self.trail_marks[depth]
            self.depth, self.draft = depth, self.reason_marks[depth]

    @native
    def learn(self) -> bool:
        """Learn a clause from the dead end, and go back to where it forces its first literal.

        False if the dead end rests on no decision, so that the search is over.
        """
        deepest, first = 0, self.dead_end + LITERALS
        for at in range(first, first + self.store[self.dead_end]):
            deepest = max(deepest, self.level[self.store[at] >> 1])
        if not deepest:
            return False
        self.dead_ends += 1
        learnt, size, depth = self.learnt, self._shorten(self._resolve(deepest)), 0
        for position in range(1, size):
            if self.level[learnt[position] >> 1] > depth:
                depth = self.level[learnt[position] >> 1]
                learnt[1], learnt[position] = learnt[position], learnt[1]
        self.back_to(depth)
        self._assign(learnt[0], self._keep(size) if size > 1 else 0)
        self.bump += self.bump >> 5
        if self.bump > 1 << 30:
            self.bump >>= 14
            for choice in range(self.choices):
                self.activity[choice] >>= 14
        return True

    @native
    def _resolve(self, deepest: int) -> int:
        """Replace literals of the deepest level by their reasons, until only one is left."""
        store, clause, size, pending, position = self.store, self.dead_end, 1, 0, self.trailed
        self.serial += 1
        while True:
            store[clause + LAST_USED] = self.dead_ends
            self.work += 2 * store[clause]
            for at in range(clause + LITERALS, clause + LITERALS + store[clause]):
                choice = store[at] >> 1
                if self.seen_in[choice] != self.serial and self.level[choice]:
                    self.seen_in[choice] = self.serial
                    self.activity[choice] += self.bump
                    if self.level[choice] == deepest:
                        pending += 1
                    else:
                        self.learnt[size] = store[at]
                        size += 1
            position -= 1
            while self.seen_in[self.trail[position] >> 1] != self.serial:
                position -= 1
            pending -= 1
            if not pending:
                self.learnt[0] = self.trail[position] ^ 1
                return size
            clause = self.reason[self.trail[position] >> 1]

    @native
    def _shorten(self, size: int) -> int:
        kept = 1
        for position in range(1, size):
            if not self._is_implied(self.learnt[position] >> 1, 0):
                self.learnt[kept] = self.learnt[position]
                kept += 1
        return kept

    @native
    def _is_implied(self, choice: int, depth: int) -> bool:
        """Whether the rest of the new clause settles a choice."""
        clause = self.reason[choice]
        if not clause or depth > MAX_IMPLIED_DEPTH:
            return False
        for at in range(clause + LITERALS, clause + LITERALS + self.store[clause]):
            other = self.store[at] >> 1
            self.work += 2
            if other != choice and self.seen_in[other] != self.serial and self.level[other]:
                if self.needed_in[other] == self.serial or not self._is_implied(other, depth + 1):
                    self.needed_in[other] = self.serial
                    return False
                self.seen_in[other] = self.serial
        return True

    @native
    def _keep(self, size: int) -> int:
        clause = self.stored
        if clause + LITERALS + size > CLAUSE_ROOM:
            self.overflowed = True
            return 0
        self.store[clause], self.store[clause + LAST_USED] = size, self.dead_ends
        for position in range(size):
            self.store[clause + LITERALS + position] = self.learnt[position]
        self.stored += LITERALS + size
        self._watch(clause, 0)
        self._watch(clause, 1)
        return clause

    @native
    def forget(self, before: int) -> None:
        """Drop the long clauses that were last of use before a dead end. No decision may stand."""
        store, clause, end = self.store, 1, self.stored
        for literal in range(2 * self.choices):
            self.first_watch[literal] = 0
        self.stored = 1
        while clause < end:
            size, last_used = store[clause], store[clause + LAST_USED]
            if size <= SHORT_CLAUSE or last_used >= before:
                for position in range(size):
                    self.learnt[position] = store[clause + LITERALS + position]
                store[self._keep(size) + LAST_USED] = last_used
            clause += LITERALS + size
        self.work += end
