"""What a line must have for its published trains to run."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.encounters import (
    Encounter,
    Spell,
    at_stations,
    between_stations,
    list_stays,
)
from meetpass.formats.importers.published.estimates import Pace
from meetpass.formats.importers.published.legs import Leg
from meetpass.formats.importers.published.margins import Margins, infer_margins
from meetpass.formats.importers.published.settling import Settler
from meetpass.model.limits import MAX_TRACKS


@dataclass(slots=True)
class Inferred:
    """Only what is not known already. ``clashes`` are meets on sections that stay single."""

    double: set[int] = field(default_factory=set)
    tracks: dict[int, int] = field(default_factory=dict)
    margins: Margins = field(default_factory=Margins)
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
    inferred.margins = infer_margins(legs, double, counts, pace.step, known.rules)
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
