"""No train is on a closed section. While one of two tracks is closed, the other holds one train."""

from collections.abc import Iterator

from meetpass.model.network import Network
from meetpass.model.times import format_clock
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Obstacle, Resource, Rule, Sharing, arrival, departure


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
        for k, leg in enumerate(way):
            if leg.section in self._on:
                yield Claim(self._on[leg.section], departure(k), arrival(k + 1), 0)

    def cause(self, obstacle: Obstacle) -> str:
        return _closure_of(obstacle.place, obstacle)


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
        for k, leg in enumerate(way):
            if leg.section in self._on:
                gap = self.network.sections[leg.section].clearance
                yield Claim(self._on[leg.section], departure(k), arrival(k + 1), gap)

    def cause(self, obstacle: Obstacle) -> str:
        if obstacle.other is None:
            return _closure_of(f"one track of {obstacle.place}", obstacle)
        return f"{super().cause(obstacle)}, which has one track closed"


def _closure_of(what: str, obstacle: Obstacle) -> str:
    closes, opens = map(format_clock, obstacle.interval)
    return f"for the closure of {what} from {closes} to {opens}"
