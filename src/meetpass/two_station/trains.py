"""Each train of a sequence of blocks, worked out only when it is asked for."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, count, repeat
from typing import NamedTuple, overload

from meetpass.two_station.blocks import RUNS, Blocks
from meetpass.two_station.closed_form import compose
from meetpass.two_station.parameters import Layout

_NO_WAIT = Fraction(0)


class SidingTrain(NamedTuple):
    """A train from station ``origin``: its departure S, wait h and arrival, in minutes.

    The trains from station 1 are A1, A2 and so on, and those from station 2 are B1, B2.
    """

    id: str
    origin: int
    departure: Fraction
    wait: Fraction
    arrival: Fraction


class SidingTrains(Sequence[SidingTrain]):
    """The trains in the order in which they reach the siding."""

    def __init__(self, layout: Layout, scale: int, blocks: Blocks) -> None:
        self._layout, self._scale, self._blocks = layout, scale, blocks
        self._placed = list(compose(layout, blocks))
        self._starts = [0, *accumulate(block.size + block.has_wait for block in blocks)]
        self._from_second = [0, *accumulate(b.size if b.side else b.has_wait for b in blocks)]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: int) -> SidingTrain: ...
    @overload
    def __getitem__(self, index: slice) -> list[SidingTrain]: ...
    def __getitem__(self, index: int | slice) -> SidingTrain | list[SidingTrain]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError("train index out of range")
        index %= len(self)
        position = bisect_right(self._starts, index) - 1
        return next(self._of_block(position, skip=index - self._starts[position]))

    def __iter__(self) -> Iterator[SidingTrain]:
        for position in range(len(self._blocks)):
            yield from self._of_block(position)

    def __repr__(self) -> str:
        return repr(self[:]) if len(self) <= 20 else f"<{len(self):,} trains: {self[0]}, ...>"

    def _of_block(self, position: int, skip: int = 0) -> Iterator[SidingTrain]:
        block, placed = self._blocks[position], self._placed[position]
        (runs, tau), scale = self._layout, self._scale
        side, other = block.side, 1 - block.side
        from_second = self._from_second[position]
        before = (self._starts[position] - from_second, from_second)
        if block.has_wait and not skip:
            yield SidingTrain(
                f"{RUNS[other]}{before[other] + 1}",
                other + 1,
                Fraction(placed.comes - runs[other], scale),
                Fraction(placed.last - placed.comes, scale),
                Fraction(placed.last + runs[side], scale),
            )
        skip = max(0, skip - block.has_wait)
        passes = range(placed.first + skip * tau, placed.last + 1, tau)
        # In columns, because a block may hold millions and `map` is quicker than a loop.
        columns = zip(
            map(f"{RUNS[side]}{{}}".format, count(before[side] + skip + 1)),
            repeat(side + 1),
            self._minutes(passes, -runs[side]),
            repeat(_NO_WAIT),
            self._minutes(passes, runs[other]),
        )
        yield from map(SidingTrain._make, columns)

    def _minutes(self, ticks: range, shift: int) -> Iterator[Fraction]:
        shifted = range(ticks.start + shift, ticks.stop + shift, ticks.step)
        if self._scale == 1:  # which spares reducing each fraction
            return map(Fraction, shifted)
        return map(Fraction, shifted, repeat(self._scale))
