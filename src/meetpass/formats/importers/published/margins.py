"""The margins that a published timetable keeps between its trains."""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from operator import itemgetter

from meetpass.document.entries import Rules
from meetpass.formats.importers.published.encounters import Spell
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.track import Link, link
from meetpass.formats.importers.published.workings import Working
from meetpass.model.times import round_up

# A margin above the default is believed where this many gaps are this short.
_TIGHT_GAPS, _TIGHT_SECONDS = 3, 300
_EXCEPTIONS = 50  # one place in so many may be worked more closely than the rest

Place = int | Link


@dataclass(slots=True)
class Margins:
    """``rules`` go by published times. Where times are closer, only that place gives way.

    ``local`` has, for each such margin, its value at each section or station.
    """

    rules: dict[str, int] = field(default_factory=dict)
    local: dict[str, dict[Place, int]] = field(default_factory=dict)


# Plain tuples, because a country has hundreds of thousands.
_Gap = tuple[int, Place, bool]  # its seconds, its place, and whether it rests on an estimate
# A working comes to a station from a neighbour, or leaves for one: the time, the neighbour, whether
# it arrives, whether that time is estimated, and the working.
_Move = tuple[int, int, bool, bool, Working]


def infer_margins(
    runs: Mapping[Link, list[Spell]],
    layout: Layout,
    double: Container[Link],
    step: int,
    given: Container[str],
) -> Margins:
    """Those that are not ``given``, but for ``reuse``."""
    moves, margins = _list_moves(runs), Margins()
    inner = {at: near for at, near in layout.track.near.items() if len(near) > 1}
    single = [at for at, near in inner.items() if any(link(at, s) not in double for s in near)]
    found = {
        "headway": (gap for s in runs for gap in _headways(s, runs[s])),
        "crossing": (gap for at in single for gap in _crossings(at, moves[at], layout)),
        "clearance": (gap for s in runs if s not in double for gap in _clearances(s, runs[s])),
    }
    if not layout.is_plain:
        found["junction"] = (gap for at in inner for gap in _junctions(at, moves[at], layout))
    for name in (name for name in found if name not in given):
        gaps = [gap for gap in found[name] if gap[0] >= 0]  # the rest are conflicts
        margin = margins.rules[name] = _usual_margin(gaps, round_up(getattr(Rules(), name), step))
        if closer := sorted((gap for gap in gaps if gap[0] < margin), key=itemgetter(0)):
            margins.local[name] = {place: seconds for seconds, place, _ in reversed(closer)}
    return margins


def _usual_margin(gaps: Sequence[_Gap], default: int) -> int:
    published = sorted([gap for gap in gaps if not gap[2]], key=itemgetter(0))
    places = list(dict.fromkeys(map(itemgetter(1), published)))
    exceptions = set(places[: len(places) // _EXCEPTIONS])
    usual = (seconds for seconds, place, _ in published if place not in exceptions)
    least = list(islice(usual, _TIGHT_GAPS))
    is_habit = len(least) == _TIGHT_GAPS and least[-1] <= _TIGHT_SECONDS
    return least[0] if is_habit else min([default, *least])


def _headways(section: Link, runs: Sequence[Spell]) -> Iterator[_Gap]:
    ends = [
        (working.visits[k], working.visits[k + 1], start, end) for start, end, working, k in runs
    ]
    for entry in section:
        one_way = [each for each in ends if each[0].station == entry]
        for (a, b, start, end), (c, d, next_start, next_end) in pairwise(one_way):
            # One train that is listed twice shows no headway, nor one that overtakes on the way.
            if end < next_end or (end == next_end and start != next_start):
                yield next_start - start, section, a.estimated or c.estimated
                yield next_end - end, section, b.estimated or d.estimated


def _clearances(section: Link, runs: Sequence[Spell]) -> Iterator[_Gap]:
    for (_, end, one, k), (start, _, other, j) in pairwise(runs):
        if one.visits[k].station != other.visits[j].station and not one.shares_vehicle(other):
            yield start - end, section, one.visits[k + 1].estimated or other.visits[j].estimated


def _list_moves(runs: Mapping[Link, list[Spell]]) -> dict[int, list[_Move]]:
    moves = defaultdict(list)
    for spells in runs.values():
        for start, end, working, k in spells:
            a, b = working.visits[k], working.visits[k + 1]
            moves[a.station].append((start, b.station, False, a.estimated, working))
            moves[b.station].append((end, a.station, True, b.estimated, working))
    for here in moves.values():
        here.sort(key=itemgetter(0))
    return moves


def _crossings(at: int, moves: Iterable[_Move], layout: Layout) -> Iterator[_Gap]:
    arrivals = filter(itemgetter(2), moves)
    for (first, a, _, is_a_guess, _), (second, b, _, is_b_guess, _) in pairwise(arrivals):
        if a != b and layout.sides[at, a] != layout.sides[at, b]:
            yield second - first, at, is_a_guess or is_b_guess


def _junctions(at: int, moves: Sequence[_Move], layout: Layout) -> Iterator[_Gap]:
    for side in (0, 1):
        if sum(layout.sides[at, other] == side for other in layout.track.near[at]) < 2:
            continue
        here = [move for move in moves if layout.sides[at, move[1]] == side]
        for k, (first, a, _, is_a_guess, one) in enumerate(here):
            # The next may be its own, where it reverses.
            for second, b, _, is_b_guess, other in here[k + 1 : k + 3]:
                if a != b and not one.shares_vehicle(other):
                    yield second - first, at, is_a_guess or is_b_guess


def infer_reuse(stays: Mapping[int, list[Spell]], tracks: Mapping[int, int], step: int) -> int:
    """The least time, up to the default, that a train finds the longest-empty track free."""
    least = round_up(Rules().reuse, step)
    for station, count in tracks.items():
        frees: list[int] = []
        for stay in stays.get(station, ()):
            if len(frees) == count and (gap := stay.start - heapq.heappop(frees)) > 0:
                least = min(least, gap)
            heapq.heappush(frees, stay.end)
    return least
