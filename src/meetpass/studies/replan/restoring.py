"""Takes back every change that saves no delay.

The solver counts only minutes, so it may swap trains, move tracks or run a train early to no
purpose. Here a few trains at a time go back to their planned order or their published times, and
stay there if the delay is no greater. That is a local search, and proves nothing.
"""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from meetpass.model.entries import Timing
from meetpass.model.errors import NoTimetableError
from meetpass.model.objectives import value_of
from meetpass.model.scenario import Scenario, with_times
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.precedence import clock_of
from meetpass.studies.replan.situation import Times, taken
from meetpass.studies.replan.swaps import Pair, list_swaps
from meetpass.studies.replan.tracks import with_published_tracks


class Score(NamedTuple):
    """Lower is better, in this order."""

    delay: Fraction
    swaps: int
    trains_retimed: int
    tracks_changed: int
    seconds_early: int


class Restorer:
    """``best`` is always a timetable that keeps every rule."""

    def __init__(self, best: Scenario, published: Times, now: int, trials: int) -> None:
        self.published, self.now, self.trials = published, now, trials
        self.clocks = [clock_of(times) for times in published]
        self.best = with_published_tracks(best, published, now)
        self.score, self.swaps = self._judge(self.best)

    def restore(self, kept: Scenario | None) -> Scenario:
        """``kept`` is the day in its planned order."""
        sources = [self.published]
        if kept is not None:
            sources.insert(0, [train.times for train in kept.trains])
            if value_of(kept) <= self.score.delay:
                self._offer(with_times(self.best, sources[0]))
        self._in_halves(self._early(), self._try)
        while any(self._try(trains, times) for trains in self._groups() for times in sources):
            pass
        self._in_halves(self._early(), self._try)
        return self.best

    def _early(self) -> list[int]:
        """The trains that are ahead of their published times somewhere."""
        pairs = zip(self.best.trains, self.published, strict=True)
        return [
            position
            for position, (train, old) in enumerate(pairs)
            if any(a.goes < b.goes for a, b in zip(train.times, old, strict=True))
        ]

    def _in_halves(self, trains: list[int], attempt: Callable[[list[int]], bool]) -> None:
        if trains and not attempt(trains) and len(trains) > 1:
            self._in_halves(trains[len(trains) // 2 :], attempt)
            self._in_halves(trains[: len(trains) // 2], attempt)

    def _groups(self) -> Iterator[frozenset[int]]:
        """Trains that are linked by swaps, those that gained least first, and then each pair."""
        groups: list[frozenset[int]] = []
        for pair in self.swaps:
            linked = [group for group in groups if not group.isdisjoint(pair)]
            groups = [*(g for g in groups if g not in linked), frozenset(pair).union(*linked)]
        pairs = map(frozenset, self.swaps)
        lateness = [
            train.times[-1].comes - clock[-1]
            for train, clock in zip(self.best.trains, self.clocks, strict=True)
        ]
        candidates = dict.fromkeys([*groups, *pairs])
        return iter(sorted(candidates, key=lambda group: max(lateness[t] for t in group)))

    def _try(self, trains: Collection[int], source: Times | None = None) -> bool:
        """Let these trains leave no earlier than published, in the order of ``source`` if given."""
        if self.trials <= 0:
            return False
        self.trials -= 1
        times = [train.times for train in self.best.trains]
        floors = [
            old if train in trains else list(map(min, old, clock_of(new)))
            for train, (old, new) in enumerate(zip(self.clocks, times, strict=True))
        ]
        for train in trains if source else ():
            if source and self._has_same_past(source[train], train):
                times[train] = source[train]
        try:
            order = PlannedOrder(with_times(self.best, times), same_stands=True)
            return self._offer(order.run(now=self.now, floors=floors).timetable)
        except NoTimetableError:
            return False

    def _has_same_past(self, times: tuple[Timing, ...], train: int) -> bool:
        pairs = zip(clock_of(times), clock_of(self.best.trains[train].times), strict=True)
        return all(a == b or min(a, b) >= self.now for a, b in pairs)

    def _offer(self, timetable: Scenario) -> bool:
        if value_of(timetable) > self.score.delay or not self._runs_exactly(timetable):
            return False
        timetable = with_published_tracks(timetable, self.published, self.now)
        score, swaps = self._judge(timetable)
        if score >= self.score or own_conflicts(timetable):
            return False
        self.best, self.score, self.swaps = timetable, score, swaps
        return True

    def _runs_exactly(self, timetable: Scenario) -> bool:
        return all(
            new.times == old.times or (not j.fixed and tuple(taken(j, new.times)) == j.runs)
            for new, old, j in zip(
                timetable.trains, self.best.trains, timetable.journeys, strict=True
            )
        )

    def _judge(self, timetable: Scenario) -> tuple[Score, dict[Pair, list[int]]]:
        retimed = tracks = early = 0
        for train, old, clock in zip(timetable.trains, self.published, self.clocks, strict=True):
            if train.times != old:
                new = clock_of(train.times)
                retimed += new != clock
                tracks += sum(a.track != b.track for a, b in zip(train.times, old, strict=True))
                early += sum(b - a for a, b in zip(new, clock, strict=True) if a < b)
        swaps = list_swaps(timetable, self.published)
        return Score(value_of(timetable), len(swaps), retimed, tracks, early), swaps
