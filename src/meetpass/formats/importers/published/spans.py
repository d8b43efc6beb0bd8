"""A train from one published time to the next, and how far the times between can give."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from meetpass.formats.importers.published.encounters import Encounter, Spell
from meetpass.formats.importers.published.estimates import Pace, timed_pairs
from meetpass.formats.importers.published.workings import Working

LEAST_WAIT = 180  # the time that a stop for a meet costs

_LEEWAY = 0.75  # the share of an estimated running time that a train may be taken to need
_UNSTATED_DWELL = 60  # what a time from departure to departure may hide


class Span:
    """A working's ``visits`` from its ``first`` timed one to the next, counted from 0.

    ``runs`` and ``estimates`` are as first shared out. It is ``open`` if it may have arrived
    sooner than the file says, and waited. ``spare`` is what it takes beyond the usual time.
    """

    __slots__ = (
        *("working", "first", "visits", "is_open", "was_estimated", "is_moved"),
        *("runs", "estimates", "usual", "least", "spare"),
    )

    def __init__(
        self, working: Working, first: int, last: int, pace: Pace, is_open: bool, rounding: int
    ) -> None:
        self.working, self.first, self.is_open, self.is_moved = working, first, is_open, False
        self.visits = visits = working.visits[first : last + 1]
        self.was_estimated, step = visits[-1].estimated, pace.step
        self.runs, self.estimates, self.usual = [], [visits[0].dep], []
        for a, b in pairwise(visits):
            self.runs.append(run := b.arr - a.dep)
            self.estimates.append(b.arr)
            self.usual.append(min(run, pace.usual(a, b)))
        self.spare = sum(self.runs) - sum(self.usual)
        dwell = _UNSTATED_DWELL * (is_open and visits[-1].open_arrival)
        if len(visits) > 2:
            self.least = _shrink(self.usual, _LEEWAY * sum(self.usual) - dwell, step)
        else:
            least: float = self.runs[0] - rounding
            if is_open:  # in a regular service, even the fastest run may hide a wait
                fastest = pace.fastest(*visits)
                least = min(least, fastest - dwell, _LEEWAY * fastest)
            self.least = _shrink(self.runs, least, step)

    @property
    def is_free(self) -> bool:
        return self.is_open or len(self.runs) > 1

    def windows(self) -> tuple[list[int], list[int]]:
        """The soonest and the latest that it could be at each station."""
        soonest = list(accumulate(self.least, initial=self.estimates[0]))
        slack = self.estimates[-1] - soonest[-1]
        return soonest, [self.estimates[0], *(time + slack for time in soonest[1:])]


def _shrink(runs: Sequence[float], total: float, step: int) -> list[int]:
    """The runs in proportion and in whole steps, with about this total, and each at least one."""
    scale = max(0, total) / sum(runs) / step
    if len(runs) == 1:
        return [min(max(1, round(runs[0] * scale)), math.ceil(runs[0] / step)) * step]
    ends = [round(so_far * scale) for so_far in accumulate(runs, initial=0.0)]
    steps = [max(1, end - start) for start, end in pairwise(ends)]
    for _ in range(sum(steps) - max(ends[-1], len(runs))):
        steps[steps.index(max(steps))] -= 1
    return [
        min(count * step, math.ceil(run / step) * step)
        for count, run in zip(steps, runs, strict=True)
    ]


class Spans:
    """``rounding`` is how much sooner than published a train may be taken to arrive."""

    def __init__(self, workings: Sequence[Working], pace: Pace, rounding: int) -> None:
        self.rounding, self.all = rounding, list[Span]()
        self._by_section: dict[Working, list[Span]] = {}
        # Some files give each stop's departure as its arrival too, and so hide every wait.
        hides_waits = all(v.arr == v.dep for each in workings for v in each.visits)
        for working in workings:
            own = self._by_section[working] = []
            for first, last in timed_pairs(working):
                end = working.visits[last]
                is_open = end.open_arrival or (hides_waits and end.published is not None)
                is_open &= end.stops and end is not working.visits[-1]
                self.all.append(Span(working, first, last, pace, is_open, rounding))
                own += self.all[-1:] * (last - first)

    def of(self, run: Spell) -> Span:
        return self._by_section[run.working][run.k]

    def window(self, run: Spell) -> tuple[int, int, int, int]:
        """The soonest and latest that a run could begin, and the same for its end."""
        span = self.of(run)
        (soonest, latest), i = span.windows(), run.k - span.first
        return soonest[i], latest[i], soonest[i + 1], latest[i + 1]

    def is_brisk(self, meet: Encounter) -> bool:
        """Whether neither train shows time for a wait, nor could hide one in its arrival."""
        spans = self.of(meet.first), self.of(meet.second)
        may_hide = any(span.is_open for span in spans) and not self.is_certain(meet)
        return not may_hide and all(span.spare < LEAST_WAIT for span in spans)

    def hides_wait(self, meet: Encounter) -> bool:
        """Whether a train loses time by it, though the file shows no stand."""
        return any(span.is_open and span.spare >= LEAST_WAIT for span in map(self.of, meet[1:]))

    def is_certain(self, meet: Encounter) -> bool:
        """Whether neither train could have left the section before the other entered it."""
        a, b = self.window(meet.first), self.window(meet.second)
        return a[2] > b[1] and b[2] > a[1]
