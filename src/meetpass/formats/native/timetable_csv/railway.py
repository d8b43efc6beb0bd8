"""The railway that the table's trains run over. Each lists every station that it passes."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from meetpass.document.entries import Rules
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.native.timetable_csv.visits import Visit
from meetpass.formats.tables.clock import read_duration
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.formats.tables.values import KILOMETRES, read_count, read_number
from meetpass.model.errors import InputError, quote
from meetpass.model.times import spell_duration

Entry = dict[str, Any]
_Hop = tuple[Visit, Visit]


def spell_railway(ways: Sequence[Sequence[Visit]]) -> Entry:
    """The document's ``stations``, ``lines`` and ``sections``."""
    hops = [hop for way in ways for hop in pairwise(way)]
    for visit, following in hops:
        if visit.station == following.station:
            raise following.cells["station"].error(
                f"{quote(visit.station)} is also in the row before.",
                "Give the arrival and the departure in one row.",
            )
    by_station = defaultdict(list)
    for visit in (visit for way in ways for visit in way):
        by_station[visit.station].append(visit)
    stations = {name: _spell_station(name, visits) for name, visits in by_station.items()}
    if any("line" in visit.cells for visit, _ in hops):
        lines = _spell_lines(hops)
        orders = [line["stations"] for line in lines]
    else:
        km = _read_posts((v, "km", v.station) for visits in by_station.values() for v in visits)
        lines, orders = [], [[name for piece in _list_pieces(hops, km) for name in piece]]
        stations = {n: stations[n] | ({"km": km[n]} if n in km else {}) for n in orders[0]}
    for name, ends in _list_ends(hops, orders):
        stations[name]["ends"] = ends
    return {"stations": list(stations.values()), "lines": lines, "sections": _spell_sections(hops)}


def _spell_station(name: str, visits: Sequence[Visit]) -> Entry:
    settings: Entry = {}
    for visit in visits:
        _take_settings(settings, visit, "crossing", "junction", "reuse", "station_tracks")
    tracks = settings.pop("station_tracks", None)
    if names := {visit.cells["track"].text for visit in visits if "track" in visit.cells}:
        if names <= {str(number) for number in range(1, 100)}:
            tracks = max(*map(int, names), tracks if isinstance(tracks, int) else 1)
        else:
            tracks = sorted(names, key=lambda name: (fold(name) != "main", name))
    return {"name": name} | ({"tracks": tracks} if tracks else {}) | _own_margins(settings)


def _spell_sections(hops: Sequence[_Hop]) -> list[Entry]:
    """A row describes the section that its train enters next."""
    settings: dict[tuple[str, ...], Entry] = defaultdict(dict)
    for hop in hops:
        _take_settings(settings[_section(hop)], hop[0], "section_tracks", "headway", "clearance")
    sections = []
    for (start, end), each in settings.items():
        double = {"tracks": 2} if each.pop("section_tracks", 1) == 2 else {}
        if own := _own_margins(each) | double:
            sections.append({"from": start, "to": end, **own})
    return sections


def _section(hop: _Hop) -> tuple[str, ...]:
    return tuple(sorted(visit.station for visit in hop))


def _spell_lines(hops: Sequence[_Hop]) -> list[Entry]:
    """Where no train runs over a section, its line is in pieces."""
    settings: dict[tuple[str, ...], Entry] = defaultdict(dict)
    for hop in hops:
        _take_settings(settings[_section(hop)], hop[0], "line")
    by_line = defaultdict(list)
    for hop in hops:
        if "line" not in settings[_section(hop)]:
            raise (
                hop[0]
                .cells["station"]
                .error(
                    f"no row gives the line from here to {quote(hop[1].station)}.",
                    'Fill in "line", and check the spelling of both stations.',
                )
            )
        by_line[settings[_section(hop)]["line"]].append(hop)
    lines = []
    for name, own in by_line.items():
        posts = (p for a, b in own for p in ((a, "km", a.station), (a, "next_km", b.station)))
        km = _read_posts(posts)
        for piece in _list_pieces(own, km):
            measured = {"km": [km[each] for each in piece]} if km.keys() >= {*piece} else {}
            lines.append({"name": name, "stations": piece, **measured})
    names = make_unique(line["name"] for line in lines)
    return [line | {"name": name} for line, name in zip(lines, names, strict=True)]


def _read_posts(posts: Iterator[tuple[Visit, str, str]]) -> dict[str, float]:
    """Each station's km, from the first row that has it in the column with this meaning."""
    km: dict[str, float] = {}
    for visit, meaning, station in posts:
        if station not in km and meaning in visit.cells:
            km[station] = read_number(visit.cells[meaning], KILOMETRES)
    return km


def _list_pieces(hops: Sequence[_Hop], km: dict[str, float]) -> list[list[str]]:
    """The stations of one line in order, for each stretch that trains link."""
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for a, b in hops:
        neighbours[a.station][b.station] = neighbours[b.station][a.station] = None
        for visit in (a, b):
            if len(beside := neighbours[visit.station]) > 2:
                raise visit.cells["station"].error(
                    f"{quote(visit.station)} comes next to {', '.join(map(quote, beside))}, so "
                    "the stations make no single line.",
                    "Give each train a row for every station that it passes, and check the "
                    'spelling. At a junction, tell the lines apart in a column "line".',
                )
    pieces: list[list[str]] = []
    placed: set[str] = set()
    ends = (name for name, beside in neighbours.items() if len(beside) == 1)
    for end in sorted(ends, key=lambda name: km.get(name, 0)):
        if end not in placed:
            pieces.append(piece := [end])
            for station in piece:
                placed.add(station)
                piece += (each for each in neighbours[station] if each not in placed)
    if len(placed) < len(neighbours):
        raise InputError(
            "the stations make a ring, not a line.",
            fix='Check each train\'s order of rows, or name two lines in a column "line".',
        )
    return pieces


def _list_ends(
    hops: Sequence[_Hop], orders: Sequence[Sequence[str]]
) -> Iterator[tuple[str, list[list[str]]]]:
    """The ``ends`` of each station at which they are not as its lines are listed."""
    given: dict[tuple[str, str], Entry] = defaultdict(dict)
    for a, b in hops:
        for at, other, meaning in ((a, b, "end_out"), (b, a, "end_in")):
            _take_settings(given[at.station, other.station], at, meaning, under="end")
    usual: dict[str, dict[str, int]] = defaultdict(dict)
    for start, end in (pair for order in orders for pair in pairwise(order)):
        usual[start][end], usual[end][start] = 2, 1
    for name, listed in usual.items():
        ends = {other: given[name, other].get("end", end) for other, end in listed.items()}
        if len({ends[other] == end for other, end in listed.items()}) > 1:
            yield name, [[other for other in ends if ends[other] == end] for end in (1, 2)]


def _take_settings(settings: Entry, visit: Visit, *meanings: str, under: str = "") -> None:
    """Every train repeats a place's settings, so an edit to one row alone is refused."""
    for meaning in meanings:
        if cell := visit.cells.get(meaning):
            value = cell.once(_READERS.get(meaning, read_duration))
            if settings.setdefault(under or meaning, value) != value:
                raise cell.error(
                    f"{quote(cell.text)} differs from an earlier row's {meaning} for this place.",
                    "Make them agree, or leave all but one empty.",
                )


def _read_one_or_two(cell: Cell) -> float:
    if (number := read_number(cell)) not in (1, 2):
        raise cell.error(f"{quote(cell.text)} does not fit in this column.", "Write 1 or 2.")
    return number


_READERS: dict[str, Callable[[Cell], object]] = {
    "line": lambda cell: cell.text,
    "station_tracks": lambda cell: "any" if fold(cell.text) == "any" else read_count(cell),
    **dict.fromkeys(("section_tracks", "end_in", "end_out"), _read_one_or_two),
}


def _own_margins(margins: dict[str, int]) -> Entry:
    usual = Rules()
    return {key: spell_duration(v) for key, v in margins.items() if v != getattr(usual, key)}
