"""Which stations are neighbours, and at which of each other's ends they lie."""

from collections.abc import Sequence
from itertools import pairwise

from meetpass.document import entries
from meetpass.document.places import named_place
from meetpass.model.errors import InputError, Place, plural, quote
from meetpass.model.network import Line, find_station

Ends = tuple[tuple[int, ...], tuple[int, ...]]


class Layout:
    """``lines`` in positions, and for each station its ``neighbours`` with the section to each."""

    def __init__(self, stations: Sequence[entries.Station], lines: Sequence[entries.Line]) -> None:
        self._stations, self.index = stations, _index_names(stations, "stations")
        if len(stations) < 2:
            raise InputError(
                f"a line needs at least two, and this has {len(stations)}.",
                place=Place().at("stations"),
            )
        _index_names(lines, "lines")
        self.lines: list[Line] = []
        self.neighbours: list[dict[int, int]] = [{} for _ in stations]
        self._ends: list[tuple[list[int], list[int]]] = [([], []) for _ in stations]
        for position, line in enumerate(lines):
            self._add_line(line, named_place("line", line.name, "lines", position))
        if not lines:
            self._join("", range(len(stations)), None, Place())
        for position, neighbours in enumerate(self.neighbours):
            if not neighbours:
                raise InputError(
                    "it is on no line.",
                    place=self.place(position),
                    fix="List it in the `stations` of a line, or remove it.",
                )

    def place(self, station: int) -> Place:
        return named_place("station", self._stations[station].name, "stations", station)

    def ends(self, station: int) -> Ends:
        """A line comes in by the first end and goes on by the second, unless ``ends`` is given."""
        if (given := self._stations[station].ends) is None:
            first, second = self._ends[station]
            return tuple(first), tuple(second)
        place, neighbours = self.place(station).at("ends"), self.neighbours[station]
        listed = [[find_station(self.index, name, place) for name in end] for end in given]
        every = [*listed[0], *listed[1]]
        for other in (*every, *neighbours):
            if other not in neighbours or every.count(other) != 1:
                fault = "is listed twice" if every.count(other) > 1 else "is missing"
                names = ", ".join(quote(self._stations[each].name) for each in neighbours)
                raise InputError(
                    f"{quote(self._stations[other].name)} "
                    f"{fault if other in neighbours else 'is not a neighbour'}.",
                    place=place,
                    fix=f"List each of {names} at one end.",
                )
        return tuple(map(neighbours.__getitem__, listed[0])), tuple(
            map(neighbours.__getitem__, listed[1])
        )

    def _add_line(self, line: entries.Line, place: Place) -> None:
        listed = place.at("stations")
        stations = [find_station(self.index, name, listed) for name in line.stations]
        if len(stations) < 2:
            raise InputError(
                f"a line needs at least two, and this has {len(stations)}.", place=listed
            )
        if len(set(stations)) < len(stations):
            k = next(k for k, station in enumerate(stations) if stations.index(station) < k)
            raise InputError(
                f"{quote(line.stations[k])} is listed twice.",
                place=listed.at(k, ""),
                fix="Write a ring as two lines.",
            )
        if line.km is not None and len(line.km) != len(stations):
            raise InputError(
                f"it has {plural(len(line.km), 'distance')} for {len(stations):,} stations.",
                place=place.at("km"),
                fix="Give one for each, or leave the key out.",
            )
        self._join(line.name, stations, line.km, place)

    def _join(
        self, name: str, stations: Sequence[int], km: Sequence[float] | None, place: Place
    ) -> None:
        first = self.lines[-1].sections.stop if self.lines else 0
        for section, (start, end) in enumerate(pairwise(stations), first):
            if end in self.neighbours[start]:
                other = next(e for e in self.lines if self.neighbours[start][end] in e.sections)
                pair = " – ".join(quote(self._stations[each].name) for each in (start, end))
                raise InputError(
                    f"the section {pair} is on line {quote(other.name)} too.",
                    place=place.at("stations").at(section - first + 1, ""),
                    fix="List each section on one line only: trains may run over several.",
                )
            self.neighbours[start][end] = self.neighbours[end][start] = section
            self._ends[start][1].append(section)
            self._ends[end][0].append(section)
        posts = tuple(km or (self._stations[each].km for each in stations))
        if fault := _out_of_order(stations, posts):
            (before, start_km), (station, end_km) = fault
            raise InputError(
                f"{end_km:g} is out of order after {start_km:g} at "
                f"{quote(self._stations[before].name)}.",
                place=place.at("km").at(stations.index(station), "")
                if km
                else self.place(station).at("km"),
                fix=f"Give line {quote(name)} its own `km`."
                if name and not km
                else "List the stations in line order, with km from one end.",
            )
        sections = range(first, first + len(stations) - 1)
        self.lines.append(Line(name, tuple(stations), sections, posts))


def _index_names(named: Sequence[entries.Station | entries.Line], key: str) -> dict[str, int]:
    index: dict[str, int] = {}
    for position, entry in enumerate(named):
        if index.setdefault(entry.name, position) != position:
            raise InputError(
                f"{quote(entry.name)} is listed twice.",
                place=Place(key, (key, position, "name")),
                fix="Give each its own name.",
            )
    return index


def _out_of_order(
    stations: Sequence[int], kms: Sequence[float | None]
) -> tuple[tuple[int, float], tuple[int, float]] | None:
    """Distances may rise or fall along a line, but not turn round."""
    posts = [(station, km) for station, km in zip(stations, kms, strict=True) if km is not None]
    sign = 1 if not posts or posts[-1][1] >= posts[0][1] else -1
    return next(((a, b) for a, b in pairwise(posts) if (b[1] - a[1]) * sign < 0), None)
