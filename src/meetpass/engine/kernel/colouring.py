"""Gives tracks to a group of overlapping uses, in a pool whose tracks differ."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.network import Network
from meetpass.engine.kernel.problem import STAND, Problem

MAX_COLOURING_STEPS: int = 20_000


@native
def count_bits(mask: int) -> int:
    count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


@cython.cclass
class Colouring:
    """The caller fills ``members`` in time order. ``track`` gets one bit for each."""

    memory: Memory
    problem: Problem
    network: Network
    members: Ints
    track: Ints
    untried: Ints
    trial: Ints

    def __init__(self, problem: Problem, network: Network) -> None:
        memory = self.memory = Memory()
        self.problem, self.network = problem, network
        self.members, self.track = memory.zeros(problem.uses), memory.zeros(problem.uses)
        self.untried, self.trial = memory.zeros(problem.uses), memory.zeros(problem.uses)

    @native
    def mask(self, use: int) -> int:
        if self.network.gate[self.problem.enter[use]] == STAND:
            return self.problem.stand_mask[use]
        return self.problem.mask[use]

    @native
    def extend(self, last: int) -> bool:
        """Find a track for member ``last``, changing those of earlier members if need be."""
        free = self.mask(self.members[last]) & ~self._taken(self.track, 0, last, False)
        if free:
            self.track[last] = free & -free
            return True
        if self.overfull(last) or not self.possible(0, last):
            return False
        for position in range(last + 1):
            self.track[position] = self.trial[position]
        return True

    @native
    def overfull(self, last: int) -> int:
        """Some tracks that more members need at once, as ``last`` enters, than there are; or 0."""
        members, union = self.members, 0
        for position in range(last, -1, -1):
            if self.present(position, last):
                mask = self.mask(members[position])
                union |= mask
                if self._needing(mask, last) > count_bits(mask):
                    return mask
        return union if self._needing(union, last) > count_bits(union) else 0

    @native
    def present(self, position: int, last: int) -> bool:
        """Whether a member is there as ``last`` enters, and counts apart from the later ones."""
        use, time = self.members[position], self.network.time
        if position < last and self.problem.precedes(time, use, self.members[last]):
            return False
        for later in range(position + 1, last + 1):
            if self.problem.exempt(use, self.members[later]):
                return False
        return True

    @native
    def _needing(self, tracks: int, last: int) -> int:
        count = 0
        for position in range(last + 1):
            if not self.mask(self.members[position]) & ~tracks and self.present(position, last):
                count += 1
        self.network.work += last
        return count

    @native
    def possible(self, first: int, last: int) -> bool:
        """Whether members ``first`` to ``last`` can all have tracks, by trying every way."""
        position = first
        self.untried[first] = self.mask(self.members[first])
        for _ in range(MAX_COLOURING_STEPS):
            while not self.untried[position]:
                position -= 1
                if position < first:
                    return False
            track = self.trial[position] = self.untried[position] & -self.untried[position]
            if position == last:
                return True
            self.untried[position] &= ~(track | self._twins(track, first, position, last))
            position += 1
            taken = self._taken(self.trial, first, position, False)
            self.untried[position] = self.mask(self.members[position]) & ~taken
        self.network.overflowed = True
        return False

    @native
    def _taken(self, track: Ints, first: int, position: int, by_anyone: bool) -> int:
        use, taken = self.members[position], 0
        for earlier in range(first, position):
            other = self.members[earlier]
            if self.problem.precedes(self.network.time, other, use):
                continue
            if by_anyone or not self.problem.exempt(other, use):
                taken |= track[earlier]
        self.network.work += position - first
        return taken

    @native
    def _twins(self, track: int, first: int, position: int, last: int) -> int:
        """The empty tracks that no later member can tell from an empty ``track``."""
        twins = ~self._taken(self.trial, first, position, True)
        if not twins & track:
            return 0
        for later in range(position + 1, last + 1):
            mask = self.mask(self.members[later])
            twins &= mask if mask & track else ~mask
        return twins
