"""The margins that a published timetable keeps between its trains."""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from meetpass.document.entries import Rules
from meetpass.formats.importers.published.encounters import Spell, list_runs, list_stays
from meetpass.formats.importers.published.legs import Leg
from meetpass.model.times import round_up

# A margin above the default is believed where this many gaps are this short.
_TIGHT_GAPS, _TIGHT_SECONDS = 3, 300


@dataclass(slots=True)
class Margins:
    """``rules`` go by published times. Where estimates are closer, only that place gives way.

    ``local`` has, for each such margin, its value at each section or, for crossing, station.
    """

    rules: dict[str, int] = field(default_factory=dict)
    local: dict[str, dict[int, int]] = field(default_factory=dict)

    def at(self, name: str, place: int) -> int | None:
        return self.local.get(name, {}).get(place)


class _Gap(NamedTuple):
    seconds: int
    place: int
    estimated: bool


def infer_margins(
    legs: Sequence[Leg],
    double: set[int],
    tracks: Mapping[int, int],
    step: int,
    given: Container[str],
) -> Margins:
    """Those that are not ``given``. ``tracks`` has each station but the ends of the line."""
    runs, stays, margins = list_runs(legs), list_stays(legs), Margins()
    found = {
        "headway": (gap for s in runs for gap in _headways(s, runs[s])),
        "crossing": _crossings(legs, [s for s in tracks if not {s - 1, s} <= double]),
        "clearance": (gap for s in runs if s not in double for gap in _clearances(s, runs[s])),
    }
    for name in (name for name in found if name not in given):
        gaps = [gap for gap in found[name] if gap.seconds >= 0]  # the rest are conflicts
        least = heapq.nsmallest(_TIGHT_GAPS, (gap.seconds for gap in gaps if not gap.estimated))
        is_habit = len(least) == _TIGHT_GAPS and least[-1] <= _TIGHT_SECONDS
        margin = least[0] if is_habit else min([round_up(getattr(Rules(), name), step), *least])
        margins.rules[name] = margin
        if closer := sorted((gap for gap in gaps if gap.seconds < margin), reverse=True):
            margins.local[name] = {gap.place: gap.seconds for gap in closer}
    if "reuse" not in given:
        reuses = (gap for s, count in tracks.items() for gap in _reuses(stays.get(s, ()), count))
        margins.rules["reuse"] = min([round_up(Rules().reuse, step), *reuses])
    return margins


def _is_estimated(station: int, *legs: Leg) -> bool:
    return any(leg.visits[leg.index(station) or 0].estimated for leg in legs)


def _headways(section: int, runs: Sequence[Spell]) -> Iterator[_Gap]:
    for direction, entry, exit_ in ((1, section, section + 1), (-1, section + 1, section)):
        for a, b in pairwise(run for run in runs if run.leg.direction == direction):
            # One train that is listed twice shows no headway, nor one that overtakes on the way.
            if a[:2] != b[:2] and a.end <= b.end:
                yield _Gap(b.start - a.start, section, _is_estimated(entry, a.leg, b.leg))
                yield _Gap(b.end - a.end, section, _is_estimated(exit_, a.leg, b.leg))


def _clearances(section: int, runs: Sequence[Spell]) -> Iterator[_Gap]:
    for a, b in pairwise(runs):
        if a.leg.direction != b.leg.direction and b.leg.after is not a.leg:
            station = section + (a.leg.direction > 0)
            yield _Gap(b.start - a.end, section, _is_estimated(station, a.leg, b.leg))


def _crossings(legs: Sequence[Leg], stations: Sequence[int]) -> Iterator[_Gap]:
    arrivals = defaultdict(list)
    for leg in legs:
        for visit in leg.visits[1:]:
            arrivals[visit.station].append((visit.arr, leg.direction, visit.estimated))
    for station in stations:
        for (a, way, guess), (b, other_way, other_guess) in pairwise(sorted(arrivals[station])):
            if way != other_way:
                yield _Gap(b - a, station, guess or other_guess)


def _reuses(stays: Sequence[Spell], tracks: int) -> Iterator[int]:
    """How long each train finds the longest-empty track to have been free."""
    frees: list[int] = []
    for stay in stays:
        if len(frees) == tracks and (gap := stay.start - heapq.heappop(frees)) > 0:
            yield gap
        heapq.heappush(frees, stay.end)
