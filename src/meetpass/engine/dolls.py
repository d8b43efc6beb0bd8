"""The best cost of the last chain in a row, then of the last two, and so on, like Russian dolls.

Each answer bounds the search for the next, and its timetable is nearly the next one's.
"""

from collections.abc import Callable

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import SLICE, Setting, Style, Task, Workbench


class Dolls:
    """``costs[i]`` is the best cost of the chains from ``start + i`` to the end of the run.

    Where the largest term is the cost, it is never less than ``known()``, the bound already
    proved, because a lower cost would tell nothing new.
    """

    def __init__(
        self,
        setting: Setting,
        shared: Callable[[], kernel.Plan | None],
        known: Callable[[], int],
    ) -> None:
        self.setting, self.shared, self.known = setting, shared, known
        self.bench = Workbench(setting)
        self.proof = kernel.Proof(self.bench.scope, self.bench.result)
        self.begin(len(setting.movers), setting.movers)

    def begin(self, end: int, row: list[int]) -> None:
        """Start a new run, which ends before this position in a row."""
        self.row, self.start, self.costs = row, end, list[int]()
        self.plan = self.setting.copy_of(self.setting.facts)

    @property
    def cost(self) -> int:
        """NEVER if the chains of the run have no timetable."""
        return self.costs[0] if self.costs else self.setting.facts.cost_of([])

    def grow(self, allowance: int = NEVER) -> Task[bool]:
        """Add the chain before the run. False if that takes more than so much effort."""
        setting, until = self.setting, self.bench.effort + allowance
        chains = self.row[self.start - 1 : self.start + len(self.costs)]
        least = setting.combine(setting.problem.least_cost(chains[0]), self.cost)
        if setting.is_largest:
            least = max(least, self.known())
        plan = setting.copy_of(self.plan)
        cost: int | None = yield from self._guess(plan, chains, least)
        if cost is not None and cost > least:
            cost = yield from self._prove(plan, chains, least, cost, until)
        if cost is None:
            return False
        self.start, self.plan = self.start - 1, plan
        self.costs.insert(0, max(cost, least))
        return True

    def _guess(self, plan: kernel.Plan, chains: list[int], least: int) -> Task[int]:
        """Put a good timetable for ``chains`` in a plan that has all but the first. Its cost."""
        bench, pace = self.bench, self.setting.pace
        cost = plan.cost_of(chains) if (yield from insert(bench, plan, chains[0])) else NEVER
        cost = self._borrow(plan, chains, cost)
        opens, closes = self.setting.spans[chains[0]]
        for reach, width in ((pace, 4), (3 * pace, 16)):
            if cost <= least or cost == NEVER:
                break
            near = {chains[0], *plan.chains_between(opens, closes + reach + pace)}
            movers = [chain for chain in chains if chain in near]
            ceiling = max(plan.span(chain)[1] for chain in movers) + 2 * pace
            bench.scope.open(plan, movers, 0, ceiling, least)
            bench.keeper.keep_orders(opens, closes + reach, [])
            found = yield from bench.search(Style(width, caution=8), plan.score_of(movers, least))
            if found and bench.result.cost_of(movers) <= plan.cost_of(movers):
                plan.take(bench.result, movers)
                cost = plan.cost_of(chains)
        return cost

    def _borrow(self, plan: kernel.Plan, chains: list[int], cost: int) -> int:
        """Take the chains' times from the best timetable of all, if they cost less there."""
        shared = self.shared()
        if shared is None or shared.cost_of(chains) >= cost:
            return cost
        plan.take(shared, chains)
        return plan.cost_of(chains)

    def _prove(
        self, plan: kernel.Plan, chains: list[int], least: int, cost: int, until: int
    ) -> Task[int | None]:
        """The best cost, with its timetable in ``plan``; or None if the search is cut short."""
        bench, proof = self.bench, self.proof
        bench.scope.relax(True)
        bench.scope.open(self.setting.facts, chains, 0, NEVER, least if cost == NEVER else cost - 1)
        bench.scope.relax(False)
        if self.setting.is_largest and cost < NEVER:
            bench.scope.hold_cost(cost - 1)
        if not bench.scope.close():
            return cost
        proof.start(chains, [least, *self.costs], cost)
        while not proof.run(SLICE, cost):
            yield
            if bench.effort > until:
                return None
            cost = self._borrow(plan, chains, cost)
        if proof.has_found() and bench.result.cost_of(chains) < cost:
            plan.take(bench.result, chains)
            cost = plan.cost_of(chains)
        return cost if proof.is_sound() else None
