"""A block holds one train at a time, or one each way on double track.

Single-track block sections that touch a halt with no block post are one block. A vehicle keeps it
for as long as it comes to such a halt on one of them and leaves on one. The next train keeps
``clearance`` if it enters where the last one left, and otherwise ``follow``.
"""

from collections.abc import Iterator

from meetpass.model.network import Leg, Network
from meetpass.model.ways import Way
from meetpass.rules.claims import (
    INNER,
    LAYOVER,
    Claim,
    Doors,
    Obstacle,
    Resource,
    Rule,
    Sharing,
    arrival,
    departure,
    running_lines,
)


class Block(Rule):
    name = "block"
    need = "The block {place} holds one train at a time, and is needed for"
    remedy = "Divide the block, run fewer trains"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._joins = {
            position: joined
            for position, station in enumerate(network.stations)
            if station.is_halt and not station.block_post
            if len(joined := [s for s in station.sections if self._is_single_block(s)]) > 1
        }
        blocks = [position for position, section in enumerate(network.sections) if section.block]
        self._blocks = running_lines(self, Sharing.ALONE, blocks)
        for position in blocks:
            if len(self._blocks[Leg(position, 1)].sections) == 1:
                self._join_to(position)
        self.resources = list(dict.fromkeys(self._blocks.values()))
        self._gaps = {
            block: (
                max(network.sections[each].clearance for each in block.sections),
                max(network.sections[each].follow for each in block.sections),
            )
            for block in self.resources
        }
        # Behind a train that reverses in the block, only `clearance` may have passed. So each of
        # its sections keeps a longer `follow` for itself.
        self._behind = {
            leg: Resource(self, Sharing.ALONE, None, (leg.section,), leg.direction)
            for leg, block in self._blocks.items()
            if len(block.sections) > 1
            and network.sections[leg.section].follow > self._gaps[block][0]
        }
        self.resources = [*self.resources, *self._behind.values()]

    def claims(self, way: Way) -> Iterator[Claim]:
        enters = 0
        for k, leg in enumerate(way if self._blocks else (), 1):
            if k == len(way) or not self._is_kept(leg, way[k]):
                if block := self._blocks.get(leg):
                    gap, follow = self._gaps[block]
                    ends = self.network.leaves(way[enters]), self.network.reaches(leg)
                    doors = None if follow == gap else Doors(*ends, follow)
                    yield Claim(block, departure(enters), arrival(k), gap, leg.side, doors)
                enters = k
            if self._behind and leg in self._behind:
                follow = self.network.sections[leg.section].follow
                yield Claim(self._behind[leg], departure(k - 1), arrival(k), follow, leg.side)

    def layover(self, arrives: Leg, leaves: Leg) -> Iterator[Claim]:
        if self._is_kept(arrives, leaves):
            block = self._blocks[leaves]
            gap, follow = self._gaps[block]
            doors = None if follow == gap else Doors(INNER, INNER, follow)
            yield Claim(block, LAYOVER, 0, gap, 0, doors)

    def cause(self, obstacle: Obstacle) -> str:
        return f"for {obstacle.other} to clear the block {obstacle.place}"

    def _is_single_block(self, position: int) -> bool:
        section = self.network.sections[position]
        return section.block and not section.double

    def _is_kept(self, arrives: Leg, leaves: Leg) -> bool:
        joined = self._joins.get(self.network.reaches(arrives), ())
        return arrives.section in joined and leaves.section in joined

    def _join_to(self, first: int) -> None:
        found, seen = [first], {first}
        for position in found:
            section = self.network.sections[position]
            for joined in (self._joins.get(end, ()) for end in (section.start, section.end)):
                if position in joined:
                    found += [other for other in joined if other not in seen]
                    seen.update(joined)
        if len(found) > 1:
            block = Resource(self, Sharing.ALONE, None, tuple(sorted(found)))
            self._blocks.update((Leg(each, way), block) for each in found for way in (1, -1))
