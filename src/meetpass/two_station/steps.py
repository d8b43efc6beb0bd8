"""The way from any sequence of blocks to the optimum, one rule at a time.

The rules are written for p1 >= p2, and a line that is the other way round is mirrored.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from meetpass.two_station.blocks import Block, Blocks, make_block, mirror
from meetpass.two_station.closed_form import makespan, optimal_forms
from meetpass.two_station.parameters import Layout

Rule = Literal["merge", "swap", "remove a wait", "add a wait"]

# Each swap moves the sequence towards the order A, E1, E2, B, so swaps cannot go round in circles.
_SWAPS = {("E1", "A"), ("B", "E2"), ("E2", "E1"), ("B", "A")}


class Rewrite(NamedTuple):
    """A rule puts ``new`` in place of the neighbours ``old``, which gives ``blocks``."""

    rule: Rule
    old: Blocks
    new: Blocks
    blocks: Blocks


def lead_to_optimum(layout: Layout, blocks: Blocks) -> Iterator[Rewrite]:
    """Rewrites that end at an optimal sequence. Only removing a wait may cost time on the way."""
    if layout.runs[0] < layout.runs[1]:
        mirrored = Layout((layout.runs[1], layout.runs[0]), layout.tau)
        for rule, old, new, result in lead_to_optimum(mirrored, mirror(blocks)):
            yield Rewrite(rule, mirror(old), mirror(new), mirror(result))
        return
    optimum = optimal_forms(layout, *blocks.counts)[0]
    while rewrite := next(merges(blocks), None) or _improvement(layout, blocks, optimum):
        yield rewrite
        blocks = rewrite.blocks


def _improvement(layout: Layout, blocks: Blocks, optimum: Blocks) -> Rewrite | None:
    cmax = makespan(layout, blocks)
    if cmax == makespan(layout, optimum):
        return None
    if len(blocks) == 2 and not blocks.waits:
        return Rewrite("add a wait", blocks, optimum, optimum)
    for swap in _swaps(blocks):
        change = makespan(layout, swap.blocks) - cmax
        if change < 0 or (change == 0 and any(merges(swap.blocks))):
            return swap
    # Without a wait there is always a swap, so a sequence that gets here has one to remove.
    prices = {}
    for removal in _removals(blocks):
        prices[removal] = makespan(layout, _merged(removal.blocks))
        if prices[removal] < cmax:
            break
    return min(prices, key=prices.__getitem__)


def merges(blocks: Blocks) -> Iterator[Rewrite]:
    """Each way to join two neighbours whose passing trains run in the same direction."""
    for position in range(len(blocks) - 1):
        if joined := _joined(blocks[position], blocks[position + 1]):
            yield _rewrite("merge", blocks, position, 2, joined)


def _swaps(blocks: Blocks) -> Iterator[Rewrite]:
    """Each way to exchange two neighbours as the paper does, whatever it costs."""
    for position in range(len(blocks) - 1):
        left, right = blocks[position : position + 2]
        if (left.kind, right.kind) in _SWAPS:
            yield _rewrite("swap", blocks, position, 2, right, left)


def _removals(blocks: Blocks) -> Iterator[Rewrite]:
    """Each way to let a waiting train run before or after those that it waited for."""
    for position, block in enumerate(blocks):
        if block.has_wait:
            alone, others = make_block(1 - block.side, 1), make_block(block.side, block.size)
            yield _rewrite("remove a wait", blocks, position, 1, alone, others)
            yield _rewrite("remove a wait", blocks, position, 1, others, alone)


def _rewrite(rule: Rule, blocks: Blocks, position: int, count: int, *new: Block) -> Rewrite:
    end = position + count
    result = Blocks((*blocks[:position], *new, *blocks[end:]))
    return Rewrite(rule, Blocks(blocks[position:end]), Blocks(new), result)


def _joined(left: Block, right: Block) -> Block | None:
    if left.side != right.side or (left.has_wait and right.has_wait):
        return None
    return make_block(left.side, left.size + right.size, left.has_wait or right.has_wait)


def _merged(blocks: Blocks) -> Blocks:
    while merge := next(merges(blocks), None):
        blocks = merge.blocks
    return blocks
