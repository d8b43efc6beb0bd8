"""The four blocks that a schedule is made of, and how a sequence of them is written."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from meetpass.model.errors import InputError, quote
from meetpass.two_station.parameters import read_count

Kind = Literal["A", "B", "E1", "E2"]

# A side is 0 for the trains from station 1, and 1 for those from station 2.
RUNS: tuple[Kind, Kind] = ("A", "B")  # by the side that runs
WAITS: tuple[Kind, Kind] = ("E1", "E2")  # by the side that waits

_SEPARATORS = re.compile(r"[\s,;]*")
_BLOCK = re.compile(r"(A|B|E1|E2)(?:\s*\(\s*(\d{1,30})\s*\)|(?![^\s,;]))", re.IGNORECASE)
_SPELLING = 'Write A(m), B(m), E1(m) or E2(m) for each block, as in "A(2) E1(3)".'


@dataclass(frozen=True, slots=True)
class Block:
    """``size`` trains that pass the siding in one direction without stopping.

    In A they come from station 1, and in B from station 2. In E1 one more train, from station 1,
    waits in the loop for them. In E2 that train is from station 2.
    """

    kind: Kind
    size: int

    def __post_init__(self) -> None:
        if self.kind not in RUNS + WAITS:
            raise InputError(f"blocks: there is no block {quote(self.kind)}. {_SPELLING}")
        if read_count(f"blocks, size of {self.kind}", self.size) == 0:
            raise InputError(f"blocks: {self} is empty. Give it 1 train or more, or leave it out.")

    @property
    def has_wait(self) -> bool:
        return self.kind in WAITS

    @property
    def side(self) -> int:
        """Where the passing trains come from: 0 for station 1, and 1 for station 2."""
        return int(self.kind in ("B", "E1"))

    def __str__(self) -> str:
        return f"{self.kind}({self.size})"


class Blocks(tuple[Block, ...]):
    """Blocks in their order, which print as ``A(2) E1(3)``."""

    __slots__ = ()

    @property
    def counts(self) -> tuple[int, int]:
        """The numbers of trains from station 1 and from station 2."""
        counts = [0, 0]
        for block in self:
            counts[block.side] += block.size
            counts[1 - block.side] += block.has_wait
        return counts[0], counts[1]

    @property
    def waits(self) -> int:
        """The number of trains that wait in the loop."""
        return sum(block.has_wait for block in self)

    def __str__(self) -> str:
        return " ".join(map(str, self))

    def __repr__(self) -> str:
        return f"<Blocks {self}>"


def make_block(side: int, size: int, has_wait: bool = False) -> Block:
    """The block in which trains from ``side`` pass."""
    return Block(WAITS[1 - side] if has_wait else RUNS[side], size)


def mirror(blocks: Iterable[Block]) -> Blocks:
    """The same blocks with the two stations exchanged."""
    return Blocks(make_block(1 - block.side, block.size, block.has_wait) for block in blocks)


def read_blocks(blocks: str | Iterable[Block]) -> Blocks:
    """Blocks as they are, or from text such as ``A(2) E1(3) B``, where a bare name has size 1."""
    if isinstance(blocks, str):
        return _parse(blocks)
    sequence = Blocks(blocks if isinstance(blocks, Iterable) else [blocks])
    for block in sequence:
        if not isinstance(block, Block):
            raise InputError(f"blocks: {quote(block)} is not a block. {_SPELLING}")
    return sequence


def _parse(text: str) -> Blocks:
    blocks, position = [], 0
    while (gap := _SEPARATORS.match(text, position)) and gap.end() < len(text):
        match = _BLOCK.match(text, gap.end())
        if not match:
            word = text[gap.end() :].split(maxsplit=1)[0]
            raise InputError(f"blocks: {quote(word)} is not a block. {_SPELLING}")
        kind = next(kind for kind in RUNS + WAITS if kind == match[1].upper())
        blocks.append(Block(kind, int(match[2] or 1)))
        position = match.end()
    return Blocks(blocks)
