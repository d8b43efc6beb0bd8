"""A long period, cut where few trains are under way, is a day for the engine to search.

Its timetables are the pattern's too, unless they clash across the cut. Then the clash is mended,
and the engine goes on from there with the cut in other places, and the trains across it pinned.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

from meetpass.engine.search import Limits, Search
from meetpass.periodic.search import PatternSearch
from meetpass.solver.lowering.cut import Cut
from meetpass.solver.lowering.periodic import LoweredPattern

FEWEST_TRAINS = 13  # fewer are soon proved as a pattern
MOST_ACROSS = 0.2  # the share of the vehicles that may be under way at the cut
FIRST_SHARE = 0.3  # of the time, for a day whose timetable is not the pattern's
# Each later cut: how far round the clock it is from the first, and its share of what is left.
LATER_CUTS = ((0.5, 0.5), (0, 0.3), (0.4, 0.8))
REPAIR_WORK = 4  # for each event


def find_lull(lowered: LoweredPattern) -> int | None:
    """Where to cut the period, if it is worth searching as a day."""
    nodes, spans = lowered.problem.nodes, _spans(lowered, lowered.problem.blueprint.earliest)
    timed = [span for n, span in enumerate(spans) if nodes[n] and n not in lowered.free_chains]
    if not timed or sum(not journey.fixed for journey in lowered.journeys) < FEWEST_TRAINS:
        return None
    cut, across = _find_cut(timed, lowered.period)
    return cut if across <= MOST_ACROSS * len(timed) else None


@dataclass
class Days:
    """Gives the ``pattern``'s search the bound and the timetables of days."""

    lowered: LoweredPattern
    pattern: PatternSearch
    limits: Limits
    in_a_hurry: Callable[[], bool]
    report: Callable[[], None]

    def search(self, lull: int) -> None:
        if not self._search_plain(lull):
            self._repair(lambda: not self.pattern.is_repairing)
            for turn, share in LATER_CUTS:
                if self.pattern.best is not None and not self._is_over():
                    cut = (lull + int(turn * self.lowered.period)) % self.lowered.period
                    self._search_pinned(cut, self.pattern.best, share)

    def _search_plain(self, lull: int) -> bool:
        """Whether nothing clashes across the cut. Free vehicles are left out."""
        lowered, pattern, free = self.lowered, self.pattern, self.lowered.free_chains
        spans = zip(
            _spans(lowered, lowered.problem.blueprint.earliest), lowered.problem.nodes, strict=True
        )
        # A closure or a fixed train that lies across the cut comes first, where trains start.
        cut = Cut(lowered, lull, [start if nodes else end for (start, end), nodes in spans])
        cut.ignore_free()
        anew, offered, enough = list[int](), None, self._end_of(FIRST_SHARE) or inf

        def should_stop() -> bool:
            return self.limits.should_stop() or (bool(anew) and time.monotonic() > enough)

        def hand_over() -> None:
            nonlocal anew, offered
            if day.best is not offered and day.best is not None:
                anew, offered = pattern.start_from(cut.lift(day.best.times()), free), day.best
                self._repair(lambda: pattern.best is not None)  # so that a stop finds a timetable
            pattern.bound = max(pattern.bound, day.proved_bound)
            self.report()

        day = Search(cut.blueprint, replace(self.limits, should_stop=should_stop))
        if pattern.best is not None:
            day.start_from(cut.lower(pattern.best))
        day.run(hand_over)
        hand_over()
        if not anew and (plan := day.winner()) is not None:
            pattern.start_from(cut.lift(day.solution(plan, self.in_a_hurry).times))
        return free.issuperset(anew)

    def _search_pinned(self, at: int, best: list[int], share: float) -> None:
        spans, period = _spans(self.lowered, best), self.lowered.period
        spare = max(end - start for start, end in spans) // period + 2
        cut = Cut(self.lowered, at, [start for start, _ in spans], spare)
        cut.pin(best)
        work = self.limits.work and max(1, int(share * self.limits.work / 2))
        day = Search(cut.blueprint, replace(self.limits, deadline=self._end_of(share), work=work))

        def hand_over() -> None:
            if day.best is not None:
                self.pattern.start_from(cut.lift(day.best.times()))
                self.report()

        day.start_from(cut.lower(best))
        day.run(hand_over)

    def _repair(self, is_enough: Callable[[], bool]) -> None:
        pattern = self.pattern
        most = pattern.work + REPAIR_WORK * len(self.lowered.blueprint.earliest)
        if not is_enough():
            pattern.run(self.report, lambda: is_enough() or pattern.work > most)

    def _end_of(self, share: float) -> float | None:
        now, deadline = time.monotonic(), self.limits.deadline
        return deadline and now + share * (deadline - now)

    def _is_over(self) -> bool:
        return self.pattern.bound >= self.pattern.cost or self.limits.is_out_of_time()


def _spans(lowered: LoweredPattern, times: list[int]) -> list[tuple[int, int]]:
    return [
        (times[first], times[end - 1]) for first, end in pairwise(lowered.blueprint.first_event)
    ]


def _find_cut(spans: list[tuple[int, int]], period: int) -> tuple[int, int]:
    """The start at which the fewest others are under way, after the longest lull; and how many."""
    changes = sorted(
        [(start % period, 1) for start, _ in spans] + [(end % period, -1) for _, end in spans]
    )
    under_way = sum(end // period - start // period for start, end in spans)
    best, before = (len(spans) + under_way, 0, 0), changes[-1][0] - period
    for when, change in changes:
        if change > 0:
            best = min(best, (under_way, before - when, when))
        under_way, before = under_way + change, when
    return best[2], best[0]
