"""Asks the solver for the least delay, and gives up no more than it must to get an answer."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.model.objectives import value_of
from meetpass.rules.running import list_slack
from meetpass.solver.clock import Clock
from meetpass.solver.instance import search_instance
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.budget import Budget, count_calls
from meetpass.studies.nearby import Nearby, is_large, is_wide, with_usual_time
from meetpass.studies.parts import attempt, improve, list_trains, revised
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.situation import Situation
from meetpass.studies.surroundings import Surroundings

# With no limit given: the length of a search, and when that of a large day ends.
QUICK_SECONDS, LARGE_DAY_SECONDS = 0.4, 1.0
PLENTY = 6  # time for so many of the shortest solves of a large day makes one worth while
FEW = 20  # where one train in so many has moved, only those and their surroundings are checked
# What follows the search: checks of the whole and of what has changed, and a share of the limit.
CHECKS_TO_CONCLUDE, CHECKS_FOR_A_CHANGE, RESTORING = 1.5, 6, 0.1


@dataclass(frozen=True)
class Found:
    """``kept`` is the day in its planned order, or None where that order cannot be run.

    ``bound`` is None where trains had to be held on a section, as no proof covers that.
    """

    timetable: Instance
    bound: Fraction | None = None
    kept: Instance | None = None
    kept_misses: tuple[str, ...] = ()


def find_best(situation: Situation, budget: Budget) -> Found:
    """A timetable with no more delay than the planned order gives, if that keeps the limits."""
    return _Search(situation, budget).find_best()


class _Search:
    """The trains that are ``disturbed`` are those that cannot run as published."""

    def __init__(self, situation: Situation, budget: Budget) -> None:
        self.situation, self.budget, self.day = situation, budget, situation.instance
        self.calls, self.around = count_calls(self.day), Surroundings(self.day)
        pairs = enumerate(zip(self.day.times, situation.published, strict=True))
        moved = (train for train, (now, then) in pairs if now is not then and now != then)
        self.disturbed = sorted({*moved, *list_trains(self.day, budget.check(self.day))})
        self._is_usual = budget.options.time_limit is None and budget.options.work is None
        self._usual: Budget | None = None

    def find_best(self) -> Found:
        day, order = self.day, self._keep_order()
        self._reserve_for(day)
        if order is None:
            if (best := self._solve(day, self._half(), None, must_find=True)) is None:
                eased = _eased(day, range(len(day.journeys)), unfix=False)
                best = search_instance(eased, Clock(self.budget.share()))
            return Found(best.timetable, best.bound)
        kept, misses = order
        names = tuple(kept.journeys[train].id for train in misses)
        if misses and (strict := self._improve(kept, is_strict=True)):
            return Found(*strict, kept, names)
        start = _eased(kept, set(misses), unfix=True)
        found = self._improve(start, is_strict=False) or (self._as_slow_as(start), None)
        return Found(*found, start, names)

    def _half(self) -> float:
        """Into how many parts to share the time, where another search may have to follow."""
        return 1 if is_large(self.day) else 2

    def _keep_order(self) -> tuple[Instance, list[int]] | None:
        """The day in its planned order, and who misses a limit, if it breaks no other rule."""
        floors = [times.clock for times in self.situation.published]
        order = PlannedOrder(self.day, book=self.around.book)
        try:
            kept = order.run(floors=floors, disturbed=self.disturbed)
        except NoTimetableError:
            return None
        day, misses = kept.timetable, kept.broken
        eased = _eased(day, set(misses), unfix=False)
        if FEW * len(kept.reached) < len(day.journeys):
            eased = self.around.touching(eased, self.around.with_vehicles(kept.reached)).instance
        return None if own_conflicts(eased) else (day, misses)

    def _reserve_for(self, timetable: Instance, least: int = 0) -> None:
        """Keep back the time to write an answer that changes as many calls as this one."""
        changed = sum(len(timetable.times[n].tracks) for n in self.around.list_changed(timetable))
        checks = CHECKS_TO_CONCLUDE * self.calls + CHECKS_FOR_A_CHANGE * max(changed, least)
        restoring = RESTORING * (self.budget.options.time_limit or 0)
        self.budget.reserve = self.budget.pace * checks + restoring

    def _improve(self, kept: Instance, is_strict: bool) -> tuple[Instance, Fraction | None] | None:
        """The best with exact running or, if that is none or worse, with the time ``kept`` loses.

        It ``is_strict`` where ``kept`` misses a limit or moves a fixed train, as no result may.
        """
        slower = self._as_slow_as(kept)
        is_exact, to_beat = slower.journeys == kept.journeys, None if is_strict else value_of(kept)
        if is_strict:
            kept, slower = (_with_fixed_times(each, self.day) for each in (kept, slower))
        parts = self._half() if is_strict or not is_exact else 1
        best = self._solve(kept, parts, to_beat if is_exact else None, is_strict)
        if best and (to_beat is None or best.value <= to_beat):
            return best.timetable, best.bound
        best = None if is_exact else self._solve(slower, 1, to_beat, is_strict)
        return None if best is None else (best.timetable, None)

    def _solve(
        self, instance: Instance, parts: float, worth: Fraction | None, must_find: bool
    ) -> Solution | None:
        """It has one of some ``parts`` of the time. Times that keep the rules have a ``worth``.

        With no limit given, the search is short, unless it has found nothing that it must.
        """
        best = None if worth is None else Solution(instance, worth, Fraction(0), "planned order")
        try:
            if is_wide(instance):
                best, is_enough = self._solve_nearby(instance, best)
                if is_enough:
                    return best
            self._reserve_for(best.timetable if best else instance, least=self.calls // 2)
            if self.budget.affords(self.calls) or instance is self.day:
                best = self._solve_whole(instance, parts, best)
        except NoTimetableError as error:
            if best is None and must_find and self._is_usual and not error.proved:
                with suppress(NoTimetableError):
                    return attempt(instance, self.budget.options)
        return best

    def _solve_nearby(
        self, instance: Instance, best: Solution | None
    ) -> tuple[Solution | None, bool]:
        """The better timetable, and whether it does not pay to search the whole day from there."""
        is_timed, large = self.budget.options.time_limit is not None, is_large(instance)
        nearby = Nearby(self.around.about(instance.with_times(self.day.times)), self._for_nearby())
        if not nearby.begin(self.disturbed):
            return best, False
        self._reserve_for((_better(nearby.best, best) or Found(instance)).timetable)
        nearby.budget = self._for_nearby()
        nearby.improve(best.value if best else None)
        if (best := _better(nearby.best, best)) is None:
            return None, False
        is_enough = best.value == nearby.bound or (large and not is_timed)
        return replace(best, bound=nearby.bound), is_enough

    def _for_nearby(self) -> Budget:
        """Half of the effort, unless the day is too large to be searched as a whole too."""
        budget, large = self.budget, is_large(self.day)
        if self._is_usual:
            seconds = QUICK_SECONDS / 2
            if large:
                seconds = max(seconds, LARGE_DAY_SECONDS - budget.elapsed)
            usual = replace(budget.options, time_limit=seconds)
            self._usual = self._usual or Budget(usual, budget.pace)
            return self._usual
        has_plenty = budget.options.time_limit is not None and budget.affords(PLENTY * self.calls)
        return budget.part(2 if has_plenty or not large else 1)

    def _solve_whole(self, instance: Instance, parts: float, best: Solution | None) -> Solution:
        is_second = is_wide(instance) and not is_large(instance)
        work = self.budget.share(1 + is_second).work
        options = replace(self.budget.share(parts), work=work)
        options = with_usual_time(options, instance, QUICK_SECONDS / (1 + is_second))
        whole = improve(best.timetable, options) if best else attempt(instance, options)
        if best is None or not is_wide(instance):
            return whole
        return replace(
            whole if whole.value < best.value else best, bound=max(whole.bound, best.bound)
        )

    def _as_slow_as(self, timetable: Instance) -> Instance:
        """The timetable with running times that its trains keep exactly."""
        journeys = list(timetable.journeys)
        for train in {*self.around.list_changed(timetable), *self.disturbed}:
            journey = journeys[train]
            if max(slacks := list_slack(journey, timetable.times[train])) > 0:
                pairs = zip(journey.runs, slacks, strict=True)
                journeys[train] = revised(journey, runs=tuple(run + max(0, s) for run, s in pairs))
        return replace(timetable, journeys=tuple(journeys))


def _better(one: Solution | None, other: Solution | None) -> Solution | None:
    return min(filter(None, (one, other)), key=lambda each: each.value, default=None)


def _eased(timetable: Instance, trains: Collection[int], unfix: bool) -> Instance:
    """The timetable with no limits on these trains."""
    journeys = (
        replace(j.with_wait_limits(), fixed=j.fixed and not unfix, not_after=None, max_wait=None)
        if n in trains
        else j
        for n, j in enumerate(timetable.journeys)
    )
    connections = (
        replace(c, most=None) if c.onward in trains else c for c in timetable.connections
    )
    return replace(timetable, journeys=tuple(journeys), connections=tuple(connections))


def _with_fixed_times(timetable: Instance, strict: Instance) -> Instance:
    rows = zip(strict.journeys, strict.times, timetable.times, strict=True)
    return timetable.with_times(fact if journey.fixed else own for journey, fact, own in rows)
