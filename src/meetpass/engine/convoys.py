"""Timetables for a line that cannot pass its trains one by one: the two sides take turns.

A *layout* is the size of each convoy, the sides in turn from side 0. Chains are inserted in that
order, so one may still slip through a gap, or run ahead to a loop.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from random import Random
from typing import NamedTuple

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Task, Workbench

FEWEST_CHAINS = 32  # a beam finds the convoys of fewer by itself
MOST_ENTRIES = 12  # the busiest entry has at least one chain in so many
PATIENCE = 40  # failures, and two for each convoy, after which their share of the effort shrinks
HOPEFUL = 12  # the highest price at which a better layout is worth improving train by train
LONGEST_LEAD = 24  # journeys. A long one is slower, but lets a few chains wait ahead in the loops.
CREDIT_RUNS, CREDIT = 100, 50_000_000  # the effort of so many layouts, and its most


class Run(NamedTuple):
    """A convoy sets out at most ``lead`` before the last one has arrived."""

    layout: list[int]
    lead: int
    plan: kernel.Plan


class Convoys:
    """A chain belongs to the side from which it enters its first lane that has a headway."""

    def __init__(self, bench: Workbench, seed: int = 0) -> None:
        self.bench, self.setting, self._draw = bench, bench.setting, Random(seed).random
        self._best: Run | None = None
        self._spent = self._failures = 0
        self._has_begun = False

    @cached_property
    def _entries(self) -> dict[int, tuple[int, int]]:
        return {chain: self.setting.problem.entry(chain) for chain in self.setting.movers}

    @cached_property
    def _queues(self) -> list[list[int]]:
        return [[c for c, (_, own) in self._entries.items() if own == side] for side in (0, 1)]

    def may_help(self, plan: kernel.Plan) -> bool:
        """Whether the average chain is half a journey late. Convoys delay it by about that."""
        movers, spans = self.setting.movers, self.setting.spans
        late = sum(plan.span(chain)[1] - spans[chain][1] for chain in movers)
        return 2 * late > self.setting.pace * len(movers)

    def first(self, lead: int = 0) -> Task[kernel.Plan | None]:
        """Each side keeps the line for as long as it has a chain waiting."""
        if not self._has_begun and self._has_two_queues():
            self._has_begun = True
            self._best = yield from self._run([], lead, 0)
        return self._best and self._best.plan

    def vary(self, rival: kernel.Plan) -> Task[kernel.Plan | None]:
        """Move whole convoys until that gives a hopeful plan, or their share of effort is spent."""
        key, pace = self.setting.key, self.setting.pace
        if not self._has_begun:
            start, wanted = self.bench.effort, self.may_help(rival)
            if wanted and (plan := (yield from self.first(LONGEST_LEAD * pace))):
                # Another method can hold the bench for seconds, so convoys begin with some credit.
                self._spent = -min(CREDIT_RUNS * (self.bench.effort - start), CREDIT)
                if key(plan) < key(rival):
                    return self.setting.copy_of(plan)
                self._spent = 0
            self._has_begun = True
        while self._best is not None and self._spent < self.bench.effort:
            start, self._failures = self.bench.effort, self._failures + 1
            (layout, lead, _), kind = self._best, self._below(16)
            if kind == 0:
                lead = self._below(self._below(LONGEST_LEAD * pace))
            else:
                layout = self._move(layout) if kind > 2 else []
            run = yield from self._run(layout, lead, self._below(pace // 5))
            price = self._price(self._best, rival)
            self._spent += (1 + self.bench.effort - start) * price
            if run is not None and key(run.plan) < key(self._best.plan):
                self._best, self._failures = run, 0
                if price <= HOPEFUL:
                    return self.setting.copy_of(run.plan)
        return None

    def _has_two_queues(self) -> bool:
        """All chains take turns together, which makes sense only where one line has many."""
        chains, busiest = (
            len(self._entries),
            max(Counter(self._entries.values()).values(), default=0),
        )
        return FEWEST_CHAINS <= chains <= MOST_ENTRIES * busiest and all(self._queues)

    def _price(self, run: Run, rival: kernel.Plan) -> int:
        """Convoys get one part in so many of the effort: less as they fail, or trail the rival."""
        ours, theirs = (self.setting.key(plan)[1] for plan in (run.plan, rival))
        behind = max(0, 100 * (ours - theirs) // max(1, theirs))
        return 2 + behind + 4 * (self._failures // (PATIENCE + 2 * len(run.layout)))

    def _move(self, layout: list[int]) -> list[int]:
        """The layout with one change. Where it is cut short, ``_run`` chooses the rest."""
        at, kind, new = self._below(len(layout)), self._below(8), [*layout, 0, 0, 0]
        by = (1 + int(new[at] * self._draw() * self._draw() / 2)) * (1 - 2 * self._below(2))
        if kind < 4:  # shift a boundary, or that of each side
            for each in (at, at + 1)[: 1 + kind % 2]:
                by = min(max(by, -new[each]), new[each + 2])
                new[each], new[each + 2] = new[each] + by, new[each + 2] - by
        elif kind == 4:  # merge with the next two
            new[at : at + 4] = new[at] + new[at + 2], new[at + 1] + new[at + 3]
        elif kind == 5:  # split
            heads = [self._below(size + 1) for size in new[at : at + 2]]
            new[at : at + 2] = *heads, new[at] - heads[0], new[at + 1] - heads[1]
        elif kind == 6:  # resize, and let the rest follow
            new[at:] = [max(0, new[at] + by)]
        else:  # equal convoys from here on
            size = max(1, new[at] + by)
            new[at:] = [self._below(size + 1), *[size] * (len(self._entries) // size)]
        return new

    def _below(self, limit: int) -> int:
        return int(limit * self._draw())

    def _run(self, layout: list[int], lead: int, patience: int) -> Task[Run | None]:
        """The plan of a layout. It takes over the start that it shares with the best so far."""
        setting, best = self.setting, self._best
        order = list(self._order(layout))
        plan, kept = setting.copy_of(setting.facts), 0
        # Where there are links, a later chain may have moved an earlier one.
        if best is not None and best.lead == lead and not setting.partners:
            pairs = zip(order, self._order(best.layout), strict=False)
            kept = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
            plan.take(best.plan, order[:kept])
        sizes, floors, opens, clear = [0], dict[tuple[int, int], int](), 0, 0
        for position, chain in enumerate(self._extended(order, plan, patience)):
            entry = self._entries[chain]
            if len(sizes) % 2 == entry[1]:
                sizes.append(0)
                opens = clear - lead
            floor = max(floors.get(entry, 0), opens)
            if position >= kept and not (yield from insert(self.bench, plan, chain, floor)):
                return None
            floors[entry], clear = plan.span(chain)
            sizes[-1] += 1
        return Run(sizes, lead, plan)

    def _order(self, layout: list[int]) -> Iterator[int]:
        sent = [0, 0]
        for turn, size in enumerate(layout):
            side = turn % 2
            yield from self._queues[side][sent[side] : sent[side] + size]
            sent[side] += size

    def _extended(self, order: list[int], plan: kernel.Plan, patience: int) -> Iterator[int]:
        """The chains in ``order``, then the rest, each chosen once the last is in the plan.

        The other side goes next, and each keeps the line while its next chain is ready in time.
        """
        yield from order
        spans, listed = self.setting.spans, set(order)
        waiting = [[c for c in reversed(queue) if c not in listed] for queue in self._queues]
        side = 1 - self._entries[order[-1]][1] if order else 0
        clock = NEVER if order else -NEVER
        while any(waiting):
            ours, theirs = (
                spans[waiting[s][-1]][0] if waiting[s] else NEVER for s in (side, 1 - side)
            )
            if ours == NEVER or ours > max(theirs, clock + patience):
                side = 1 - side
            yield (chain := waiting[side].pop())
            clock = spans[chain][0] + plan.span(chain)[1] - spans[chain][1]
