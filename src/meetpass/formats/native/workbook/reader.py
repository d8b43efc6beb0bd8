"""Builds a scenario's document from its tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from functools import partial

from meetpass.document.entries import Repeat, Rules
from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import kinds
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.layout import OTHER, SETTINGS, Layout
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.native.workbook.railway import Railway
from meetpass.formats.native.workbook.records import Entry, Record, Records
from meetpass.formats.native.workbook.running import read_running_times
from meetpass.formats.source import Source
from meetpass.formats.tables.headings import require, split_heading
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import InputError, quote, suggest

_RULE_KEYS = [field.name for field in fields(Rules)]
_REPEAT_KEYS = [field.name.rstrip("_") for field in fields(Repeat)]


def read_scenario(source: Source) -> Scenario:
    records = Records(source)
    try:
        return Scenario.from_dict(_Reader(records).read_document())
    except InputError as error:
        raise records.locate(error) from None


class _Reader:
    def __init__(self, records: Records) -> None:
        self.records, self.tables, self.railway = records, records.tables, Railway(records)
        self.stations, self.classes, self.trains = records.stations, Names("class"), Names("train")
        self.new_classes: dict[str, Cell] = {}

    def read_document(self) -> Entry:
        settings = self._read_settings(tables.RULES)
        rules = {key: settings.pop(key) for key in _RULE_KEYS if key in settings}
        self._read_classes()
        self._read_trains()
        self._read_stops()
        self._read_times()
        self._drop_unused_columns()
        return {
            **settings,
            **self.railway.document,
            "rules": rules,
            "connections": list(self._read_connections()),
            "classes": self.classes.entries,
            "trains": list(self.trains.entries.values()),
            "result": self._read_settings(tables.RESULT) or None,
        }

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
                raise label.error(f"there is no setting {quote(label.text)}.", fix)
            if key in settings:
                raise label.error(f"{quote(label.text)} is given twice.", "Keep one.")
            cell = replace(record["value"], unit=split_heading(label.text)[1])
            settings[key] = known.by_key[key].kind.read(cell)
            is_top = layout is tables.RULES and key not in _RULE_KEYS
            self.records.remember((key,) if is_top else (layout.name.lower(), key), record, "value")
        return {**settings.pop(OTHER.key, {}), **settings}

    def _read_classes(self) -> None:
        for class_, record in self.records.read(tables.CLASSES):
            self.records.remember(("classes", class_.pop("name")), record, "name")
            self.classes.add(record["name"], class_)
            self._resolve_stops(class_, record, lambda: list(self.stations.entries))
        if table := self.tables.get(tables.RUNNING):
            lines = self.railway.lines
            self.new_classes = read_running_times(table, self.stations, lines, self.classes)

    def _drop_unused_columns(self) -> None:
        """A column of running times that no train uses is a slip, or something else altogether."""
        used = {train.get("class") for train in self.trains.entries.values()}
        for name, heading in self.new_classes.items():
            if used and name not in used:
                del self.classes.entries[name]
                fix = suggest(name, self.classes.entries)
                if fix.startswith("Did you mean"):
                    raise heading.error(f"no train has the class {quote(name)}.", fix)
                heading.sheet.source.note(
                    f"{heading.place}: {quote(name)} is no class, so its column is not read."
                )

    def _read_trains(self) -> None:
        afters = []
        for position, (train, record) in enumerate(self.records.read(tables.TRAINS)):
            self.trains.add(record["id"], train)
            self.records.remember(("trains", position), record, "id")
            if "class" in record:
                train["class"] = self.classes.find(record["class"])
            if "after" in record:
                afters.append(train)
            if "via" in record:
                train["via"] = self.stations.find_all(record["via"], train["via"])
            self._resolve_stops(train, record, partial(self.railway.list_passed, train, position))
            if repeat := {key: train.pop(key) for key in _REPEAT_KEYS if key in train}:
                for key in ("ready", "every", "until"):
                    require(record, key, self.tables[tables.TRAINS])
                train["repeat"] = repeat
                self.records.remember(("trains", position, "repeat"), record, "every")
        for train in afters:
            self._resolve_train(train, "after")

    def _resolve_train(self, entry: Entry, key: str) -> None:
        """The name may be of a train that a service has yet to make."""
        entry[key] = self.trains.match(entry[key]) or entry[key]

    def _read_connections(self) -> Iterator[Entry]:
        for position, (connection, record) in enumerate(self.records.read(tables.CONNECTIONS)):
            self.records.remember(("connections", position), record, "at")
            self._resolve_train(connection, "from")
            self._resolve_train(connection, "to")
            yield connection

    def _resolve_stops(self, owner: Entry, record: Record, every: Callable[[], list[str]]) -> None:
        if (cell := record.get("stops")) is None:
            return
        if cell.text.casefold() in kinds.ALL_STOPS + kinds.NO_STOPS:
            names = every() if cell.text.casefold() in kinds.ALL_STOPS else []
        else:
            names = self.stations.find_all(cell, owner["stops"])
        owner["stops"] = [{"at": name} for name in names]

    def _read_stops(self) -> None:
        for stop, record in self.records.read(tables.STOPS):
            owners = [key for key in ("train", "class") if stop.pop(key, None)]
            if len(owners) != 1:
                raise record["at"].error("a stop is of a train or of a class.", "Name one of them.")
            names = self.trains if owners == ["train"] else self.classes
            name = names.find(record[owners[0]])
            if "tracks" in stop:
                stop["tracks"] = self._resolve_tracks(stop["at"], stop["tracks"])
            stops = names.entries[name].setdefault("stops", [])
            bare = {"at": stop["at"]}  # it may also be in "Stops at"
            k = stops.index(bare) if bare in stops else len(stops)
            stops[k : k + 1] = [stop]
            owner = ("trains", names.positions[name]) if names is self.trains else ("classes", name)
            self.records.remember((*owner, "stops", k), record, "at")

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
        for timing, record in self.records.read(tables.TIMES, "train", "at"):
            name = self.trains.find(record["train"])
            del timing["train"]
            if "track" in timing:
                timing["track"] = ", ".join(self._resolve_tracks(timing["at"], [timing["track"]]))
            times = self.trains.entries[name].setdefault("times", [])
            path = ("trains", self.trains.positions[name], "times", len(times))
            self.records.remember(path, record, "at")
            times.append(timing)
