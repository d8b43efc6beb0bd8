"""From OuDia's rows to a network. A branch is laid out by listing its junction again."""

from collections.abc import Sequence
from itertools import pairwise


def merge_rows(names: Sequence[str], ways: Sequence[Sequence[int]]) -> list[int]:
    """For each row, the first that is the same station. ``ways`` are the rows of each train.

    The two ends of a ring stay apart, so that it is read as a line.
    """
    used = {frozenset(step) for way in ways for step in pairwise(way)}
    first: list[int] = []
    last_seen: dict[str, int] = {}
    for row, name in enumerate(names):
        earlier = last_seen.get(name, row)
        between = names[earlier + 1 : row]
        is_ring = len(set(between)) == len(between) > 1 and all(
            frozenset(step) in used for step in pairwise(range(earlier, row + 1))
        )
        first.append(row if earlier == row or is_ring else first[earlier])
        last_seen[name] = row
    return first


def link_rows(stations: Sequence[int], ways: Sequence[Sequence[int]]) -> list[tuple[int, int]]:
    """The pairs of neighbours, from each row's station and the rows of each train.

    Rows that trains run between come first. A jump over rows, or a pair of rows that no train
    uses, counts only where it joins what is still apart.
    """
    steps = sorted({(min(step), max(step)) for way in ways for step in pairwise(way)})
    steps.sort(key=lambda step: step[1] - step[0])
    group = list(range(len(stations)))
    links = []
    for upper, lower in (*steps, *pairwise(range(len(stations)))):
        a, b = stations[upper], stations[lower]
        if (kept := group[a]) != (dropped := group[b]):
            group = [kept if each == dropped else each for each in group]
            links.append((min(a, b), max(a, b)))
    return sorted(links)
