"""Takes back every change that saves no delay.

The solver counts only minutes, so it may swap trains, move tracks or run a train early to no
purpose. Here a few trains at a time go back to their planned order or their published times, and
stay there if the delay is no greater. That is a local search, and proves nothing.
"""

from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.errors import NoTimetableError
from meetpass.model.objectives import value_of
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.parts import list_spans, only
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.precedence import clock_of
from meetpass.studies.replan.search import QUICK_SECONDS
from meetpass.studies.replan.situation import Times, taken
from meetpass.studies.replan.swaps import Pair, list_swaps
from meetpass.studies.replan.tracks import with_published_tracks

# In calls at stations, summed over the trials. A limit on time would make the result vary.
EFFORT = 2000
WORK_FOR_EACH_EFFORT = 6


def effort_for(options: Options) -> int:
    """The usual effort, or as much more as the search was given."""
    by_time = EFFORT * (options.time_limit or 0) / QUICK_SECONDS
    return max(EFFORT, int(by_time), (options.work or 0) // WORK_FOR_EACH_EFFORT)


class Score(NamedTuple):
    """Lower is better, in this order."""

    delay: Fraction
    swaps: int
    trains_retimed: int
    tracks_changed: int
    seconds_moved: int


class Restorer:
    """``best`` is always a timetable that keeps every rule."""

    def __init__(self, best: Scenario, published: Times, now: int, effort: int) -> None:
        self.published, self.now = published, now
        self.effort, self.reserve = effort * 3 // 4, effort // 4
        self.clocks = [clock_of(times) for times in published]
        self.best = with_published_tracks(best, published, now)
        self.score, self.swaps = self._judge(self.best)

    def restore(self, kept: Scenario | None) -> Scenario:
        """``kept`` is the day in its planned order."""
        sources = [self.published]
        if kept is not None:
            sources.insert(0, [train.times for train in kept.trains])
            if value_of(kept.instance) <= self.score.delay:
                self._offer(with_times(self.best, sources[0]))
        self._try(self._recovered(), self.published)
        # Each pass goes on past a success, so that a little effort reaches the whole day.
        while self.effort > 0 and sum(self._undo(trains, sources) for trains in self._groups()):
            pass
        self.effort = max(self.effort, 0) + self.reserve
        self._in_halves(self._early())
        return self.best

    def _undo(self, trains: frozenset[int], sources: list[Times]) -> bool:
        is_swapped = any(trains.issuperset(pair) for pair in self.swaps)
        return is_swapped and any(self._try(trains, times) for times in sources)

    def _recovered(self) -> list[int]:
        """The trains that are changed, though they start after the last late one has arrived."""
        pairs = list(zip(self.best.trains, self.published, strict=True))
        ends = [(train.times[-1].comes, old[-1].comes) for train, old in pairs]
        last = max((new for new, old in ends if new > old), default=0)
        return [n for n, (new, old) in enumerate(pairs) if old[0].goes > last and new.times != old]

    def _early(self) -> list[int]:
        """The trains that are ahead of their published times somewhere."""
        pairs = zip(self.best.trains, self.published, strict=True)
        return [
            position
            for position, (train, old) in enumerate(pairs)
            if any(a.goes < b.goes for a, b in zip(train.times, old, strict=True))
        ]

    def _in_halves(self, trains: list[int]) -> None:
        if trains and not self._try(trains) and len(trains) > 1:
            self._in_halves(trains[len(trains) // 2 :])
            self._in_halves(trains[: len(trains) // 2])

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
        if self.effort <= 0 or not trains:
            return False
        times = [train.times for train in self.best.trains]
        floors, near = {train: self.clocks[train] for train in trains}, self._near(trains)
        if (cost := sum(len(times[train]) for train in near)) > self.effort:
            return False
        self.effort -= cost
        for train in set(near) - set(trains):
            floors[train] = list(map(min, self.clocks[train], clock_of(times[train])))
        for train in trains:
            if source and self._has_same_past(source[train], train):
                times[train] = source[train]
        order = PlannedOrder(only(with_times(self.best, times), near), same_stands=True)
        try:
            day = order.run(now=self.now, floors=[floors[train] for train in near])
        except NoTimetableError:
            return False
        for train, new in zip(near, day.times, strict=True):
            times[train] = new
        return self._offer(with_times(self.best, times))

    def _near(self, trains: Collection[int]) -> list[int]:
        """Those that they can disturb. Any others stay, and the checker sees to the join."""
        spans = list_spans(self.best)
        start = min(min(spans[train][0], self.clocks[train][0]) for train in trains)
        end = max(2 * spans[train][1] - spans[train][0] for train in trains)
        return [n for n, (first, last) in enumerate(spans) if first <= end and start <= last]

    def _has_same_past(self, times: tuple[Timing, ...], train: int) -> bool:
        pairs = zip(clock_of(times), clock_of(self.best.trains[train].times), strict=True)
        return all(a == b or min(a, b) >= self.now for a, b in pairs)

    def _offer(self, timetable: Scenario) -> bool:
        if value_of(timetable.instance) > self.score.delay or not self._runs_exactly(timetable):
            return False
        self.effort -= sum(map(len, self.published)) // 2
        timetable = with_published_tracks(timetable, self.published, self.now)
        score, swaps = self._judge(timetable)
        if score >= self.score or own_conflicts(timetable.instance):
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
        retimed = tracks = moved = 0
        for train, old, clock in zip(timetable.trains, self.published, self.clocks, strict=True):
            if train.times != old:
                new = clock_of(train.times)
                retimed += new != clock
                tracks += sum(a.track != b.track for a, b in zip(train.times, old, strict=True))
                moved += sum(abs(a - b) for a, b in zip(new, clock, strict=True))
        swaps = list_swaps(timetable, self.published)
        return Score(value_of(timetable.instance), len(swaps), retimed, tracks, moved), swaps
