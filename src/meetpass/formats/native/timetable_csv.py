"""The timetable as one table, with a row for each train and station.

Its last columns hold the double track and the margins, so that `check` agrees with `solve`, also
after an edit. It has no place for the other rules.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from meetpass.document.entries import Rules
from meetpass.document.scenario import Scenario, with_wishes
from meetpass.formats.options import MARGINS
from meetpass.formats.source import Source
from meetpass.formats.tables.clock import read_clock, read_duration
from meetpass.formats.tables.delimited import write_csv
from meetpass.formats.tables.headings import Table, Vocabulary, find_table, require
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.formats.tables.values import KILOMETRES, read_number
from meetpass.formats.write_options import WriteOptions
from meetpass.model.errors import (
    Command,
    InputError,
    phrase,
    quote,
)
from meetpass.model.times import DAY, format_clock, spell_duration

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
    }
)


def write(timetable: Scenario, options: WriteOptions) -> bytes:
    from meetpass.formats.results import TIMING_HEADINGS, list_timings

    if not all(train.times for train in timetable.trains):
        options.notify("trains without times are written as wished: each as if it ran alone.")
    if timetable.period is not None:
        options.notify(
            phrase(
                "this table leaves out the period. For a whole day, use ", Command("expand"), "."
            )
        )
    return write_csv([TIMING_HEADINGS, *list_timings(with_wishes(timetable))])


def _find(source: Source) -> Table | None:
    if len(sheets_of(source)) != 1:
        return None
    return find_table(sheets_of(source)[0], _VOCABULARY, ("train", "station", "departure"))


def recognises(source: Source) -> bool:
    return _find(source) is not None


@dataclass(frozen=True, slots=True)
class _Visit:
    station: str
    arr: int
    dep: int
    wait: int
    booked: bool
    cells: dict[str, Cell]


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
        raise InputError("the table has no rows. Add one for each train and station.")
    ways = {train: list(_read_visits(records, spelling)) for train, records in rows.items()}
    trains = [_spell_train(train, visits) for train, visits in ways.items()]
    if "activity" not in table.columns.values() and printed.recognises(source):
        return printed.read(source)  # someone else's table of calls, whose line is inferred
    table.report_unknown()
    class_names: dict[str, str] = {}
    for train in (train for train in trains if "class" in train):
        train["class"] = class_names.setdefault(fold(train["class"]), train["class"])
    classes: dict[str, Any] = {name: {} for name in class_names.values()}
    stations = _spell_stations(list(ways.values()))
    sections = _spell_sections(list(ways.values()))
    lacks = "blocks, closures, lengths, turning times, weights or hard limits"
    if "section_tracks" not in table.columns.values():
        lacks = "rules, so the line is taken as single track with the default margins"
    source.note(f"this table has no {lacks}. A .json, .toml or .xlsx file keeps everything.")
    return Scenario.from_dict(
        {"stations": stations, "sections": sections, "classes": classes, "trains": trains}
    )


def _read_visits(records: list[dict[str, Cell]], spelling: dict[str, str]) -> Iterator[_Visit]:
    latest = 0
    for record in records:
        times = []
        for cell in filter(None, (record.get("arrival"), record.get("departure"))):
            time = read_clock(cell)
            if time < latest - DAY // 2:  # the clock has wrapped at midnight
                time += (latest - time + DAY // 2) // DAY * DAY
            if time < latest:
                raise cell.error(
                    f"{format_clock(time)} is before {format_clock(latest)}. "
                    "List each train's rows in the order that it runs."
                )
            times.append(latest := time)
        if not times:
            raise record["station"].error("this row has no time. Add an arrival or a departure.")
        wait = read_duration(record["wait"]) if "wait" in record else 0
        activity = fold(record["activity"].text) if "activity" in record else ""
        booked = activity == "stop" or times[-1] - times[0] > wait
        station = spelling[fold(record["station"].text)]
        yield _Visit(station, times[0], times[-1], wait, booked, record)


def _spell_train(name: str, visits: list[_Visit]) -> dict[str, Any]:
    first, last = visits[0], visits[-1]
    if first is last:
        raise first.cells["train"].error(f"{quote(name)} has one row. Add its other stations.")
    times = [
        {"at": visit.station}
        | ({} if visit is first else {"arr": format_clock(visit.arr)})
        | ({} if visit is last else {"dep": format_clock(visit.dep)})
        | ({"track": visit.cells["track"].text} if "track" in visit.cells else {})
        for visit in visits
    ]
    stops = [
        {"at": visit.station, "dwell": spell_duration(max(0, visit.dep - visit.arr - visit.wait))}
        for visit in visits[1:-1]
        if visit.booked
    ]
    return {
        "id": name,
        **{key: first.cells[key].text for key in ("class", "after") if key in first.cells},
        "from": first.station,
        "to": last.station,
        "ready": format_clock(max(0, first.dep - first.wait)),
        "run": [spell_duration(max(1, b.arr - a.dep)) for a, b in pairwise(visits)],
        **({"stops": stops} if stops else {}),
        "times": times,
    }


def _spell_stations(ways: list[list[_Visit]]) -> list[dict[str, Any]]:
    km: dict[str, float] = {}
    tracks: dict[str, set[str]] = defaultdict(set)
    margins: dict[str, dict[str, Any]] = defaultdict(dict)
    for visit in (visit for way in ways for visit in way):
        _take_settings(margins[visit.station], visit, "crossing", "reuse")
        if "km" in visit.cells and visit.station not in km:
            km[visit.station] = read_number(visit.cells["km"], KILOMETRES)
        if "track" in visit.cells:
            tracks[visit.station].add(visit.cells["track"].text)
    names = _order_stations([[visit.station for visit in way] for way in ways], km)
    return [
        {"name": name}
        | ({"km": km[name]} if name in km else {})
        | ({"tracks": _spell_tracks(tracks[name])} if name in tracks else {})
        | _without_defaults(margins[name])
        for name in names
    ]


def _spell_sections(ways: list[list[_Visit]]) -> list[dict[str, Any]]:
    """A row describes the section that its train enters next."""
    settings: dict[tuple[str, ...], dict[str, Any]] = defaultdict(dict)
    for visit, following in (pair for way in ways for pair in pairwise(way)):
        ends = tuple(sorted((visit.station, following.station)))
        _take_settings(settings[ends], visit, "section_tracks", "headway", "clearance")
    return [
        {"from": start, "to": end, **own}
        for (start, end), each in settings.items()
        if (own := _without_defaults(each))
    ]


def _take_settings(settings: dict[str, Any], visit: _Visit, *meanings: str) -> None:
    """Every train repeats a place's settings, so an edit to one row alone is refused."""
    for meaning in meanings:
        if cell := visit.cells.get(meaning):
            value = read_number(cell) if meaning == "section_tracks" else read_duration(cell)
            if meaning == "section_tracks" and value not in (1, 2):
                raise cell.error(f"{quote(cell.text)} is not a section's tracks. Write 1 or 2.")
            if settings.setdefault(meaning, value) != value:
                raise cell.error(
                    f"{quote(cell.text)} differs from an earlier row's {meaning} for this place. "
                    "Make them agree, or leave all but one empty."
                )


def _without_defaults(settings: dict[str, Any]) -> dict[str, Any]:
    margins = ((name, value) for name, value in settings.items() if name != "section_tracks")
    own = {
        name: spell_duration(value) for name, value in margins if value != getattr(Rules(), name)
    }
    return own | ({"tracks": 2} if settings.get("section_tracks") == 2 else {})


def _spell_tracks(names: set[str]) -> int | list[str]:
    if names <= {str(number) for number in range(1, 100)}:
        return max(map(int, names))
    return sorted(names, key=lambda name: (fold(name) != "main", name))


def _order_stations(ways: list[list[str]], km: dict[str, float]) -> list[str]:
    """Every train lists each station that it passes, so neighbours in a way are so on the line."""
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for a, b in (pair for way in ways for pair in pairwise(way) if pair[0] != pair[1]):
        neighbours[a][b] = neighbours[b][a] = None
    for name, beside in neighbours.items():
        if len(beside) > 2:
            raise InputError(
                f"{quote(name)} comes next to {', '.join(map(quote, list(beside)[:3]))}, so the "
                "stations make no single line. Give each train a row for every station that it "
                "passes, and check the spelling."
            )
    line: dict[str, None] = {}
    for end in sorted(
        (n for n in neighbours if len(neighbours[n]) == 1), key=lambda n: km.get(n, 0)
    ):
        station: str | None = end
        while station is not None and station not in line:
            line[station] = None
            station = next((each for each in neighbours[station] if each not in line), None)
    if len(line) < len(neighbours):
        raise InputError("the stations make a ring, not a line. Check each train's order of rows.")
    return list(line)
