"""Closures, as chains that cannot move."""

from meetpass.engine.blueprint import MAX_MASK_BITS, NEVER, Blueprint, Resource, Use
from meetpass.model.network import Intervals, Section


def add_closure(blueprint: Blueprint, lane: int, interval: tuple[int, int], is_timed: bool) -> None:
    """It comes from the side that no train does, and fixed trains may be there all the same.

    Where it ``is_timed``, it excuses a layover only if the fixed end of that is inside it.
    """
    fact = interval if is_timed else (0, NEVER)
    blueprint.uses.append(Use(lane, *_add_events(blueprint, interval), 0, -1, *fact))
    blueprint.end_chain()


def close_track(blueprint: Blueprint, pool: int, interval: tuple[int, int], reuse: int) -> None:
    """It starts ``reuse`` late, since the train before it holds the track for that much longer."""
    closes, opens = interval
    if closes + reuse >= opens:  # a use cannot end before it starts, so trains leave a little early
        blueprint.exact = False
    held = min(closes + reuse, opens - 1), opens
    blueprint.uses.append(Use(pool, *_add_events(blueprint, held), 0, 0, *held))
    blueprint.end_chain()


def add_works(blueprint: Blueprint, pool: int, section: Section, during: Intervals) -> None:
    """A pool in which the works take all places but one. Every train must have made its use."""
    places = _most_at_once(blueprint, pool, section)
    if places > MAX_MASK_BITS:
        places, blueprint.exact = MAX_MASK_BITS, False
    blueprint.resources[pool] = Resource(places, exclusive=True)
    for interval in during:
        for _ in range(places - 1):
            blueprint.uses.append(Use(pool, *_add_events(blueprint, interval), 0))
            blueprint.end_chain()


def _add_events(blueprint: Blueprint, interval: tuple[int, int]) -> tuple[int, int]:
    blueprint.add_events(interval, interval)
    return len(blueprint.earliest) - 2, len(blueprint.earliest) - 1


def _most_at_once(blueprint: Blueprint, pool: int, section: Section) -> int:
    """How many trains the other rules can let hold the section while both tracks are open."""
    uses = [use for use in blueprint.uses if use.resource == pool]
    facts = [use for use in uses if use.fact_to]
    free = [use for use in uses if not use.fact_to]
    # No train that can move is slower than its greatest step, or runs closer than the headway.
    longest = max((blueprint.most[use.enter] + use.gap for use in free), default=0)
    each_way = (
        1 if section.block else longest // section.headway + 1 if section.headway else len(free)
    )
    crowd = max(
        (sum(a.fact_from <= b.fact_from < a.fact_to for a in facts) for b in facts), default=0
    )
    return max(2, min(len(free), 2 * each_way) + crowd)
