"""A long period, cut where few trains are under way, is a day for the engine to search.

The day lacks only the rules across the cut. So its bound holds for the pattern, and its timetables
are the pattern's too, unless they clash there. Then the first trains of the day are pinned, and
their next copies are put in the way of the last.
"""

import time
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise
from math import inf

from meetpass.engine.blueprint import NEVER, Blueprint, Resource, Term, Use
from meetpass.engine.search import Limits, Search
from meetpass.periodic.search import PatternSearch
from meetpass.solver.lowering.periodic import LoweredPattern

FEWEST_VEHICLES = 13  # fewer are soon proved as a pattern
MOST_ACROSS = 0.2  # the share of the vehicles that may be under way at the cut
# Where the timetable needs more work, the shares of the time by which each search of the day ends.
FIRST_SHARE, SECOND_SHARE = 0.45, 0.85


class Day:
    """Vehicles with a free departure are left out, since the engine cannot price them."""

    def __init__(self, lowered: LoweredPattern) -> None:
        self._lowered, blueprint = lowered, lowered.problem.blueprint
        origins = enumerate(lowered.events.origin)
        self._free = {blueprint.chain_of(event) for n, event in origins if lowered.is_free(n)}
        spans = [
            (blueprint.earliest[first], blueprint.earliest[end - 1])
            for first, end in pairwise(blueprint.first_event)
        ]
        timed = [
            n for n, nodes in enumerate(lowered.problem.nodes) if nodes and n not in self._free
        ]
        cut, across = _find_cut([spans[chain] for chain in timed], lowered.period)
        self.is_worthwhile = len(timed) >= FEWEST_VEHICLES and across <= MOST_ACROSS * len(timed)
        # A closure or a fixed train that lies across the cut comes first, where trains start.
        laps = [
            (cut - span[not nodes]) // -lowered.period
            for span, nodes in zip(spans, lowered.problem.nodes, strict=True)
        ]
        last = max(laps, default=0)
        self._shift = [0] + [
            (last - lap) * lowered.period
            for lap, (first, end) in zip(laps, pairwise(blueprint.first_event), strict=True)
            for _ in range(first, end)
        ]

    def search(
        self,
        pattern: PatternSearch,
        limits: Limits,
        in_a_hurry: Callable[[], bool],
        report: Callable[[], None],
    ) -> None:
        """Give the pattern's search the day's bound and timetables, while they are of use to it."""
        start, anew, offered = time.monotonic(), list[int](), None

        def until(share: float, is_due: Callable[[], object]) -> Limits:
            end = start + share * (limits.deadline - start) if limits.deadline else inf
            return replace(
                limits,
                should_stop=lambda: (
                    limits.should_stop() or (time.monotonic() > end and bool(is_due()))
                ),
            )

        def offer(times: Sequence[int]) -> list[int]:
            own = [time - by for time, by in zip(times, self._shift, strict=False)]
            return pattern.start_from(own, self._free)

        def hand_over() -> None:
            nonlocal anew, offered
            if day.best is not offered and day.best is not None:
                anew, offered = offer(day.best.times()), day.best
                if pattern.best is None:  # so that a stop finds a timetable
                    enough = pattern.work + 2 * len(self._shift)
                    pattern.run(report, lambda: pattern.best is not None or pattern.work > enough)
            if day is first:
                pattern.bound = max(pattern.bound, day.proved_bound)
            report()

        blueprint = self._blueprint()
        day = first = Search(blueprint, until(FIRST_SHARE, lambda: anew))
        if pattern.best is not None:
            day.start_from([own + by for own, by in zip(pattern.best, self._shift, strict=True)])
        day.run(hand_over)
        hand_over()
        if day.best is not None and not self._free.issuperset(anew) and not limits.is_out_of_time():
            times = day.best.times()
            late = self._pin_first_trains(blueprint, times)
            day = Search(blueprint, until(SECOND_SHARE, lambda: True))
            day.start_from(times + blueprint.earliest[len(times) :], but=late)
            day.run(hand_over)
        if not anew and (plan := day.winner()) is not None:
            offer(day.solution(plan, in_a_hurry).times)

    def _pin_first_trains(self, day: Blueprint, times: list[int]) -> list[int]:
        """Returns the chains that may now be in the way of those trains' next copies."""
        period, margin = self._lowered.period, self._lowered.instance.network.widest_margin
        chains = {n: range(*ends) for n, ends in enumerate(pairwise(day.first_event))}
        timed = {n: events for n, events in chains.items() if n not in self._free}
        dusk = max(times[events[-1]] for events in timed.values()) + margin + day.pace // 4
        early = {n for n, events in timed.items() if times[events[0]] + period < dusk}
        dawn = min(times[events[0]] for events in timed.values()) + period - margin
        day.gates = [gate for gate in day.gates if day.chain_of(gate.event) not in early]
        for chain in sorted(early):
            events, by = chains[chain], len(day.earliest) - chains[chain].start
            for event in events:
                day.earliest[event] = day.latest[event] = times[event]
            next_times = [times[event] + period for event in events]
            day.add_events(next_times, next_times)
            for n in range(*day.first_use[chain : chain + 2]):
                use = day.uses[n]
                mask = use.stand_mask if times[use.leave] > times[use.enter] else use.mask
                use = day.uses[n] = use._replace(mask=mask, stand_mask=mask)
                if n in day.doors:
                    day.doors[len(day.uses)] = day.doors[n]
                use = _later(use, period)
                day.uses.append(use._replace(enter=use.enter + by, leave=use.leave + by))
            day.end_chain()
        return [n for n, events in timed.items() if n not in early and times[events[-1]] > dawn]

    def _blueprint(self) -> Blueprint:
        one, shift, limits = self._lowered.blueprint, self._shift, self._lowered.events.limits
        nowhere, furthest = len(one.resources), max(shift)

        def latest(event: int) -> int:
            is_set = event in limits or one.earliest[event] == one.latest[event]
            return one.latest[event] + (shift[event] if is_set else furthest)

        def moved(use: Use) -> Use:
            if one.chain_of(use.enter) in self._free:
                return Use(nowhere, use.enter, use.leave, 0)
            return _later(use, shift[use.enter])

        def priced(term: Term) -> Term:
            if term.threshold == NEVER or one.chain_of(term.event) in self._free:
                return Term(term.event)
            return term._replace(threshold=term.threshold + shift[term.event])

        lists = {key: copy(value) for key, value in vars(one).items()}  # the day's may grow
        return replace(
            Blueprint(**lists),
            earliest=[time + by for time, by in zip(one.earliest, shift, strict=True)],
            latest=[latest(event) for event in range(len(shift))],
            resources=[*one.resources, Resource()],
            uses=[moved(use) for use in one.uses],
            terms=[priced(term) for term in one.terms],
            links=[x._replace(length=x.length + shift[x.head] - shift[x.tail]) for x in one.links],
        )


def _later(use: Use, by: int) -> Use:
    if not 0 < use.fact_to < NEVER:
        return use
    return use._replace(fact_from=use.fact_from + by, fact_to=use.fact_to + by)


def _find_cut(spans: list[tuple[int, int]], period: int) -> tuple[int, int]:
    """The start at which the fewest others are under way, after the longest lull; and how many."""
    changes = sorted(
        [(start % period, 1) for start, _ in spans] + [(end % period, -1) for _, end in spans]
    )
    under_way = sum(end // period - start // period for start, end in spans)
    best, before = (len(spans) + under_way, 0, 0), changes[-1][0] - period if changes else 0
    for when, change in changes:
        if change > 0:
            best = min(best, (under_way, before - when, when))
        under_way, before = under_way + change, when
    return best[2], best[0]
