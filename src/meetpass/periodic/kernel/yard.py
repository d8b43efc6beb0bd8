"""Tracks for the stays in a pool, the same in every period, or else the stays that have none."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.periodic.kernel.pattern import Pattern
from meetpass.periodic.kernel.ring import Ring

MAX_COLOURING_STEPS: int = 20_000
MAX_TO_THIN: int = 40


@cython.cclass
class Yard:
    """It reads the collisions that the ring has just listed. The stays at fault are ``members``."""

    memory: Memory
    pattern: Pattern
    ring: Ring
    gave_up: bool  # some stays were said to have no tracks, without a proof

    size: int
    members: Ints
    shifts: Ints  # those of the members of a crowd
    track: Ints  # by use; -1 for none
    # Each collision has two ends, 2c at its second use and 2c + 1 at its first.
    first_end: Ints  # by use; -1 for none
    next_end: Ints
    group: Ints  # by use: one stay of those that collisions join it to
    queue: Ints

    def __init__(self, ring: Ring) -> None:
        memory = self.memory = Memory()
        self.ring, self.pattern = ring, ring.pattern
        uses = self.pattern.uses
        self.members, self.shifts = memory.zeros(ring.room), memory.zeros(ring.room)
        self.track, self.first_end = memory.zeros(uses), memory.zeros(uses)
        self.next_end, self.group = memory.zeros(2 * ring.room), memory.zeros(uses)
        self.queue = memory.zeros(uses)

    @native
    def read(self, pool: int) -> None:
        start = self.pattern.first_user[pool]
        for position in range(start, start + self.ring.present):
            self.first_end[self.ring.order[position]] = -1
        for end in range(2 * self.ring.count):
            use = self._across(end ^ 1)
            self.next_end[end], self.first_end[use] = self.first_end[use], end

    @native
    def _across(self, end: int) -> int:
        return self.ring.first[end >> 1] if end & 1 == 0 else self.ring.second[end >> 1]

    @native
    def is_narrowed(self, use: int) -> bool:
        """Whether a stay has fewer tracks because it stands."""
        time = self.ring.time
        stands: bool = time[self.pattern.leave[use]] > time[self.pattern.enter[use]]
        return stands and self.pattern.stand_mask[use] != self.pattern.mask[use]

    @native
    def tracks_of(self, use: int) -> int:
        """A bit for each, or none in a pool where any will do."""
        return self.pattern.stand_mask[use] if self.is_narrowed(use) else self.pattern.mask[use]

    @native
    def find_crowd(self, anchor: int) -> bool:
        """Whether, as a stay enters, more are there at once than they have tracks."""
        if not self.pattern.mask[anchor]:
            return self._gather(anchor, 0, self.pattern.capacity[self.pattern.resource[anchor]])
        every, end = self.tracks_of(anchor), self.first_end[anchor]
        while end >= 0:
            if end & 1 == 0:
                tracks = self.tracks_of(anchor) | self.tracks_of(self._across(end))
                every |= tracks
                if self._gather(anchor, tracks, _count_bits(tracks)):
                    return True
            end = self.next_end[end]
        return self._gather(anchor, every, _count_bits(every))

    @native
    def _gather(self, anchor: int, tracks: int, capacity: int) -> bool:
        self.members[0], self.shifts[0], self.size = anchor, 0, 1
        end = self.first_end[anchor]
        while end >= 0 and self.size <= capacity:
            use, shift = self._across(end), -self.ring.shift[end >> 1]
            if end & 1 == 0 and not self.tracks_of(use) & ~tracks and self._meets_all(use, shift):
                self.members[self.size], self.shifts[self.size] = use, shift
                self.size += 1
            end = self.next_end[end]
            self.ring.work += 4
        return self.size > capacity

    @native
    def _meets_all(self, use: int, shift: int) -> bool:
        for position in range(1, self.size):
            apart = shift - self.shifts[position]
            if not self.pattern.collide(self.ring.time, self.members[position], use, apart):
                return False
        return True

    @native
    def assign(self, pool: int) -> bool:
        """Give every stay a track. If that fails, few enough members are left to show why."""
        start = self.pattern.first_user[pool]
        self.gave_up = self.gave_up or self.ring.count == self.ring.room
        for position in range(start, start + self.ring.present):
            self.track[self.ring.order[position]] = self.group[self.ring.order[position]] = -1
        for position in range(start, start + self.ring.present):
            if self.group[self.ring.order[position]] < 0:
                self._list_group(self.ring.order[position])
                outcome = self._colour()
                if outcome <= 0:
                    self.gave_up = self.gave_up or outcome < 0
                    self._thin()
                    return False
        return self.ring.count < self.ring.room

    @native
    def _list_group(self, first: int) -> None:
        """In their order round the clock, from the one that finds the fewest there."""
        members, phase, size, visited = self.members, self.ring.phase, 1, 0
        members[0], self.group[first] = first, first
        quietest, fewest = first, self.ring.room
        while visited < size:
            end, there = self.first_end[members[visited]], 0
            while end >= 0:
                use = self._across(end)
                there += 1 - (end & 1)
                if self.group[use] < 0:
                    members[size], self.group[use] = use, first
                    size += 1
                end = self.next_end[end]
            if there < fewest:
                quietest, fewest = members[visited], there
            visited += 1
        for position in range(size):
            use, hole = members[position], position
            key = (phase[use] - phase[quietest]) % self.pattern.period
            while hole and self.queue[hole - 1] > key:
                members[hole], self.queue[hole] = members[hole - 1], self.queue[hole - 1]
                hole -= 1
            members[hole], self.queue[hole] = use, key
        self.size = size

    @native
    def _colour(self) -> int:
        """1 if the members now have tracks, 0 if they cannot, and -1 if that is not known."""
        members, track, opened, position = self.members, self.track, self.queue, 0
        capacity = self.pattern.capacity[self.pattern.resource[members[0]]]
        opened[0] = 0  # how many tracks the members before each have taken
        for _ in range(self.size + MAX_COLOURING_STEPS):
            use = members[position]
            tracks, number = self.tracks_of(use), track[use] + 1
            end = capacity if tracks else min(capacity, opened[position] + 1)
            while number < end and not self._is_free(use, tracks, number):
                number += 1
            self.ring.work += 16
            if number < end:
                track[use] = number
                opened[position + 1] = max(opened[position], number + 1)
                position += 1
                if position == self.size:
                    return 1
            else:
                track[use] = -1
                position -= 1
                if position < 0:
                    return 0
        return -1

    @native
    def _is_free(self, use: int, tracks: int, number: int) -> bool:
        if tracks and not tracks >> number & 1:
            return False
        end = self.first_end[use]
        while end >= 0:
            if self._across(end) == use or self.track[self._across(end)] == number:
                return False
            end = self.next_end[end]
        return True

    @native
    def _thin(self) -> None:
        """Drop each member without which the rest still have no tracks. They leave the group."""
        members = self.members
        for _ in range(self.size if self.size <= MAX_TO_THIN else 0):
            if self.size == 1:
                break
            for position in range(self.size):
                self.track[members[position]] = -1
            dropped = members[0]
            self.size -= 1
            for position in range(self.size):
                members[position] = members[position + 1]
            if self._colour():
                members[self.size] = dropped
                self.size += 1
            else:
                self.group[dropped] = -1

    @native
    def is_at_fault(self, collision: int) -> bool:
        """Whether a collision is between two members, once ``assign`` has failed."""
        group = self.group[self.members[0]]
        first, second = self.ring.first[collision], self.ring.second[collision]
        return self.group[first] == group and self.group[second] == group


@native
def _count_bits(bits: int) -> int:
    count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count
