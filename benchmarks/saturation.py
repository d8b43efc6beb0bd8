"""A line that cannot pass its trains one by one, beside the best plan of equal convoys.

``python -m benchmarks.saturation [MINUTES]...`` runs a generated line of four sections, with a
train from each end every so many minutes from 06:00 to 22:00.
"""

import sys
from collections.abc import Iterator, Sequence

import meetpass
from benchmarks.cases import print_table
from benchmarks.generated import CLEARANCE, HEADWAY, RUN, in_own_process, shuttle

DAY, JOURNEY, SECONDS = 16 * 60, 4 * RUN, 10
INTERVALS = (5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20)


def delay_in_convoys(each_way: int, every: int, size: int, first: int) -> float:
    """By arithmetic alone. Each convoy has the whole line, and only the ``first`` is shorter."""
    sent, side, free, delay = [0, 0], 0, 0.0, 0.0
    while min(sent) < each_way:
        last = min(each_way, sent[side] + (size if any(sent) else first))
        for train in range(sent[side], last):
            leaves = max(free, train * every)
            delay, free = delay + leaves - train * every, leaves + HEADWAY
        sent[side] = last
        if sent[1 - side] < each_way:
            side, free = 1 - side, free - HEADWAY + JOURNEY + CLEARANCE
    return delay


def best_equal_convoys(each_way: int, every: int) -> tuple[float, int]:
    """The least delay over every size and every length of the first convoy, and that size."""
    return min(
        (delay_in_convoys(each_way, every, size, first), size)
        for size in range(1, each_way + 1)
        for first in range(1, size + 1)
    )


def solve(each_way: int, every: int) -> float:
    return meetpass.solve(shuttle(each_way, every), time_limit=SECONDS).value


def rows(intervals: Sequence[int]) -> Iterator[Sequence[object]]:
    for every in intervals:
        each_way = DAY // every + 1
        convoys, size = best_equal_convoys(each_way, every)
        value = in_own_process(solve, each_way, every)
        trains = 2 * each_way
        yield every, trains, size, convoys, value, value / convoys, value / trains


if __name__ == "__main__":
    header = ["every, min", "trains", "best convoy", "its delay", "meetpass", "ratio", "a train"]
    intervals = [int(word) for word in sys.argv[1:]] or INTERVALS
    print_table(f"A saturated line in {SECONDS} s", header, rows(intervals))
