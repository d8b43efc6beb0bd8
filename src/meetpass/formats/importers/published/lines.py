"""Forms the sections into lines: the routes that most trains run through, named by their ends."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, groupby, pairwise

from meetpass.formats.importers.published.track import Link, Sides, Track, link, links


def form_lines(
    track: Track, sides: Sides, ways: Iterable[Sequence[int]], taken: set[Link]
) -> list[list[int]]:
    """Lines over the sections that are not ``taken``, the busiest first and from its busier end.

    ``ways`` has the stations of each train.
    """
    through: Counter[tuple[int, Link]] = Counter()
    trains: Counter[Link] = Counter()
    for way, count in Counter(map(tuple, ways)).items():
        for section in links(way):
            trains[section] += count
        for a, at, b in zip(way, way[1:], way[2:], strict=False):
            # A long-distance train says more of where the main line goes than a local does.
            through[at, link(a, b)] += count * len(way)
    onward: dict[tuple[int, int], int] = {}
    for at, near in track.near.items():
        pairs = combinations(sorted(s for s in near if link(at, s) not in taken), 2)
        for a, b in sorted(pairs, key=lambda pair: -through[at, pair]):
            runs_on = len(near) == 2 or (through[at, (a, b)] and sides[at, a] != sides[at, b])
            if runs_on and (a, at) not in onward and (b, at) not in onward:
                onward[a, at], onward[b, at] = b, a
    lines, used = [], set(taken)
    for section in sorted(track.sections, key=lambda section: (-trains[section], section)):
        if section not in used:
            line = list(section)
            used.add(section)
            for _ in ("onwards", "back"):
                _extend(line, onward, used)
                line.reverse()
            first, last = (
                sum(trains[link(line[k], s)] for s in track.near[line[k]]) for k in (0, -1)
            )
            lines.append(line if first >= last else line[::-1])
    return sorted(lines, key=lambda line: -sum(trains[section] for section in links(line)))


def _extend(line: list[int], onward: dict[tuple[int, int], int], used: set[Link]) -> None:
    """A line lists a station once, so it ends where it would come back to one."""
    listed = set(line)
    while (station := onward.get((line[-2], line[-1]))) is not None:
        if station in listed or link(line[-1], station) in used:
            return
        used.add(link(line[-1], station))
        listed.add(station)
        line.append(station)


def pieces(line: Sequence[int], kept: Iterable[bool]) -> Iterator[slice]:
    """The stretches of a line's stations whose sections are ``kept``."""
    for is_kept, run in groupby(zip(range(len(line) - 1), kept, strict=True), lambda pair: pair[1]):
        if is_kept:
            places = [k for k, _ in run]
            yield slice(places[0], places[-1] + 2)


def sides_as_listed(lines: Iterable[Sequence[int]]) -> dict[tuple[int, int], int]:
    """A line comes in by a station's first end, and goes on by its second."""
    sides = {}
    for a, b in (pair for line in lines for pair in pairwise(line)):
        sides[a, b], sides[b, a] = 1, 0
    return sides
