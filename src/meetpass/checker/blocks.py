"""The block rule: one train at a time, or one each way on double track."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from meetpass.checker.findings import Findings
from meetpass.checker.movements import END, START, Movements, Spell
from meetpass.checker.wording import apart, clearance
from meetpass.model.network import Leg, Network
from meetpass.model.times import format_clock


class _Hold(NamedTuple):
    """A run through a block, or a layover in it. ``facts`` are the runs of its fixed trains."""

    start: int
    end: int
    train: int
    is_layover: bool
    facts: tuple[tuple[int, int], ...]


def block(moves: Movements, findings: Findings) -> None:
    """The next train enters at least ``clearance`` after the last has left."""
    blocks = _Blocks(moves.network)
    holds: dict[tuple[int, int], list[_Hold]] = defaultdict(list)
    runs = [list(blocks.runs(moves, n)) for n in range(len(moves.ids))] if blocks.members else []
    for leg, hold in (run for own in runs for run in own):
        holds[blocks.queue(leg)].append(hold)
    for before, after, _ in moves.turns():
        arrives, departs = moves.comes[before][-1], moves.goes[after][0]
        legs = moves.journeys[before].legs[-1], moves.journeys[after].legs[0]
        if arrives <= departs and blocks.is_held_between(*legs):
            facts = runs[before][-1][1].facts + runs[after][0][1].facts
            hold = _Hold(arrives, departs, moves.keeper(before, after), True, facts)
            holds[blocks.queue(legs[0])].append(hold)
    for (first, _), queue in sorted(holds.items()):
        _one_at_a_time(moves, findings, tuple(blocks.members[first]), sorted(queue))


class _Blocks:
    """``members`` has the sections of each block, by the first of them."""

    def __init__(self, network: Network) -> None:
        self._network, sections = network, network.sections
        self._first = {position: position for position, each in enumerate(sections) if each.block}
        self.members = {position: [position] for position in self._first}
        self._inside: set[tuple[int, int]] = set()  # a station in a block, and a section of that
        for position, station in enumerate(network.stations):
            single = [n for n in station.sections if sections[n].block and not sections[n].double]
            if len(single) > 1 and len(station.tracks) == 1 and not station.block_post:
                self._inside.update((position, section) for section in single)
                first, *others = sorted({self._first[section] for section in single})
                for section in (section for other in others for section in self.members.pop(other)):
                    self._first[section] = first
                    self.members[first].append(section)
        for members in self.members.values():
            members.sort()

    def queue(self, leg: Leg) -> tuple[int, int]:
        return self._first[leg.section], -leg.direction * self._network.sections[leg.section].double

    def is_held_between(self, arrives: Leg, leaves: Leg) -> bool:
        station = self._network.reaches(arrives)
        return (station, arrives.section) in self._inside and (
            station,
            leaves.section,
        ) in self._inside

    def runs(self, moves: Movements, train: int) -> Iterator[tuple[Leg, _Hold]]:
        """Each time that a train is in a block, with its stands at the halts inside."""
        legs, first = moves.journeys[train].legs, 0
        for k, leg in enumerate(legs):
            if k and not self.is_held_between(legs[k - 1], leg):
                first = k
            goes_on = k + 1 < len(legs) and self.is_held_between(leg, legs[k + 1])
            if leg.section in self._first and not goes_on:
                times = (
                    min(moves.goes[train][first : k + 1]),
                    max(moves.comes[train][first + 1 : k + 2]),
                )
                yield leg, _Hold(*times, train, False, (times,) * moves.fixed[train])


def _one_at_a_time(
    moves: Movements, findings: Findings, sections: tuple[int, ...], holds: list[_Hold]
) -> None:
    margin = max(moves.network.sections[section].clearance for section in sections)
    spells: list[Spell] = [(*hold[:3], number) for number, hold in enumerate(holds)]
    for pair in moves.too_close(spells, margin, findings):
        earlier, later = (holds[spell[3]] for spell in pair)
        trains, gap = [earlier.train, later.train], later.start - earlier.end
        if any(findings.has(trains, (section,)) for section in sections):
            continue
        # A layover adds nothing to a clash that the vehicles' fixed trains have already.
        if (earlier.is_layover or later.is_layover) and any(
            max(a[START] - b[END], b[START] - a[END]) < margin
            for a, b in product(earlier.facts, later.facts)
        ):
            continue
        enters_it = "starts to turn in" if later.is_layover else "enters"
        leaves_it = "has turned in it" if earlier.is_layover else "leaves it"
        message = (
            f"{moves.ids[later.train]} {enters_it} the block {moves.network.name_of(sections)} at "
            f"{format_clock(later.start)}, {apart(gap)} {moves.ids[earlier.train]} {leaves_it}"
            f"{clearance(margin, gap)}."
        )
        findings.add("block", trains, sections, later.start, margin - gap, message)
