"""The timetable as one table, with a row for each train and station.

Its last columns hold the double track and the margins, so that `check` agrees with `solve`, also
after an edit. A network has more, for its lines and junctions. It has no place for other rules.
"""

from collections import defaultdict
from typing import Any

from meetpass.document.scenario import Scenario, with_wishes
from meetpass.formats.cutting import Ways
from meetpass.formats.native.timetable_csv.railway import spell_railway
from meetpass.formats.native.timetable_csv.visits import read_visits, spell_train
from meetpass.formats.options import MARGINS
from meetpass.formats.source import Source
from meetpass.formats.tables.delimited import write_csv
from meetpass.formats.tables.headings import Table, Vocabulary, find_table, require
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import Command, InputError, phrase

_VOCABULARY = Vocabulary(
    {
        "train": ("train", "train id", "train number", "поезд", "номер поезда", "№ поезда"),
        "class": ("class", "category", "категория"),
        "station": ("station", "at", "станция", "раздельный пункт"),
        "km": ("km", "км"),
        "arrival": ("arrival", "arr", "arrives", "прибытие", "приб"),
        "departure": ("departure", "dep", "departs", "отправление", "отпр"),
        "track": ("track", "путь"),
        "activity": ("activity",),
        "wait": ("wait", "ожидание"),
        "cause": ("cause", "причина"),
        **{name: (name,) for name in ("after", "section_tracks", *MARGINS)},
        **{name: (name,) for name in ("line", "next_km", "end_in", "end_out")},
        **{name: (name,) for name in ("station_tracks", "junction")},
    }
)


def write(timetable: Scenario, options: WriteOptions) -> bytes:
    from meetpass.formats.native.timetable_csv.rows import list_rows

    if not all(train.times for train in timetable.trains):
        options.notify("trains without times are written as wished: each as if it ran alone.")
    if timetable.period is not None:
        options.notify(
            phrase(
                "this table leaves out the period. For a whole day, use ", Command("expand"), "."
            )
        )
    return write_csv(list_rows(with_wishes(timetable)))


def _find(source: Source) -> Table | None:
    if len(sheets_of(source)) != 1:
        return None
    return find_table(sheets_of(source)[0], _VOCABULARY, ("train", "station", "departure"))


def recognises(source: Source) -> bool:
    return _find(source) is not None


def read(source: Source) -> Scenario:
    from meetpass.formats.importers.printed_tables import timetable as printed

    table = _find(source)
    assert table is not None
    rows: dict[str, list[dict[str, Cell]]] = defaultdict(list)
    spelling: dict[str, str] = {}
    for record in table.records():
        rows[require(record, "train", table).text].append(record)
        name = require(record, "station", table).text
        spelling.setdefault(fold(name), name)
    if not rows:
        raise InputError("the table has no rows.", fix="Add one for each train and station.")
    ways = {train: list(read_visits(records, spelling)) for train, records in rows.items()}
    trains = [spell_train(train, visits) for train, visits in ways.items()]
    if "activity" not in table.columns.values() and printed.recognises(source):
        return printed.read(source)  # someone else's table of calls, whose line is inferred
    table.report_unknown()
    class_names: dict[str, str] = {}
    for train in (train for train in trains if "class" in train):
        train["class"] = class_names.setdefault(fold(train["class"]), train["class"])
    classes: dict[str, Any] = {name: {} for name in class_names.values()}
    railway = spell_railway(list(ways.values()))
    finder = Ways(Scenario.from_dict(railway).instance.network)
    for train, visits in zip(trains, ways.values(), strict=True):
        train["via"] = finder.via([visit.station for visit in visits])
    lacks = "blocks, closures, lengths, turning times, weights, connections or hard limits"
    if "section_tracks" not in table.columns.values():
        lacks = "rules, so the line is taken as single track with the default margins"
    source.note(f"this table has no {lacks}. A .json, .toml or .xlsx file keeps everything.")
    return Scenario.from_dict({**railway, "classes": classes, "trains": trains})
