"""Opposing trains cannot pass at a halt, so single track from loop to loop is taken as a whole.

The other rules imply it, but would show a clash only as a deadlock further on.
"""

from collections.abc import Iterator

from meetpass.model.network import Leg, Network
from meetpass.model.ways import Way
from meetpass.rules.claims import Claim, Resource, Rule, Sharing, arrival, departure
from meetpass.rules.opposing import Opposing


class Stretch(Rule):
    name, need, remedy = "stretch", Opposing.need, Opposing.remedy
    is_implied = True

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._starting: dict[Leg, tuple[Resource, Way, int]] = {}
        resources = []
        for legs in filter(lambda legs: len(legs) > 1, split_network(network)):
            stretch = Resource(self, Sharing.SIDES, None, tuple(leg.section for leg in legs))
            back = tuple(leg.back for leg in reversed(legs))
            self._starting |= {legs[0]: (stretch, legs, 0), back[0]: (stretch, back, 1)}
            resources.append(stretch)
        self.resources = resources

    def claims(self, way: Way) -> Iterator[Claim]:
        for k, leg in enumerate(way):
            if leg in self._starting:
                stretch, legs, side = self._starting[leg]
                if way[k : k + len(legs)] == legs:
                    gap = self.network.sections[legs[-1].section].clearance
                    yield Claim(stretch, departure(k), arrival(k + len(legs)), gap, side)


def split_network(network: Network) -> Iterator[Way]:
    """Each stretch: single track as far as only halts lie on it, or one double section."""

    def onward(leg: Leg) -> Leg | None:
        position = network.reaches(leg)
        station = network.stations[position]
        single = [each for each in station.sections if not network.sections[each].double]
        if not station.is_halt or len(station.sections) != 2 or len(single) != 2:
            return None
        return next(each for each in network.legs_from(position) if each.section != leg.section)

    seen: set[int] = set()
    for position in range(len(network.sections)):
        if position in seen:
            continue
        seen.add(position)
        ahead, behind = [Leg(position, 1)], [Leg(position, -1)]
        for legs in (ahead, behind):
            while (leg := onward(legs[-1])) and leg.section not in seen:
                seen.add(leg.section)
                legs.append(leg)
        yield (*(leg.back for leg in behind[:0:-1]), *ahead)
