"""The rule book, opened for one instance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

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


# A resource and, where it is a station's tracks, the one that is taken: None if it is not named.
Queue = tuple[Resource, int | None]


class RuleBook:
    """No rule on a resource binds two trains of one vehicle, or two fixed trains."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.rules = [rule.of(instance) for rule in RULES]
        self._linking = [rule for rule in self.rules if type(rule).links is not Rule.links]
        self._along: dict[Way, list[Claim]] = {}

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
        journeys = self.instance.journeys
        for rule in self._linking:
            links = rule.links(self.instance, train)
            if journeys[train].fixed:
                links = (x for x in links if x.other is not None and not journeys[x.other].fixed)
            yield from links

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
        queues: dict[Queue, list[Hold]] = defaultdict(list)
        instance = self.instance
        for train, (journey, times) in enumerate(
            zip(instance.journeys, instance.times, strict=True)
        ):
            if not times:
                continue
            before = () if journey.after is None else instance.times[journey.after].clock[-1:]
            clock = (*times.clock, *(before or times.clock[:1]))  # LAYOVER counts from the end
            for claim in self.claims(train):
                if not claim.resource.rule.is_implied:
                    hold = Hold(clock[claim.enter], clock[claim.leave], train, claim)
                    queues[self.queue_of(train, claim)].append(hold)
        for holds in queues.values():
            holds.sort(key=lambda hold: hold[:3])
        return dict(queues)


def least_gaps(first: Claim, second: Claim) -> list[tuple[int, int, int]]:
    """What keeps ``second`` behind ``first`` in one queue: an event of each, and the time between.

    It is empty where the two need not keep apart at all.
    """
    sharing, is_same_side = first.resource.sharing, first.side == second.side
    if sharing is Sharing.ORDER and is_same_side:
        return [(first.enter, second.enter, first.gap), (first.leave, second.leave, first.gap)]
    if sharing in (Sharing.ALONE, Sharing.TRACKS) or (
        sharing is Sharing.SIDES and not is_same_side
    ):
        return [(first.leave, second.enter, first.gap_before(second.doors))]
    return []
