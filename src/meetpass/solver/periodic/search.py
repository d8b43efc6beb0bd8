"""Branch and bound over what the engine cannot see in a pattern, with a run of it for each branch.

The engine sees neither that tracks are the same in every period, nor the delay of a train whose
departure is free. So a branch holds some calls to one track, and those delays within a range.
"""

import heapq
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count

from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits, Search
from meetpass.model.copies import Copies
from meetpass.model.instance import Instance, Times
from meetpass.model.objectives import value_of
from meetpass.model.unhindered import as_wished
from meetpass.solver.lowering.periodic import Allowances, LoweredPattern
from meetpass.solver.periodic.free import FreeTrains
from meetpass.solver.periodic.guesses import Guess, Guesser
from meetpass.solver.periodic.tracks import Choice, Pins, assign_tracks, pinned, settle_fixed
from meetpass.solver.verdict import SolverFault, own_conflicts

FIRST_WORK, GROWTH = 1_000, 4
GUESSING = 0.6  # the share of the work, where a departure is free or no timetable is known
WORK_TO_SET_UP = 200  # what a run counts for at the least, against a limit on work


@dataclass(frozen=True, slots=True)
class Branch:
    """Free trains' delays are from ``least`` to ``most``. The rest cost ``priced`` or more."""

    priced: Fraction
    least: tuple[int, ...]
    most: tuple[int, ...]
    copies: int
    pins: Pins = field(default_factory=dict)
    work: int = FIRST_WORK


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a run found. ``timetable`` has its tracks unless there is a ``choice`` to make first."""

    priced: Fraction | None  # None where it is proved that the branch has no timetable
    copies: int
    is_settled: bool = False
    timetable: Instance | None = None
    choice: Choice | None = None


class PatternSearch:
    """``best`` is None while there is no timetable, and else has this ``value``."""

    def __init__(self, pattern: Instance, limits: Limits) -> None:
        pins, self._is_exact = settle_fixed(pattern)
        self._pattern, self._limits = pinned(pattern, pins), limits
        self._free = FreeTrains(pattern)
        self.best: Instance | None = None
        self.value = Fraction(NEVER)
        trains = zip(pattern.times, pattern.journeys, strict=True)
        wished = as_wished(pattern.with_times(t if j.fixed else Times() for t, j in trains))
        self._least_value = value_of(wished)
        self._least_copies = self._guess_copies = Copies(wished).reach + 2
        self._spent, self._serial = 0, count()
        self._guesser, self._guessed = Guesser(self._pattern, self._free, limits.seed), 0
        self._open: list[tuple[Fraction, int, int, Branch]] = []
        size = len(self._free.trains)
        self._add(Branch(self._least_value, (0,) * size, (NEVER,) * size, self._least_copies))

    @property
    def bound(self) -> Fraction:
        if not self._is_exact:
            return self._least_value
        return min(self.value, self._open[0][0]) if self._open else self.value

    @property
    def is_impossible(self) -> bool:
        return self.best is None and not self._open and self._is_exact

    def start_from(self, timetable: Instance) -> None:
        """Take times that keep every rule as the first timetable."""
        if isinstance(found := assign_tracks(self._pattern, timetable), Instance):
            self._offer(found)

    def run(self, report: Callable[[], None], pause: int = NEVER) -> bool:
        """Call ``report`` whenever ``value`` or ``bound`` has changed.

        False if it has paused, because there is still no timetable after so much work in all.
        """
        while self._open and self._open[0][0] < self.value:
            before, spent = (self.value, self.bound), self._spent
            # The lowest bound is seldom where a good timetable is, so guesses get most of the work.
            is_guessing = self._free.trains or (self.best is None and spent)
            if is_guessing and not self._limits.any_will_do and self._guessed <= GUESSING * spent:
                self._try(self._guesser.guess(self.best))
                self._guessed += self._spent - spent
            else:
                self._explore(heapq.heappop(self._open)[-1])
            if (self.value, self.bound) != before:
                report()
            if self._is_over():
                break
            if self.best is None and self._open and self._spent >= pause:
                return False
        return True

    def _try(self, guess: Guess) -> None:
        work, copies = guess.effort * FIRST_WORK, self._guess_copies
        outcome = self._solve(guess.pattern, guess.allowances, work, copies)
        is_found = outcome.timetable is not None
        self._guess_copies = max(self._least_copies, outcome.copies - is_found)

    def _add(self, branch: Branch) -> None:
        bound = self._free.value(branch.priced, branch.least)
        if bound < self.value:
            heapq.heappush(self._open, (bound, branch.work, -next(self._serial), branch))

    def _explore(self, branch: Branch) -> None:
        if self.best is not None:
            most = self._free.worth_trying(branch.priced, branch.least, branch.most, self.value)
            branch = replace(branch, most=most)
        allowances = dict(zip(self._free.trains, branch.most, strict=True))
        pattern = pinned(self._pattern, branch.pins)
        outcome = self._solve(pattern, allowances, branch.work, branch.copies)
        if outcome.priced is None:
            return
        branch = replace(branch, priced=max(branch.priced, outcome.priced), copies=outcome.copies)
        if outcome.choice is not None:
            for track in outcome.choice.tracks:
                self._add(replace(branch, pins={**branch.pins, outcome.choice.call: track}))
        elif outcome.timetable and (
            halves := self._free.split(outcome.timetable, branch.least, branch.most)
        ):
            for least, most in halves:
                self._add(replace(branch, least=least, most=most))
        elif not outcome.is_settled:
            self._add(replace(branch, work=GROWTH * branch.work))
        elif self._free.value(branch.priced, branch.least) < self.value:
            self._is_exact = False  # the weights were too fine for the engine, and were rounded

    def _solve(self, pattern: Instance, allowances: Allowances, work: int, copies: int) -> Outcome:
        """Run the engine, with more copies for as long as its timetable reaches beyond them."""
        while True:
            lowered = LoweredPattern(pattern, copies, allowances)
            search = self._run_engine(lowered, work)
            priced = None if search.bound == NEVER else lowered.value(search.bound)
            if search.best is None:
                return Outcome(priced, copies)
            found = search.solution(search.best, self._limits.is_out_of_time)
            timetable = pattern.with_times(lowered.lift(found.times, found.tracks))
            is_settled = search.bound >= search.cost
            tracked = assign_tracks(pattern, timetable)
            if isinstance(tracked, Instance) and not own_conflicts(tracked):
                self._offer(tracked)
                return Outcome(priced, copies, is_settled, tracked)
            if copies < (enough := lowered.copies_for(timetable)):
                copies = min(enough, copies * 3 // 2)
                if self._is_over():
                    return Outcome(priced, copies)
            elif isinstance(tracked, Choice):
                return Outcome(priced, copies, is_settled, timetable, tracked)
            else:
                raise SolverFault(own_conflicts(tracked or timetable)[0].message)

    def _run_engine(self, lowered: LoweredPattern, work: int) -> Search:
        self._is_exact &= lowered.blueprint.exact
        if self._limits.work is not None:
            work = max(1, min(work, self._limits.work - self._spent))
        seed = self._limits.seed + self._spent  # a run that is repeated must not repeat itself
        search = Search(lowered.blueprint, replace(self._limits, work=work, seed=seed))
        if self.best and (times := lowered.lower(self.best.times)):
            search.start_from(times)
        search.run(lambda: None)
        self._spent += WORK_TO_SET_UP + (work if search.bound < search.cost else work // GROWTH)
        return search

    def _offer(self, timetable: Instance) -> None:
        timetable = self._pattern.with_times(timetable.times)
        if (value := value_of(timetable)) <= self.value:
            self.best, self.value = timetable, value

    def _is_over(self) -> bool:
        limits = self._limits
        is_found = limits.any_will_do and self.best is not None
        return is_found or self._spent >= (limits.work or NEVER) or self._limits.is_out_of_time()
