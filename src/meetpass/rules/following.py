"""Trains in one direction enter and leave a section ``headway`` apart, in the same order."""

from collections.abc import Iterator

from meetpass.model.network import Network
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Obstacle, Rule, Sharing, arrival, departure, running_lines


class Following(Rule):
    name = "following"
    need = "On {place}, the headways in one direction take"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._lines = running_lines(self, Sharing.ORDER, range(len(network.sections)))
        self.resources = list(dict.fromkeys(self._lines.values()))

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way):
            gap = self.network.sections[leg.section].headway
            yield Claim(self._lines[leg], departure(k), arrival(k + 1), gap, leg.side)

    def cause(self, obstacle: Obstacle) -> str:
        where = "" if obstacle.is_here else f" at {obstacle.at}"
        return f"for the headway behind {obstacle.other}{where}"
