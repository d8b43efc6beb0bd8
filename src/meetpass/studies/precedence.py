"""A timetable's events, and its order: a link between each two claims in a row."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from meetpass.model.instance import Instance
from meetpass.rules.book import Hold, RuleBook, least_gaps
from meetpass.rules.claims import LAYOVER, Claim, Link, Resource, Sharing
from meetpass.rules.closure import is_bound_for
from meetpass.studies.parts import as_facts


def is_ordered(resource: Resource) -> bool:
    """Whether a timetable fixes who has it first.

    It does not where the sharing holds only ``during`` some times, nor between sides that have no
    section to keep each in line, such as the arrivals at a meet.
    """
    is_lined_up = resource.sharing is not Sharing.SIDES or len(resource.sections) == 1
    return resource.sharing is not Sharing.FREELY and is_lined_up and not resource.during


def is_step(link: Link) -> bool:
    """Whether a link leads from one of a train's events to its next."""
    return link.other is None and link.tail == link.head - 1


class Precedence:
    """The events of all trains in one row, each train's from its ``origin``, and claims on those.

    - ``after[event]`` has the events that must follow it, each with the least time between.
    - ``ties[event]`` has those that it may follow by no more than some time.
    - ``closing[event]`` has its claims on resources that close.
    - ``loose`` has the queues that are not ordered, and ``loose_at[event]`` its places in them.
    - ``links[train]`` is what the rules would ask of a train, were none fixed.
    """

    def __init__(self, timetable: Instance) -> None:
        self.timetable, self.journeys = timetable, timetable.journeys
        self.time = [time for times in timetable.times for time in times.clock]
        self.origin = [0, *accumulate(len(times.clock) for times in timetable.times)]
        self.owner = [train for train, times in enumerate(timetable.times) for _ in times.clock]
        self.after: list[list[tuple[int, int]]] = [[] for _ in self.time]
        self.ties: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.closing: dict[int, list[Claim]] = defaultdict(list)
        self.loose: list[list[Hold]] = []
        self.loose_at: dict[int, list[tuple[int, Hold]]] = defaultdict(list)
        book = RuleBook(as_facts(timetable, fixed=False))
        self.links = [list(book.links(train)) for train in range(len(self.journeys))]
        for train, links in enumerate(self.links):
            for link in links:
                if link.tail is not None and not is_step(link):
                    self._add_link(*self.ends_of(train, link), link)
        for queue, holds in book.queues().items():
            if closed := book.closures_of(queue):
                self._add_closing(replace(queue[0], closed=closed), holds)
            self._add_queue(queue[0], [self._in_the_row(hold) for hold in holds])

    def ends_of(self, train: int, link: Link) -> tuple[int, int]:
        """The tail and the head of a link between two events."""
        assert link.tail is not None
        tail = self.origin[train if link.other is None else link.other] + link.tail
        return tail, self.origin[train] + link.head

    def is_fixed(self, event: int) -> bool:
        return self.journeys[self.owner[event]].fixed

    def are_rivals(self, one: Hold, other: Hold) -> bool:
        """Whether two holds in one queue must keep apart."""
        is_shared = self.journeys[one.train].vehicle == self.journeys[other.train].vehicle
        return not is_shared and bool(least_gaps(one.claim, other.claim))

    def _in_the_row(self, hold: Hold) -> Hold:
        start, end, train, (resource, enter, leave, gap, side, doors) = hold
        origin, after = self.origin[train], self.journeys[train].after
        enter += self.origin[after + 1] if enter == LAYOVER and after is not None else origin
        return Hold(start, end, train, Claim(resource, enter, origin + leave, gap, side, doors))

    def _add_link(self, tail: int, head: int, link: Link) -> None:
        self._keep_behind(tail, head, link.least)
        if link.most is not None and not self.is_fixed(tail):
            self.ties[head].append((tail, link.most))

    def _keep_behind(self, earlier: int, later: int, gap: int) -> None:
        if gap > (planned := self.time[later] - self.time[earlier]):
            gap = planned if self.is_fixed(earlier) and self.is_fixed(later) else gap  # a fact
        self.after[earlier].append((later, gap))

    def _add_closing(self, resource: Resource, holds: list[Hold]) -> None:
        is_track = resource.sharing is Sharing.TRACKS
        for hold in holds:
            if is_track or not is_bound_for(self.timetable, hold.train, hold.claim):
                claim = self._in_the_row(hold).claim._replace(resource=resource)
                for event in {claim.enter, claim.leave}:
                    self.closing[event].append(claim)

    def _add_queue(self, resource: Resource, holds: list[Hold]) -> None:
        if is_ordered(resource):
            self._keep_order(holds)
        elif resource.sharing is not Sharing.FREELY:
            for hold in holds:
                for event in {hold.claim.enter, hold.claim.leave}:
                    self.loose_at[event].append((len(self.loose), hold))
            self.loose.append(holds)

    def _keep_order(self, holds: Sequence[Hold]) -> None:
        """Each hold follows the last of another vehicle from each side, and out of each door."""
        passed: dict[tuple[int, int | None], list[Hold]] = defaultdict(list)
        journeys = self.journeys
        for hold in holds:
            vehicle = journeys[hold.train].vehicle
            for side in passed.values():
                for earlier in reversed(side):
                    if journeys[earlier.train].vehicle != vehicle:
                        for arc in least_gaps(earlier.claim, hold.claim):
                            self._keep_behind(*arc)
                        break
            passed[hold.claim.side, doors.leaves if (doors := hold.claim.doors) else None].append(
                hold
            )
