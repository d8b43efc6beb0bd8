"""A train has a track to itself, and the next comes at least ``reuse`` later.

It takes none that is closed while it is there.
"""

from collections.abc import Iterator

from meetpass.model.network import Leg, Network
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
from meetpass.rules.closure import closure_of


class Track(Rule):
    name = "track"
    need = "At {place}, one train needs its track for"
    remedy = "Shorten its stand"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._at = {
            position: Resource(self, Sharing.TRACKS, position)
            for position, station in enumerate(network.stations)
            if station.tracks
        }
        self.resources = list(self._at.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        last = arrival(len(way))
        for k, position in enumerate(self.network.stations_on(way)):
            if position in self._at:
                reuse = self.network.stations[position].reuse
                yield Claim(self._at[position], max(arrival(k), 0), min(departure(k), last), reuse)

    def layover(self, arrives: Leg, leaves: Leg) -> Iterator[Claim]:
        if (position := self.network.reaches(arrives)) in self._at:
            yield Claim(self._at[position], LAYOVER, 0, self.network.stations[position].reuse)

    def cause(self, obstacle: Obstacle) -> str:
        if obstacle.other is None:
            return closure_of(f"track {obstacle.track} at {obstacle.place}", obstacle)
        if obstacle.track is None:
            return super().cause(obstacle)
        return f"for {obstacle.other} to clear track {obstacle.track} at {obstacle.place}"
