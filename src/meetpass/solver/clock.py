"""The time that a solve has, and how it is shared out."""

import math
import time

from meetpass.engine.search import Limits
from meetpass.solver.options import DEFAULT_TIME_LIMIT, Options

# Tidying, lifting and checking take about this many times as long as getting the search ready.
FINISHING = 4
GRACE = 0.5  # seconds of tidying after a stop


class Clock:
    def __init__(self, options: Options) -> None:
        self.options, self.start = options, time.monotonic()
        limit = options.time_limit
        if limit is None and options.work is None:
            limit = DEFAULT_TIME_LIMIT
        self.end = None if limit is None else self.start + limit
        self.reserve = 0.0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.start

    def is_stopped(self) -> bool:
        return self.options.stop is not None and self.options.stop.is_set()

    def is_up(self) -> bool:
        return self.is_stopped() or (self.end is not None and time.monotonic() > self.end)

    def limits(self, finishing: float = FINISHING) -> Limits:
        """The limits of a search that starts now, which leave time to finish its result."""
        margin = min(0.02 + 0.05 * (self.options.time_limit or DEFAULT_TIME_LIMIT), 0.25)
        self.reserve = finishing * self.elapsed + margin
        return Limits(
            deadline=None if self.end is None else self.end - self.reserve,
            work=self.options.work,
            workers=self.options.workers,
            seed=self.options.seed,
            should_stop=self.is_stopped,
        )

    def in_a_hurry(self) -> bool:
        """Whether tidying must leave out what it can. A short overrun is the lesser evil."""
        now = time.monotonic()
        if self.is_stopped():
            self.end = min(self.end or math.inf, now + GRACE + self.reserve / 2)
        return self.end is not None and now > self.end + 0.2 - self.reserve / 2
