"""Takes back every change that saves no delay.

The solver counts only minutes, so it may swap trains, move tracks or run a train early to no
purpose. Here a few trains at a time go back to their planned order or their published times, and
stay there if the delay is no greater. That is a local search, and proves nothing.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Times
from meetpass.model.objectives import value_of
from meetpass.rules.running import list_slack
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.budget import Budget, count_calls
from meetpass.studies.nearby import is_large
from meetpass.studies.parts import during, list_spans
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.search import QUICK_SECONDS, RESTORING, Found
from meetpass.studies.replan.swaps import PublishedOrder, Swaps
from meetpass.studies.replan.tracks import with_published_tracks
from meetpass.studies.surroundings import Surroundings

# In calls at stations, summed over the trials. A limit on time would make the result vary.
EFFORT = 2000
WORK_FOR_EACH_EFFORT = 6
TRAINS_FOR_EACH_EFFORT = 200  # that are looked through, for a trial that proves too large
CHECKS_FOR_A_TRIAL = 4


def restore(found: Found, published: Sequence[Times], budget: Budget) -> tuple[Instance, Swaps]:
    """The timetable with no needless change, and the swaps that are left in it."""
    best, kept, effort = found.timetable, found.kept, _effort_for(budget.options)
    budget.reserve = max(0.0, budget.reserve - RESTORING * (budget.options.time_limit or 0))
    if is_large(best):
        plan = best.with_times(published)
        around = Surroundings(plan)
        moving = around.with_vehicles(around.list_changed(best))
        calls = sum(len(published[train].tracks) for train in moving)
        is_kept = kept is not None and kept.times == best.times
        if is_kept and (calls > effort or not budget.affords(calls)):
            return best, {}
        if 2 * len(moving) < len(published):
            part = around.within_reach(best, moving, reach=0)
            restorer = Restorer(part.instance, part.cut(published), effort, budget)
            if kept is not None and not moving.issuperset(around.list_changed(kept)):
                kept = None
            times = restorer.restore(kept and part.instance.with_times(part.cut(kept.times))).times
            restored = part.put_back(times)
            best = restored if around.is_clear(restored, moving) else best
            return best, PublishedOrder(plan, around.book).list_swaps(best)
    restorer = Restorer(best, published, effort, budget)
    return restorer.restore(kept), restorer.swaps


def _effort_for(options: Options) -> int:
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
    """``best`` is always a timetable that keeps every rule, and ``swaps`` are its own."""

    def __init__(
        self, best: Instance, published: Sequence[Times], effort: int, budget: Budget
    ) -> None:
        self.budget, self.calls = budget, count_calls(best)
        self.published, self.order = published, PublishedOrder(best.with_times(published))
        self.effort, self.reserve = effort * 3 // 4, effort // 4
        self.best = with_published_tracks(best, self.order)
        self.score, self.swaps = self._judge(self.best)
        self._spans = list_spans(self.best)

    def restore(self, kept: Instance | None) -> Instance:
        """``kept`` is the day in its planned order."""
        sources = [self.published]
        if kept is not None:
            sources.insert(0, kept.times)
            if kept.times != self.best.times and value_of(kept) <= self.score.delay:
                self._offer(self.best.with_times(kept.times))
        self._try(self._recovered(), self.published)
        # Each pass goes on past a success, so that a little effort reaches the whole day.
        while self.effort > 0 and sum(self._undo(trains, sources) for trains in self._groups()):
            pass
        self.effort = max(self.effort, 0) + self.reserve
        self._in_halves(self._early())
        return self.best

    def _undo(self, trains: frozenset[int], sources: list[Sequence[Times]]) -> bool:
        if self._is_spent():
            return False
        is_swapped = any(trains.issuperset(pair) for pair in self.swaps)
        return is_swapped and any(self._try(trains, times) for times in sources)

    def _is_spent(self) -> bool:
        return self.effort <= 0 or not self.budget.affords(self.calls, CHECKS_FOR_A_TRIAL)

    def _changes(self, timetable: Instance) -> dict[int, tuple[Times, Times]]:
        """The new and the published times of each train that is changed."""
        pairs = enumerate(zip(timetable.times, self.published, strict=True))
        return {train: (new, old) for train, (new, old) in pairs if new is not old and new != old}

    def _recovered(self) -> list[int]:
        """The trains that are changed, though they start after the last late one has arrived."""
        changes = self._changes(self.best)
        ends = ((new.clock[-1], old.clock[-1]) for new, old in changes.values())
        last = max((new for new, old in ends if new > old), default=0)
        return [train for train, (_, old) in changes.items() if old.clock[0] > last]

    def _early(self) -> list[int]:
        """The trains that are ahead of their published times somewhere."""
        return [
            train
            for train, (new, old) in self._changes(self.best).items()
            if any(new.goes(k) < old.goes(k) for k in range(len(old.tracks)))
        ]

    def _in_halves(self, trains: list[int]) -> None:
        if trains and not self._try(trains) and len(trains) > 1 and not self._is_spent():
            self._in_halves(trains[len(trains) // 2 :])
            self._in_halves(trains[: len(trains) // 2])

    def _groups(self) -> Iterator[frozenset[int]]:
        """Trains that are linked by swaps, those that gained least first, and then each pair."""
        group_of: dict[int, list[int]] = {}
        latest: dict[int, list[int]] = {}  # by their ids, in the order of their last swaps
        for pair in self.swaps:
            smaller, larger = sorted((group_of.setdefault(n, [n]) for n in pair), key=len)
            latest.pop(id(smaller), None)
            if smaller is not larger:
                larger += smaller
                group_of.update(dict.fromkeys(smaller, larger))
            latest[id(larger)] = latest.pop(id(larger), larger)
        groups = map(frozenset, latest.values())

        def lateness(group: frozenset[int]) -> int:
            return max(self.best.times[n].clock[-1] - self.published[n].clock[-1] for n in group)

        return iter(sorted(dict.fromkeys([*groups, *map(frozenset, self.swaps)]), key=lateness))

    def _try(self, trains: Collection[int], source: Sequence[Times] | None = None) -> bool:
        """Let these trains leave no earlier than published, in the order of ``source`` if given."""
        if not trains or self._is_spent():
            return False
        times, near = list(self.best.times), self._near(trains)
        if (cost := sum(len(times[train].tracks) for train in near)) > self.effort:
            self.effort -= len(times) // TRAINS_FOR_EACH_EFFORT
            return False
        self.effort -= cost
        floors = {n: tuple(map(min, self.published[n].clock, times[n].clock)) for n in near}
        for train in trains:
            floors[train] = self.published[train].clock
            if source and self._has_same_past(source[train], train):
                times[train] = source[train]
        order = PlannedOrder(self.best.with_times(times).only(near), same_stands=True)
        try:
            day = order.run(floors=[floors[train] for train in near])
        except NoTimetableError:
            return False
        for train, new in zip(near, day.timetable.times, strict=True):
            times[train] = new
        return self._offer(self.best.with_times(times))

    def _near(self, trains: Collection[int]) -> list[int]:
        """Those that they can disturb. Any others stay, and the checker sees to the join."""
        spans = self._spans
        start = min(min(spans[train][0], self.published[train].clock[0]) for train in trains)
        end = max(2 * spans[train][1] - spans[train][0] for train in trains)
        return during(spans, start, end)

    def _has_same_past(self, times: Times, train: int) -> bool:
        pairs = zip(times.clock, self.best.times[train].clock, strict=True)
        return all(a == b or min(a, b) >= (self.best.now or 0) for a, b in pairs)

    def _offer(self, timetable: Instance) -> bool:
        if value_of(timetable) > self.score.delay or not self._runs_exactly(timetable):
            return False
        self.effort -= sum(len(times.tracks) for times in self.published) // 2
        timetable = with_published_tracks(timetable, self.order)
        score, swaps = self._judge(timetable)
        if score >= self.score or own_conflicts(timetable):
            return False
        self.best, self.score, self.swaps = timetable, score, swaps
        self._spans = list_spans(timetable)
        return True

    def _runs_exactly(self, timetable: Instance) -> bool:
        rows = zip(timetable.journeys, timetable.times, self.best.times, strict=True)
        return all(new == old or not (j.fixed or any(list_slack(j, new))) for j, new, old in rows)

    def _judge(self, timetable: Instance) -> tuple[Score, Swaps]:
        retimed = tracks = moved = 0
        for new, old in self._changes(timetable).values():
            retimed += new.clock != old.clock
            tracks += sum(a != b for a, b in zip(new.tracks, old.tracks, strict=True))
            moved += sum(abs(a - b) for a, b in zip(new.clock, old.clock, strict=True))
        swaps = self.order.list_swaps(timetable)
        return Score(value_of(timetable), len(swaps), retimed, tracks, moved), swaps
