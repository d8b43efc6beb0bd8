"""Finds the chains or the uses about a time, without a look at the rest of the day."""

import cython

from meetpass.compiled.native import Ints, Memory, native
from meetpass.engine.kernel.sorting import Sorter


@cython.cclass
class Diary:
    """Items in groups, each group in the order of its earliest times. Every thread reads it.

    No plan has an event before its earliest time, or more than its ``lag`` after that. So the items
    that it has about a time are among one run of slots.
    """

    memory: Memory
    count: int
    groups: int
    group: Ints  # by item, as are the next two, which the owner fills in before `arrange`
    opens: Ints
    closes: Ints

    first: Ints  # by group
    item: Ints  # by slot, as is the next
    reach: Ints  # the latest that any item of its group closes, up to this one

    def __init__(self, count: int, groups: int) -> None:
        memory = self.memory = Memory()
        self.count, self.groups, self.first = count, groups, memory.zeros(groups + 1)
        self.group, self.item = memory.zeros(count), memory.zeros(count)
        self.opens, self.closes = memory.zeros(count), memory.zeros(count)
        self.reach = memory.zeros(count)

    def arrange(self) -> "Diary":
        sorter: Sorter = Sorter(self.count)
        item, keys, origin = self.item, self.reach, 0
        for each in range(self.count):
            origin = min(origin, self.opens[each])
        for each in range(self.count):
            item[each], keys[each] = each, self.opens[each] - origin
            self.first[self.group[each] + 1] += 1
        sorter.sort(item, keys, self.count)
        for slot in range(self.count):
            keys[slot] = self.group[item[slot]]
        sorter.sort(item, keys, self.count)
        for group in range(self.groups):
            self.first[group + 1] += self.first[group]
            for slot in range(self.first[group], self.first[group + 1]):
                self.reach[slot] = self.closes[item[slot]]
                if slot > self.first[group]:
                    self.reach[slot] = max(self.reach[slot], self.reach[slot - 1])
        return self


@cython.cclass
class Lookup:
    """One thread's way into a diary."""

    memory: Memory
    diary: Diary
    sorter: Sorter
    found: Ints
    keys: Ints

    def __init__(self, diary: Diary) -> None:
        self.memory, self.diary, self.sorter = Memory(), diary, Sorter(diary.count)
        self.found, self.keys = self.memory.zeros(diary.count), self.memory.zeros(diary.count)

    @native
    def find(self, group: int, opens: int, closes: int) -> int:
        """Count the items whose earliest times touch these. ``found`` has them, by number."""
        item, reach, count = self.diary.item, self.diary.reach, 0
        low, high = self.diary.first[group], self.diary.first[group + 1]
        while low < high:
            middle = (low + high) >> 1
            if reach[middle] < opens:
                low = middle + 1
            else:
                high = middle
        while low < self.diary.first[group + 1] and self.diary.opens[item[low]] <= closes:
            if self.diary.closes[item[low]] >= opens:
                self.found[count] = self.keys[count] = item[low]
                count += 1
            low += 1
        self.sorter.sort(self.found, self.keys, count)
        return count
