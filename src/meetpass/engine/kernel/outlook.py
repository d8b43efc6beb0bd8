"""What a node's conflicts and times say of its future."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.conflicts import GUESS, WHEN, WORDS, Conflicts
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import Problem
from meetpass.engine.kernel.scope import Scope, count_below
from meetpass.engine.kernel.ways import LINGERING

HASH_MASK: int = (1 << 62) - 1
HASH_FACTOR: int = 0x1E3779B97F4A7C15
PAIR_SLOTS: int = 1 << 12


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
    memory: Memory
    problem: Problem
    network: Network
    scope: Scope
    conflicts: Conflicts
    serial: int
    pair_key: Ints
    pair_guess: Ints

    def __init__(self, conflicts: Conflicts) -> None:
        memory = self.memory = Memory()
        self.conflicts, self.scope = conflicts, conflicts.scope
        self.problem, self.network, self.serial = conflicts.problem, conflicts.network, 0
        self.pair_key, self.pair_guess = memory.zeros(PAIR_SLOTS), memory.zeros(PAIR_SLOTS)

    @native
    def guess(self) -> int:
        """What the listed conflicts will add. One wait settles all those between two trains."""
        found, term_ahead, enter = self.conflicts.found, self.problem.term_ahead, self.problem.enter
        self.serial += 1
        total, at = 0, 0
        while at < self.conflicts.size:
            guess = found[at + GUESS]
            if found[at + 1] == LINGERING:
                total += guess
            elif guess:
                one = term_ahead[enter[found[at]]]
                other = term_ahead[enter[found[at + 1]]] if found[at + 1] >= 0 else one
                pair = min(one, other) * 67 + max(one, other)
                slot = pair & (PAIR_SLOTS - 1)
                if self.pair_key[slot] != self.serial:
                    self.pair_key[slot], self.pair_guess[slot] = self.serial, 0
                if guess > self.pair_guess[slot]:
                    total += guess - self.pair_guess[slot]
                    self.pair_guess[slot] = guess
            at += WORDS
        return total

    @native
    def future(self, since: int, blur: int) -> int:
        """A hash of a sample of the times from ``since`` on, less their lowest ``blur`` bits."""
        time, first_event = self.network.time, self.problem.first_event
        position = count_below(self.scope.starts, self.scope.movers, self.conflicts.horizon) - 1
        digest = 0
        while position >= 0 and self.scope.reach[position] + self.network.furthest >= since:
            chain = self.scope.moving[position]
            event, last = first_event[chain], first_event[chain + 1] - 1
            position -= 1
            self.network.work += 1
            if time[last] < since:
                continue
            self.network.work += 4
            high = last if time[event] < since else event
            while event < high:
                middle = (event + high) >> 1
                if time[middle] < since:
                    event = middle + 1
                else:
                    high = middle
            stride = 1
            while event < last:
                digest ^= self._hash(event, blur)
                event, stride = event + stride, 3 * stride
            digest ^= self._hash(last, blur)
        return mix(digest + since + blur) | 1

    @native
    def _hash(self, event: int, blur: int) -> int:
        moved = (self.network.time[event] - self.network.root[event]) >> (self.problem.shift + blur)
        if self.problem.options:
            options = self.network.route if blur else self.network.allowed
            moved += mix(options[event - 1] + (options[event] << 1)) << 8
        return mix((event << 32) + moved) if moved else 0
