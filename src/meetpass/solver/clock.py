"""The time that a solve has, and how it is shared out."""

import math
import time
from dataclasses import replace

from meetpass.engine.search import Limits
from meetpass.solver.options import DEFAULT_TIME_LIMIT, Options

# Tidying, lifting and checking take about this many times as long as lowering.
FINISHING = 4
GRACE = 0.4  # seconds from a stop to the end, where finishing is quick enough
MOMENT = 0.01  # the least limit of a search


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

    def share(self, parts: float = 1) -> Options:
        """The options of one of several searches that share the time that is left."""
        if self.end is None:
            return self.options
        return replace(self.options, time_limit=max(MOMENT, (self.end - time.monotonic()) / parts))

    def keep_back(self, seconds: float) -> None:
        """End so much sooner, for work that must follow."""
        if self.end is not None:
            self.end -= seconds

    def is_stopped(self) -> bool:
        return self.options.stop is not None and self.options.stop.is_set()

    def is_up(self) -> bool:
        return self.is_stopped() or (self.end is not None and time.monotonic() > self.end)

    def has_spent(self, share: float) -> bool:
        """Whether that share of the time is gone, or the solve is stopped."""
        is_late = self.end is not None and self.elapsed > share * (self.end - self.start)
        return is_late or self.is_stopped()

    def limits(self, finishing: float = FINISHING, since: float = 0) -> Limits:
        """The limits of a search that starts now, which leave time to finish its result.

        That time is judged by the lowering, which has run ``since`` so many seconds had elapsed.
        """
        margin = min(0.02 + 0.05 * (self.options.time_limit or DEFAULT_TIME_LIMIT), 0.25)
        self.reserve = finishing * (self.elapsed - since) + margin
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
            self.end = min(self.end or math.inf, now + GRACE)
        return self.end is not None and now > self.end + 0.2 - 0.7 * self.reserve
