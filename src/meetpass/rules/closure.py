"""No train is on a closed section, or at a closed station.

While one of a section's two tracks is closed, the other holds one train.
"""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.model.network import Intervals, Leg, Network, merge_intervals
from meetpass.model.times import format_clock
from meetpass.model.ways import Way
from meetpass.rules.claims import (
    LAYOVER,
    Claim,
    Obstacle,
    Resource,
    Rule,
    Sharing,
    arrival,
    departure,
)


class Closure(Rule):
    name = "closure"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._on = {
            position: Resource(self, Sharing.FREELY, None, (position,), closed=section.closed)
            for position, section in enumerate(network.sections)
            if section.closed
        }
        self.resources = list(self._on.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way if self._on else ()):
            if leg.section in self._on:
                yield Claim(self._on[leg.section], departure(k), arrival(k + 1), 0)

    def cause(self, obstacle: Obstacle) -> str:
        return closure_of(obstacle.place, obstacle)


class ClosedStation(Rule):
    """A halt closes with its only track. The closed tracks of a loop are ``Track``'s to avoid."""

    name = "closure"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._at = {
            position: Resource(self, Sharing.FREELY, position, closed=closed)
            for position in range(len(network.stations))
            if (closed := self._closed(position))
        }
        self.resources = list(self._at.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        last = arrival(len(way))
        for k, position in enumerate(self.network.stations_on(way) if self._at else ()):
            if position in self._at:
                yield Claim(self._at[position], max(arrival(k), 0), min(departure(k), last), 0)

    def layover(self, arrives: Leg, leaves: Leg) -> Iterator[Claim]:
        if (position := self.network.reaches(arrives)) in self._at:
            yield Claim(self._at[position], LAYOVER, 0, 0)

    def cause(self, obstacle: Obstacle) -> str:
        return closure_of(obstacle.place, obstacle)

    def _closed(self, position: int) -> Intervals:
        station = self.network.stations[position]
        return merge_intervals(
            station.closed + (station.tracks[0].closed if station.is_halt else ())
        )


class OneTrack(Rule):
    name = "one_track"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._on = {
            position: Resource(self, Sharing.ALONE, None, (position,), during=section.one_track)
            for position, section in enumerate(network.sections)
            if section.one_track
        }
        self.resources = list(self._on.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way if self._on else ()):
            if leg.section in self._on:
                gap = self.network.sections[leg.section].clearance
                yield Claim(self._on[leg.section], departure(k), arrival(k + 1), gap)

    def cause(self, obstacle: Obstacle) -> str:
        if obstacle.other is None:
            return closure_of(f"one track of {obstacle.place}", obstacle)
        return f"{super().cause(obstacle)}, which has one track closed"


def closure_of(what: str, obstacle: Obstacle) -> str:
    closes, opens = map(format_clock, obstacle.interval)
    return f"for the closure of {what} from {closes} to {opens}"


def is_bound_for(instance: Instance, train: int, claim: Claim) -> bool:
    """In a day that has begun, whether a train has set out for the station of a claim.

    It cannot keep away then, so no closure of the station binds that stay.
    """
    if instance.now is None or claim.resource.station is None:
        return False
    after = instance.journeys[train].after
    if claim.leave == 0 and after is not None:
        return instance.times[after].clock[-2] < instance.now
    return instance.times[train].clock[max(claim.enter - 1, 0)] < instance.now
