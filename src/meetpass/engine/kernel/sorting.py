"""Orders things by whole-number keys, the same way on every machine."""

import cython

from meetpass.compiled.native import Ints, Memory, native


@native
def sort_few(items: Ints, keys: Ints, first: int, end: int) -> None:
    """A stable sort of a short run of ``items``, with their ``keys`` beside them."""
    for position in range(first + 1, end):
        item, key, hole = items[position], keys[position], position
        while hole > first and keys[hole - 1] > key:
            items[hole], keys[hole] = items[hole - 1], keys[hole - 1]
            hole -= 1
        items[hole], keys[hole] = item, key


@cython.cclass
class Sorter:
    """A stable radix sort, with room for ``size`` items."""

    memory: Memory
    spare_items: Ints
    spare_keys: Ints
    counts: Ints

    def __init__(self, size: int) -> None:
        self.memory = Memory()
        self.spare_items, self.spare_keys = self.memory.zeros(size), self.memory.zeros(size)
        self.counts = self.memory.zeros(257)

    @native
    def sort(self, items: Ints, keys: Ints, count: int) -> None:
        if count < 40:
            sort_few(items, keys, 0, count)
            return
        varying = 0
        for position in range(count):
            varying |= keys[position] ^ keys[0]
        for shift in range(0, 64, 8):
            if (varying >> shift) & 255:
                self._distribute(items, keys, count, shift)

    @native
    def _distribute(self, items: Ints, keys: Ints, count: int, shift: int) -> None:
        counts, spare_items, spare_keys = self.counts, self.spare_items, self.spare_keys
        for digit in range(257):
            counts[digit] = 0
        for position in range(count):
            spare_items[position], spare_keys[position] = items[position], keys[position]
            counts[((keys[position] >> shift) & 255) + 1] += 1
        for digit in range(256):
            counts[digit + 1] += counts[digit]
        for position in range(count):
            bucket = (spare_keys[position] >> shift) & 255
            items[counts[bucket]] = spare_items[position]
            keys[counts[bucket]] = spare_keys[position]
            counts[bucket] += 1


@cython.cclass
class Heap:
    """Gives back the item with the lowest key first."""

    memory: Memory
    items: Ints
    keys: Ints
    size: int

    def __init__(self, room: int) -> None:
        self.memory = Memory()
        self.items, self.keys, self.size = self.memory.zeros(room), self.memory.zeros(room), 0

    @native
    def add(self, item: int, key: int) -> None:
        items, keys, hole = self.items, self.keys, self.size
        self.size += 1
        while hole and keys[(hole - 1) >> 1] >= key:
            parent = (hole - 1) >> 1
            items[hole], keys[hole] = items[parent], keys[parent]
            hole = parent
        items[hole], keys[hole] = item, key

    @native
    def take(self) -> int:
        items, keys = self.items, self.keys
        self.size -= 1
        best, item, key, hole, child = items[0], items[self.size], keys[self.size], 0, 1
        while child < self.size:
            if child + 1 < self.size and keys[child + 1] < keys[child]:
                child += 1
            if keys[child] >= key:
                break
            items[hole], keys[hole] = items[child], keys[child]
            hole, child = child, 2 * child + 1
        items[hole], keys[hole] = item, key
        return best
