"""Runs improvers and a prover side by side, in rounds, until a proof or a limit ends the search."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from meetpass.engine.blueprint import NEVER, Blueprint
from meetpass.engine.improver import Improver
from meetpass.engine.insertion import insert_all
from meetpass.engine.loader import kernel
from meetpass.engine.prover import Prover
from meetpass.engine.threads import count_cores, start_threads
from meetpass.engine.tidying import Tidier
from meetpass.engine.workbench import Setting, Workbench, finish

EFFORT_PER_WORK = 1000
# With a limit on work the team is always this size, so that the machine does not change the result.
STEADY_TEAM = 4
MAX_THREADS = 32
FIRST_ROUND, LONGEST_ROUND = 0.001, 0.03
EFFORT_PER_SECOND = 70_000_000  # sizes the rounds where the clock must not matter


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """``deadline`` is on the clock of ``time.monotonic``."""

    deadline: float | None = None
    work: int | None = None
    workers: int | None = None
    seed: int = 0
    should_stop: Callable[[], bool] = bool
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
        self.best: kernel.Plan | None = None
        self.cost, self.bound = NEVER, self.setting.least_cost
        self.threads = min(limits.workers or count_cores(), MAX_THREADS)

    @property
    def proved_bound(self) -> int:
        """What the search has shown holds only as far as the blueprint is exact."""
        return self.bound if self.setting.exact else self.setting.least_cost

    def start_from(self, times: list[int]) -> None:
        """Take times that keep every rule as the first timetable."""
        plan = kernel.Plan(self.setting.problem)
        plan.place_all(times)
        if finish(self.bench.fits(plan, plan, list(range(len(self.setting.spans))))):
            self._offer(plan)

    def run(self, report: Callable[[], None]) -> None:
        """Call ``report`` whenever ``cost`` or ``bound`` has changed."""
        if not finish(self.bench.is_plausible()):
            self.bound = NEVER
            return
        self._offer(finish(insert_all(self.bench, self.limits.is_out_of_time)))
        report()
        if not self._is_over(0):
            self._run_rounds(report)

    def solution(self, plan: kernel.Plan, in_a_hurry: Callable[[], bool]) -> Solution:
        """A plan, tidied and with its tracks. Any thread may ask for it at any time."""
        plan = self.setting.copy_of(plan)
        tracks = Tidier(Workbench(self.setting), plan).tidy(in_a_hurry)
        return Solution(plan.times(), plan.options(), tracks)

    def _run_rounds(self, report: Callable[[], None]) -> None:
        seats = self.threads if self.limits.work is None else STEADY_TEAM
        improvers = [Improver(self.setting, self.limits.seed, n) for n in range(seats)]
        prover = Prover(self.setting)
        team: list[Improver | Prover] = [*improvers, prover]
        tasks = {member: member.run() for member in team}
        length, elapsed, improved_at, credit = FIRST_ROUND, 0.0, 0.0, 0.0

        def take_turn(member: Improver | Prover) -> None:
            task, until = tasks[member], member.effort + length * EFFORT_PER_SECOND
            ends = min(time.monotonic() + length, self.limits.deadline or float("inf"))
            steady = self.limits.work is not None
            for _ in task:
                if member.effort >= until if steady else time.monotonic() >= ends:
                    break

        with start_threads(self.threads) as pool:
            while not self._is_over(sum(member.effort for member in team)):
                for member in team:
                    member.shared = self.best
                credit += min(1.0, seats * _share_of_prover(prover, elapsed, improved_at))
                playing = [*improvers[:-1], prover if credit >= 1 else improvers[-1]]
                credit %= 1
                list(pool.map(take_turn, playing))
                elapsed += length
                before = self.cost, self.bound
                self._collect(playing)
                self.bound = max(self.bound, prover.bound)
                for improver in improvers:
                    improver.bound = self.bound
                if self.cost < before[0]:
                    improved_at = elapsed
                if (self.cost, self.bound) != before:
                    report()
                length = min(1.3 * length, LONGEST_ROUND)

    def _collect(self, members: Sequence[Improver | Prover]) -> None:
        for member in members:
            self._offer(member.best)

    def _offer(self, plan: kernel.Plan | None) -> None:
        key = self.setting.key
        if plan is not None and (self.best is None or key(plan) < key(self.best)):
            self.best, self.cost = self.setting.copy_of(plan), plan.cost()

    def _is_over(self, effort: int) -> bool:
        work = self.limits.work
        out_of_work = work is not None and effort >= work * EFFORT_PER_WORK
        done = self.bound >= self.cost or (self.limits.any_will_do and self.best is not None)
        return done or out_of_work or self.limits.is_out_of_time()


def _share_of_prover(prover: Prover, elapsed: float, improved_at: float) -> float:
    """More at first, and where a proof is in sight and the timetable has stopped improving."""
    if prover.is_near and elapsed > 3 * improved_at:
        return 0.5
    return 0.25 if prover.is_near or elapsed < 0.5 else 0.08
