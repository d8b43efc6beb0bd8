"""The line in a qETRC file, and the checks on that file's values."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from meetpass.formats.importers.editors.document import Closure, pick
from meetpass.formats.importers.published import PublishedStation
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, Place, phrase, plural, quote
from meetpass.model.limits import MAX_CLOCK, MAX_STATIONS
from meetpass.model.times import parse_clock

Table = dict[str, Any]

_UNUSED, _DOWN_ONLY, _UP_ONLY = 0, 1, 2
_MAX_KM = 1_000_000


@dataclass(frozen=True, slots=True)
class Line:
    """``one_way`` are the stations that only one direction passes through."""

    name: str
    stations: list[PublishedStation]
    positions: dict[str, int]
    one_way: frozenset[int]
    closures: list[Closure]

    def find(self, name: str) -> int | None:
        """The position of a station. Either the line or the train may leave out its yard."""
        names = (name, name.partition("::")[0], f"{name}::")
        return next((self.positions[each] for each in names if each in self.positions), None)


def read_period(document: Table) -> int:
    """The seconds after which the diagram repeats."""
    options = document.get("options")
    hours = options.get("period_hours", 24) if isinstance(options, dict) else 24
    if type(hours) is not int or not 0 < hours * 3600 <= MAX_CLOCK // 2:
        raise InputError(
            f"`period_hours` is {quote(hours)}, which is not a period.",
            fix=f"Write a whole number from 1 to {MAX_CLOCK // 7200:,}.",
        )
    return hours * 3600


def choose_line(source: Source, period: int) -> Line:
    lines = [source.json["line"], *tables(source.json, "lines", "the file")]
    names = [str(line.get("name") or "") for line in lines]
    chosen = 0 if source.options.route is None else pick(source.options.route, names, "line")
    if len(lines) > 1 and source.options.route is None:
        source.note(
            phrase(
                f"of its lines {listed(map(quote, names))}, the first was read. "
                "Choose another with ",
                Option("route"),
                ".",
            )
        )
    return _read_line(lines[chosen], names[chosen], period)


def _read_line(line: Table, name: str, period: int) -> Line:
    used = [s for s in tables(line, "stations", "the line") if s.get("direction") != _UNUSED]
    if not 2 <= len(used) <= MAX_STATIONS:
        raise InputError(
            f"the line has {plural(len(used), 'station')}.",
            fix=f"Give it from 2 to {MAX_STATIONS:,}.",
        )
    stations = list(map(_read_station, range(1, len(used) + 1), used, [*used[1:], {}]))
    positions = {station.name: k for k, station in enumerate(stations)}
    for k, station in enumerate(stations):  # a bare name stands for the station's first yard
        positions.setdefault(station.name.partition("::")[0] + "::", k)
    one_way = (k for k, each in enumerate(used) if each.get("direction") in (_DOWN_ONLY, _UP_ONLY))
    return Line(name, stations, positions, frozenset(one_way), list(_list_closures(line, period)))


def _read_station(number: int, station: Table, following: Table) -> PublishedStation:
    name = words(station, "zhanming", f"station {number}")
    km, tracks = station.get("licheng"), station.get("tracks")
    if km is not None and (type(km) not in (int, float) or not abs(km) <= _MAX_KM):
        raise InputError(
            f"`licheng` is {quote(km)}, which is not kilometres.",
            place=Place(f"station {quote(name)}"),
            fix="Write a number.",
        )
    return PublishedStation(
        name,
        km,
        tracks=len(tracks) if isinstance(tracks, list) and tracks else None,
        # Files of single-track lines have `prevSingle` false too, so only true says anything.
        double_to_next=False if following.get("prevSingle") is True else None,
    )


def _list_closures(line: Table, period: int) -> Iterator[Closure]:
    for key in ("forbid", "forbid2"):
        for node in tables(line[key], "nodes", f"`{key}`") if type(line.get(key)) is dict else ():
            if node.get("begin") and node.get("end"):
                start, end = (clock(node, each, f"`{key}`") % period for each in ("begin", "end"))
                ends = frozenset(words(node, each, f"`{key}`") for each in ("fazhan", "daozhan"))
                if start != end:
                    yield Closure(ends, start, start + (end - start) % period)


def tables(table: Table, key: str, where: str) -> list[Table]:
    value = table.get(key) or []
    if not isinstance(value, list) or not all(isinstance(each, dict) for each in value):
        raise InputError(
            f"`{key}` is {quote(value)}, which is not a list of tables.",
            place=Place(where),
            fix="Save the file again in qETRC.",
        )
    return value


def words(table: Table, key: str, where: str) -> str:
    value = table.get(key)
    if not isinstance(value, str) or not value.strip():
        raise InputError(
            f"`{key}` is {quote(value)}, which is not a name.", place=Place(where), fix="Give one."
        )
    return value.strip()


def clock(table: Table, key: str, where: str) -> int:
    try:
        return parse_clock(table.get(key))
    except InputError as error:
        raise error.within(Place(f"{where}, `{key}`")) from None
