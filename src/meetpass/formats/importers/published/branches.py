"""Junctions at which a branch's trains do not call.

They show as one long section that sets out along another line. It is joined to that line where
the two part. But lines also run side by side, so the times must show that they share the track.
"""

import math
from collections.abc import Container, Iterable
from statistics import median

from meetpass.formats.importers.published.hops import ROUNDING, Hops
from meetpass.formats.importers.published.track import Link, Track, link

_LONG = 1.6  # times the usual section
_ALONG = math.cos(math.radians(30))
_SHORT_OF = 0.75  # a station that is passed is at most this share of the way that is left
_DETOUR = 1.25
_AVOIDED = 2.0  # meets that chance would give, if the two lines were apart
_MANY_PASSED = 3  # stations, beyond which no two lines keep together
_DAY = 18 * 3600

_Times = list[tuple[float, float]]


def join_branches(track: Track, hops: Hops, stated: Container[Link]) -> None:
    sections = track.sections
    usual = median([length.km for length in sections.values() if length.km] or [math.inf])
    for section, length in sections.items():
        if section in stated or section not in hops.lengths or (length.km or 0) < _LONG * usual:
            continue
        for start, end in (section, section[::-1]):
            if len(way := _follow(track, hops, start, end, length.km or 0)) > 1:
                share = (hops.km(way[-1], end) or 0) / (length.km or 1)
                track.remove(start, end)
                track.add(way[-1], end, hops.measure(way[-1], end, length.seconds * share))
                break


def _follow(track: Track, hops: Hops, start: int, end: int, direct: float) -> list[int]:
    """The stations of another line that a hop passes as it sets out."""
    way, so_far, avoided = [start], 0.0, 0.0
    while True:
        here = way[-1]
        left, options = hops.km(here, end) or 0, []
        for other, length in track.near[here].items():
            cosine, km = hops.cosine(other, here, end) or 0, length.km or math.inf
            is_ahead = cosine >= _ALONG and km <= _SHORT_OF * left and len(track.near[other]) > 1
            if is_ahead and end not in track.near[other]:
                options.append((cosine, km, other))
        if not options:
            break
        _, km, other = max(options)
        whole = so_far + km + (hops.km(other, end) or 0)
        is_apart = (here, link(other, end)) in hops.through or whole > _DETOUR * direct
        meets = _count_avoided(hops, (start, end), (here, other), so_far / whole, km / whole)
        if is_apart or meets is None:
            break
        way.append(other)
        so_far, avoided = so_far + km, avoided + meets
    return way if avoided >= _AVOIDED or len(way) > _MANY_PASSED else [start]


def _count_avoided(
    hops: Hops, hop: Link, section: Link, before: float, share: float
) -> float | None:
    """How often a hop's trains would meet others by chance, on a section that takes this
    ``share`` of their time. It is none if they ever do, and so cannot be on it."""

    def during(pair: Link, start: float) -> _Times:
        runs = hops.run.get(pair, ())
        return [(a + (b - a) * start, a + (b - a) * (start + share)) for a, b in runs]

    out, back = hops.run.get(section, []), hops.run.get(section[::-1], [])
    if _meet(out, back):  # double track shows nothing either way
        return 0
    opposed = [(during(hop, before), back), (during(hop[::-1], 1 - before - share), out)]
    if any(_meet(*pair) for pair in opposed):
        return None
    return sum(b - a + d - c for ours, theirs in opposed for a, b in ours for c, d in theirs) / _DAY


def _meet(some: Iterable[tuple[float, float]], others: Iterable[tuple[float, float]]) -> bool:
    return any(min(b - c, d - a) > ROUNDING for a, b in some for c, d in others)
