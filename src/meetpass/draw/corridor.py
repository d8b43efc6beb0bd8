"""A way through the network, which is what a graph runs down. Its stations are the *rows*."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from meetpass.model.errors import InputError, Option, Place, quote
from meetpass.model.names import Names
from meetpass.model.network import Leg, Line, Network, Section, Station
from meetpass.model.ways import Wayfinder

Wanted = str | Sequence[str]
"""A corridor as a user names it: a line, or the stations to go through."""

_PLACE = Place(Option("corridor"))
# People also type a comma or a dash. The first of these that occurs parts the stations.
_SEPARATORS = [re.compile(each) for each in (r"\.\.+", ",", r"\s-\s|[–—]")]


@dataclass(frozen=True)
class Corridor:
    """``legs[row]`` leads from that row to the next. A ring has one station in two rows."""

    network: Network = field(compare=False)
    name: str
    legs: tuple[Leg, ...]
    km: tuple[float | None, ...]

    @classmethod
    def of_line(cls, network: Network, line: Line) -> "Corridor":
        return cls(network, line.name or _name_ends(network, line.legs), line.legs, line.km)

    @classmethod
    def of_way(cls, network: Network, legs: Sequence[Leg]) -> "Corridor":
        """On one line it keeps that line's km. Over several, it counts from its own start."""
        sections, stations = [network.sections[s] for s, _ in legs], network.stations_on(legs)
        km: list[float | None] = [None] * len(stations)
        if len({section.line for section in sections}) == 1:
            line = network.lines[sections[0].line]
            km = list(map(dict(zip(line.stations, line.km, strict=True)).get, stations))
        elif all(section.km is not None for section in sections):
            km = list(map(float, accumulate((s.km or 0 for s in sections), initial=Fraction())))
        return cls(network, _name_ends(network, legs), tuple(legs), tuple(km))

    @cached_property
    def stations(self) -> list[Station]:
        return [self.network.stations[each] for each in self.network.stations_on(self.legs)]

    @cached_property
    def sections(self) -> list[Section]:
        return [self.network.sections[leg.section] for leg in self.legs]

    @cached_property
    def row_of(self) -> dict[str, int]:
        """Each station's first row, by its name."""
        return {station.name: row for row, station in reversed(list(enumerate(self.stations)))}

    @cached_property
    def rows_over(self) -> dict[Leg, tuple[int, int]]:
        """For each leg on it, in either direction, the rows that it leaves and reaches."""
        down = {leg: (row, row + 1) for row, leg in enumerate(self.legs)}
        return down | {leg.back: (below, above) for leg, (above, below) in down.items()}

    @property
    def is_whole(self) -> bool:
        return len(self.legs) == len(self.network.sections)

    def parts_of(self, legs: Sequence[Leg]) -> Iterator[tuple[int, list[int]]]:
        """Each unbroken run of a train up or down it: its first call, and the row of each."""
        first, rows = 0, list[int]()
        for k, leg in enumerate(legs):
            step = self.rows_over.get(leg)
            if rows and not (step and step[0] == rows[-1] and step[1] != rows[-2]):
                yield first, rows
                rows = []
            if step and rows:
                rows.append(step[1])
            elif step:
                first, rows = k, list(step)
        if rows:
            yield first, rows

    def cut(self, most_rows: int) -> list["Corridor"]:
        """Stretches of about equal numbers of rows. Each begins where the last one ends."""
        count = -(-len(self.legs) // (most_rows - 1))
        edges = [len(self.legs) * k // count for k in range(count + 1)]
        return [
            replace(self, legs=self.legs[a:b], km=self.km[a : b + 1]) for a, b in pairwise(edges)
        ]

    def branches(self, row: int) -> list[tuple[int, str]]:
        """The other tracks at a station: 1 if it leads down and -1 if up, and where to."""
        station, network = self.stations[row], self.network
        own = [leg.section for leg in self.legs[max(0, row - 1) : row + 1]]
        upper_end = station.end_of(own[0]) ^ (row == 0)
        return [
            (-1 if station.end_of(leg.section) == upper_end else 1, network.stations[beyond].name)
            for leg in network.legs_from(network.index[station.name])
            if leg.section not in own
            for beyond in [network.reaches(leg)]
        ]


def list_lines(network: Network) -> list[Corridor]:
    return [Corridor.of_line(network, line) for line in network.lines]


def find_corridor(network: Network, wanted: Wanted) -> Corridor:
    """A line by its name, or the shortest way through stations: a list, or "A..B", "A..V..B"."""
    names = [wanted] if isinstance(wanted, str) else wanted
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{quote(wanted)} is not a name or a list of names.", place=_PLACE)
    if len(names) > 1:
        return _find_way(network, names)
    lines, text = list_lines(network), "".join(names)
    known = Names(line.name for line in lines)
    if text in known.names:
        return lines[known.names.index(text)]
    separator = next((each for each in _SEPARATORS if each.search(text)), None)
    stations = separator.split(text) if separator else [text]
    found = [] if ".." in text else known.same(text) if separator else known.matches(text)
    if not found and ".." not in text:  # the words of a line's name, as in "Cagliari - Olbia"
        found = list(set.intersection(*(set(known.matches(each)) for each in stations)))
        text = known.names[found[0]] if len(found) == 1 else text
    if len(found) != 1 and len(stations) > 1:
        return _find_way(network, [name.strip() for name in stations])
    if not found:
        fix = (known.suggest(text), " Or give stations, as in ", _through(_ends(lines[0])), ".")
        raise InputError(f"there is no line {quote(text)}.", place=_PLACE, fix=fix)
    return lines[known.find(text, "corridor", "line")]


def _find_way(network: Network, names: Sequence[str]) -> Corridor:
    known = Names(station.name for station in network.stations)

    def find(k: int) -> int:
        return known.find(names[k], lambda name: _through([*names[:k], name, *names[k + 1 :]]))

    stations = list(map(find, range(len(names))))
    legs = Wayfinder(network).through(stations, _PLACE, Option("corridor"))
    if not legs:
        both = quote(known.names[stations[0]])
        raise InputError(f"both ends are {both}.", place=_PLACE, fix="Give two stations.")
    seen = set()
    for section, _ in legs:
        if section in seen:
            raise InputError(
                f"that way runs over {network.sections[section].name} twice.",
                place=_PLACE,
                fix="Give the stations in their order, the two ends first and last.",
            )
        seen.add(section)
    return Corridor.of_way(network, legs)


def _through(names: Sequence[str]) -> Option:
    return Option("corridor", "..".join(names))


def _ends(corridor: Corridor) -> list[str]:
    return [corridor.stations[0].name, corridor.stations[-1].name]


def _name_ends(network: Network, legs: Sequence[Leg]) -> str:
    ends = network.leaves(legs[0]), network.reaches(legs[-1])
    return " – ".join(network.stations[each].name for each in ends)
