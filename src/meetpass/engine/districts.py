"""Cuts a large network into places that one beam can search."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.sweep import District, sweep
from meetpass.engine.workbench import Style, Task, Workbench

# A deadlock anywhere ends a beam. Where that happens so often, districts are halved, until they
# have about so many chains under way at once.
MOST_STARTS, FEWEST_AT_ONCE = 2, 16


class Districts:
    """In each *round*, every chain is in some district. A line or a small network is just one.

    Large ones do better where trains seldom meet, and small ones where they crowd. One that
    ``is_bold`` begins with all the chains that can affect each other.
    """

    def __init__(self, bench: Workbench, draw: Callable[[], float], is_bold: bool) -> None:
        self.bench, self.setting, self.draw = bench, bench.setting, draw
        self._waiting: list[int] = []
        self._size = NEVER if is_bold else 0

    def sweep(
        self, plan: kernel.Plan | None, style: Callable[[], Style], target: int
    ) -> Task[kernel.Plan | None]:
        """A new plan, in which one district is searched afresh among the rest of this one."""
        movers = self.setting.movers
        if plan is None or not self.setting.is_spread or self._at_once <= FEWEST_AT_ONCE:
            return (yield from sweep(self.bench, style, target))
        least = len(movers) * FEWEST_AT_ONCE // self._at_once
        chains = self._next(plan, max(self._size, least))
        can_halve = min(self._size, len(chains)) > least
        district = District(plan, chains, MOST_STARTS if can_halve else NEVER)
        new = yield from sweep(self.bench, style, target, district)
        if new is None and can_halve:
            self._size = min(self._size, len(chains)) // 2
            self._waiting += chains
        return new

    @property
    def is_round_over(self) -> bool:
        return not self._waiting

    def _next(self, plan: kernel.Plan, size: int) -> list[int]:
        """Chains that share resources, and those that share theirs, in order of time."""
        waiting = self._waiting or self.setting.movers
        seed = waiting[int(self.draw() * len(waiting))]
        near = set(self.bench.vicinity.around(plan, [seed], 0, NEVER, NEVER, size))
        self._waiting = [chain for chain in waiting if chain not in near]
        return [chain for chain in self.setting.movers if chain in near]

    @cached_property
    def _at_once(self) -> int:
        """The most chains that are under way at one time, if nothing is in their way."""
        spans = [self.setting.spans[chain] for chain in self.setting.movers]
        changes = sorted([(start, 1) for start, _ in spans] + [(end, -1) for _, end in spans])
        return max(accumulate(change for _, change in changes), default=0)
