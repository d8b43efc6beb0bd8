"""Spreads a scenario's document over the tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.kinds import DURATION, TEXT, Spelt
from meetpass.formats.native.workbook.layout import OTHER, SETTINGS, Column, Layout
from meetpass.formats.native.workbook.running import LINE_COLUMN, running_heading
from meetpass.formats.tables.sheet import fold

Entry = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Filled:
    """A table with its rows. Where each row is a setting, ``settings`` says which."""

    layout: Layout
    columns: tuple[Column, ...]
    rows: list[list[Spelt]]
    settings: tuple[Column, ...] = ()


def list_rows(scenario: Scenario) -> list[Filled]:
    """Every table. Each step takes its keys out of the document, and the rest are the rules."""
    document, fill = scenario.to_dict(), partial(_fill, is_network=bool(scenario.lines))
    stations, trains = document.pop("stations"), document.pop("trains")
    lines, connections = document.pop("lines", []), document.pop("connections", [])
    classes = [{"name": name, **class_} for name, class_ in document.pop("classes", {}).items()]
    tracks = [track for station in stations for track in _take_tracks(station)]
    stops = [s for class_ in classes for s in _take_stops(class_, {"class": class_["name"]})]
    stops += [s for train in trains for s in _take_stops(train, {"train": train["id"]})]
    times = [{"train": t["id"], **timing} for t in trains for timing in t.pop("times", ())]
    for station in stations:
        station.update(zip(tables.ENDS, station.pop("ends", ()), strict=False))
    running = _take_running_times(classes, scenario)
    sections, result = document.pop("sections", ()), document.pop("result", {})
    del document["format"]
    layout = tables.STATIONS if lines else tables.LINE
    if lines and any("km" in station for station in stations):
        layout = replace(layout, columns=tables.LINE.columns)
    return [
        fill(layout, stations),
        *([fill(tables.LINES, _list_posts(lines))] if lines else ()),
        fill(tables.TRAINS, trains),
        fill(tables.CLASSES, classes),
        running,
        _turn(tables.RULES, fill(SETTINGS[tables.RULES], [document.pop("rules") | document])),
        fill(tables.SECTIONS, sections),
        *([fill(tables.CONNECTIONS, connections)] if lines or connections else ()),
        fill(tables.TRACKS, tracks),
        fill(tables.STOPS, stops),
        fill(tables.TIMES, times),
        _turn(tables.RESULT, fill(SETTINGS[tables.RESULT], [result] if result else [])),
    ]


def _list_posts(lines: list[Entry]) -> list[Entry]:
    return [
        {"line": line["name"], "at": name} | ({"km": line["km"][k]} if "km" in line else {})
        for line in lines
        for k, name in enumerate(line["stations"])
    ]


def _take_tracks(station: Entry) -> list[Entry]:
    if not isinstance(tracks := station.get("tracks"), list):
        return []
    station["tracks"] = len(tracks)
    return [{"at": station["name"], **track} for track in tracks]


def _take_stops(owner: Entry, label: Entry) -> list[Entry]:
    """Stops that are only names stay in their owner's row, where they are easiest to read."""
    if all(len(stop) == 1 for stop in owner.get("stops", ())):
        return []
    return [label | stop for stop in owner.pop("stops")]


def _take_running_times(classes: list[Entry], scenario: Scenario) -> Filled:
    lines = {line.name: line.stations for line in scenario.lines}
    lines = lines or {"": tuple(station.name for station in scenario.stations)}
    sections = [(name, k, ends) for name in lines for k, ends in enumerate(pairwise(lines[name]))]
    columns = [*[LINE_COLUMN] * bool(scenario.lines), *tables.RUNNING.columns]
    rows: list[list[Spelt]] = [[*[name] * bool(name), *ends] for name, _, ends in sections]
    names, labels = {fold(class_["name"]) for class_ in classes}, len(columns)
    for class_ in classes:
        for key, hint in (("run", "In line order"), ("run_back", "The other way")):
            # Times that would come back as something else stay among the class's other keys.
            heading = running_heading(class_["name"], key)
            is_taken = tables.RUNNING.vocabulary.meaning(heading) or (
                key == "run_back" and fold(f"{class_['name']} back") in names
            )
            runs = class_.get(key)
            if runs and isinstance(runs, dict) == bool(scenario.lines) and not is_taken:
                columns.append(Column(key, heading, DURATION, hint))
                by_line = class_.pop(key) if scenario.lines else {"": class_.pop(key)}
                for row, (line, k, _) in zip(rows, sections, strict=True):
                    row.append(by_line[line][k] if line in by_line else None)
    return Filled(tables.RUNNING, tuple(columns), rows if len(columns) > labels else [])


def _fill(layout: Layout, entries: Sequence[Entry], is_network: bool) -> Filled:
    """The last column has the keys that have none of their own, if there are any."""
    used = {key for entry in entries for key in entry}
    columns = [c for c in layout.columns if is_network or not c.for_networks or c.key in used]
    columns = [c for c in columns if not c.is_rare or c.key in used]
    rows = [[c.kind.spell(e[c.key]) if c.key in e else None for c in columns] for e in entries]
    if used.difference(layout.by_key):
        columns.append(OTHER)
        for row, entry in zip(rows, entries, strict=True):
            other = {key: value for key, value in entry.items() if key not in layout.by_key}
            row.append(OTHER.kind.spell(other) if other else None)
    return Filled(layout, tuple(columns), rows)


def _turn(layout: Layout, across: Filled) -> Filled:
    """A table of settings, with a row for each column of ``across``."""
    pairs = [pair for row in across.rows for pair in zip(across.columns, row, strict=True)]
    rows = [[setting.heading, value, setting.hint] for setting, value in pairs]
    return Filled(layout, (*layout.columns, Column("", "Meaning", TEXT)), rows, across.columns)
