"""On single track, a train enters at least ``clearance`` after an opposing one has left."""

from collections.abc import Iterator

from meetpass.model.network import Network
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Obstacle, Rule, Sharing, arrival, departure, running_lines


class Opposing(Rule):
    name = "opposing"
    need = "On {place}, where trains cannot meet, a pair needs"
    remedy = "Add a loop there, run faster"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._lines = running_lines(self, Sharing.SIDES, range(len(network.sections)))
        self.resources = list(dict.fromkeys(self._lines.values()))

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way):
            gap = self.network.sections[leg.section].clearance
            yield Claim(self._lines[leg], departure(k), arrival(k + 1), gap, leg.side)

    def cause(self, obstacle: Obstacle) -> str:
        return f"for {obstacle.other}" if obstacle.is_here else super().cause(obstacle)
