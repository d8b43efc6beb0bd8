"""What a line must have, and which margins it keeps, for its published trains to run."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from meetpass.formats.published.corrections import Known
from meetpass.formats.published.encounters import (
    Encounter,
    Spell,
    at_stations,
    between_stations,
    list_runs,
    list_stays,
)
from meetpass.formats.published.estimates import Pace
from meetpass.formats.published.legs import Leg
from meetpass.formats.published.settling import Settler
from meetpass.model.entries import Rules
from meetpass.model.limits import MAX_TRACKS
from meetpass.model.times import round_up

# A margin above the default is believed where this many gaps are this short.
_TIGHT_GAPS, _TIGHT_SECONDS = 3, 300


@dataclass(slots=True)
class Inferred:
    """Only what is not known already. ``clashes`` are meets on sections that stay single."""

    double: set[int] = field(default_factory=set)
    tracks: dict[int, int] = field(default_factory=dict)
    margins: dict[str, int] = field(default_factory=dict)
    clashes: list[Encounter] = field(default_factory=list)


def infer(legs: Sequence[Leg], known: Known, pace: Pace) -> Inferred:
    """Work out the line, and on the way fit the estimated times to it."""
    inferred = Inferred()
    given = {section for section, is_double in known.double.items() if is_double}
    inferred.double = _settle_meets(legs, known, pace, given)
    double = given | inferred.double
    inferred.clashes = [e for e in between_stations(legs) if e.is_opposed and e.place not in double]
    stays = list_stays(legs)
    counts = {}
    for station in range(1, len(known.stations) - 1):
        beside_double = station in double or station - 1 in double
        needed = max(_most_present(stays.get(station, ()), pace.step), 1 + beside_double)
        counts[station] = known.track_count(station) or min(needed, MAX_TRACKS)
        if not known.track_count(station) and needed > 1:
            inferred.tracks[station] = counts[station]
    runs, defaults = list_runs(legs), Rules()
    gaps = {
        "headway": (gap for spells in runs.values() for gap in _headways(spells)),
        "crossing": _crossings(legs, double, len(known.stations)),
        "clearance": (gap for s in runs if s not in double for gap in _clearances(runs[s])),
    }
    for name, found in gaps.items():
        inferred.margins[name] = _margin(found, round_up(getattr(defaults, name), pace.step))
    reuses = (gap for s, count in counts.items() for gap in _reuses(stays.get(s, ()), count))
    inferred.margins["reuse"] = min([round_up(defaults.reuse, pace.step), *reuses])
    inferred.margins = {k: v for k, v in inferred.margins.items() if k not in known.rules}
    return inferred


def _settle_meets(legs: Sequence[Leg], known: Known, pace: Pace, given: set[int]) -> set[int]:
    """Move each meet to a station where the times allow it. The rest show double track."""
    counts = [known.track_count(station) for station in range(len(known.stations))]
    loops = {e.place for e in at_stations(legs) if _is_published(e)}
    loops |= {station for station, count in enumerate(counts) if count > 1}
    settler = Settler(legs, pace, loops, {s for s, count in enumerate(counts) if count == 1})
    encounters = between_stations(legs)
    certain = [e for e in encounters if e.is_opposed and not settler.find_station(e)]
    double = given | _find_double(certain, known, given)
    for encounter in encounters:
        if not encounter.is_opposed or encounter.place not in double:
            settler.settle(encounter)
    for encounter in at_stations(legs):
        if not {encounter.place - 1, encounter.place} <= double:
            settler.ease(encounter)
    return _find_double([e for e in between_stations(legs) if e.is_opposed], known, given)


def _is_published(encounter: Encounter) -> bool:
    station, *legs = encounter
    return all(leg.visits[leg.index(station) or 0].timed for leg in legs)


def _find_double(meets: Sequence[Encounter], known: Known, given: set[int]) -> set[int]:
    """Stretches with meets on every section. One wrong train could not explain them all."""
    by_section = defaultdict(list)
    for meet in meets:
        if meet.place not in known.double:
            by_section[meet.place].append(meet)
    double: set[int] = set()
    for stretch in list_stretches(sorted(by_section)):
        here = [meet for section in stretch for meet in by_section[section]]
        most = max(Counter(leg for _, *pair in here for leg in pair).values())
        if most < len(here) or {stretch[0] - 1, stretch[-1] + 1} <= given:
            double.update(stretch)
    # A lone meet on a line that is mostly double is more double track, not a mistake.
    if 2 * len(double | given) >= len(known.stations) - 1:
        double.update(by_section)
    return double


def list_stretches(sections: Sequence[int]) -> Iterator[list[int]]:
    """Each run of neighbours among sections that are in order."""
    for _, run in groupby(enumerate(sections), lambda pair: pair[1] - pair[0]):
        yield [section for _, section in run]


def _most_present(stays: Sequence[Spell], reuse: int) -> int:
    frees: list[int] = []
    for stay in stays:
        if frees and frees[0] <= stay.start:
            heapq.heappop(frees)
        heapq.heappush(frees, stay.end + reuse)
    return len(frees)


def _margin(gaps: Iterator[int], default: int) -> int:
    """The least gap, if it shows the margin. A gap below zero is a conflict, and shows nothing."""
    least = heapq.nsmallest(_TIGHT_GAPS, (gap for gap in gaps if gap >= 0))
    is_habit = len(least) == _TIGHT_GAPS and least[-1] <= _TIGHT_SECONDS
    return least[0] if is_habit else min([default, *least])


def _headways(runs: Sequence[Spell]) -> Iterator[int]:
    for direction in (1, -1):
        for a, b in pairwise(run for run in runs if run.leg.direction == direction):
            if a[:2] != b[:2]:  # one train listed twice shows no headway either
                yield min(b.start - a.start, b.end - a.end)


def _clearances(runs: Sequence[Spell]) -> Iterator[int]:
    for a, b in pairwise(runs):
        if a.leg.direction != b.leg.direction and b.leg.after is not a.leg:
            yield b.start - a.end


def _crossings(legs: Sequence[Leg], double: set[int], stations: int) -> Iterator[int]:
    arrivals = defaultdict(list)
    for leg in legs:
        for visit in leg.visits[1:]:
            arrivals[visit.station].append((visit.arr, leg.direction))
    for station in range(1, stations - 1):
        if not {station - 1, station} <= double:
            pairs = pairwise(sorted(arrivals[station]))
            yield from (b - a for (a, way), (b, other_way) in pairs if way != other_way)


def _reuses(stays: Sequence[Spell], tracks: int) -> Iterator[int]:
    """How long each train finds the longest-empty track to have been free."""
    frees: list[int] = []
    for stay in stays:
        if len(frees) == tracks and (gap := stay.start - heapq.heappop(frees)) > 0:
            yield gap
        heapq.heappush(frees, stay.end)
