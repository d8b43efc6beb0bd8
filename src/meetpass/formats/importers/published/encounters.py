"""Where published trains pass each other: at stations, or on the sections between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from meetpass.formats.importers.published.legs import Leg
from meetpass.model.errors import InputError

MAX_ENCOUNTERS = 1_000_000


class Spell(NamedTuple):
    """A leg's time at a station or on a section."""

    start: int
    end: int
    leg: Leg


class Encounter(NamedTuple):
    """Two legs at the station, or on the section, with the position ``place``."""

    place: int
    first: Leg
    second: Leg

    @property
    def is_opposed(self) -> bool:
        return self.first.direction != self.second.direction


def list_runs(legs: Sequence[Leg]) -> dict[int, list[Spell]]:
    """The spells on each section, in time order."""
    return _by_place(
        (min(a.station, b.station), Spell(a.dep, b.arr, leg))
        for leg in legs
        for a, b in pairwise(leg.visits)
    )


def list_stays(legs: Sequence[Leg]) -> dict[int, list[Spell]]:
    """The spells at each station, in time order. A vehicle's layover is one."""
    leaves = {leg.after: leg.visits[0].dep for leg in legs if leg.after}
    return _by_place(
        (v.station, Spell(v.arr, leaves.get(leg, v.dep) if v is leg.visits[-1] else v.dep, leg))
        for leg in legs
        for v in leg.visits[bool(leg.after) :]
    )


def _by_place(spells: Iterable[tuple[int, Spell]]) -> dict[int, list[Spell]]:
    places = defaultdict(list)
    for place, spell in spells:
        places[place].append(spell)
    return {place: sorted(places[place], key=lambda s: s[:2]) for place in sorted(places)}


def between_stations(legs: Sequence[Leg]) -> list[Encounter]:
    """Trains that meet or overtake on a section."""
    return [
        Encounter(section, a.leg, b.leg)
        for section, a, b in _overlaps(list_runs(legs))
        if (a.end > b.start if a.leg.direction != b.leg.direction else a.end > b.end)
    ]


def at_stations(legs: Sequence[Leg]) -> list[Encounter]:
    """Trains that are at one station together."""
    return [Encounter(station, a.leg, b.leg) for station, a, b in _overlaps(list_stays(legs))]


def _overlaps(places: dict[int, list[Spell]]) -> Iterator[tuple[int, Spell, Spell]]:
    count = 0
    for place, spells in places.items():
        present: list[Spell] = []
        for spell in spells:
            present = [other for other in present if other.end >= spell.start]
            if (count := count + len(present)) > MAX_ENCOUNTERS:
                raise InputError(
                    f"its trains are at one place together more than {MAX_ENCOUNTERS:,} times, "
                    "which is past the limit. Import one day of one line."
                )
            yield from ((place, other, spell) for other in present)
            present.append(spell)
