"""Runs improvers and provers two at a time, in rounds, until a proof or a limit ends the search."""

from collections import Counter
from collections.abc import Callable, Collection

from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits, Solution
from meetpass.engine.threads import count_cores, start_threads
from meetpass.periodic.improver import Improver
from meetpass.periodic.loader import kernel
from meetpass.periodic.problem import Problem, Role
from meetpass.periodic.provers import MAX_NODES, Prover, Raiser

EFFORT_PER_WORK = 8_000  # so that a unit of work takes about as long as the engine's
FIRST_TURN, LONGEST_TURN = 200_000, 20_000_000  # the longest is about 30 ms
TIDYING_ROUNDS = 60


class PatternSearch:
    """``best`` is None while there is no timetable, and ``bound`` NEVER if there can be none."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits, self._pattern = problem, limits, kernel.Pattern(problem)
        self._all: list[int] = [Role.FROZEN] * len(problem.nodes)
        self.best: list[int] | None = None
        self.cost, self.bound = NEVER, problem.floor
        self._improver = Improver(problem, self._pattern, 2 * limits.seed)
        self._partner: Prover | Improver
        if sum(problem.nodes) <= MAX_NODES:
            self._partner = Prover(problem, self._pattern, limits.seed)
        else:
            self._partner = Improver(problem, self._pattern, 2 * limits.seed + 1)
        self._raiser: Raiser | None = None
        self._checker = kernel.Tidier(self._pattern)
        self._is_repairing = False
        self._effort = self._improved_at = self._rounds = 0

    @property
    def proved_bound(self) -> int:
        """What the search has shown holds only as far as the blueprint is exact."""
        return min(self.bound, self.cost) if self._problem.blueprint.exact else self._problem.floor

    @property
    def work(self) -> int:
        return self._effort // EFFORT_PER_WORK

    @property
    def is_repairing(self) -> bool:
        return self._is_repairing and self._improver.is_placing

    def has_found_none_in(self, work: int) -> bool:
        return self.best is None and self.work >= work

    def start_from(self, times: list[int], but: Collection[int] = ()) -> list[int]:
        """Take times as a timetable, if no chains clash in them and none is left out.

        Otherwise ``run`` first places those chains anew. They are returned.
        """
        roles = [Role.ABSENT if chain in but else role for chain, role in enumerate(self._all)]
        while clashes := self._checker.load(times, roles):
            counts = Counter(chain for pair in clashes for chain in pair)
            for pair in clashes:
                if all(roles[chain] for chain in pair):
                    moves = self._problem.nodes
                    roles[max(pair, key=lambda n: (moves[n] > 0, counts[n]))] = Role.ABSENT
        anew = [chain for chain, role in enumerate(roles) if not role]
        self._is_repairing = bool(anew)
        if anew:
            self._improver.start_from(times, anew)
        else:
            self._offer(times)
        return anew

    def run(self, report: Callable[[], None], pause: Callable[[], bool] = bool) -> bool:
        """Call ``report`` whenever ``cost`` or ``bound`` has changed. False if it has paused."""
        with start_threads(min(2, self._limits.workers or count_cores())) as pool:
            while not self._is_over():
                if pause():
                    return False
                before, pair = (self.cost, self.bound), self._next_pair()
                turn = min(FIRST_TURN + self._effort // 8, LONGEST_TURN)
                spent = [pool.submit(each.play, turn) for each in pair]
                self._effort += FIRST_TURN // 8 + sum(each.result() for each in spent)
                for each in pair:
                    self._collect(each)
                if (self.cost, self.bound) != before:
                    report()
        return True

    def solution(self, times: list[int], in_a_hurry: Callable[[], bool]) -> Solution:
        """A timetable, tidied and with its tracks. Any thread may ask for it at any time."""
        tidier = kernel.Tidier(self._pattern)
        tidier.load(times, self._all)
        movers = [chain for chain, nodes in enumerate(self._problem.nodes) if nodes]
        for _ in range(TIDYING_ROUNDS):
            if not sum(tidier.close_up(chain) for chain in movers if not in_a_hurry()):
                break
        return Solution(tidier.times(), [], tidier.tracks())

    def _next_pair(self) -> tuple[Improver | Raiser, Improver | Prover]:
        """The bound takes turns from the improver, and more of them once that has long failed."""
        if isinstance(self._partner, Prover) and self._partner.is_stuck:
            self._partner = Improver(self._problem, self._pattern, 2 * self._limits.seed + 1)
        if self.best is None:
            return self._improver, self._partner
        self._is_repairing &= self._improver.is_placing
        for each in (self._partner, *[self._improver] * (not self._is_repairing)):
            if isinstance(each, Prover):
                each.beat(self.cost)
            elif each.cost > self.cost:
                each.start_from(self.best)
        self._rounds += 1
        is_stale = self._effort > 2 * self._improved_at
        if self._is_repairing or (self._rounds % 4 == 1) == is_stale:
            return self._improver, self._partner
        self._raiser = self._raiser or Raiser(self._problem, self._pattern, self.best)
        self._raiser.beat(self.cost)
        return self._raiser, self._partner

    def _collect(self, member: Improver | Prover | Raiser) -> None:
        if isinstance(member, Improver):
            if member.cost < self.cost:
                self._offer(member.best)
            return
        if member.times is not None:
            self._offer(member.times)
        self.bound = max(self.bound, min(member.bound, self.cost))

    def _offer(self, times: list[int]) -> None:
        cost = max(self._problem.floor, self._pattern.cost(times, self._all, Role.FROZEN))
        if cost < self.cost:
            self.best, self.cost, self._improved_at = times, cost, self._effort

    def _is_over(self) -> bool:
        limits = self._limits
        done = self.bound >= self.cost or (limits.any_will_do and self.best is not None)
        return done or self.work >= (limits.work or NEVER) or limits.is_out_of_time()
