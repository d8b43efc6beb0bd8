"""The two-station problem, solved exactly and without search."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, plural
from meetpass.two_station.blocks import Block, Blocks, read_blocks
from meetpass.two_station.closed_form import compose, makespan, optimal_forms
from meetpass.two_station.parameters import Minutes, in_ticks, read_count, read_parameters, spell
from meetpass.two_station.steps import Rule, lead_to_optimum
from meetpass.two_station.timetable import build_timetable, in_seconds, rounding_note
from meetpass.two_station.trains import SidingTrain, SidingTrains

MAX_EXPLAINED_BLOCKS = 100


class SidingStep(NamedTuple):
    """``rule`` puts ``new`` in place of ``old``, which gives ``blocks`` and their ``cmax``.

    ``change`` is what the step adds to Cmax, in minutes.
    """

    rule: Rule
    old: Blocks
    new: Blocks
    blocks: Blocks
    cmax: Fraction
    change: Fraction


@dataclass(frozen=True, repr=False)
class SidingSchedule:
    """The earliest schedule of a sequence of blocks, from ``siding``. Times are exact minutes."""

    p1: Fraction
    p2: Fraction
    tau: Fraction
    blocks: Blocks

    @cached_property
    def cmax(self) -> Fraction:
        """The last arrival."""
        layout, scale = in_ticks(self.p1, self.p2, self.tau)
        return Fraction(makespan(layout, self.blocks), scale)

    @cached_property
    def trains(self) -> Sequence[SidingTrain]:
        """Each train's departure S, wait h and arrival, in the order of reaching the siding."""
        return SidingTrains(*in_ticks(self.p1, self.p2, self.tau), self.blocks)

    @cached_property
    def optima(self) -> tuple[Self, ...]:
        """The optimal schedule of the same trains, or both optimal forms where they tie."""
        layout, _ = in_ticks(self.p1, self.p2, self.tau)
        return tuple(replace(self, blocks=b) for b in optimal_forms(layout, *self.blocks.counts))

    @property
    def is_optimal(self) -> bool:
        return self.cmax == self.optima[0].cmax

    @property
    def rounding(self) -> str:
        """What ``timetable`` has to round, as a sentence; empty where it is exact."""
        return rounding_note(self.p1, self.p2, self.tau)

    def timetable(self) -> Scenario:
        """The scenario with its times, to check, draw or write.

        It holds whole seconds, so it composes the same blocks with p1, p2 and tau rounded, and
        its ``result`` speaks of that problem. Its ``source`` then says so.
        """
        return build_timetable(in_seconds(self.p1, self.p2, self.tau), self.blocks, self.rounding)

    def bands(self) -> list[tuple[str, int, int]]:
        """Each block's name, start and end in the seconds of ``timetable``, to mark on its graph.

        Blocks overlap on the line but not at the siding, so two bands part midway between the
        times of their blocks there.
        """
        layout = in_seconds(self.p1, self.p2, self.tau)
        parts = [(a.last + b.comes) // 2 for a, b in pairwise(compose(layout, self.blocks))]
        spans = pairwise([0, *parts, makespan(layout, self.blocks)])
        return [(str(block), *span) for block, span in zip(self.blocks, spans, strict=False)]

    def explain(self) -> list[SidingStep]:
        """The steps that lead from these blocks to an optimal sequence, each with its price."""
        if len(self.blocks) > MAX_EXPLAINED_BLOCKS:
            raise InputError(
                f"blocks: {len(self.blocks):,} are past the limit of {MAX_EXPLAINED_BLOCKS} that "
                "can be explained. Give a shorter sequence."
            )
        layout, scale = in_ticks(self.p1, self.p2, self.tau)
        steps, before = [], self.cmax
        for rewrite in lead_to_optimum(layout, self.blocks):
            cmax = Fraction(makespan(layout, rewrite.blocks), scale)
            steps.append(SidingStep(*rewrite, cmax, cmax - before))
            before = cmax
        return steps

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.blocks or 'no trains'}: Cmax {spell(self.cmax)}>"


def siding(
    p1: Minutes,
    p2: Minutes,
    tau: Minutes,
    n1: int | None = None,
    n2: int | None = None,
    blocks: str | Iterable[Block] | None = None,
) -> SidingSchedule:
    """The schedule that clears a single track with one siding soonest.

    ``n1`` trains wait at station 1, ``p1`` minutes from the siding, and ``n2`` at station 2,
    ``p2`` minutes from it. ``tau`` is the safety interval, with 0 < tau <= min(p1, p2). Times are
    exact: a float is the decimal that was typed, and text may be "22/3" or "90s".

    With ``blocks``, such as "A(2) E1(3) B(1)", it is the earliest schedule of that sequence
    instead, and ``n1`` and ``n2`` may be left out.
    """
    times = read_parameters(p1, p2, tau)
    given = {"n1": n1, "n2": n2}
    if blocks is None:
        for name, count in given.items():
            if count is None:
                raise InputError(f"{name}: it is missing. Give a number of trains, or the blocks.")
        layout, _ = in_ticks(*times)
        best, *_ = optimal_forms(layout, read_count("n1", n1), read_count("n2", n2))
        return SidingSchedule(*times, best)
    sequence = read_blocks(blocks)
    for (name, count), held in zip(given.items(), sequence.counts, strict=True):
        if count is not None and read_count(name, count) != held:
            raise InputError(
                f"{name}: it is {count}, but the blocks hold {plural(held, 'train')} from station "
                f"{name[1]}. Change the blocks, or leave {name} out."
            )
    return SidingSchedule(*times, sequence)
