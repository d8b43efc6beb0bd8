"""The margins that a published timetable keeps between its trains."""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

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


class _Gap(NamedTuple):
    seconds: int
    place: Place
    estimated: bool


class _Move(NamedTuple):
    """A working comes to a station from a neighbour, or leaves for one."""

    time: int
    neighbour: int
    arrives: bool
    estimated: bool
    working: Working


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
        gaps = [gap for gap in found[name] if gap.seconds >= 0]  # the rest are conflicts
        margin = margins.rules[name] = _usual_margin(gaps, round_up(getattr(Rules(), name), step))
        if closer := sorted((gap for gap in gaps if gap.seconds < margin), key=itemgetter(0)):
            margins.local[name] = {gap.place: gap.seconds for gap in reversed(closer)}
    return margins


def _usual_margin(gaps: Sequence[_Gap], default: int) -> int:
    published = sorted((gap for gap in gaps if not gap.estimated), key=itemgetter(0))
    places = list(dict.fromkeys(gap.place for gap in published))
    exceptions = set(places[: len(places) // _EXCEPTIONS])
    least = [gap.seconds for gap in published if gap.place not in exceptions][:_TIGHT_GAPS]
    is_habit = len(least) == _TIGHT_GAPS and least[-1] <= _TIGHT_SECONDS
    return least[0] if is_habit else min([default, *least])


def _headways(section: Link, runs: Sequence[Spell]) -> Iterator[_Gap]:
    for entry in section:
        for a, b in pairwise(run for run in runs if run.visit.station == entry):
            # One train that is listed twice shows no headway, nor one that overtakes on the way.
            if a[:2] != b[:2] and a.end <= b.end:
                yield _Gap(b.start - a.start, section, a.visit.estimated or b.visit.estimated)
                yield _Gap(b.end - a.end, section, a.following.estimated or b.following.estimated)


def _clearances(section: Link, runs: Sequence[Spell]) -> Iterator[_Gap]:
    for a, b in pairwise(runs):
        if a.visit.station != b.visit.station and not a.working.shares_vehicle(b.working):
            yield _Gap(b.start - a.end, section, a.following.estimated or b.visit.estimated)


def _list_moves(runs: Mapping[Link, list[Spell]]) -> dict[int, list[_Move]]:
    moves = defaultdict(list)
    for run in (run for spells in runs.values() for run in spells):
        a, b = run.visit, run.following
        moves[a.station].append(_Move(run.start, b.station, False, a.estimated, run.working))
        moves[b.station].append(_Move(run.end, a.station, True, b.estimated, run.working))
    for here in moves.values():
        here.sort(key=itemgetter(0))
    return moves


def _crossings(at: int, moves: Iterable[_Move], layout: Layout) -> Iterator[_Gap]:
    for a, b in pairwise(move for move in moves if move.arrives):
        if layout.sides[at, a.neighbour] != layout.sides[at, b.neighbour]:
            yield _Gap(b.time - a.time, at, a.estimated or b.estimated)


def _junctions(at: int, moves: Sequence[_Move], layout: Layout) -> Iterator[_Gap]:
    for side in (0, 1):
        if sum(layout.sides[at, other] == side for other in layout.track.near[at]) < 2:
            continue
        here = [move for move in moves if layout.sides[at, move.neighbour] == side]
        for k, a in enumerate(here):
            for b in here[k + 1 : k + 3]:  # the next may be its own, where it reverses
                if a.neighbour != b.neighbour and not a.working.shares_vehicle(b.working):
                    yield _Gap(b.time - a.time, at, a.estimated or b.estimated)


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
