"""A timetable's events, and its order: a link between each two claims in a row."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain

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

    These are whole only for a train that has been opened, so that a delay costs what it reaches.
    """

    def __init__(self, timetable: Instance, book: RuleBook | None = None) -> None:
        """``book`` is the timetable's own, if the caller has it."""
        self.timetable, self.journeys = timetable, timetable.journeys
        self.time = list(chain.from_iterable(times.clock for times in timetable.times))
        self.origin = [0, *accumulate(len(times.clock) for times in timetable.times)]
        self.owner = [train for train, times in enumerate(timetable.times) for _ in times.clock]
        self.after: list[list[tuple[int, int]]] = [[] for _ in self.time]
        self.ties: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self.closing: dict[int, list[Claim]] = defaultdict(list)
        self.loose: list[list[Hold]] = []
        self.loose_at: dict[int, list[tuple[int, Hold]]] = defaultdict(list)
        self.links: dict[int, list[Link]] = {}
        self._book, self._unfixed = (
            book or RuleBook(timetable),
            RuleBook(as_facts(timetable, False)),
        )
        self._added: set[Resource] = set()
        self._vehicles = [journey.vehicle for journey in self.journeys]
        for train in range(len(self.journeys)):
            for link in self._unfixed.links_to_others(train):
                self._add_link(*self.ends_of(train, link), link)

    def open(self, train: int) -> None:
        """Add a train's links, and every queue that it is in."""
        if train in self.links:
            return
        self.links[train] = list(self._unfixed.links(train))
        for link in self.links[train]:
            if link.other is None and link.tail not in (None, link.head - 1):
                self._add_link(*self.ends_of(train, link), link)
        for claim in self._book.claims(train):
            if (resource := claim.resource) not in self._added and not resource.rule.is_implied:
                self._added.add(resource)
                for queue, holds in self._book.queues_on(resource).items():
                    if closed := self._book.closures_of(queue):
                        self._add_closing(replace(resource, closed=closed), holds)
                    self._add_queue(resource, holds)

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

    def _event(self, train: int, event: int) -> int:
        """One of a train's events, in the row."""
        if event == LAYOVER and (after := self.journeys[train].after) is not None:
            return self.origin[after + 1] - 1
        return self.origin[train] + event

    def _in_the_row(self, hold: Hold) -> Hold:
        start, end, train, (resource, enter, leave, gap, side, doors) = hold
        enter, leave = self._event(train, enter), self.origin[train] + leave
        return Hold(start, end, train, Claim(resource, enter, leave, gap, side, doors))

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
        if resource.sharing is Sharing.SIDES and len({hold.claim.side for hold in holds}) < 2:
            return
        if is_ordered(resource):
            self._keep_order(holds)
        elif resource.sharing is not Sharing.FREELY:
            holds = list(map(self._in_the_row, holds))
            for hold in holds:
                for event in {hold.claim.enter, hold.claim.leave}:
                    self.loose_at[event].append((len(self.loose), hold))
            self.loose.append(holds)

    def _keep_order(self, holds: Sequence[Hold]) -> None:
        """Each hold follows the last of another vehicle from each side, and out of each door."""
        passed: dict[object, list[Hold]] = defaultdict(list)
        vehicles, origin, time, after = self._vehicles, self.origin, self.time, self.after
        for hold in holds:
            _, _, train, claim = hold
            for side in passed.values():
                _, _, other, theirs = side[-1]
                if vehicles[other] == (own := vehicles[train]):
                    rival = next(
                        (each for each in reversed(side) if vehicles[each[2]] != own), None
                    )
                    if rival is None:
                        continue
                    _, _, other, theirs = rival
                for tail, head, gap in least_gaps(theirs, claim):
                    earlier, later = origin[other] + tail, origin[train] + head
                    if tail != LAYOVER != head and time[earlier] + gap <= time[later]:
                        after[earlier].append((later, gap))  # the usual case, and the quick one
                    else:
                        self._keep_behind(self._event(other, tail), self._event(train, head), gap)
            passed[(claim.side, claim.doors.leaves) if claim.doors else claim.side].append(hold)
