"""The time axis: which spans of time are drawn, and where their grid lines fall."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from meetpass.draw.contents import Graph
from meetpass.model.times import DAY, round_up

Window = tuple[int, int]
MINUTE, HOUR = 60, 3600

# Seconds between labelled grid lines, and between the faint ones, from close up to far away.
GRID_STEPS = (
    (10, 2),
    (30, 10),
    (MINUTE, 10),
    (2 * MINUTE, 30),
    (5 * MINUTE, MINUTE),
    (10 * MINUTE, 2 * MINUTE),
    (15 * MINUTE, 5 * MINUTE),
    (30 * MINUTE, 10 * MINUTE),
    (HOUR, 10 * MINUTE),
    (2 * HOUR, 30 * MINUTE),
    (3 * HOUR, HOUR),
    (6 * HOUR, HOUR),
    (12 * HOUR, 3 * HOUR),
    (DAY, 6 * HOUR),
    *((7 * DAY * 4**power, DAY * 4**power) for power in range(9)),
)
LABEL_PITCH = 64  # pixels, at the least, between labelled grid lines
_MOST_STRIPS = 80
_TRAINS_A_STRIP = 160


def grid_steps(pixels_a_second: float) -> tuple[int, int]:
    fitting = (steps for steps in GRID_STEPS if steps[0] * pixels_a_second >= LABEL_PITCH)
    return next(fitting, GRID_STEPS[-1])


def ticks(window: Window, step: int) -> range:
    return range(round_up(window[0], step), window[1] + 1, step)


def busy_spans(graph: Graph) -> list[Window]:
    """The spans in which there is something to see."""
    spans = [(thread.start, thread.end) for thread in graph.threads]
    spans += [(bar.wait.start, bar.wait.start + bar.wait.duration) for bar in graph.bars]
    spans += [(int(mark.time), int(mark.time)) for mark in graph.marks]
    spans += [(start, end) for _, start, end in graph.bands]
    closures = [closed for section in graph.corridor.sections for closed in section.closed]
    return spans or closures or [(6 * HOUR, 12 * HOUR)]


def whole_window(graph: Graph) -> Window:
    """Everything, with a little room on each side, between round times."""
    spans = busy_spans(graph)
    start, end = min(spans)[0], max(end for _, end in spans)
    step = min(HOUR, grid_steps(900 / max(1, end - start))[0])
    room = step // 5
    return max(0, (start - room) // step * step), round_up(end + room, step)


def strips(graph: Graph) -> list[Window]:
    """One window for about a day. Longer or denser timetables are cut into several."""
    start, end = whole = whole_window(graph)
    if end - start <= 40 * HOUR and len(graph.threads) <= _TRAINS_A_STRIP:
        return [whole]
    spans = busy_spans(graph)
    for length in (DAY, 12 * HOUR, 6 * HOUR, 3 * HOUR):
        if len(graph.threads) <= _TRAINS_A_STRIP * len(cut(spans, length, start, _MOST_STRIPS)):
            break
    windows = cut(spans, length, start - (start - _quietest_hour(spans)) % length, _MOST_STRIPS)
    return windows if len(windows) > 1 else [whole]


def cut(spans: Sequence[Window], length: int, origin: int, most: int) -> list[Window]:
    """Windows of ``length`` from ``origin``, without the empty ones; longer if over ``most``."""
    ordered = sorted(spans)
    while True:
        numbers: list[int] = []
        for start, end in ordered:
            first, last = (start - origin) // length, (max(start, end - 1) - origin) // length
            first = max(first, numbers[-1] + 1) if numbers else first
            numbers += range(first, last + 1)[: most + 1]
            if len(numbers) > most:
                break
        else:
            return [(origin + n * length, origin + (n + 1) * length) for n in numbers]
        length *= 2


def _quietest_hour(spans: Sequence[Window]) -> int:
    """The time of day at which a cut severs the fewest trains."""
    running = [0] * 24
    for start, end in spans:
        for hour in range(start // HOUR + 1, -(-end // HOUR))[:24]:
            running[hour % 24] += 1
    first = min(spans)[0] // HOUR
    return min(range(24), key=lambda hour: (running[hour], (first - hour) % 24)) * HOUR


def crossing_time(graph: Graph) -> float:
    """The seconds in which a typical train would run down the whole graph."""
    shares = graph.shares
    paces = []
    for thread in graph.threads:
        moving = sum(
            abs(b - a) for (a, here), (b, there) in pairwise(thread.points) if here != there
        )
        if way := abs(shares[thread.points[-1][1]] - shares[thread.points[0][1]]):
            paces.append(moving / way)
    return max(1.0, median(paces or [HOUR]))
