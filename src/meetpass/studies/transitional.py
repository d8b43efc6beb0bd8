"""TRANSITIONAL: what the studies need until they read the instance and the rule book."""

from dataclasses import dataclass, replace
from functools import cached_property

from meetpass.document.scenario import Scenario
from meetpass.model.instance import Instance
from meetpass.model.network import Network


@dataclass(frozen=True, kw_only=True, repr=False)
class Underway(Scenario):
    now: int

    @cached_property
    def instance(self) -> Instance:
        instance: Instance = vars(Scenario)["instance"].func(self)
        return replace(instance, now=self.now)


@dataclass(frozen=True, kw_only=True, repr=False)
class Windowed(Scenario):
    leaves_by: int | None = None
    arrives_from: int = 0

    @cached_property
    def instance(self) -> Instance:
        return self.windowed(vars(Scenario)["instance"].func(self))

    def windowed(self, instance: Instance) -> Instance:
        *others, last = instance.journeys
        last = replace(last, leaves_by=self.leaves_by, arrives_from=self.arrives_from)
        return replace(instance, journeys=(*others, last))


def list_blocks(line: Network) -> list[range]:
    blocks: list[range] = []
    first = 0
    for end in range(1, len(line.stations)):
        station, around = line.stations[end], line.sections[end - 1 : end + 1]
        single_blocks = sum(section.block and not section.double for section in around)
        if single_blocks < 2 or not station.is_halt or station.block_post:
            blocks += [range(first, end)] * (end - first)
            first = end
    return blocks
