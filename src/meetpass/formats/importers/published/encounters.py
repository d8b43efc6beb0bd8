"""Where published trains pass each other: at stations, or on the sections between them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple, TypeVar

from meetpass.formats.importers.published.track import Link, link
from meetpass.formats.importers.published.workings import Visit, Working
from meetpass.model.errors import InputError

MAX_ENCOUNTERS = 1_000_000
_LONGEST_STAND = 2 * 3600  # after that, a vehicle may well have gone to a depot

_Place = TypeVar("_Place", int, Link)


class Spell(NamedTuple):
    """A working's time at its visit ``k``, or on the section that follows."""

    start: int
    end: int
    working: Working
    k: int

    @property
    def visit(self) -> Visit:
        return self.working.visits[self.k]

    @property
    def following(self) -> Visit:
        return self.working.visits[self.k + 1]


_as_spell = partial(tuple.__new__, Spell)  # at twice the speed of `Spell`


class Encounter(NamedTuple):
    """Two spells on a section, of which the ``first`` starts no later."""

    section: Link
    first: Spell
    second: Spell

    @property
    def is_opposed(self) -> bool:
        return self.first.visit.station != self.second.visit.station

    @property
    def workings(self) -> tuple[Working, Working]:
        return self.first.working, self.second.working


def list_runs(workings: Sequence[Working]) -> dict[Link, list[Spell]]:
    """The spells on each section, in time order."""
    runs = defaultdict(list)
    for working in workings:
        for k, (a, b) in enumerate(pairwise(working.visits)):
            runs[link(a.station, b.station)].append(_as_spell((a.dep, b.arr, working, k)))
    return _in_order(runs)


def list_stays(workings: Sequence[Working]) -> dict[int, list[Spell]]:
    """The spells at each station, in time order. A vehicle's layover is one."""
    leaves = {id(each.after.visits[-1]): each.visits[0].dep for each in workings if each.after}
    stays = defaultdict(list)
    for working in workings:
        for k, visit in enumerate(working.visits):
            if k or not working.after:
                end = leaves.get(id(visit), visit.dep)
                stays[visit.station].append(_as_spell((visit.arr, end, working, k)))
    return _in_order(stays)


def without_twins(stays: Iterable[Spell]) -> list[Spell]:
    """Trains that make the same run to a station at the same times are coupled, or one train."""
    by_run = {}
    for stay in stays:
        other = stay.working.visits[stay.k - 1] if stay.k else stay.following
        by_run[stay.start, stay.k > 0, other.station, other.dep if stay.k else other.arr] = stay
    return list(by_run.values())


def list_layovers(stays: Iterable[Spell]) -> list[Spell]:
    """A station's stays, with each train that starts there formed by the last that ended."""
    joined: list[Spell] = []
    standing: list[int] = []
    for stay in stays:
        if stay.k == 0 and standing and stay.start - joined[standing[-1]].end <= _LONGEST_STAND:
            last = standing.pop()
            joined[last] = joined[last]._replace(end=stay.end)
            continue
        # One that is known to form another train stands until that leaves already.
        if stay.visit is stay.working.visits[-1] and stay.start == stay.end:
            standing.append(len(joined))
        joined.append(stay)
    return joined


def _in_order(places: Mapping[_Place, list[Spell]]) -> dict[_Place, list[Spell]]:
    return {place: sorted(places[place], key=itemgetter(0, 1)) for place in sorted(places)}


def between_stations(runs: Mapping[Link, list[Spell]]) -> list[Encounter]:
    """Trains that meet or overtake on a section."""
    return [
        Encounter(section, a, b)
        for section, a, b in overlaps(runs)
        if a.end > (b.start if a.visit.station != b.visit.station else b.end)
    ]


def overlaps(places: Mapping[_Place, list[Spell]]) -> Iterator[tuple[_Place, Spell, Spell]]:
    """Each two spells that are at one place together."""
    count = 0
    for place, spells in places.items():
        present, empty = list[Spell](), -math.inf
        for spell in spells:
            if spell[0] > empty:  # as most are, it is there alone
                present, empty = [spell], spell[1]
                continue
            empty = max(empty, spell.end)
            present = [other for other in present if other.end >= spell.start]
            if (count := count + len(present)) > MAX_ENCOUNTERS:
                raise InputError(
                    f"its trains are at one place together more than {MAX_ENCOUNTERS:,} times, "
                    "which is past the limit.",
                    fix="Import one day.",
                )
            for other in present:
                yield place, other, spell
            present.append(spell)


def most_present(stays: Iterable[Spell], reuse: int) -> int:
    """The tracks that these stays need."""
    frees: list[int] = []
    for stay in stays:
        if frees and frees[0] <= stay.start:
            heapq.heappop(frees)
        heapq.heappush(frees, stay.end + reuse)
    return len(frees)
