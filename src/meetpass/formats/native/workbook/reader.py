"""Builds a scenario's document from its tables."""

import re
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from meetpass.document.entries import Repeat, Rules
from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import kinds
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.finding import find_tables
from meetpass.formats.native.workbook.layout import OTHER, SETTINGS, Layout
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.native.workbook.running import read_running_times
from meetpass.formats.source import Source
from meetpass.formats.tables.headings import require, split_heading
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.limits import MAX_CALLS, MAX_STATIONS, MAX_TRAINS

Entry = dict[str, Any]
Record = dict[str, Cell]

_MOST_ROWS = {tables.LINE: MAX_STATIONS, tables.TRAINS: MAX_TRAINS}
_RULE_KEYS = [field.name for field in fields(Rules)]
_REPEAT_KEYS = [field.name.rstrip("_") for field in fields(Repeat)]


def read_scenario(source: Source) -> Scenario:
    reader = _Reader(source)
    document = reader.read_document()
    try:
        return Scenario.from_dict(document)
    except InputError as error:
        raise reader.locate(error) from None


class _Reader:
    def __init__(self, source: Source) -> None:
        self.tables = find_tables(source)
        self.stations, self.classes, self.trains = Names("station"), Names("class"), Names("train")
        self.new_classes: dict[str, Cell] = {}
        # The cell behind each place that the model's messages may start with.
        self.places: dict[str, Cell] = {}

    def read_document(self) -> Entry:
        settings = self._read_settings(tables.RULES)
        rules = {key: settings.pop(key) for key in _RULE_KEYS if key in settings}
        self._read_line()
        self._read_classes()
        self._read_trains()
        self._read_stops()
        self._read_times()
        self._drop_unused_columns()
        return {
            **settings,
            "rules": rules,
            "stations": list(self.stations.entries.values()),
            "sections": list(self._read_sections()),
            "classes": self.classes.entries,
            "trains": list(self.trains.entries.values()),
            "result": self._read_settings(tables.RESULT) or None,
        }

    def locate(self, error: InputError) -> InputError:
        """The model's error, with the cell that it is about."""
        message = str(error)
        places = [p for p in self.places if message.startswith((f"{p}:", f"{p},", f"{p} at "))]
        return self.places[max(places, key=len)].error(message) if places else error

    def _rows(self, layout: Layout, *needed: str) -> Iterator[tuple[Entry, Record]]:
        """Each row's values, and their cells. Names of stations are spelt as the line has them."""
        if (table := self.tables.get(layout)) is None:
            return
        limit = _MOST_ROWS.get(layout, MAX_CALLS)
        if len(rows := table.header.sheet.rows) - rows.index(table.header) - 1 > limit:
            raise table.header[0].error(f"the table is past the limit of {limit:,} rows. Split it.")
        table.report_unknown()
        for record in table.records():
            for key in needed or layout.required:
                require(record, key, table)
            entry = {key: layout.by_key[key].kind.read(cell) for key, cell in record.items()}
            for key in ("from", "to", "at"):
                if key in record:
                    entry[key] = self.stations.find(record[key])
            yield {**entry.pop(OTHER.key, {}), **entry}, record

    def _remember(self, place: str, record: Record, key: str) -> None:
        self.places[place] = record[key]
        self.places.update({f"{place}, {each}": cell for each, cell in record.items()})

    def _read_settings(self, layout: Layout) -> Entry:
        if (table := self.tables.get(layout)) is None:
            return {}
        known = SETTINGS[layout]
        settings: Entry = {}
        table.report_unknown()
        for record in table.records():
            label = require(record, "setting", table)
            if "value" not in record:
                continue
            key = known.vocabulary.meaning(label.text)
            if key not in known.by_key:
                fix = suggest(label.text, (column.heading for column in known.columns))
                raise label.error(f"there is no setting {quote(label.text)}. {fix}")
            if key in settings:
                raise label.error(f"{quote(label.text)} is given twice. Keep one.")
            cell = replace(record["value"], unit=split_heading(label.text)[1])
            settings[key] = known.by_key[key].kind.read(cell)
            is_top = layout is tables.RULES and key not in _RULE_KEYS
            self.places[key if is_top else f"{layout.name.lower()}, {key}"] = cell
        return {**settings.pop(OTHER.key, {}), **settings}

    def _read_line(self) -> None:
        for station, record in self._rows(tables.LINE):
            self.stations.add(record["name"], station)
            self._remember(f"station {quote(station['name'])}", record, "name")
        named: dict[str, list[Entry]] = {}
        for track, record in self._rows(tables.TRACKS):
            station_name = track.pop("at")
            named.setdefault(station_name, []).append(track)
            place = f"station {quote(station_name)}, track {quote(track['name'])}"
            self._remember(place, record, "name")
        for name, tracks in named.items():
            station = self.stations.entries[name]
            if station.get("tracks", len(tracks)) != len(tracks):
                raise self.places[f"station {quote(name)}, tracks"].error(
                    f"{quote(name)} has {station['tracks']} tracks here and {len(tracks)} in the "
                    "Tracks table. List each of them there, or empty this cell."
                )
            station["tracks"] = tracks

    def _read_sections(self) -> Iterator[Entry]:
        for section, record in self._rows(tables.SECTIONS):
            place = f"section {quote(section['from'])} – {quote(section['to'])}"
            self._remember(place, record, "from")
            yield section

    def _read_classes(self) -> None:
        for class_, record in self._rows(tables.CLASSES):
            self._remember(f"class {quote(class_.pop('name'))}", record, "name")
            self.classes.add(record["name"], class_)
            self._resolve_stops(class_, record, list(self.stations.entries))
        if table := self.tables.get(tables.RUNNING):
            self.new_classes = read_running_times(table, self.stations, self.classes)

    def _drop_unused_columns(self) -> None:
        """A column of running times that no train uses is a slip, or something else altogether."""
        used = {train.get("class") for train in self.trains.entries.values()}
        for name, heading in self.new_classes.items():
            if used and name not in used:
                del self.classes.entries[name]
                fix = suggest(name, self.classes.entries)
                if fix.startswith("Did you mean"):
                    raise heading.error(f"no train has the class {quote(name)}. {fix}")
                heading.sheet.source.note(
                    f"{heading.place}: {quote(name)} is no class, so its column is not read."
                )

    def _read_trains(self) -> None:
        line = list(self.stations.entries)
        position = {name: number for number, name in enumerate(line)}
        afters = []
        for train, record in self._rows(tables.TRAINS):
            self.trains.add(record["id"], train)
            self._remember(place := f"train {quote(train['id'])}", record, "id")
            if "class" in record:
                train["class"] = self.classes.find(record["class"])
            if "after" in record:
                afters.append((train, record["after"]))
            if "stops" in record:
                start, end = position[train["from"]], position[train["to"]]
                self._resolve_stops(train, record, line[start : end : 1 if end > start else -1][1:])
            if repeat := {key: train.pop(key) for key in _REPEAT_KEYS if key in train}:
                for key in ("ready", "every", "until"):
                    require(record, key, self.tables[tables.TRAINS])
                train["repeat"] = repeat
                self._remember(f"{place}, repeat", record, "every")
        for train, cell in afters:  # the name may be of a train that a service has yet to make
            train["after"] = self.trains.match(cell.text) or cell.text

    def _resolve_stops(self, owner: Entry, record: Record, way: list[str]) -> None:
        if (cell := record.get("stops")) is None:
            return
        if cell.text.casefold() in kinds.ALL_STOPS + kinds.NO_STOPS:
            names = way if cell.text.casefold() in kinds.ALL_STOPS else []
        else:
            names = [name for part in owner["stops"] for name in self.stations.find_all(cell, part)]
        owner["stops"] = [{"at": name} for name in names]

    def _read_stops(self) -> None:
        for stop, record in self._rows(tables.STOPS):
            owners = [key for key in ("train", "class") if stop.pop(key, None)]
            if len(owners) != 1:
                raise record["at"].error("a stop is of a train or of a class. Name one of them.")
            names = self.trains if owners == ["train"] else self.classes
            name = names.find(record[owners[0]])
            if "tracks" in stop:
                stop["tracks"] = self._resolve_tracks(stop["at"], stop["tracks"])
            self._remember(f"{names.noun} {quote(name)}, stop at {quote(stop['at'])}", record, "at")
            stops = names.entries[name].setdefault("stops", [])
            if (bare := {"at": stop["at"]}) in stops:  # it is also in "Stops at"
                stops[stops.index(bare)] = stop
            else:
                stops.append(stop)

    def _resolve_tracks(self, station: str, names: list[str]) -> list[str]:
        """The names as the station spells them. The model refuses any that it lacks."""
        tracks = self.stations.entries[station].get("tracks")
        known: list[str] = [track["name"] for track in tracks] if isinstance(tracks, list) else []
        folded = {name.casefold(): name for name in known}
        parts: list[str] = [
            p for n in names for p in ([n] if n in known else re.split(r"\s*,\s*", n))
        ]
        return [part if part in known else folded.get(part.casefold(), part) for part in parts]

    def _read_times(self) -> None:
        for timing, record in self._rows(tables.TIMES, "train", "at"):
            name = self.trains.find(record["train"])
            del timing["train"]
            if "track" in timing:
                timing["track"] = ", ".join(self._resolve_tracks(timing["at"], [timing["track"]]))
            self.places.setdefault(place := f"train {quote(name)}, times", record["train"])
            self.places[f"{place} at {quote(timing['at'])}"] = record["at"]
            self.trains.entries[name].setdefault("times", []).append(timing)
