"""Which pairs of trains use the line in another order than was published."""

from bisect import bisect_right
from collections import defaultdict

from meetpass.model.instance import Instance
from meetpass.rules.book import Hold, RuleBook, least_gaps
from meetpass.rules.claims import LAYOVER, Claim, Sharing
from meetpass.studies.precedence import is_ordered

Pair = tuple[int, int]
Swaps = dict[Pair, list[tuple[Claim, Claim]]]  # the claims of each that have changed places


class PublishedOrder:
    """The queues of a published timetable, with which other times of its trains are compared."""

    def __init__(self, timetable: Instance, book: RuleBook | None = None) -> None:
        """``book`` is the timetable's own, if the caller has it."""
        self.timetable, self._book = timetable, book or RuleBook(timetable)
        resources = (each for rule in self._book.rules for each in rule.resources)
        self._tracks = {each.station: each for each in resources if each.sharing is Sharing.TRACKS}

    def stays(self, station: int) -> list[Hold]:
        """The holds on a station's tracks."""
        return self._book.holds(self._tracks[station])

    def list_swaps(self, timetable: Instance) -> Swaps:
        """In the order of the sections."""
        pairs = enumerate(zip(timetable.times, self.timetable.times, strict=True))
        retimed = (train for train, (new, old) in pairs if new.clock != old.clock)
        claimed = {claim.resource for train in retimed for claim in self._book.claims(train)}
        touched = (r for r in claimed if r.sections and is_ordered(r) and not r.rule.is_implied)
        swaps: Swaps = defaultdict(list)
        journeys, times, published = timetable.journeys, timetable.times, self.timetable.times
        for resource in sorted(touched, key=lambda r: (r.sections, r.direction, r.rule.name)):
            holds, passed = self._book.holds(resource), list[int]()
            spans = [
                span_of(timetable, hold)
                if hold.claim.enter == LAYOVER or times[hold.train] is not published[hold.train]
                else hold[:2]
                for hold in holds
            ]
            if spans == sorted(spans):
                continue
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
