"""Improves a timetable for as long as it is given: by fresh beams, and by neighbourhoods."""

from random import Random

from meetpass.engine.blueprint import NEVER
from meetpass.engine.neighbourhoods import Chooser, Neighbourhood
from meetpass.engine.workbench import Setting, Task, Workbench, kernel


class Improver:
    """``shared`` is the best plan of all threads. The caller sets it, and reads ``best``."""

    def __init__(self, setting: Setting, seed: int, number: int) -> None:
        self.setting, self.bench = setting, Workbench(setting)
        self.random = Random(seed * 1024 + number)
        self.chooser = Chooser(setting, self.random)
        self.number = number
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self._base: kernel.Plan | None = None

    @property
    def effort(self) -> int:
        return self.bench.effort

    def run(self) -> Task[None]:
        width = 4 + 3 * self.number
        while True:
            start = self.effort
            yield from self._fresh_beam(width)
            width = min(2 * width, 8192)
            until = self.effort + 2 * (self.effort - start)
            while self.best is not None and self.effort < until:
                yield from self._catch_up()
                yield from self._improve(self.best)

    def _fresh_beam(self, width: int) -> Task[None]:
        setting, bench = self.setting, self.bench
        bench.scope.open(setting.facts, setting.movers, 0, NEVER, self.bound)
        found = yield from bench.search(width, NEVER, 50 * bool(self.number), self._seed())
        if found:
            plan = setting.copy_of(setting.facts)
            plan.take(bench.result, setting.movers)
            yield from self._absorb(plan)
        yield from self._catch_up()

    def _improve(self, plan: "kernel.Plan") -> Task[None]:
        random, bench, target = self.random, self.bench, self._target(plan)
        area: Neighbourhood
        if random.random() < 0.5:
            area = self.chooser.window(
                plan, int(self.setting.pace * 2 ** (4 * random.random() - 2)), target
            )
        else:
            area = self.chooser.chains(plan, int(2 ** (3.3 * random.random())), target)
        area.open(bench, plan, target)
        if self.setting.is_largest:
            bench.scope.hold_cost(plan.cost())
        width = int(2 ** (1 + 4 * random.random() ** 2))
        limit = plan.score_of(area.movers, target)
        if (yield from bench.search(width, limit, 100, self._seed())):
            if self.setting.is_largest or bench.result.cost_of(area.movers) <= plan.cost_of(
                area.movers
            ):
                plan.take(bench.result, area.movers)

    def _target(self, plan: "kernel.Plan") -> int:
        if not self.setting.is_largest:
            return 0
        cost = plan.cost()
        return cost - int(min(cost - self.bound, self.setting.pace) * self.random.random() ** 2) - 1

    def _seed(self) -> int:
        return int(self.random.random() * 2**32)

    def _catch_up(self) -> Task[None]:
        if self.shared is not None and self.shared is not self._base:
            self._base = self.shared
            yield from self._absorb(self.setting.copy_of(self.shared))

    def _absorb(self, plan: "kernel.Plan") -> Task[None]:
        """Keep the better of two plans, with whatever parts of the other are better still."""
        if self.best is None:
            self.best = plan
            return
        key = self.setting.key
        better, worse = (plan, self.best) if key(plan) <= key(self.best) else (self.best, plan)
        self.best = better
        for part in _parts(better, worse):
            if key(worse, part) < key(better, part) and (
                yield from self.bench.fits(better, worse, part)
            ):
                better.take(worse, part)


def _parts(one: "kernel.Plan", other: "kernel.Plan") -> list[list[int]]:
    """The chains that differ in two plans, in groups that are apart in time."""
    spans = [
        (
            min(one.span(chain)[0], other.span(chain)[0]),
            max(one.span(chain)[1], other.span(chain)[1]),
            chain,
        )
        for chain in one.differences(other)
    ]
    parts: list[list[int]] = []
    reach = -1
    for start, end, chain in sorted(spans):
        if start > reach:
            parts.append([])
        parts[-1].append(chain)
        reach = max(reach, end)
    return parts
