"""Raises the lower bound until it meets the best timetable.

The chains stand in a row, by time. The best cost of the last one is found, then that of the last
two, and so on, like Russian dolls: each answer bounds the search for the next. Leaving chains out
never makes a timetable dearer, so the answers for separate runs of the row combine into a bound.
"""

import os

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert
from meetpass.engine.workbench import SLICE, Setting, Task, Workbench, kernel

FIRST_ALLOWANCE = 200_000
GROWTH = 5


class Prover:
    """``shared`` is the best plan of all threads. The caller sets it, and reads the rest.

    ``bound`` is NEVER once it is proved that there is no timetable.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting, self.bench = setting, Workbench(setting)
        self.proof = kernel.Proof(self.bench.scope, self.bench.result)
        self.proof.tune(int(os.environ.get("MODE", 0)))
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self.row = setting.movers
        self.alone = [setting.problem.least_cost(chain) for chain in self.row]
        # For the end of a run of the row: the best cost from each start, nearest last, and the
        # plan of the longest.
        self.solved: dict[int, tuple[list[int], kernel.Plan]] = {}

    @property
    def effort(self) -> int:
        return self.bench.effort

    def run(self) -> Task[None]:
        allowance = FIRST_ALLOWANCE
        while self.bound < NEVER and self.best is None:
            yield from self._sweep(allowance)
            allowance *= GROWTH

    def _sweep(self, allowance: int) -> Task[None]:
        """Go back along the row. Where one chain more takes too long, start a new run there."""
        combine = self.setting.combine
        behind, end = self.setting.facts.cost(), len(self.row)
        ahead = [self.setting.facts.cost_of([])]
        for cost in self.alone:
            ahead.append(combine(ahead[-1], cost))
        while end and self.bound < NEVER:
            costs, plan = self.solved.setdefault(
                end, ([], self.setting.copy_of(self.setting.facts))
            )
            start = end - len(costs)
            while start and (yield from self._add_doll(start - 1, costs, plan, allowance)):
                start -= 1
                self.bound = max(
                    self.bound, min(NEVER, combine(combine(behind, costs[0]), ahead[start]))
                )
                if self.bound == NEVER:
                    return
                if not start and end == len(self.row):
                    self.best = plan
            if not costs:
                start, costs = end - 1, [self.alone[end - 1]]
            if end < len(self.row):
                del self.solved[end]
            behind, end = combine(behind, costs[0]), start
            self.bound = max(self.bound, combine(behind, ahead[end]))

    def _add_doll(
        self, start: int, costs: list[int], plan: "kernel.Plan", allowance: int
    ) -> Task[bool]:
        """Extend a run, its ``costs`` and its best ``plan`` by one chain. False if it is too hard."""
        setting, scope, proof = self.setting, self.bench.scope, self.proof
        chains = self.row[start : start + len(costs) + 1]
        least = setting.combine(self.alone[start], costs[0]) if costs else self.alone[start]
        if setting.is_largest:
            least = max(least, self.bound)  # a lower cost would tell nothing new
        until = self.effort + allowance
        trial = setting.copy_of(plan)
        limit = yield from self._guess(trial, chains, least, allowance)
        if limit > least:
            scope.open(setting.facts, chains, 0, NEVER, limit - 1 if limit < NEVER else least)
            if setting.is_largest and limit < NEVER:
                scope.hold_cost(limit - 1)
            if scope.close():
                proof.start(chains, [least, *costs], limit)
                while not proof.run(SLICE, limit):
                    yield
                    if self.effort > until:
                        return False
                    if self.shared is not None and self.shared.cost_of(chains) < limit:
                        trial.take(self.shared, chains)
                        limit = trial.cost_of(chains)
                if not proof.is_sound():
                    return False
                if proof.has_found() and self.bench.result.cost_of(chains) < limit:
                    trial.take(self.bench.result, chains)
                    limit = trial.cost_of(chains)
        costs.insert(0, max(limit, least))
        plan.take_all(trial)
        if os.environ.get("V"):
            print(
                start,
                len(chains),
                costs[0],
                self.effort - until + allowance,
                self.effort,
                flush=True,
            )
        yield
        return True

    def _guess(
        self, plan: "kernel.Plan", chains: list[int], least: int, allowance: int
    ) -> Task[int]:
        """Put a good timetable for ``chains`` in a plan that has all but the first. Its cost."""
        bench, setting = self.bench, self.setting
        cost = plan.cost_of(chains) if (yield from insert(bench, plan, chains[0])) else NEVER
        if self.shared is not None and self.shared.cost_of(chains) < cost:
            plan.take(self.shared, chains)
            cost = plan.cost_of(chains)
        if cost == NEVER:
            return cost
        opens, closes = setting.spans[chains[0]]
        for reach, width in ((1, 4), (3, 16)):
            if cost <= least:
                break
            near = set(plan.chains_between(opens, closes + (reach + 1) * setting.pace))
            movers = [chain for chain in chains if chain in near or chain == chains[0]]
            ceiling = max(plan.span(chain)[1] for chain in movers) + 2 * setting.pace
            bench.scope.open(plan, movers, 0, ceiling, least)
            bench.keeper.keep_orders(opens, closes + reach * setting.pace, [])
            found = yield from bench.search(width, plan.score_of(movers, least))
            if found and bench.result.cost_of(movers) <= plan.cost_of(movers):
                plan.take(bench.result, movers)
                cost = plan.cost_of(chains)
        return cost
