"""The block rule: one train at a time, or one each way on double track."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from meetpass.checker.findings import Findings
from meetpass.checker.movements import END, START, Movements, Spell
from meetpass.checker.wording import apart, clearance, short_of
from meetpass.model.network import Leg, Network
from meetpass.model.times import format_clock

_NOWHERE = -1


class _Hold(NamedTuple):
    """A run through a block, or a layover in it. ``facts`` are the runs of its fixed trains.

    It ``enters`` and ``leaves`` at stations, but at none where its vehicle stays in the block.
    """

    start: int
    end: int
    train: int
    is_layover: bool
    facts: tuple[tuple[int, int], ...]
    enters: int = _NOWHERE
    leaves: int = _NOWHERE


def block(moves: Movements, findings: Findings) -> None:
    """The next train keeps ``clearance`` if it enters where the last left, and else ``follow``."""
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
        _following(moves, findings, tuple(blocks.members[first]))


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
                doors = self._doors(moves, train, first, k + 1)
                yield leg, _Hold(*times, train, False, (times,) * moves.fixed[train], *doors)

    def _doors(self, moves: Movements, train: int, first: int, last: int) -> tuple[int, int]:
        journey = moves.journeys[train]
        legs, before, after = journey.legs, journey.after, journey.successor
        enters, leaves = journey.calls[first].station, journey.calls[last].station
        if first == 0 and before is not None:
            is_held = self.is_held_between(moves.journeys[before].legs[-1], legs[0])
            enters = _NOWHERE if is_held else enters
        if last == len(legs) and after is not None:
            is_held = self.is_held_between(legs[-1], moves.journeys[after].legs[0])
            leaves = _NOWHERE if is_held else leaves
        return enters, leaves


def _one_at_a_time(
    moves: Movements, findings: Findings, sections: tuple[int, ...], holds: list[_Hold]
) -> None:
    opposed = max(moves.network.sections[section].clearance for section in sections)
    follow = max(moves.network.sections[section].follow for section in sections)
    spells: list[Spell] = [(*hold[:3], number) for number, hold in enumerate(holds)]
    for pair in moves.too_close(spells, max(opposed, follow), findings):
        earlier, later = (holds[spell[3]] for spell in pair)
        trains, gap = [earlier.train, later.train], later.start - earlier.end
        margin = opposed if earlier.leaves == later.enters else follow
        if _NOWHERE in (earlier.leaves, later.enters):
            margin = min(opposed, follow)
        if gap >= margin or any(findings.has(trains, (section,)) for section in sections):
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
            f"{clearance(margin, gap) if margin == opposed else _short_of_follow(margin, gap)}."
        )
        findings.add("block", trains, sections, later.start, margin - gap, message)


def _following(moves: Movements, findings: Findings, sections: tuple[int, ...]) -> None:
    """On each section of a longer block, a train enters ``follow`` after the one ahead has left."""
    opposed = max(moves.network.sections[section].clearance for section in sections)
    for position, direction in product(sections if len(sections) > 1 else (), (1, -1)):
        if (section := moves.network.sections[position]).follow <= opposed:
            continue  # the block as a whole keeps them that far apart
        runs = [run for run in moves.runs[position] if moves.direction(run) == direction]
        for ahead, behind in moves.too_close(runs, section.follow, findings):
            trains, gap = [ahead[2], behind[2]], behind[START] - ahead[END]
            if not findings.has(trains, sections):
                message = (
                    f"{moves.ids[behind[2]]} enters {section.name} at "
                    f"{format_clock(behind[START])}, {apart(gap)} {moves.ids[ahead[2]]} leaves it"
                    f"{_short_of_follow(section.follow, gap)}."
                )
                missed_by = section.follow - gap
                findings.add("block", trains, (position,), behind[START], missed_by, message)


def _short_of_follow(margin: int, gap: int) -> str:
    return f": {short_of('following interval', margin, gap)}" if margin else ""
