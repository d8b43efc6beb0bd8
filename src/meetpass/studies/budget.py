"""One limit for a study that solves several times, and has other work to do as well."""

import math
import time
from dataclasses import replace

from meetpass.model.conflicts import Conflict
from meetpass.model.instance import Instance
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts

SOLVE_IN_CHECKS = 12  # the least that a solve takes, in checks of the same trains
GRACE, LEAST_SECONDS = 0.15, 0.01


def count_calls(instance: Instance) -> int:
    return sum(len(journey.calls) for journey in instance.journeys)


class Budget:
    """The time runs from its making. A limit on work is not used up: each solve has all of it.

    What cannot be cut short is foreseen from the ``pace``, the seconds to check one call.
    """

    def __init__(self, options: Options, pace: float = 0.0) -> None:
        self.options, self.pace = options, pace
        self.start = time.monotonic()
        self.end = self.start + (options.time_limit or math.inf)
        self.reserve = 0.0  # seconds, for what follows the search

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.start

    @property
    def left(self) -> float:
        """Seconds. It is negative once they are overspent."""
        if self.options.stop is not None and self.options.stop.is_set():
            self.end = min(self.end, time.monotonic())
        return self.end - self.reserve - time.monotonic()

    def check(self, timetable: Instance) -> list[Conflict]:
        """Its conflicts. The time that they take to find sets the pace."""
        start = time.perf_counter()
        conflicts = own_conflicts(timetable)
        pace = (time.perf_counter() - start) / max(1, count_calls(timetable))
        self.pace = min(pace, self.pace or pace)
        return conflicts

    def affords(self, calls: int, checks: float = SOLVE_IN_CHECKS) -> bool:
        """Whether there is time to solve trains with so many calls, or for as many ``checks``."""
        return calls * checks * self.pace < self.left + GRACE

    def share(self, parts: float = 1) -> Options:
        """The limits of one of several equal parts of the search that is left."""
        seconds, work = self.options.time_limit, self.options.work
        return replace(
            self.options,
            time_limit=seconds and max(self.left / parts, LEAST_SECONDS),
            work=work and max(1, int(work // parts)),
        )

    def part(self, parts: float = 1) -> "Budget":
        """A budget that has one ``share``."""
        return Budget(self.share(parts), self.pace)
