"""The earliest schedule of any sequence of blocks, and the sequence that ends soonest."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from meetpass.two_station.blocks import Block, Blocks, make_block
from meetpass.two_station.parameters import Layout


class Placed(NamedTuple):
    """When a block's first train reaches the siding, and when its first and last passes are."""

    comes: int
    first: int
    last: int


def compose(layout: Layout, blocks: Iterable[Block]) -> Iterator[Placed]:
    """Each block in turn, with every train as early as the ones before it allow."""
    free = layout.runs  # the earliest arrival at the siding from each side
    for block in blocks:
        side, has_wait = block.side, block.has_wait
        comes = free[1 - side] if has_wait else free[side]
        first = max(free[side], comes + layout.tau) if has_wait else comes
        last = first + (block.size - 1) * layout.tau
        free = (last + layout.gap(side, 0, has_wait), last + layout.gap(side, 1, has_wait))
        yield Placed(comes, first, last)


def makespan(layout: Layout, blocks: Blocks) -> int:
    """The last arrival. Every train of a block arrives before the last one of the next."""
    if not blocks:
        return 0
    *_, placed = compose(layout, blocks)
    end = blocks[-1]
    return placed.last + (max(layout.runs) if end.has_wait else layout.runs[1 - end.side])


def optimal_forms(layout: Layout, n1: int, n2: int) -> list[Blocks]:
    """The optimal sequence, and after it the other form with one wait if that ties."""
    counts = (n1, n2)
    if not (n1 and n2):
        return [Blocks(make_block(side, n) for side, n in enumerate(counts) if n)]
    far = int(layout.runs[0] < layout.runs[1])  # the side with the longer run to the siding
    near = 1 - far
    # With p1 >= p2, these are A(n1 - 1) E1(n2) and E2(n1) B(n2 - 1).
    outlines = [
        [(far, counts[far] - 1, False), (near, counts[near], True)],
        [(far, counts[far], True), (near, counts[near] - 1, False)],
    ]
    forms = [Blocks(make_block(*part) for part in parts if part[1]) for parts in outlines]
    best, other = reversed(forms) if counts[near] == 1 else forms
    return [best, other] if makespan(layout, other) == makespan(layout, best) else [best]
