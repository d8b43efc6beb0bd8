"""The rules' resources as the engine's lanes and pools, and their claims as its uses."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from meetpass.engine import blueprint as engine
from meetpass.model.ways import Way
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import Claim, Resource, Sharing


class Passage(NamedTuple):
    """A train's use of a lane. Fixed trains are facts on it always, unless it ``is_timed``.

    Then they are so only while they hold it: in a pool, or a block in which a vehicle can turn.
    ``claim`` is the one that sets its gap.
    """

    lane: int
    enter: int
    leave: int
    gap: int
    side: int
    is_timed: bool
    claim: Claim


class Lanes:
    """``of`` has the lane of each resource but stations' tracks, which ``Yard`` lowers.

    The rules of one running line share a lane, so that one decision orders two trains under all.
    """

    def __init__(
        self, book: RuleBook, blueprint: engine.Blueprint, resources: Sequence[Resource]
    ) -> None:
        self._book, self._blueprint = book, blueprint
        self.of: dict[Resource, int] = {}
        self._passages: dict[Way, list[Passage]] = {}
        blocks = {frozenset(each.sections) for each in resources if each.sharing is Sharing.ALONE}
        lanes: dict[Hashable, int] = {}
        for resource in sorted(resources, key=_rank):
            is_idle = resource.rule.is_implied and frozenset(resource.sections) in blocks
            if resource.sharing is Sharing.TRACKS or is_idle:
                continue
            key = (resource.sections, resource.direction) if _is_line(resource) else resource
            if key not in lanes:
                lanes[key] = blueprint.add_resource(engine.Resource())
            lane = self.of[resource] = lanes[key]
            if resource.sharing is Sharing.ALONE:
                self._change(lane, exclusive=True)
        self._places = {resource: _place(resource) for resource in self.of}

    def along(self, way: Way) -> list[Passage]:
        if (passages := self._passages.get(way)) is None:
            claims = [claim for claim in self._book.along(way) if claim.resource in self.of]
            claims.sort(key=lambda claim: self._places[claim.resource])
            passages = self._passages[way] = self.merged(claims)
        return passages

    def merged(self, claims: Iterable[Claim]) -> list[Passage]:
        """One passage for all the claims on a lane from one event."""
        passages: dict[tuple[int, int], Passage] = {}
        for claim in claims:
            resource, enter, leave, gap, side, doors = claim
            if (lane := self.of.get(resource)) is None:
                continue
            if resource.sharing is Sharing.ORDER:
                if self._blueprint.resources[lane].headway != gap:
                    self._change(lane, headway=gap)
                gap = 0
            other = passages.get((lane, enter))
            if other is None or other.gap < gap or doors:
                is_timed = resource.sharing is Sharing.ALONE and not _is_line(resource)
                passages[lane, enter] = Passage(lane, enter, leave, gap, side, is_timed, claim)
        return list(passages.values())

    def _change(self, lane: int, exclusive: bool = False, headway: int = -1) -> None:
        old = self._blueprint.resources[lane]
        new = engine.Resource(0, old.exclusive or exclusive, max(old.headway, headway))
        self._blueprint.resources[lane] = new


def _is_line(resource: Resource) -> bool:
    return len(resource.sections) == 1 and not (resource.closed or resource.during)


# The engine breaks ties by position. These two orders keep a seed's timetable the same, whatever
# the order of the rule book.
def _rank(resource: Resource) -> tuple[bool, ...]:
    is_block = resource.sharing is Sharing.ALONE and len(resource.sections) > 1
    return not is_block, not _is_line(resource), len(resource.sections) < 2, not resource.closed


def _place(resource: Resource) -> tuple[int, ...]:
    if resource.station is not None:
        return (2,)
    if len(resource.sections) > 1:
        return 0, resource.sharing is Sharing.ALONE, min(resource.sections)
    return 1, resource.sections[0], bool(resource.closed), bool(resource.during)
