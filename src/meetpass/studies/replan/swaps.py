"""Which pairs of trains use the line in another order than was published."""

from bisect import bisect_right
from collections import defaultdict

from meetpass.model.instance import Instance
from meetpass.rules.book import Hold, RuleBook, least_gaps
from meetpass.rules.claims import LAYOVER, Claim, Resource, Sharing
from meetpass.studies.precedence import is_ordered

Pair = tuple[int, int]
Swaps = dict[Pair, list[tuple[Claim, Claim]]]  # the claims of each that have changed places


class PublishedOrder:
    """The queues of a published timetable, with which other times of its trains are compared.

    ``stays`` has the holds on the tracks of each station.
    """

    def __init__(self, timetable: Instance) -> None:
        self.timetable = timetable
        self.stays: dict[int, list[Hold]] = defaultdict(list)
        self._queues: dict[Resource, list[Hold]] = {}
        self._queues_of: list[set[Resource]] = [set() for _ in timetable.journeys]
        for (resource, _), holds in RuleBook(timetable).queues().items():
            if resource.sharing is Sharing.TRACKS and resource.station is not None:
                self.stays[resource.station] += holds
            elif resource.sections and is_ordered(resource):
                self._queues[resource] = holds
                for hold in holds:
                    self._queues_of[hold.train].add(resource)

    def list_swaps(self, timetable: Instance) -> Swaps:
        """In the order of the sections."""
        pairs = zip(self._queues_of, timetable.times, self.timetable.times, strict=True)
        touched = {each for own, new, old in pairs if new.clock != old.clock for each in own}
        swaps: Swaps = defaultdict(list)
        journeys = timetable.journeys
        for resource in sorted(touched, key=lambda r: (r.sections, r.direction, r.rule.name)):
            holds, passed = self._queues[resource], list[int]()
            spans = [span_of(timetable, hold) for hold in holds]
            for place in sorted(range(len(holds)), key=spans.__getitem__):
                at = bisect_right(passed, place)
                for other in passed[at:]:
                    a, b = sorted((holds[place], holds[other]), key=lambda hold: hold.train)
                    is_rival = journeys[a.train].vehicle != journeys[b.train].vehicle
                    if is_rival and least_gaps(a.claim, b.claim):
                        swaps[a.train, b.train].append((a.claim, b.claim))
                passed.insert(at, place)
        return swaps


def span_of(timetable: Instance, hold: Hold) -> tuple[int, int]:
    """When a hold of other times starts and ends in this timetable."""
    train, claim = hold.train, hold.claim
    after = timetable.journeys[train].after
    first = after if claim.enter == LAYOVER and after is not None else train
    return timetable.times[first].clock[claim.enter], timetable.times[train].clock[claim.leave]
