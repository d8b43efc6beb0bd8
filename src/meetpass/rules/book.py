"""The rule book, opened for one instance."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import ClassVar, NamedTuple

from meetpass.model.instance import Instance
from meetpass.model.network import Intervals
from meetpass.model.ways import Way
from meetpass.rules.block import Block
from meetpass.rules.claims import (
    INNER,
    Claim,
    Link,
    Resource,
    Rule,
    Sharing,
    arrival,
    call_of,
)
from meetpass.rules.closure import ClosedStation, Closure, OneTrack
from meetpass.rules.connection import Connection
from meetpass.rules.crossing import Crossing
from meetpass.rules.fit import Fit
from meetpass.rules.following import Following
from meetpass.rules.junction import Junction
from meetpass.rules.limit import Limit
from meetpass.rules.opposing import Opposing
from meetpass.rules.possession import Possession
from meetpass.rules.ready import Ready
from meetpass.rules.running import Running
from meetpass.rules.stretch import Stretch
from meetpass.rules.track import Track
from meetpass.rules.turn import Turn

# Where several rules end a wait at once, the first is named as its cause.
RULES: tuple[type[Rule], ...] = (
    Ready,
    Limit,
    Running,
    Fit,
    Turn,
    Connection,
    Closure,
    ClosedStation,
    Possession,
    Opposing,
    Block,
    Following,
    OneTrack,
    Crossing,
    Junction,
    Track,
    Stretch,
)


class Hold(NamedTuple):
    """A train's claim in a timetable: from ``start`` to ``end``, and its gap beyond."""

    start: int
    end: int
    train: int
    claim: Claim


_as_hold = partial(tuple.__new__, Hold)  # at twice the speed of `Hold`

# A resource and, where it is a station's tracks, the one that is taken: None if it is not named.
Queue = tuple[Resource, int | None]


_MAX_WAYS = 20_000  # beyond which the claims that are kept for a network are dropped


class _NetworkRules:
    """The rules on one network, and the claims along each way that has been asked for.

    A study opens the book many times, often for a few trains, so the latest of these are kept.
    """

    _latest: ClassVar[deque["_NetworkRules"]] = deque(maxlen=2)

    def __init__(self, instance: Instance) -> None:
        self._network, self._key = instance.network, (instance.period, RULES)
        self.rules = [rule.of(instance) for rule in RULES]
        self.along: dict[Way, list[Claim]] = {}

    @classmethod
    def of(cls, instance: Instance) -> "_NetworkRules":
        for each in cls._latest.copy():
            is_same = each._network is instance.network and each._key == (instance.period, RULES)
            if is_same and len(each.along) < _MAX_WAYS:
                return each
        cls._latest.append(each := cls(instance))
        return each


class RuleBook:
    """No rule on a resource binds two trains of one vehicle, or two fixed trains."""

    def __init__(self, instance: Instance) -> None:
        self.instance, shared = instance, _NetworkRules.of(instance)
        self.rules, self._along = shared.rules, shared.along
        # These may remember trains, and so are the book's own.
        self._linking = [rule.of(instance) for rule in RULES if rule.links is not Rule.links]
        self._holds: dict[Resource, list[Hold]] = {}
        self._queues: dict[Resource, dict[Queue, list[Hold]]] = {}

    def along(self, way: Way) -> Sequence[Claim]:
        """What any train on this way holds, rule by rule."""
        if (claims := self._along.get(way)) is None:
            claims = self._along[way] = [claim for rule in self.rules for claim in rule.claims(way)]
        return claims

    def layover(self, train: int) -> list[Claim]:
        """What a train's vehicle holds while it waits to work it."""
        journeys = self.instance.journeys
        if (after := journeys[train].after) is None:
            return []
        legs = journeys[after].legs[-1], journeys[train].legs[0]
        return [claim for rule in self.rules for claim in rule.layover(*legs)]

    def claims(self, train: int) -> Sequence[Claim]:
        """All of a train's. A layover takes the place of a stay at either of its ends."""
        journey = self.instance.journeys[train]
        claims = self.along(journey.legs)
        if journey.after is None and journey.successor is None:
            return claims
        turns = {
            0: journey.after is not None,
            arrival(len(journey.legs)): journey.successor is not None,
        }
        return self.layover(train) + [
            self.held_on(train, claim)
            for claim in claims
            if not (claim.resource.sharing is Sharing.TRACKS and turns.get(claim.leave))
        ]

    def held_on(self, train: int, claim: Claim) -> Claim:
        """A claim of the train's way, with an inner door where a layover goes on holding it."""
        if (doors := claim.doors) is None:
            return claim
        journey = self.instance.journeys[train]

        def is_held(until: int | None) -> bool:
            return until is not None and any(
                c.resource is claim.resource for c in self.layover(until)
            )

        if claim.enter == 0 and is_held(train):
            doors = doors._replace(enters=INNER)
        if claim.leave == arrival(len(journey.legs)) and is_held(journey.successor):
            doors = doors._replace(leaves=INNER)
        return claim._replace(doors=doors)

    def links(self, train: int) -> Iterator[Link]:
        """Those that bind a train's events. Among fixed trains, whose times are facts, none do."""
        if self.instance.journeys[train].fixed:
            return self.links_to_others(train)
        return chain.from_iterable([rule.links(self.instance, train) for rule in self._linking])

    def links_to_others(self, train: int) -> Iterator[Link]:
        """Those of its ``links`` that come from another train."""
        journeys = self.instance.journeys
        for rule in self._linking:
            for link in () if rule.is_within_train else rule.links(self.instance, train):
                other = link.other
                if other is not None and not (journeys[train].fixed and journeys[other].fixed):
                    yield link

    def queue_of(self, train: int, claim: Claim) -> Queue:
        resource = claim.resource
        if resource.sharing is not Sharing.TRACKS:
            return resource, None
        assert resource.station is not None
        is_halt = self.instance.network.stations[resource.station].is_halt
        return resource, 0 if is_halt else self.instance.times[train].tracks[call_of(claim.leave)]

    def closures_of(self, queue: Queue) -> Intervals:
        """When nobody may be in a queue. Each track of a loop has its own times."""
        resource, track = queue
        if track is None or resource.station is None:
            return resource.closed
        station = self.instance.network.stations[resource.station]
        return () if station.is_halt else station.tracks[track].closed

    def queues(self) -> dict[Queue, list[Hold]]:
        """Who holds what in the instance's own times, in time order. Implied rules are left out."""
        return {
            queue: holds
            for resource in self.claimants
            if not resource.rule.is_implied
            for queue, holds in self.queues_on(resource).items()
        }

    def queues_on(self, resource: Resource) -> dict[Queue, list[Hold]]:
        """The one queue for a resource, or one for each of a station's tracks."""
        if (queues := self._queues.get(resource)) is None:
            queues = self._queues[resource] = self._by_queue(resource, self.holds(resource))
        return queues

    def _by_queue(self, resource: Resource, holds: list[Hold]) -> dict[Queue, list[Hold]]:
        if resource.sharing is not Sharing.TRACKS:
            return {(resource, None): holds}
        assert resource.station is not None
        if self.instance.network.stations[resource.station].is_halt:
            return {(resource, 0): holds}
        times, by_track = self.instance.times, defaultdict(list)
        for hold in holds:
            by_track[times[hold.train].tracks[(hold.claim.leave + 1) // 2]].append(hold)
        return {(resource, track): own for track, own in by_track.items()}

    def holds(self, resource: Resource) -> list[Hold]:
        """Who holds one resource, in time order. It is worked out when it is first asked for."""
        if (holds := self._holds.get(resource)) is None:
            clocks = self._clocks
            holds = self._holds[resource] = [
                _as_hold((clocks[train][claim[1]], clocks[train][claim[2]], train, claim))
                for claim, trains in self.claimants.get(resource, ())
                for train in trains
            ]
            holds.sort()
        return holds

    @cached_property
    def claimants(self) -> dict[Resource, list[tuple[Claim, list[int]]]]:
        """Each claim on each resource, with the trains that have times and make it."""
        alike: dict[int, tuple[Sequence[Claim], list[int]]] = {}
        for train, times in enumerate(self.instance.times):
            if times:
                claims = self.claims(train)
                alike.setdefault(id(claims), (claims, []))[1].append(train)
        claimants = defaultdict(list)
        for claims, trains in alike.values():
            for claim in claims:
                claimants[claim.resource].append((claim, trains))
        return dict(claimants)

    @cached_property
    def _clocks(self) -> list[tuple[int, ...]]:
        """Each train's times, and last that of its ``LAYOVER``, which counts from the end."""
        times = self.instance.times
        return [
            own.clock + ((() if j.after is None else times[j.after].clock[-1:]) or own.clock[:1])
            for j, own in zip(self.instance.journeys, times, strict=True)
        ]


# An enum is slow to give its members.
_FREELY, _SIDES, _ORDER = Sharing.FREELY, Sharing.SIDES, Sharing.ORDER


def least_gaps(first: Claim, second: Claim) -> list[tuple[int, int, int]]:
    """What keeps ``second`` behind ``first`` in one queue: an event of each, and the time between.

    It is empty where the two need not keep apart at all.
    """
    sharing = first.resource.sharing
    if sharing is _ORDER:
        if first.side == second.side:
            return [(first.enter, second.enter, first.gap), (first.leave, second.leave, first.gap)]
    elif sharing is not _FREELY and (sharing is not _SIDES or first.side != second.side):
        gap = first.gap if first.doors is None else first.gap_before(second.doors)
        return [(first.leave, second.enter, gap)]
    return []
