"""From OuDia's rows to a network. A branch or a ring is laid out by listing its junction again."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

Pair = tuple[int, int]


class _Groups:
    """Numbers that are joined into groups, each of which goes by its lowest."""

    def __init__(self, count: int) -> None:
        self._lower = list(range(count))

    def find(self, number: int) -> int:
        while (lower := self._lower[number]) != number:
            self._lower[number] = self._lower[lower]
            number = lower
        return number

    def join(self, a: int, b: int) -> bool:
        """Whether they were apart."""
        low, high = sorted((self.find(a), self.find(b)))
        self._lower[high] = low
        return low != high


def merge_rows(names: Sequence[str], tied: Iterable[Pair]) -> list[int]:
    """For each row, the first that is the same station: by its name, or as the file ties them."""
    groups, first = _Groups(len(names)), dict[str, int]()
    for pair in (*tied, *((first.setdefault(name, row), row) for row, name in enumerate(names))):
        groups.join(*pair)
    return [groups.find(row) for row in range(len(names))]


def link_rows(
    stations: Sequence[int], ways: Sequence[Sequence[int]], last_rows: Collection[int]
) -> list[Pair]:
    """The pairs of neighbours, from each row's station and the rows of each train.

    A train's jump over rows is a section where it leaves or enters the loose end of a branch. Any
    other, and a pair of rows that no train uses, counts only where it joins what is still apart.
    A pair below one of the ``last_rows`` of a branch comes last of all.
    """
    steps = {(min(step), max(step)) for way in ways for step in pairwise(way)}
    sure = {
        (upper, lower)
        for upper, lower in steps
        if lower == upper + 1 or {(upper, upper + 1), (lower - 1, lower)} - steps
    }
    jumps = sorted(steps - sure, key=lambda step: (step[1] - step[0], step))
    unused = sorted(pairwise(range(len(stations))), key=lambda pair: pair[0] in last_rows)
    groups, links = _Groups(len(stations)), set()
    for step in (*sure, *jumps, *unused):
        a, b = sorted(stations[row] for row in step)
        if groups.join(a, b) or (step in sure and a != b):
            links.add((a, b))
    return sorted(links)
