"""Cuts a large network into places that one beam can search."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Workbench

# A beam spends its width on whatever runs at one time, however far apart that is.
MOST_AT_ONCE = 32


class Districts:
    """In each *round*, every chain is in some district. A line or a small network is just one."""

    def __init__(self, bench: Workbench, draw: Callable[[], float]) -> None:
        self.bench, self.setting, self.draw = bench, bench.setting, draw
        self._waiting: list[int] = []

    @property
    def is_round_over(self) -> bool:
        return not self._waiting

    def next(self, plan: kernel.Plan | None) -> list[int]:
        """Chains that share resources, and those that share theirs, in order of time."""
        movers = self.setting.movers
        if plan is None or not self.setting.is_spread or self._at_once <= MOST_AT_ONCE:
            return movers
        waiting = self._waiting or movers
        seed = waiting[int(self.draw() * len(waiting))]
        enough = len(movers) * MOST_AT_ONCE // self._at_once
        near = set(self.bench.vicinity.around(plan, [seed], 0, NEVER, NEVER, enough))
        self._waiting = [chain for chain in waiting if chain not in near]
        return [chain for chain in movers if chain in near]

    @cached_property
    def _at_once(self) -> int:
        """The most chains that are under way at one time, if nothing is in their way."""
        spans = [self.setting.spans[chain] for chain in self.setting.movers]
        changes = sorted([(start, 1) for start, _ in spans] + [(end, -1) for _, end in spans])
        return max(accumulate(change for _, change in changes), default=0)
