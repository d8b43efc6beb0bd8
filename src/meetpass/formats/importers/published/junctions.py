"""At which of a station's two ends each neighbour lies, and the chords that avoid a reversal."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from itertools import combinations, pairwise, product

from meetpass.formats.importers.published.hops import Hops
from meetpass.formats.importers.published.rebuilding import LONGEST_WAY, explains
from meetpass.formats.importers.published.track import Link, Sides, Track, link
from meetpass.formats.importers.published.workings import Working

Ways = dict[Link, list[int]]  # each hop's stations, from its lower end

_LEAST_REVERSAL = 180
_LONGEST_CHORD = 900
# What speaks against two neighbours lying at one end: a train between them that ...
_CALLS_BRIEFLY = 12.0  # ... has no time to reverse,
_PASSES = 2.5  # ... passes, and so would need a chord, or has no stated dwell,
_STANDS = 1.0  # ... or stands long enough.
_BY_MAP = 2.0  # for or against, by the angle between them
_BY_LINES = 2.2
_MOST_TRIED = 10  # neighbours, of which every split is tried


def way_of(ways: Ways, a: int, b: int) -> list[int]:
    return ways[a, b] if a < b else ways[b, a][::-1]


def find_sides(
    track: Track,
    hops: Hops,
    ways: Ways,
    workings: Sequence[Working],
    listed: Sides,
    stated: Sides,
) -> dict[tuple[int, int], int]:
    """The ends that need the least reversing. ``listed`` ones are likely, and ``stated`` sure."""
    against: dict[tuple[int, Link], float] = defaultdict(float)

    def weigh(before: int, at: int, after: int, weight: float) -> None:
        move = (at, link(before, after))
        against[move] = max(against[move], weight)

    for way in ways.values():
        for before, at, after in zip(way, way[1:], way[2:], strict=False):
            straight = max(0, -(hops.cosine(before, at, after) or 0))  # no chord is laid there
            weigh(before, at, after, _PASSES + straight * _CALLS_BRIEFLY)
    for visits in (working.visits for working in workings):
        for last, visit, next_ in zip(visits, visits[1:], visits[2:], strict=False):
            is_brief = 0 < visit.dep - visit.arr < _LEAST_REVERSAL
            at = visit.station
            before, after = way_of(ways, at, last.station)[1], way_of(ways, at, next_.station)[1]
            weigh(
                before,
                at,
                after,
                _CALLS_BRIEFLY if is_brief else _STANDS if visit.dep > visit.arr else _PASSES,
            )
    sides: dict[tuple[int, int], int] = {}
    for at, near in track.near.items():
        costs = {}
        for a, b in combinations(sorted(near), 2):
            if (at, a) in listed and (at, b) in listed:
                prior = _BY_LINES if listed[at, a] != listed[at, b] else -_BY_LINES / 4
            else:
                prior = -_BY_MAP * (hops.cosine(a, at, b) or 0)
            costs[a, b] = against.get((at, (a, b)), 0) + prior
        fixed = {other: stated[at, other] for other in near if (at, other) in stated}
        sides |= {(at, other): side for other, side in _split(sorted(near), costs, fixed).items()}
    return sides


def _split(near: list[int], costs: Mapping[Link, float], fixed: dict[int, int]) -> dict[int, int]:
    """The cheapest split in two, where a pair costs something if it is at one end."""
    sides = fixed or {near[0]: 0}
    free = [other for other in near if other not in sides]
    for start in range(0, len(free), _MOST_TRIED):
        some = free[start : start + _MOST_TRIED]
        splits = (
            sides | dict(zip(some, each, strict=True)) for each in product((1, 0), repeat=len(some))
        )
        sides = min(
            splits,
            key=lambda s: sum(cost for (a, b), cost in costs.items() if s.get(a, 2) == s.get(b, 3)),
        )
    return sides


def avoid_reversals(
    track: Track, hops: Hops, ways: Ways, sides: dict[tuple[int, int], int], settled: Container[int]
) -> list[Link]:
    """A train cannot reverse where it does not stop. It goes another way, or else by a chord.

    The chords are added and returned. None goes round a station that is ``settled``, or joins
    neighbours that are far off: the trains then share nearly all of both sections, on which a
    section of their own would hide their meets.
    """
    chords = []
    for hop in sorted(ways, key=lambda hop: (len(ways[hop]), hop)):
        way, length = ways[hop], hops.lengths[hop]
        if all(
            sides[at, a] != sides[at, b] for a, at, b in zip(way, way[1:], way[2:], strict=False)
        ):
            continue
        other = track.way(*hop, min(LONGEST_WAY * length.size, 1.3 * track.length(way).size), sides)
        if (
            other
            and len(set(other)) == len(other)
            and explains(track.length(other), len(other) - 2, length)
        ):
            ways[hop] = other
            continue
        kept = way[:1]
        for at, b in pairwise(way[1:]):
            a = kept[-1]
            round_by = track.length([a, at, b]).times(0.9)
            is_far = b not in track.near[a] and round_by.seconds > _LONGEST_CHORD
            if sides[at, a] != sides[at, b] or at in settled or is_far:
                kept.append(at)
            elif b not in track.near[a]:
                track.add(
                    a, b, hops.lengths.get(link(a, b)) or hops.measure(a, b, round_by.seconds)
                )
                sides[a, b], sides[b, a] = sides[a, at], sides[b, at]
                chords.append(link(a, b))
        ways[hop] = [*kept, way[-1]]
    return chords
