"""Runs improvers and a prover side by side, in turns, until a proof or a limit ends the search."""

import time
from collections import deque
from collections.abc import Callable, Collection
from concurrent.futures import Future
from dataclasses import dataclass
from math import inf

from meetpass.engine.blueprint import NEVER, Blueprint
from meetpass.engine.convoys import Convoys
from meetpass.engine.insertion import insert, insert_all, insert_in_halves
from meetpass.engine.loader import kernel
from meetpass.engine.shortlist import Shortlist
from meetpass.engine.team import Team, Turn
from meetpass.engine.threads import count_cores, start_threads
from meetpass.engine.tidying import Tidier
from meetpass.engine.workbench import Setting, T, Task, Workbench, finish

EFFORT_PER_WORK = 1000
# With a limit on work the team is always this size, so that the machine does not change the result.
STEADY_TEAM = 4
MAX_THREADS = 32


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """``deadline`` is on the clock of ``time.monotonic``."""

    deadline: float | None = None
    work: int | None = None
    workers: int | None = None
    seed: int = 0
    should_stop: Callable[[], bool] = bool
    gives_up: Callable[[], bool] = bool  # asked while inserting, where the caller can do without
    any_will_do: bool = False  # the first timetable ends the search

    def is_out_of_time(self) -> bool:
        late = self.deadline is not None and time.monotonic() >= self.deadline
        return late or self.should_stop()


@dataclass(frozen=True, slots=True)
class Solution:
    """The time of each event, the option taken there as a bit, and the track of each use."""

    times: list[int]
    route: list[int]
    tracks: list[int]


class Search:
    """``best`` is None while there is no timetable, and ``bound`` NEVER if there can be none."""

    def __init__(self, blueprint: Blueprint, limits: Limits) -> None:
        self.setting, self.limits = Setting(blueprint), limits
        self.bench = Workbench(self.setting)
        self.convoys = Convoys(self.bench)
        self.best: kernel.Plan | None = None
        self.cost, self.bound = NEVER, self.setting.least_cost
        self.threads = min(limits.workers or count_cores(), MAX_THREADS)
        self.shortlist = Shortlist(self.setting, limits.work)

    @property
    def proved_bound(self) -> int:
        """What the search has shown holds only as far as the blueprint is exact."""
        return self.bound if self.setting.exact else self.setting.least_cost

    def start_from(self, times: list[int], but: Collection[int] = ()) -> None:
        """Take times that keep every rule as a first timetable, ``but`` insert some chains."""
        plan, anew = kernel.Plan(self.setting.problem), [c for c in self.setting.movers if c in but]
        plan.place_all(times)
        plan.take(self.setting.facts, list(but))  # the others are not placed there
        plan.remove(anew)
        if finish(self.bench.fits(plan, plan, plan.chains_between(0, NEVER - 1))) and all(
            self._unless_given_up(insert(self.bench, plan, chain)) for chain in anew
        ):
            self._offer(plan)

    def run(self, report: Callable[[], None]) -> None:
        """Call ``report`` whenever ``cost`` or ``bound`` has changed."""
        if not finish(self.bench.is_plausible()):
            self.bound = NEVER
            return
        self._offer(self._unless_given_up(self._insert()))
        if self.best is not None and not self._is_over(0) and self.convoys.may_help(self.best):
            self._offer(finish(self.convoys.first()))
        report()
        if not self._is_over(0):
            self._run_turns(report)

    def winner(self) -> kernel.Plan | None:
        """The plan to make the result of, once the search is over."""
        if self.best is None or self.bound >= self.cost:
            return self.best
        return self.shortlist.best_once_tidied(self.threads, self.limits.is_out_of_time)

    def solution(self, plan: kernel.Plan, in_a_hurry: Callable[[], bool]) -> Solution:
        """A plan, tidied and with its tracks. Any thread may ask for it at any time."""
        plan = self.setting.copy_of(plan)
        tracks = Tidier(Workbench(self.setting), plan, self.threads).tidy(in_a_hurry)
        return Solution(plan.times(), plan.options(), tracks)

    def _insert(self) -> Task[kernel.Plan | None]:
        plan = yield from insert_in_halves(self.bench, self.threads, self.limits.gives_up)
        return plan or (
            yield from insert_all(self.bench, self.limits.is_out_of_time, self._outdoes)
        )

    def _outdoes(self, unfinished: kernel.Plan) -> bool:
        """Insertion is slow and poor on a line that has fallen behind. Convoys are neither."""
        if self.best is None:
            self._offer(finish(self.convoys.first()))
        is_late = self.limits.any_will_do or self.limits.is_out_of_time()
        return self.best is not None and (is_late or unfinished.cost() > self.cost)

    def _run_turns(self, report: Callable[[], None]) -> None:
        """A seat's next turn starts when its last is collected, so no thread waits for a round.

        Turns are collected in the order given, which keeps the result free of their timing.
        """
        seats = self.threads if self.limits.work is None else STEADY_TEAM
        team = Team(self.setting, seats, self.limits.seed)
        turns: deque[Future[Turn]] = deque()
        effort = 0
        with start_threads(self.threads) as pool:
            while turns or not self._is_over(effort):
                if len(turns) < seats and not self._is_over(effort):
                    turn = team.next_turn(self.best, self.bound)
                    if self.limits.work is None:
                        turns.append(pool.submit(turn.play_by_clock, self.limits.deadline or inf))
                    else:
                        turns.append(pool.submit(turn.play_by_effort))
                elif turns:
                    turn, before = turns.popleft().result(), (self.cost, self.bound)
                    effort += turn.effort
                    self._offer(turn.member.best)
                    self.bound = max(self.bound, turn.member.bound)
                    if (self.cost, self.bound) != before:
                        report()
        # Members refer to themselves. Hundreds of small solves would hold on to their memory
        # until Python next looked for cycles.
        for member in team.tasks:
            vars(member).clear()

    def _unless_given_up(self, task: Task[T]) -> T | None:
        while not self.limits.gives_up():
            try:
                next(task)
            except StopIteration as end:
                result: T = end.value
                return result
        return None

    def _offer(self, plan: kernel.Plan | None) -> None:
        key = self.setting.key
        if plan is not None and (self.best is None or key(plan) < key(self.best)):
            self.best, self.cost = self.setting.copy_of(plan), plan.cost()
            self.shortlist.add(self.best)

    def _is_over(self, effort: int) -> bool:
        work = self.limits.work
        out_of_work = work is not None and effort >= work * EFFORT_PER_WORK
        done = self.bound >= self.cost or (self.limits.any_will_do and self.best is not None)
        return done or out_of_work or self.limits.is_out_of_time()
