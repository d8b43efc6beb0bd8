"""Improves a timetable for as long as it is given: by fresh beams, and by neighbourhoods."""

from random import Random

from meetpass.engine.convoys import Convoys
from meetpass.engine.crossover import better_runs, cross
from meetpass.engine.districts import Districts
from meetpass.engine.loader import kernel
from meetpass.engine.neighbourhoods import Chooser
from meetpass.engine.workbench import Setting, Style, Task, Workbench

WIDENING, WIDEST = 2, 4096
REFUND = 4  # effort that ends in a better timetable counts only so many times less
# A rival to the best plan is given up after so many failures for each chain in which it differs.
PATIENCE, MOST_PATIENCE = 3, 36


class Improver:
    """``shared`` is the best plan of all threads, and ``hint`` the prover's.

    The caller sets those, and reads ``best``.
    """

    def __init__(self, setting: Setting, seed: int, number: int) -> None:
        self.setting, self.bench = setting, Workbench(setting)
        self.draw = Random(seed * 1024 + number).random
        self.chooser = Chooser(self.bench, self.draw)
        self.districts = Districts(self.bench, self.draw, is_bold=number % 2 == 1)
        self.convoys = Convoys(self.bench, seed * 1024 + number)
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self.hint: kernel.Plan | None = None
        self._seen: kernel.Plan | None = None
        self._taken: kernel.Plan | None = None
        self._width = 2 + number % 4

    @property
    def effort(self) -> int:
        return self.bench.effort

    def run(self) -> Task[None]:
        """Give each method its share of the effort, and more while it succeeds."""
        shares = {self._start_afresh: 2, self._descend: 1, self._detour: 1, self._favour: 2}
        shares[self._take_hint] = 1
        spent, in_vain = dict.fromkeys(shares, 0), dict.fromkeys(shares, 0)
        while True:
            yield from self._catch_up()
            while self.best is not None and (plan := (yield from self.convoys.vary(self.best))):
                yield from self._settle(plan)
            method = min(shares, key=lambda each: (spent[each] + in_vain[each]) // shares[each])
            start, cost = self.effort, self.best.cost() if self.best is not None else 0
            yield from method() if self.best is not None else self._start_afresh()
            in_vain[method] += self.effort - start
            if self.best is not None and self.best.cost() < cost:
                spent[method] += in_vain[method] // REFUND
                in_vain[method] = 0

    def _start_afresh(self) -> Task[None]:
        """A beam over the whole problem, or one district of it, wider in each round."""
        target = self.bound if self.best is None else self._target(self.best)
        plan = yield from self.districts.sweep(self.best, lambda: self._style(self._width), target)
        if self.districts.is_round_over:
            self._width = min(WIDENING * self._width, WIDEST)
        if plan is not None:
            before = self.best
            yield from self._settle(plan)
            if before is not None:
                yield from self._graft(before if self.best is plan else plan)

    def _take_hint(self) -> Task[None]:
        if self.hint is not None and self.hint is not self._taken:
            self._taken = self.hint
            yield from self._graft(self.hint)
        else:
            yield from self._descend()

    def _graft(self, other: kernel.Plan) -> Task[None]:
        """Put runs of trains that do better in another plan into the best, and mend the joins."""
        assert self.best is not None
        target = self._target(self.best)
        runs = better_runs(self.setting, self.best, other, target)
        for run in runs[: 2 + len(self.setting.movers) // 20]:
            plan = self.setting.copy_of(self.best)
            plan.take(other, run)
            area = self.chooser.around(plan, run)
            area.open(self.bench, plan, target)
            if (yield from self.bench.search(self._style(8))):
                plan.take(self.bench.result, area.movers)
                yield from self._settle(plan)

    def _descend(self) -> Task[None]:
        assert self.best is not None
        yield from self._improve(self.best, self.setting.movers)

    def _detour(self) -> Task[None]:
        """Rebuild a stretch of time, however badly, and see where that leads."""
        assert self.best is not None
        plan, target = self.setting.copy_of(self.best), self._target(self.best)
        length = self._between(self.setting.pace // 5, 3 * self.setting.pace)
        area = self.chooser.window(plan, self.setting.movers, length, target)
        area.open(self.bench, plan, target)
        if (yield from self.bench.search(self._style(self._between(1, 8), most_noise=90))):
            plan.take(self.bench.result, area.movers)
            yield from self._settle(plan)

    def _favour(self) -> Task[None]:
        """Make one chain wait less, or more, whatever that costs, and see where it leads."""
        assert self.best is not None
        plan = self.setting.copy_of(self.best)
        choose = self.chooser.detain if self.draw() < 0.5 else self.chooser.favour
        area = choose(plan, self.setting.movers, self._target(plan))
        if (yield from self.bench.search(self._style(self._between(4, 64)))):
            plan.take(self.bench.result, area.movers)
            yield from self._settle(plan)

    def _settle(self, plan: kernel.Plan) -> Task[None]:
        """Improve a plan where it differs from the best, for as long as that pays."""
        failures = 0
        while self.best is not None and self.setting.key(plan) > self.setting.key(self.best):
            focus = plan.differences(self.best)
            if failures > min(PATIENCE * len(focus), MOST_PATIENCE):
                break
            failures = 0 if (yield from self._improve(plan, focus)) else failures + 1
        yield from self._absorb(plan)

    def _improve(self, plan: kernel.Plan, focus: list[int]) -> Task[bool]:
        """Search one neighbourhood near the chains in ``focus``. Whether the plan is now better."""
        bench, pace, target = self.bench, self.setting.pace, self._target(plan)
        if self.draw() < 0.5:
            length = self._between(pace // 10, 3 * pace // 2)
            area = self.chooser.window(plan, focus, length, target)
        else:
            area = self.chooser.chains(plan, focus, self._between(1, 10), target)
        area.open(bench, plan, target)
        if self.setting.is_largest:
            bench.scope.hold_cost(plan.cost())
        style = self._style(min(self._between(2, 24), self._between(2, 24)))
        if not (yield from bench.search(style, plan.score_of(area.movers, target))):
            return False
        dearer = bench.result.cost_of(area.movers) > plan.cost_of(area.movers)
        if dearer and not self.setting.is_largest:
            return False
        plan.take(bench.result, area.movers)
        return True

    def _between(self, low: int, high: int) -> int:
        """A random number, small ones likelier. It uses only arithmetic that no machine varies."""
        return int(low + (high + 1 - low) * self.draw() * self.draw())

    def _style(self, width: int, most_noise: int = 30) -> Style:
        draw = self.draw
        return Style(
            width,
            early=draw() < 0.5,
            trust=10 + int(5 * draw()),
            caution=8,
            noise=int(most_noise * draw()),
            seed=int(draw() * 2**32),
            haste=2 + int(20 * draw()),
            spacing=self._between(6, 64),
            niche=1 + int(width * draw() / 6),
        )

    def _target(self, plan: kernel.Plan) -> int:
        """Where the largest term is the cost, a level to press all the terms near it below."""
        if not self.setting.is_largest:
            return 0
        cost = plan.cost()
        return cost - self._between(1, max(1, min(cost - self.bound, self.setting.pace)))

    def _catch_up(self) -> Task[None]:
        if self.shared is not None and self.shared is not self._seen:
            self._seen = self.shared
            yield from self._absorb(self.setting.copy_of(self.shared))

    def _absorb(self, plan: kernel.Plan) -> Task[None]:
        """Keep the better of this plan and the best, with the better parts of the other."""
        if self.best is None:
            self.best = plan
            return
        self.best, worse = sorted((plan, self.best), key=self.setting.key)
        yield from cross(self.bench, self.best, worse)
