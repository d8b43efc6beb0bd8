"""Where the stations lie down the graph: 0 for the first, 1 for the last."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import fmean


def by_running_time(typical: Sequence[float]) -> list[float]:
    """Each section takes its share of the typical running time, which is 0 where none is known."""
    unknown = fmean([run for run in typical if run] or [1])
    return _shares([run or unknown for run in typical])


def by_distance(km: Sequence[float | None], timed: Sequence[float]) -> list[float] | None:
    """By km, with running times filling the gaps; None where too few stations have one."""
    posts = [(row, post) for row, post in enumerate(km) if post is not None]
    if len(posts) < 2 or posts[0][1] == posts[-1][1]:
        return None

    def pace(start: tuple[int, float], end: tuple[int, float]) -> float:
        return abs(end[1] - start[1]) / (timed[end[0]] - timed[start[0]])

    paces = [pace(posts[0], posts[-1])] * (len(timed) - 1)
    for start, end in pairwise(posts):
        paces[start[0] : end[0]] = [pace(start, end)] * (end[0] - start[0])
    return _shares([(b - a) * each for (a, b), each in zip(pairwise(timed), paces, strict=True)])


def _shares(lengths: Sequence[float]) -> list[float]:
    marks = [0.0, *accumulate(lengths)]
    return [mark / marks[-1] for mark in marks]


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """The positions nearest to ``wanted`` that are ``gap`` apart and from ``low`` to ``high``."""
    gap = min(gap, (high - low) / max(1, len(wanted) - 1))
    # Taking the gaps out leaves an isotonic regression: pool neighbours that are out of order.
    pools: list[tuple[float, int]] = []
    for i, position in enumerate(wanted):
        total, count = position - i * gap, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            before, more = pools.pop()
            total, count = total + before, count + more
        pools.append((total, count))
    ceiling = high - (len(wanted) - 1) * gap
    levels = [min(max(total / count, low), ceiling) for total, count in pools for _ in range(count)]
    return [level + i * gap for i, level in enumerate(levels)]
