"""A schedule as its sequence of *passes*: the runs through the siding without a stop.

After a pass, the future depends only on its time, its *state*, and how many trains of each side
are through. The state is the side that it came from and what the loop does: ``3 * side + loop``.
On a plain line a departure stands for the pass, and the loop is always empty.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from meetpass.two_station.blocks import Block
from meetpass.two_station.recognise import PlainLine, SidingLine

EMPTY, HOLDING, LEFT = range(3)  # a train in the loop stays for the next pass, or leaves with this
STATES = range(6)
START = 6  # the state before the first pass
BARRED = -1

BySide = tuple[Sequence[int], Sequence[int]]


class Position(NamedTuple):
    """Where a schedule stands after a pass. A train in the loop is not yet ``through``."""

    state: int = START
    time: int = 0
    through: tuple[int, int] = (0, 0)


class Visit(NamedTuple):
    """When a train, the ``number``-th of its side from 0, comes to the siding and goes."""

    side: int
    number: int
    comes: int
    goes: int


@dataclass(frozen=True, slots=True)
class Passes:
    """The rules between passes, for trains whose order on each side is settled.

    ``gaps[a][b]`` is the least time from a pass in state ``a`` to one in state ``b``.
    ``earliest[side]`` is when each train can first reach the siding. By side, ``leads`` is the run
    before the pass and ``tails`` the run after it.
    """

    gaps: Sequence[Sequence[int]]
    earliest: BySide
    leads: tuple[int, int]
    tails: tuple[int, int]
    tau: int

    @classmethod
    def on(cls, line: SidingLine | PlainLine, ready: BySide) -> Self:
        if isinstance(line, SidingLine):
            leads, tau = line.layout
            tails = (leads[1], leads[0])
            gaps = [[_siding_gap(line, a, b) for b in STATES] for a in (*STATES, START)]
        else:
            leads, tau, tails = (0, 0), 0, line.runs
            gaps = [[_plain_gap(line, a, b) for b in STATES] for a in (*STATES, START)]
        first, second = ([time + leads[side] for time in ready[side]] for side in (0, 1))
        return cls(gaps, (first, second), leads, tails, tau)

    def comes(self, position: Position, side: int) -> int:
        """When the next train from a side can reach the siding, if the loop holds none."""
        free = position.time + self.gaps[position.state][3 * side]
        return max(free, self.earliest[side][position.through[side]])

    def advance(self, position: Position, state: int) -> Position:
        """The position after the next pass, made as early as it can be."""
        (side, loop), through = divmod(state, 3), list(position.through)
        time = max(
            position.time + self.gaps[position.state][state], self.earliest[side][through[side]]
        )
        if enters(position.state, state):
            time = max(time, self.comes(position, 1 - side) + self.tau)
        through[side] += 1
        through[1 - side] += loop == LEFT
        return Position(state, time, (through[0], through[1]))

    def visits(self, states: Iterable[int]) -> Iterator[Visit]:
        """Every train of the earliest schedule with these passes, as it leaves the siding."""
        position, entered = Position(), 0
        for state in states:
            (side, loop), before = divmod(state, 3), position
            if enters(before.state, state):
                entered = self.comes(before, 1 - side)
            position = self.advance(before, state)
            yield Visit(side, before.through[side], position.time, position.time)
            if loop == LEFT:
                yield Visit(1 - side, before.through[1 - side], entered, position.time)


def enters(before: int, after: int) -> bool:
    """Whether a train enters the loop between two passes."""
    return before % 3 != HOLDING and after % 3 != EMPTY


def states_of(blocks: Iterable[Block]) -> Iterator[int]:
    for block in blocks:
        yield from [3 * block.side + (HOLDING if block.has_wait else EMPTY)] * (block.size - 1)
        yield 3 * block.side + (LEFT if block.has_wait else EMPTY)


def _siding_gap(line: SidingLine, before: int, after: int) -> int:
    if before == START:
        return 0
    layout, (side, loop), (next_side, next_loop) = line.layout, divmod(before, 3), divmod(after, 3)
    if loop == HOLDING:
        return layout.tau if next_side == side and next_loop != EMPTY else BARRED
    gap = layout.gap(side, next_side, loop == LEFT)
    if next_loop == EMPTY:
        return gap
    return max(gap, layout.gap(side, 1 - next_side, loop == LEFT) + layout.tau)


def _plain_gap(line: PlainLine, before: int, after: int) -> int:
    if before % 3 != EMPTY or after % 3 != EMPTY:
        return BARRED
    if before == START:
        return 0
    side = before // 3
    return line.intervals[side] if before == after else line.runs[side] + line.clearance
