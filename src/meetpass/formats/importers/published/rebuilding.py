"""Rebuilds the track from the trains' hops: the fewest sections over which they could all run."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import accumulate, combinations, pairwise

from meetpass.formats.importers.published.branches import join_branches
from meetpass.formats.importers.published.hops import ROUNDING, Hops
from meetpass.formats.importers.published.track import Length, Link, Track, link, links

LONGEST_WAY = 4  # times a hop's own size

_STOP = 60  # what a train loses by a stop, beside its dwell
# A hop's time, as a share of the stopping trains' without their stops, is at least ...
_STRAIGHT_PACE = 0.4  # ... this where they run straight,
_WINDING_PACE = 0.8  # ... this however they wind,
_UNMAPPED_PACE = 0.65  # ... and this with no map to tell,
_SEEN_PACE = 0.45  # ... or this where one of them is seen to call at both its ends.
_IN_LINE = 1.2  # a station lies between two others if it adds no more to the distance
_ALIKE = 1.3  # two strands of one line are this alike in size
_FEW_CUTS = 0.03


def explains(way: Length, stops: int, hop: Length, unmapped: float = _UNMAPPED_PACE) -> bool:
    """Whether a hop could be run over a way. The further round it is, the more time it needs."""
    needed = unmapped
    if way.km and hop.km:
        needed = min(_WINDING_PACE, _STRAIGHT_PACE + math.log2(max(1, way.km / hop.km)) / 2)
    return hop.seconds + ROUNDING / 2 >= needed * max(way.seconds / 2, way.seconds - stops * _STOP)


def rebuild(hops: Hops, lines: Sequence[Sequence[int]], is_complete: bool) -> Track:
    """The stated ``lines``, and a section for each hop that shorter ones do not explain.

    A hop along one stated line runs on it. So does any that they link, if they are complete.
    """
    track, on_lines = Track(), defaultdict(set)
    for number, line in enumerate(lines):
        for a, b in links(line):
            track.add(a, b, hops.lengths.get((a, b)) or hops.measure(a, b))
        for station in line:
            on_lines[station].add(0 if is_complete else number)
    stated = set(track.sections)
    seen = _seen_sizes(hops)
    for hop in sorted(hops.lengths, key=lambda hop: (seen.get(hop) or hops.lengths[hop].size, hop)):
        (a, b), length = hop, hops.lengths[hop]
        if on_lines[a] & on_lines[b] and track.way(a, b):
            continue
        way = track.way(a, b, LONGEST_WAY * length.size)
        if not way or not (hop in seen or explains(track.length(way), len(way) - 2, length)):
            track.add(a, b, length)
    # Where trains list the stations that they pass, a hop that seems to skip some is a short cut.
    cuts = [(a, b) for a, b in sorted(hops.beside_passes) if b not in track.near[a]]
    if not stated and len(cuts) <= _FEW_CUTS * len(hops.beside_passes):
        for hop in cuts:
            track.add(*hop, hops.lengths[hop])
        stated = hops.beside_passes
    _Zipper(track, hops, stated).close_all()
    join_branches(track, hops, stated)
    return track


def _seen_sizes(hops: Hops) -> dict[Link, float]:
    """The hops over stations at which another train calls, with their size by that train."""
    onward = defaultdict(list)
    for a, b in hops.lengths:
        onward[a].append(b)
    seen: dict[Link, float] = {}
    for pattern in sorted(hops.patterns):
        places = {station: k for k, station in enumerate(pattern)}
        lengths = [hops.lengths[hop] for hop in links(pattern)]
        seconds = list(accumulate((each.seconds for each in lengths), initial=0.0))
        sizes = list(accumulate((each.size for each in lengths), initial=0.0))
        for a, b in ((s, t) for s in places for t in onward[s] if t in places):
            first, last = sorted((places[a], places[b]))
            if last - first < 2 or len(set(pattern[first : last + 1])) <= last - first:
                continue
            hop, kms = hops.lengths[a, b], [each.km for each in lengths[first:last]]
            km = sum(filter(None, kms)) if all(kms) else None
            way = Length(seconds[last] - seconds[first], km, sizes[last] - sizes[first])
            if explains(way, last - first - 1, hop, _SEEN_PACE):
                seen[a, b] = max(way.size, seen.get((a, b), 0))
    return seen


class _Zipper:
    """Where no train calls everywhere, one line shows as two strands that part and meet again."""

    def __init__(self, track: Track, hops: Hops, stated: Collection[Link]) -> None:
        self.track, self.hops, self.stated = track, hops, stated

    def close_all(self) -> None:
        waiting = sorted(self.track.near)
        while waiting:
            station = waiting.pop()
            for pair in combinations(sorted(self.track.near[station]), 2):
                if (station, pair) not in self.hops.through and (
                    line := self._close(station, *pair)
                ):
                    waiting += line
                    break

    def _close(self, start: int, *firsts: int) -> list[int]:
        """Merge the strands that leave for these two neighbours, if they are one line."""
        near = self.track.near
        strands = [[start, first] for first in firsts]
        reached = [near[start][first].size for first in firsts]
        line = [(start, 0.0)]
        while strands[0][-1] != strands[1][-1]:
            here = line[-1][0]
            apart = [self.hops.km(here, strand[-1]) for strand in strands]
            by_map = apart[0] is not None and apart[1] is not None
            behind = int(apart[1] < apart[0] if apart[0] and apart[1] else reached[1] < reached[0])
            strand, ahead = strands[behind], strands[1 - behind][-1]
            station, passed = strand[-1], {each for each, _ in line}
            onward = [each for each in near[station] if each not in passed]
            if by_map:
                is_between = (self.hops.detour(here, station, ahead) or math.inf) <= _IN_LINE
            else:
                is_between = len(onward) == 1 and self._are_one_way(*strands)
            if not is_between or not onward:
                return []
            line.append((station, reached[behind]))
            strand.append(
                min(onward, key=lambda s: 0 if s == ahead else self.hops.km(s, ahead) or 1)
            )
            reached[behind] += near[station][strand[-1]].size
        line.append((strands[0][-1], max(reached)))
        old = [section for strand in strands for section in links(strand)]
        if max(reached) > _ALIKE * min(reached) + ROUNDING or any(s in self.stated for s in old):
            return []
        lengths = {section: near[section[0]][section[1]] for section in old}
        for section in lengths:
            self.track.remove(*section)
        for (a, since), (b, until) in pairwise(line):
            guess = self.hops.measure(a, b, None if self.hops.km(a, b) else max(1, until - since))
            self.track.add(a, b, lengths.get(link(a, b), guess))
        return [station for station, _ in line]

    def _are_one_way(self, *strands: Sequence[int]) -> bool:
        """Whether trains go out by one strand only, and come back by the other."""
        run = self.hops.run
        ways = [{((a, b) in run, (b, a) in run) for a, b in pairwise(strand)} for strand in strands]
        return sorted(map(sorted, ways)) == [[(False, True)], [(True, False)]]
