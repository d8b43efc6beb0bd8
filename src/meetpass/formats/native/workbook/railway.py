"""Reads the tables that say what the railway is like: stations, lines, tracks and sections."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise

from meetpass.document.calls import find_way
from meetpass.document.entries import Train
from meetpass.document.places import train_place
from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.native.workbook.records import Entry, Record, Records
from meetpass.formats.tables.headings import require
from meetpass.model.errors import quote
from meetpass.model.network import Network
from meetpass.model.ways import Wayfinder


class Railway:
    """``document`` has the keys of these tables, and ``lines`` the stations of each line."""

    def __init__(self, records: Records) -> None:
        self._records, self._stations = records, records.stations
        self._rows: dict[str, Record] = {}
        for station, record in records.read(tables.LINE):
            self._add_station(station, record, "name")
        lines = self._read_lines()
        self.lines: dict[str, list[str]] = {line["name"]: line["stations"] for line in lines}
        self.lines = self.lines or {"": list(self._stations.entries)}
        self._read_ends()
        self._read_tracks()
        sections: list[Entry] = []
        for section, record in records.read(tables.SECTIONS):
            records.remember(("sections", len(sections)), record, "from")
            sections.append(section)
        stations = list(self._stations.entries.values())
        self.document: Entry = {"stations": stations, "lines": lines, "sections": sections}
        if lines:
            _ = self._network  # a fault in the lines goes ahead of those that it causes elsewhere

    def list_passed(self, entry: Entry, position: int) -> list[str]:
        """The stations that a train goes through, between its origin and its destination."""
        via = tuple(entry.get("via", ()))
        train = Train(id=entry["id"], from_=entry["from"], to=entry["to"], via=via)
        way = find_way(self._network, self._wayfinder, train, train_place(train, position))
        passed = dict.fromkeys(self._network.stations_on(way)[1:-1])
        return [self._network.stations[station].name for station in passed]

    @cached_property
    def _network(self) -> Network:
        return Scenario.from_dict(self.document).instance.network

    @cached_property
    def _wayfinder(self) -> Wayfinder:
        return Wayfinder(self._network)

    def _add_station(self, station: Entry, record: Record, key: str) -> None:
        self._records.remember(("stations", len(self._rows)), record, key)
        self._stations.add(record[key], station)
        self._rows[station["name"]] = record

    def _read_lines(self) -> list[Entry]:
        names, name = Names("line"), ""
        rows: dict[str, list[tuple[Entry, Record]]] = defaultdict(list)
        for post, record in self._records.read(tables.LINES, "at"):
            if "line" in record or not name:
                cell = require(record, "line", self._records.tables[tables.LINES])
                if (name := names.match(cell.text) or cell.text) not in names.entries:
                    names.add(cell, {})
            if tables.LINE not in self._records.tables and not self._stations.match(post["at"]):
                self._add_station({"name": post["at"]}, {"at": record["at"]}, "at")
            rows[name].append((post, record))
        return [self._spell_line(n, name, rows[name]) for n, name in enumerate(rows)]

    def _spell_line(self, position: int, name: str, rows: list[tuple[Entry, Record]]) -> Entry:
        line: Entry = {"name": name, "stations": [self._stations.find(r["at"]) for _, r in rows]}
        self._records.remember(("lines", position), rows[0][1], "line")
        for k, (_, record) in enumerate(rows):
            self._records.remember(("lines", position, "stations", k), record, "at")
            self._records.remember(("lines", position, "km", k), record, "km")
        if any("km" in post for post, _ in rows):
            for _, record in rows:
                require(record, "km", self._records.tables[tables.LINES])
            line["km"] = [post["km"] for post, _ in rows]
        return line

    def _read_ends(self) -> None:
        """Where only one end is given, the other has the remaining neighbours."""
        neighbours = defaultdict(list)
        for a, b in (pair for names in self.lines.values() for pair in pairwise(names)):
            neighbours[a].append(b)
            neighbours[b].append(a)
        for position, (name, station) in enumerate(self._stations.entries.items()):
            record = self._rows[name]
            given = {
                key: self._stations.find_all(record[key], station.pop(key))
                for key in tables.ENDS
                if key in record
            }
            if given:
                rest = [n for n in neighbours[name] if all(n not in end for end in given.values())]
                station["ends"] = [given.get(key, rest) for key in tables.ENDS]
                self._records.remember(("stations", position, "ends"), record, next(iter(given)))

    def _read_tracks(self) -> None:
        named: dict[str, list[Entry]] = defaultdict(list)
        for track, record in self._records.read(tables.TRACKS):
            tracks = named[name := track.pop("at")]
            path = ("stations", self._stations.positions[name], "tracks", len(tracks))
            self._records.remember(path, record, "name")
            tracks.append(track)
        for name, tracks in named.items():
            station = self._stations.entries[name]
            if station.get("tracks", len(tracks)) != len(tracks):
                row = self._rows[name]
                raise row.get("tracks", row["name"]).error(
                    f"{quote(name)} has {station['tracks']} tracks here and {len(tracks)} in the "
                    "Tracks table.",
                    "List each of them there, or empty this cell.",
                )
            station["tracks"] = tracks
