"""Raises the lower bound until it meets the best timetable.

The chains stand in a row, by time. Leaving chains out never makes a timetable dearer, so the best
costs of separate runs of the row combine into a bound. The *main* run grows back from the end of
the row, and is a proof once it is the whole. Meanwhile, short runs bound the part before it.
"""

from itertools import accumulate

from meetpass.engine.blueprint import NEVER
from meetpass.engine.dolls import Dolls
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Setting, Task

FIRST_ALLOWANCE, GROWTH = 50_000, 5
LONGEST_SHORT_RUN = 64


class Prover:
    """``shared`` is the best plan of all threads. The caller sets it, and reads the rest.

    ``bound`` is NEVER once it is proved that there is no timetable.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self.main, self.side = (
            Dolls(setting, lambda: self.shared, lambda: self.bound) for _ in range(2)
        )
        alone = map(setting.problem.least_cost, setting.movers)
        # What the chains before each position cost at least, with those that cannot move.
        self.before = list(accumulate(alone, setting.combine, initial=setting.facts.cost()))

    @property
    def effort(self) -> int:
        return self.main.bench.effort + self.side.bench.effort

    @property
    def is_near(self) -> bool:
        """Whether a proof is worth hoping for."""
        return 2 * self.main.start <= len(self.setting.movers)

    def run(self) -> Task[None]:
        """The nearer the main run is to a proof, the more of the effort it gets."""
        main, side = self._grow_main(), self._sweep_again_and_again()
        while self.bound < NEVER and self.best is None:
            weight = 0.1 if self.is_near else 2
            if self.main.bench.effort * weight > self.side.bench.effort or next(main, True):
                next(side)
            yield

    def _grow_main(self) -> Task[None]:
        while self.main.start and (yield from self.main.grow()):
            self._raise(self.main.cost, self.main.start)
            yield
        if not self.main.start:
            self.best = self.main.plan

    def _sweep_again_and_again(self) -> Task[None]:
        allowance = FIRST_ALLOWANCE
        while True:
            yield from self._sweep(allowance)
            allowance = min(GROWTH * allowance, NEVER)
            self.side.bench.scope.spend(1000)  # even an empty sweep takes its turn
            yield

    def _sweep(self, allowance: int) -> Task[None]:
        """Go back along the row. Where one chain more takes too long, start a new run there."""
        side, combine = self.side, self.setting.combine
        behind, end = self.main.cost, self.main.start
        while end:
            side.begin(end, self.setting.movers)
            while side.start and len(side.costs) < LONGEST_SHORT_RUN:
                if not (yield from side.grow(allowance)):
                    break
                self._raise(combine(behind, side.cost), side.start)
                yield
            behind, end = combine(behind, side.cost), min(side.start, end - 1)

    def _raise(self, behind: int, position: int) -> None:
        bound = self.setting.combine(self.before[position], behind)
        self.bound = max(self.bound, min(bound, NEVER))
