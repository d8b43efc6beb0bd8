"""Raises the lower bound where chains are spread over a network, by proving them in islands.

An *island* is a set of chains that is solved as if there were no others, so the islands' costs
combine into a bound. Each chain starts as its own. Islands whose best timetables clash are merged,
and once none do, those timetables together are the best of all.
"""

from dataclasses import dataclass
from functools import reduce

from meetpass.engine.blueprint import NEVER
from meetpass.engine.dolls import Dolls
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Setting, Task

FIRST_ALLOWANCE, GROWTH = 50_000, 4


@dataclass(eq=False, slots=True)
class Island:
    """``allowance`` is the effort for each chain that is added, in the next attempt at a proof."""

    chains: list[int]
    bound: int
    allowance: int = FIRST_ALLOWANCE


class Islands:
    """It stands in for a ``Prover``, and is used in the same way."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self._dolls = Dolls(setting, lambda: self.shared, lambda: self.bound)
        self._plan = setting.copy_of(setting.facts)  # of the islands that are proved
        self._of: dict[int, Island] = {}
        self._open: list[Island] = []
        self._is_sound = True

    @property
    def effort(self) -> int:
        return self._dolls.bench.effort

    @property
    def is_near(self) -> bool:
        """Whether a proof is worth hoping for."""
        hard = (each for each in self._open if each.allowance > GROWTH**3 * FIRST_ALLOWANCE)
        return 2 * sum(len(each.chains) for each in hard) <= len(self.setting.movers)

    def run(self) -> Task[None]:
        """The island that is least work goes next."""
        self._begin()
        while self._open and self.bound < NEVER:
            island = min(self._open, key=lambda each: (each.allowance, len(each.chains)))
            if (yield from self._prove(island)):
                self._open.remove(island)
                yield from self._merge_clashing(island)
            else:
                island.allowance = min(GROWTH * island.allowance, NEVER)
        if self._is_sound and self.bound < NEVER:
            self.best = self._plan

    def _begin(self) -> None:
        """Linked chains start together. Those that are unhindered in the best plan are done."""
        setting, shared = self.setting, self.shared
        for first in (chain for chain in setting.movers if chain not in self._of):
            chains = [first]
            while len(more := setting.with_partners(chains)) > len(chains):
                chains = more
            island = self._island(chains, list(map(setting.problem.least_cost, chains)))
            if shared is not None and shared.cost_of(chains) <= self._enough(island):
                self._plan.take(shared, chains)
            else:
                self._open.append(island)

    def _island(self, chains: list[int], bounds: list[int]) -> Island:
        row = sorted(chains, key=lambda chain: (self.setting.spans[chain], chain))
        island = Island(row, reduce(self.setting.combine, bounds))
        self._of.update(dict.fromkeys(chains, island))
        return island

    def _enough(self, island: Island) -> int:
        """A cost of the island's that is as good as the best."""
        return self.bound if self.setting.is_largest else island.bound

    def _prove(self, island: Island) -> Task[bool]:
        """Go back along its row. Where one chain more takes too long, start a new run there."""
        dolls, setting, row = self._dolls, self.setting, island.chains
        behind, end = setting.facts.cost_of([]), len(row)
        while end and not self._takes_shared(island):
            dolls.begin(end, row)
            while dolls.start and dolls.cost < NEVER and (yield from dolls.grow(island.allowance)):
                ahead = map(setting.problem.least_cost, row[: dolls.start])
                self._raise(island, reduce(setting.combine, [behind, dolls.cost, *ahead]))
                yield
            if self.bound == NEVER:
                return False
            if end == len(row) and not dolls.start:
                if not self._takes_shared(island):
                    self._plan.take(dolls.plan, row)
                return True
            behind, end = setting.combine(behind, dolls.cost), min(dolls.start, end - 1)
        return bool(end)

    def _takes_shared(self, island: Island) -> bool:
        """The best timetable's own times clash least, so they are taken if they are as good."""
        if self.shared is None or self.shared.cost_of(island.chains) > self._enough(island):
            return False
        self._plan.take(self.shared, island.chains)
        return True

    def _raise(self, island: Island, bound: int) -> None:
        if bound > island.bound:
            total = bound if self.setting.is_largest else self.bound + bound - island.bound
            island.bound, self.bound = bound, max(self.bound, min(total, NEVER))
            if bound >= NEVER:
                self.bound = NEVER

    def _merge_clashing(self, island: Island) -> Task[None]:
        """Take every island that is in this one's way out of the plan, and open them as one."""
        scope, plan, merged = self._dolls.bench.scope, self._plan, [island]
        while True:
            scope.open(plan, island.chains, 0, max(plan.span(c)[1] for c in island.chains), 0)
            scope.pin(plan)
            clashing = self._dolls.proof.first_clash() if scope.close() else island.chains
            others = dict.fromkeys(self._of.get(chain, island) for chain in clashing)
            others.pop(island, None)
            yield
            if not others:
                self._is_sound &= not clashing  # a search for tracks gave up
                break
            for other in others:
                plan.remove(other.chains)
                merged.append(other)
        if len(merged) > 1:
            plan.remove(island.chains)
            chains = [chain for each in merged for chain in each.chains]
            self._open.append(self._island(chains, [each.bound for each in merged]))
