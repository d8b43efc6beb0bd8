"""Trains that arrive by different ends do so ``crossing`` apart, where single track touches."""

from collections.abc import Iterator

from meetpass.model.network import Network
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Obstacle, Resource, Rule, Sharing, arrival


class Crossing(Rule):
    name = "crossing"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._at = {
            position: Resource(self, Sharing.SIDES, position)
            for position, station in enumerate(network.stations)
            if station.crossing and all(station.ends)
            if not all(network.sections[each].double for each in station.sections)
        }
        self.resources = list(self._at.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way, 1):
            if (position := self.network.reaches(leg)) in self._at:
                station = self.network.stations[position]
                end = station.end_of(leg.section)
                yield Claim(self._at[position], arrival(k), arrival(k), station.crossing, end)

    def cause(self, obstacle: Obstacle) -> str:
        return f"for {obstacle.other} to arrive first at {obstacle.place}"
