"""A double section with one track closed, as a pool in which the works take all places but one."""

from meetpass.engine.blueprint import MAX_MASK_BITS, Blueprint, Resource, Use
from meetpass.model.line import LineSection


def add_works(blueprint: Blueprint, pool: int, section: LineSection) -> None:
    """Call it once every train has made its use of ``pool``."""
    places = _most_at_once(blueprint, pool, section)
    if places > MAX_MASK_BITS:
        places, blueprint.exact = MAX_MASK_BITS, False
    blueprint.resources[pool] = Resource(places, exclusive=True)
    for closes, opens in section.one_track:
        for _ in range(places - 1):
            start = blueprint.add_event(closes, closes)
            blueprint.uses.append(Use(pool, start, blueprint.add_event(opens, opens, 0), 0))
            blueprint.end_chain()


def _most_at_once(blueprint: Blueprint, pool: int, section: LineSection) -> int:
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
