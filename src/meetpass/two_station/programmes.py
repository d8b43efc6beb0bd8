"""Runs the compiled dynamic programmes on trains whose order on each side is settled."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol

from meetpass.compiled import load
from meetpass.two_station.passes import BARRED, START, BySide, Passes
from meetpass.two_station.stops import drop_needless_stops

if TYPE_CHECKING:
    from meetpass.two_station import kernel
else:
    kernel = load("two_station")

MAX_CELLS = 30_000_000  # of 8 bytes each
MAX_LABELS = 15_000_000  # of 24 bytes each
_ROOM = 2**61  # for a time or a cost in the kernel's integers

Weights = tuple[Sequence[Fraction], Sequence[Fraction]]


class OutOfReachError(Exception):
    """The problem fits a programme, but not its memory, its integers or the time given."""


class _Table(Protocol):
    def fill_row(self) -> bool: ...
    def states(self) -> list[int] | None: ...


class Programmes:
    """Each method gives the states of an optimal sequence of passes."""

    def __init__(self, passes: Passes, should_stop: Callable[[], bool]) -> None:
        self.passes, self.should_stop = passes, should_stop
        self.counts = [len(times) for times in passes.earliest]
        if (self.counts[0] + 1) * (self.counts[1] + 1) > MAX_CELLS:
            raise OutOfReachError

    def makespan(self) -> list[int]:
        never = self._for_each(_ROOM)
        states = self._best(kernel.Forward(self._grid(never)))
        return self._with_fewer_stops(states, self._for_each(0))

    def lateness_together(self, due: BySide) -> list[int]:
        states = self._best(kernel.Backward(self._grid(due), False, 0))
        return self._with_fewer_stops(states, due)

    def lateness(self, due: BySide) -> list[int]:
        """Bisects on the lateness: the earliest times tell whether all can keep within one."""
        states = self._best(kernel.Forward(self._grid(self._for_each(_ROOM))))
        reached = self._lateness_of(states, due)
        too_low = -1 + max(
            time + self.passes.tails[side] - due[side][number]
            for side in (0, 1)
            for number, time in enumerate(self.passes.earliest[side])
        )
        while too_low + 1 < reached:
            trial = (too_low + reached) // 2
            if found := self._fill(kernel.Forward(self._grid(_shifted(due, trial)))):
                states, reached = found, self._lateness_of(found, due)
            else:
                too_low = trial
        return self._with_fewer_stops(states, due)

    def delay_together(self, weights: Weights) -> list[int]:
        whole, stop_cost = self._whole(weights)
        return self._best(kernel.Backward(self._grid(self._for_each(0), whole), True, stop_cost))

    def tardiness(self, due: BySide, weights: Weights) -> list[int]:
        states_in_use = sum(gap != BARRED for gap in self.passes.gaps[START])
        if math.prod(self.counts) * states_in_use > MAX_LABELS:  # each keeps a label at least
            raise OutOfReachError
        whole, stop_cost = self._whole(weights)
        settled = max(time for times in (*self.passes.earliest, *due) for time in times)
        # A settled pass must also leave time for a waiting train to have come before the next.
        settled += self.passes.tau
        return self._best(kernel.Pareto(self._grid(due, whole), stop_cost, settled, MAX_LABELS))

    def _whole(self, weights: Weights) -> tuple[BySide, int]:
        """Whole weights in the same ratios, and a cost for a stop that can only break ties."""
        scale = math.lcm(*(weight.denominator for side in weights for weight in side))
        first, second = ([int(weight * scale) for weight in side] for side in weights)
        longest_gap = max(map(max, self.passes.gaps))
        last_release = max(time for times in self.passes.earliest for time in times)
        horizon = last_release + (sum(self.counts) + 1) * longest_gap + max(self.passes.tails)
        highest = (sum(first) + sum(second)) * horizon
        if highest >= _ROOM:
            raise OutOfReachError
        above_stops = sum(self.counts)
        if highest * above_stops >= _ROOM:
            return (first, second), 0
        return ([w * above_stops for w in first], [w * above_stops for w in second]), 1

    def _for_each(self, value: int) -> BySide:
        return [value] * self.counts[0], [value] * self.counts[1]

    def _grid(self, due: BySide, weights: BySide | None = None) -> "kernel.Grid":
        weights = weights or self._for_each(0)
        first, second = (
            kernel.Side(earliest, [time - tail for time in due[side]], weights[side], tail)
            for side, (earliest, tail) in enumerate(
                zip(self.passes.earliest, self.passes.tails, strict=True)
            )
        )
        return kernel.Grid(first, second, self.passes.gaps, self.passes.tau)

    def _fill(self, table: _Table) -> list[int] | None:
        while table.fill_row():
            if self.should_stop():
                raise OutOfReachError
        return table.states()

    def _best(self, table: _Table) -> list[int]:
        if (states := self._fill(table)) is None:
            raise OutOfReachError
        return states

    def _lateness_of(self, states: list[int], due: BySide) -> int:
        return max(
            visit.goes + self.passes.tails[visit.side] - due[visit.side][visit.number]
            for visit in self.passes.visits(states)
        )

    def _with_fewer_stops(self, states: list[int], due: BySide) -> list[int]:
        deadlines = _shifted(due, self._lateness_of(states, due))
        return drop_needless_stops(self.passes, states, deadlines)


def _shifted(times: BySide, by: int) -> BySide:
    return [time + by for time in times[0]], [time + by for time in times[1]]
