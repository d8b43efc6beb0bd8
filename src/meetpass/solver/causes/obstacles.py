"""The first claim or link that a waiting train would break by leaving earlier."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from operator import attrgetter, itemgetter

from meetpass.model.copies import Copies
from meetpass.model.instance import Instance
from meetpass.rules.book import Hold, Queue, RuleBook, least_gaps
from meetpass.rules.claims import (
    Claim,
    Doors,
    Link,
    Resource,
    Rule,
    Sharing,
    arrival,
    call_of,
    departure,
)


@dataclass(frozen=True, slots=True)
class Bar:
    """A ``rule`` holds a train back at its ``call``. ``Obstacle`` explains the rest."""

    rule: Rule
    call: int
    resource: Resource | None = None
    other: int | None = None
    interval: tuple[int, int] = (0, 0)
    is_late: bool = False


class BarFinder:
    """Follows a train from a wait. ``gain`` is always how much earlier it is imagined to be."""

    def __init__(self, timetable: Instance) -> None:
        self._timetable, self._book = timetable, RuleBook(timetable)
        self._releases = cache(self._list_releases)
        self._claims_at = lru_cache(1)(self._list_claims)
        self._links_to = lru_cache(1)(self._list_links)
        # Links of other trains whose `most` keeps an event from coming sooner.
        self._held_by: dict[tuple[int, int | None], list[tuple[int, Link]]] = defaultdict(list)
        for train in range(len(timetable.journeys)):
            for link in self._book.links_to_others(train) if timetable.times[train] else ():
                if link.other is not None and link.most is not None:
                    self._held_by[link.other, link.tail].append((train, link))

    def find(self, train: int, call: int) -> Bar | None:
        """What ends the wait of ``train`` at ``call``, if any rule does."""
        return next(self._bars(train, call), None)

    def _bars(self, train: int, call: int) -> Iterator[Bar]:
        journey, times = self._timetable.journeys[train], self._timetable.times[train]
        step, stay = self._timetable.network.resolution, times.goes(call) - times.comes(call)
        yield from self._ahead(train, call, step, step)
        if not journey.calls[call].booked and stay <= step:
            # The stand is as short as it can be. The next thing to try is passing, which also
            # saves the time to brake and accelerate.
            gain = journey.brake + stay
            yield from self._ahead(train, call, gain, gain + journey.accelerate)
            yield from self._at(train, arrival(call), journey.brake)

    def _ahead(self, train: int, start: int, first_gain: int, gain: int) -> Iterator[Bar]:
        """From the departure at ``start`` to the first stand that would use up the gain."""
        clock = self._timetable.times[train].clock
        yield from self._at(train, departure(start), first_gain)
        for event in range(departure(start) + 1, len(clock)):
            if event % 2 == 0 and self._timetable.stands(train, call_of(event)):
                leaves, stay = clock[event], clock[event] - clock[event - 1]
                own = [link for link in self._links_to(train)[event] if link.other is None]
                dwell = max([0, *(link.least for link in own if link.tail is not None)])
                booked = max([0, *(link.least for link in own if link.tail is None)])
                over = [x for x in own if x.tail and x.most is not None and stay + gain > x.most]
                if over and leaves - gain < booked:
                    yield Bar(over[0].rule, call_of(event), interval=(leaves - stay, leaves))
                elif not over and (stay > dwell or leaves <= booked):
                    return
            yield from self._at(train, event, gain)

    def _at(self, train: int, event: int, gain: int) -> Iterator[Bar]:
        times, call = self._timetable.times, call_of(event)
        time = times[train].clock[event]
        for link in self._links_to(train).get(event, ()):
            if link.other is not None and link.tail is not None and times[link.other]:
                since = times[link.other].clock[link.tail]
                if 0 <= time - since - link.least < gain:
                    yield Bar(link.rule, call, None, link.other, (since, time))
        for other, link in self._held_by.get((train, event), ()):
            until = times[other].clock[link.head]
            if 0 <= (link.most or 0) - (until - time) < gain:
                yield Bar(link.rule, call, None, other, (time, until), is_late=True)
        for claim in self._claims_at(train).get(event, ()):
            yield from self._on(train, claim, event, gain)

    def _on(self, train: int, claim: Claim, event: int, gain: int) -> Iterator[Bar]:
        resource, clock = claim.resource, self._timetable.times[train].clock
        time, call = clock[event], call_of(event)
        queue = self._book.queue_of(train, claim)
        for interval in (*self._book.closures_of(queue), *resource.during):
            if 0 <= time - interval[1] < gain:
                yield Bar(resource.rule, call, resource, None, interval)
        if resource.during and not any(closes < time < opens for closes, opens in resource.during):
            return
        if resource.sharing is Sharing.TRACKS and queue[1] is None:
            return  # with no track named at a loop, there is no telling whose track it took
        releases = self._releases(queue, event == claim.enter, claim.doors)
        journeys = self._timetable.journeys
        for position in reversed(range(bisect_right(releases, time, key=itemgetter(0)))):
            released, hold = releases[position]
            if released <= time - gain:
                return
            is_ahead = resource.sharing is not Sharing.ORDER or (
                hold[:2] < (clock[claim.enter], clock[claim.leave])
            )
            is_rival = journeys[hold.train].vehicle != journeys[train].vehicle
            if is_rival and is_ahead and least_gaps(hold.claim, claim):
                yield Bar(resource.rule, call, resource, hold.train)

    def _list_releases(
        self, queue: Queue, to_enter: bool, doors: Doors | None
    ) -> list[tuple[int, Hold]]:
        """When each hold lets the next enter, or else leave."""
        from_start = to_enter and queue[0].sharing is Sharing.ORDER
        holds = sorted(self._book.queues_on(queue[0]).get(queue, ()), key=attrgetter("train"))
        releases = [
            ((h.start if from_start else h.end) + h.claim.gap_before(doors), h) for h in holds
        ]
        return sorted(releases, key=itemgetter(0))

    def _list_links(self, train: int) -> dict[int, list[Link]]:
        links = defaultdict(list)
        for link in self._book.links(train):
            if link.other is not None or link.head % 2 == 0:  # a run holds nobody back
                links[link.head].append(link)
        return links

    def _list_claims(self, train: int) -> dict[int, list[Claim]]:
        """The claims that can hold back each event. A train needs its track before it can start."""
        claims: dict[int, list[Claim]] = defaultdict(list)
        journey = self._timetable.journeys[train]
        for claim in self._book.along(journey.legs):
            is_held = claim.leave == 0 and claim.resource.sharing is Sharing.TRACKS
            if not claim.rule.is_implied and not (is_held and journey.after is not None):
                claims[claim.enter].append(self._book.held_on(train, claim))
            if claim.resource.sharing is Sharing.ORDER:
                claims[claim.leave].append(claim)
        claims[0].sort(key=lambda claim: claim.resource.sharing is not Sharing.TRACKS)
        return claims


class PatternFinder:
    """Follows copy 0 of a train, among the copies before and after it."""

    def __init__(self, timetable: Instance) -> None:
        copies = Copies(timetable)
        reach = copies.reach + 1
        self._finder = BarFinder(copies.lay_out(range(-reach, reach + 1)))
        self._offsets, self._first = copies.offsets, reach * len(timetable.journeys)

    def find(self, train: int, call: int) -> Bar | None:
        """The bar, in terms of the pattern's own trains and the waiting one's own times."""
        if (bar := self._finder.find(self._first + train, call)) is None:
            return None
        start, end = (time - self._offsets[train] for time in bar.interval)
        other = None if bar.other is None else bar.other % len(self._offsets)
        return replace(bar, other=other, interval=(start, end))
