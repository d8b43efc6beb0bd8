"""Where the track runs: its sections, lines and junctions, and each train's way over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.hops import Hops
from meetpass.formats.importers.published.junctions import Ways, avoid_reversals, find_sides, way_of
from meetpass.formats.importers.published.lines import form_lines, pieces, sides_as_listed
from meetpass.formats.importers.published.rebuilding import rebuild
from meetpass.formats.importers.published.timetable import PublishedLine
from meetpass.formats.importers.published.track import Length, Link, Sides, Track, link, links
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.importers.published.workings import Working
from meetpass.model.errors import InputError

_METRE = 0.001


@dataclass(frozen=True, slots=True)
class Layout:
    """``km`` has the sections whose length is known. A line on its own ``is_plain``."""

    track: Track
    lines: list[PublishedLine]
    sides: Sides
    km: Mapping[Link, float]
    ways: Ways
    chords: Sequence[Link] = ()
    unlisted: Mapping[Link, int] = field(default_factory=dict)  # loops, by the section they split

    @property
    def is_plain(self) -> bool:
        return len(self.lines) == 1

    def by_loop(self, a: int, b: int) -> list[int]:
        """The stations of what was one section."""
        return [a, self.unlisted[link(a, b)], b] if link(a, b) in self.unlisted else [a, b]


def lay_out(known: Known, workings: Sequence[Working]) -> Layout:
    """The ``workings`` have only their published calls yet."""
    hops, stated = Hops(known.stations, workings), [line.stations for line in known.lines]
    track = rebuild(hops, stated, known.is_complete)
    if not track.near:
        raise InputError("no train runs between two stations, so there is no line to plan.")
    ways = {(a, b): [a, b] if b in track.near[a] else track.way(a, b) for a, b in hops.lengths}
    km = _measure(track, hops, known)
    if only := tuple(track.only_line()):
        whole = (line for line in known.lines if line.stations in (only, only[::-1]))
        line = next(whole, PublishedLine(only))
        sides = sides_as_listed([line.stations])
        return Layout(track, [_with_km(line, km)], sides, km, ways)
    listed = sides_as_listed(line.stations for line in known.lines if line.name)
    sides = find_sides(track, hops, ways, workings, listed, known.sides)
    settled = {station for line in stated for station in line} if known.is_complete else set()
    chords = avoid_reversals(track, hops, ways, sides, settled)
    km = _measure(track, hops, known)
    shortened = _keep_shortest(km) if len(km) == len(track.sections) else set()
    lines, taken = [], set[Link]()
    for line in (line for line in known.lines if line.name):
        for piece in pieces(line.stations, [s not in taken for s in links(line.stations)]):
            own = () if None in line.km or shortened & {*links(line.stations)} else line.km[piece]
            lines.append(PublishedLine(line.stations[piece], line.name, own))
        taken.update(links(line.stations))
    names, run = known.names, (whole_way(ways, working) for working in workings)
    for way in form_lines(track, sides, run, taken):
        lines.append(PublishedLine(tuple(way), f"{names[way[0]]} – {names[way[-1]]}"))
    titles = make_unique(line.name for line in lines)
    lines = [_with_km(replace(line, name=t), km) for line, t in zip(lines, titles, strict=True)]
    return Layout(track, lines, sides, km, ways, chords)


def whole_way(ways: Ways, working: Working) -> list[int]:
    hops = (way_of(ways, a.station, b.station) for a, b in pairwise(working.visits))
    return [working.visits[0].station, *(station for way in hops for station in way[1:])]


def _measure(track: Track, hops: Hops, known: Known) -> dict[Link, float]:
    """As stated, or else as the crow flies, or else by the clock where most others are mapped."""
    lengths = {}
    for (a, b), length in track.sections.items():
        km = known.km.get((a, b))
        if km is None and known.is_mapped:
            km = hops.travelled.get((a, b)) or length.km
            if km is None and hops.pace:
                km = length.seconds / hops.pace
        if km is not None:
            lengths[a, b] = km if (a, b) in known.km else max(_METRE, round(km, 3))
    return lengths


def _keep_shortest(km: dict[Link, float]) -> set[Link]:
    """No `via` can name a section, so each must be the shortest way between its two stations."""
    track, shortened = Track(), set()
    for section in sorted(km, key=km.__getitem__):
        if way := track.way(*section, km[section] + _METRE / 2):
            km[section] = max(0, round(track.length(way).size - _METRE, 3))
            shortened.add(section)
        track.add(*section, Length(0, None, km[section]))
    return shortened


def _with_km(line: PublishedLine, km: Mapping[Link, float]) -> PublishedLine:
    lengths = [km[link(*pair)] for pair in pairwise(line.stations) if link(*pair) in km]
    if any(each is not None for each in line.km) or len(lengths) < len(line.stations) - 1:
        return line
    return replace(line, km=tuple(round(each, 3) for each in accumulate(lengths, initial=0.0)))
