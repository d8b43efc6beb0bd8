"""Loops that a passengers' timetable omits, because nobody may board or alight there.

Such a loop shows as meets on one section, for each of which a train takes longer than usual.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.document.entries import Station
from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.encounters import Encounter
from meetpass.formats.importers.published.estimates import Pace
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.spans import LEAST_WAIT, Spans
from meetpass.formats.importers.published.timetable import PublishedLine
from meetpass.formats.importers.published.track import Link, link
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.importers.published.workings import Visit, Working

_SHARES = [k / 20 for k in range(3, 18)]


def find_loops(
    meets: Iterable[Encounter], spans: Spans, stated: Container[Link], step: int
) -> dict[Link, float]:
    """The sections on which one loop explains every meet, with its share of the way along."""
    by_section = defaultdict(list)
    for meet in meets:
        if meet.section not in stated:
            by_section[meet.section].append(meet)
    loops = {}
    for section, here in by_section.items():
        if all(max(spans.of(run).spare for run in meet[1:]) >= LEAST_WAIT for meet in here):
            room, share = max(
                (min(_room(m, share, spans) for m in here), share) for share in _SHARES
            )
            if room >= 0 and all(run.end - run.start > step for m in here for run in m[1:]):
                loops[section] = share
    return loops


def _room(meet: Encounter, share: float, spans: Spans) -> float:
    """The least time that either train could spare for the other, at a loop this far along."""
    comes, goes = [], []
    for run in (meet.first, meet.second):
        span = spans.of(run)
        part = share if run.visit.station == meet.section[0] else 1 - share
        i, is_slow = run.k - span.first, span.spare >= LEAST_WAIT
        start, _, _, end = spans.window(run) if is_slow else (run.start, 0, 0, run.end)
        comes.append(start + part * span.usual[i])
        goes.append(end - (1 - part) * span.usual[i])
    return min(goes[0] - comes[1], goes[1] - comes[0])


def add_loops(
    loops: Mapping[Link, float],
    workings: Sequence[Working],
    known: Known,
    layout: Layout,
    pace: Pace,
) -> Layout:
    """Make each a station, which the trains pass at estimated times."""
    names, track, sides, km = known.names, layout.track, dict(layout.sides), dict(layout.km)
    # With a neighbour's name in theirs, a part of that name would no longer find it.
    wanted = [f"Unlisted loop {number}" for number in range(1, len(loops) + 1)]
    added = {section: position for position, section in enumerate(loops, len(names))}
    for (a, b), name in zip(loops, make_unique(names + wanted)[len(names) :], strict=True):
        loop, share, length = added[a, b], loops[a, b], track.near[a][b]
        known.stations.append(_place(name, known.stations[a], known.stations[b], share))
        pace.split((a, b), loop, share)
        track.remove(a, b)
        for side, (end, other, part) in enumerate(((a, b, share), (b, a, 1 - share))):
            track.add(end, loop, length.times(part))
            sides[end, loop], sides[loop, end] = sides[end, other], side
            km |= {(end, loop): km[a, b] * part} if (a, b) in km else {}
    for working in workings:
        visits = working.visits[:1]
        for before, visit in pairwise(working.visits):
            section = link(before.station, visit.station)
            visits += [Visit(added[section]), visit] if section in added else [visit]
        working.visits = visits
    lines = [_with_loops(line, added, loops) for line in layout.lines]
    return replace(layout, lines=lines, sides=sides, km=km, unlisted=added)


def _place(name: str, a: Station, b: Station, share: float) -> Station:
    lat, lon = _between(a.lat, b.lat, share, 5), _between(a.lon, b.lon, share, 5)
    return Station(name=name, km=_between(a.km, b.km, share), lat=lat, lon=lon)


def _with_loops(
    line: PublishedLine, added: Mapping[Link, int], shares: Mapping[Link, float]
) -> PublishedLine:
    posts = list(zip(line.stations, line.km or [None] * len(line.stations), strict=True))
    for k, ((a, start), (b, end)) in reversed(list(enumerate(pairwise(posts), 1))):
        if (section := link(a, b)) in added:
            share = shares[section] if a < b else 1 - shares[section]
            posts.insert(k, (added[section], _between(start, end, share)))
    stations, kms = zip(*posts, strict=True)
    return replace(line, stations=stations, km=line.km and kms)


def _between(start: float | None, end: float | None, share: float, digits: int = 3) -> float | None:
    return None if start is None or end is None else round(start + (end - start) * share, digits)
