"""Leaves a timetable with no wait that lacks a cause, and few unbooked stops.

No term gets later, so the cost never rises.
"""

from collections.abc import Callable
from itertools import count

from meetpass.engine.blueprint import NEVER
from meetpass.engine.halves import Halves, work_on_both
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Style, Workbench, finish

ROUNDS = 12  # after which it does only what it must
STYLE = Style(4)


class Tidier:
    def __init__(self, bench: Workbench, plan: kernel.Plan, threads: int = 1) -> None:
        self.bench, self.setting, self.plan, self.threads = bench, bench.setting, plan, threads

    def tidy(self, in_a_hurry: Callable[[], bool]) -> list[int]:
        """Change the plan in place, and return the track of every use.

        Once closed up, only a stand of the least length can lack a cause. Even in a hurry those
        are dropped until none is left that can be, which ends as there are ever fewer stands.
        """
        plan, pace = self.plan, self.setting.pace
        tracks = self._close_up()
        unsettled = self.setting.movers
        for round_ in count():
            before = self.setting.copy_of(plan)
            self._pass_over(unsettled, in_a_hurry if round_ < ROUNDS else lambda: True)
            if not plan.differences(before):
                break
            tracks = self._close_up()
            spans = map(before.span, plan.differences(before))
            near = {c for start, end in spans for c in plan.chains_between(start - pace // 8, end)}
            unsettled = [chain for chain in self.setting.movers if chain in near]
        return tracks

    def _pass_over(self, chains: list[int], in_a_hurry: Callable[[], bool]) -> None:
        def tidy_half(bench: Workbench, plan: kernel.Plan, half: list[int]) -> bool:
            Tidier(bench, plan)._tidy_each(half, in_a_hurry)
            return True

        def reach(chain: int) -> tuple[int, int]:
            return self.setting.spans[chain][0], self.plan.span(chain)[1]

        if halves := Halves.of(self.setting, chains, reach):
            parts, chains = (halves.early, halves.late), halves.between
            other = work_on_both(self.bench, self.plan, parts, tidy_half, self.threads)
            if other is not None and finish(self.bench.fits(self.plan, other, halves.late)):
                self.plan.take(other, halves.late)
            else:
                chains = chains + halves.late
        self._tidy_each(chains, in_a_hurry)

    def _tidy_each(self, chains: list[int], in_a_hurry: Callable[[], bool]) -> None:
        for chain in chains:
            if not in_a_hurry() and self.plan.waits_of(chain):
                self._run_earlier(chain)
                self._drop_stands(chain, self.plan.stands_of(chain, NEVER))
            for gate in self.plan.stands_of(chain, self.setting.grid):
                self._pass_in_order(chain, gate)

    def _close_up(self) -> list[int]:
        """Choose tracks, and make each event as early as they, the orders and the passes allow."""
        scope, keeper, movers = self.bench.scope, self.bench.keeper, self.setting.movers
        scope.open(self.plan, list(range(len(self.setting.spans))), 0, NEVER, 0)
        scope.pin(self.plan)
        scope.close()
        tracks = kernel.Tracks(scope)
        choices = tracks.assign()
        scope.open(self.plan, movers, 0, NEVER, 0)
        scope.hold_terms()
        scope.keep_passes([])  # before any order, through which each would move the whole day
        scope.keep_stands()
        keeper.keep_tracks(tracks)
        keeper.keep_orders(NEVER, NEVER, [])
        self._search(movers)
        return choices

    def _run_earlier(self, chain: int) -> None:
        self._open(chain)
        self._search([chain], self.plan.score_of([chain], 0))

    def _drop_stands(self, chain: int, stands: list[int]) -> None:
        """Pass wherever waiting further back, at best at the origin, does as well."""
        for passes in [stands] * (len(stands) > 1) + [[gate] for gate in reversed(stands)]:
            if passes[0] in self.plan.stands_of(chain, NEVER):
                self._open(chain)
                self.bench.scope.keep_passes(passes)
                self._search([chain])

    def _pass_in_order(self, chain: int, gate: int) -> None:
        """Pass at a gate and change no order. A free search can miss that, and is slower."""
        scope = self.bench.scope
        scope.open(self.plan, [chain], *self.plan.span(chain), 0)
        scope.hold_terms()
        scope.keep_passes([gate])
        scope.keep_stands()
        self.bench.keeper.keep_orders(NEVER, NEVER, [])
        self._search([chain])

    def _open(self, chain: int) -> None:
        start, end = self.plan.span(chain)
        self.bench.scope.open(self.plan, [chain], max(0, start - 6 * self.setting.pace), end, 0)
        self.bench.scope.hold_terms()

    def _search(self, chains: list[int], limit: int = NEVER) -> None:
        if finish(self.bench.search(STYLE, limit)):
            self.plan.take(self.bench.result, chains)
