"""What a node's conflicts and times say of its future."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.conflicts import GUESS, WHEN, WORDS, Conflicts
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.scope import Scope
from meetpass.engine.kernel.ways import CROWD, FLATTERING, LINGERING

HASH_MASK: int = (1 << 62) - 1
HASH_FACTOR: int = 0x1E3779B97F4A7C15
PAIR_SLOTS: int = 1 << 12
# In 16ths. These two kinds of conflict are seldom settled by their cheapest way.
CROWD_FACTOR: int = 26
OVERTAKE_FACTOR: int = 22
FINE: int = 1 << 40  # a time, times `per_sight`, is in 256ths of the sight above its low 32 bits


@native
def mix(value: int) -> int:
    value = ((value & HASH_MASK) * HASH_FACTOR) & HASH_MASK
    return value ^ (value >> 29)


@native
def first_conflict(lists: Ints, start: int, end: int) -> int:
    """Where the earliest conflict of a list is, and of those the dearest."""
    best, at = start, start + WORDS
    while at < end:
        ahead = lists[best + WHEN] - lists[at + WHEN]
        if ahead > 0 or (ahead == 0 and lists[at + GUESS] > lists[best + GUESS]):
            best = at
        at += WORDS
    return best


@cython.cclass
class Outlook:
    """``look`` sets ``least`` and ``likely``, two guesses at what some conflicts will add.

    A conflict's cheapest way out holds only for its times as they are, and the further ahead it
    lies, the more they will change first. So in ``likely`` that price fades within half the
    ``sight``. A flat toll for each meet, which any times would pay, fades within all of it.
    """

    memory: Memory
    problem: Problem
    network: Network
    scope: Scope
    conflicts: Conflicts
    sight: int
    toll: int  # as a time
    least: int
    likely: int
    serial: int
    pair_key: Ints
    pair_least: Ints
    pair_likely: Ints

    def __init__(self, conflicts: Conflicts) -> None:
        memory = self.memory = Memory()
        self.conflicts, self.scope = conflicts, conflicts.scope
        self.problem, self.network, self.serial = conflicts.problem, conflicts.network, 0
        self.pair_key = memory.zeros(PAIR_SLOTS)
        self.pair_least, self.pair_likely = memory.zeros(PAIR_SLOTS), memory.zeros(PAIR_SLOTS)

    @native
    def look(self, lists: Ints, start: int, end: int, clock: int) -> None:
        """One wait settles all the conflicts between two trains, so only the dearest counts."""
        term_ahead, enter, shift = self.problem.term_ahead, self.problem.enter, self.problem.shift
        sight, at = (self.sight >> shift) + 1, start
        per_sight = FINE // sight
        self.serial += 1
        self.least = self.likely = 0
        while at < end:
            one, other, guess = lists[at], lists[at + 1], lists[at + GUESS]
            if other == LINGERING:
                self.least, self.likely = self.least + guess, self.likely + guess
            elif other != FLATTERING:
                term = term_ahead[enter[one]]
                other_term = term if other == CROWD else term_ahead[enter[other]]
                toll = self.toll * min(self.problem.slope[term], self.problem.slope[other_term])
                ahead = min(max(0, lists[at + WHEN] - clock) >> shift, sight) * per_sight >> 32
                likely = (guess * max(0, 256 - 2 * ahead) >> 8) + toll
                likely = likely * (256 - ahead) >> 8
                if other == CROWD:
                    likely = likely * CROWD_FACTOR >> 4
                elif self.problem.side[one] == self.problem.side[other]:
                    likely = likely * OVERTAKE_FACTOR >> 4
                self._count(min(term, other_term) * 67 + max(term, other_term), guess, likely)
            at += WORDS

    @native
    def _count(self, pair: int, least: int, likely: int) -> None:
        slot = pair & (PAIR_SLOTS - 1)
        if self.pair_key[slot] != self.serial:
            self.pair_key[slot], self.pair_least[slot], self.pair_likely[slot] = self.serial, 0, 0
        least, likely = (
            max(0, least - self.pair_least[slot]),
            max(0, likely - self.pair_likely[slot]),
        )
        self.pair_least[slot] += least
        self.pair_likely[slot] += likely
        self.least, self.likely = self.least + least, self.likely + likely

    @native
    def future(self, since: int) -> int:
        """A hash of a sample of the times from ``since`` on."""
        first_event = self.problem.first_event
        position, digest = self.scope.movers_before(self.conflicts.horizon) - 1, 0
        while self.scope.may_reach(position, since):
            chain = self.scope.moving[position]
            last = first_event[chain + 1] - 1
            position -= 1
            self.network.work += 1
            if self.network.time[last] < since:
                continue
            self.network.work += 4
            event, stride = self.network.first_from(first_event[chain], last, since), 1
            while event < last:
                digest ^= self._hash(event)
                event, stride = event + stride, 3 * stride
            digest ^= self._hash(last)
        return mix(digest + since) | 1

    @native
    def _hash(self, event: int) -> int:
        moved = (self.network.time[event] - self.network.root[event]) >> self.problem.shift
        if self.problem.options:
            moved += mix(self.network.allowed[event - 1] + (self.network.allowed[event] << 1)) << 8
        return mix((event << 32) + moved) if moved else 0
