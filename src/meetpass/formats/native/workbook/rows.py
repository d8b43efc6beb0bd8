"""Spreads a scenario's document over the tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.kinds import DURATION, TEXT, Spelt
from meetpass.formats.native.workbook.layout import LAYOUTS, OTHER, SETTINGS, Column, Layout
from meetpass.formats.native.workbook.running import running_heading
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
    document = scenario.to_dict()
    stations, trains = document.pop("stations"), document.pop("trains")
    classes = [{"name": name, **class_} for name, class_ in document.pop("classes", {}).items()]
    tracks = [track for station in stations for track in _take_tracks(station)]
    stops = [s for class_ in classes for s in _take_stops(class_, {"class": class_["name"]})]
    stops += [s for train in trains for s in _take_stops(train, {"train": train["id"]})]
    times = [{"train": t["id"], **timing} for t in trains for timing in t.pop("times", ())]
    del document["format"]
    filled = [
        _take_running_times(classes, [station["name"] for station in stations]),
        _fill(tables.LINE, stations),
        _fill(tables.TRAINS, trains),
        _fill(tables.CLASSES, classes),
        _fill(tables.SECTIONS, document.pop("sections", ())),
        _fill(tables.TRACKS, tracks),
        _fill(tables.STOPS, stops),
        _fill(tables.TIMES, times),
        _fill_settings(tables.RESULT, document.pop("result", {})),
        _fill_settings(tables.RULES, document.pop("rules") | document),
    ]
    return sorted(filled, key=lambda each: LAYOUTS.index(each.layout))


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


def _take_running_times(classes: list[Entry], line: list[str]) -> Filled:
    columns = list(tables.RUNNING.columns)
    rows: list[list[Spelt]] = [list(ends) for ends in pairwise(line)]
    names = {fold(class_["name"]) for class_ in classes}
    for class_ in classes:
        for key, hint in (("run", "In line order"), ("run_back", "The other way")):
            # Times whose heading would mean something else stay among the class's other keys.
            heading = running_heading(class_["name"], key)
            is_taken = tables.RUNNING.vocabulary.meaning(heading) or (
                key == "run_back" and fold(f"{class_['name']} back") in names
            )
            if isinstance(class_.get(key), list) and not is_taken:
                columns.append(Column(key, heading, DURATION, hint))
                for row, run in zip(rows, class_.pop(key), strict=True):
                    row.append(run)
    return Filled(tables.RUNNING, tuple(columns), rows if len(columns) > 2 else [])


def _spell(layout: Layout, entry: Entry) -> list[Spelt]:
    """A value for each column, and last for the keys that have none."""
    row = [c.kind.spell(entry[c.key]) if c.key in entry else None for c in layout.columns]
    other = {key: value for key, value in entry.items() if key not in layout.by_key}
    return [*row, OTHER.kind.spell(other) if other else None]


def _fill(layout: Layout, entries: Iterable[Entry]) -> Filled:
    rows = [_spell(layout, entry) for entry in entries]
    if any(row[-1] for row in rows):
        return Filled(layout, (*layout.columns, OTHER), rows)
    return Filled(layout, layout.columns, [row[:-1] for row in rows])


def _fill_settings(layout: Layout, entry: Entry) -> Filled:
    across = _fill(SETTINGS[layout], [entry])
    settings = across.columns if entry else ()
    rows = [[s.heading, value, s.hint] for s, value in zip(settings, across.rows[0], strict=False)]
    return Filled(layout, (*layout.columns, Column("", "Meaning", TEXT)), rows, settings)
