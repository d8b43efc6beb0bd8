"""Moves through one end of a station, over different sections, are ``junction`` apart."""

from collections.abc import Iterator

from meetpass.model.network import Network
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Obstacle, Resource, Rule, Sharing, arrival, departure


class Junction(Rule):
    name = "junction"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._throats = {
            (position, end): Resource(self, Sharing.SIDES, position)
            for position, station in enumerate(network.stations)
            for end, sections in enumerate(station.ends)
            if station.junction and len(sections) > 1
        }
        self.resources = list(self._throats.values())

    def claims(self, way: Way) -> Iterator[Claim]:
        network = self.network
        for k, leg in enumerate(way if self._throats else ()):
            moves = (departure(k), network.leaves(leg)), (arrival(k + 1), network.reaches(leg))
            for move, position in moves:
                station = network.stations[position]
                if throat := self._throats.get((position, station.end_of(leg.section))):
                    yield Claim(throat, move, move, station.junction, leg.section)

    def cause(self, obstacle: Obstacle) -> str:
        return f"for {obstacle.other} to clear the junction at {obstacle.place}"
