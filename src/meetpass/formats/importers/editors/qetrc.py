"""qETRC and pyETRC (.pyetgr, .json)."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from meetpass.formats.importers.editors.copying import Editor
from meetpass.formats.importers.editors.document import Document, Entry, Run, chain
from meetpass.formats.importers.editors.qetrc_line import (
    Line,
    Table,
    choose_line,
    clock,
    read_period,
    tables,
    words,
)
from meetpass.formats.importers.editors.text import Text
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_CALLS
from meetpass.model.times import DAY, format_clock

_TIME_KEYS = ("ddsj", "cfsj")
_STRING = rb'"(?:[^"\\]|\\.)*+"'
_TOKEN = re.compile(rb"\{|(%s)(\s*:\s*(%s)?)?" % (_STRING, _STRING))


def recognises(source: Source) -> bool:
    document = source.json
    if not isinstance(document, dict) or "stations" in document:
        return False
    return isinstance(document.get("line"), dict) and "stations" in document["line"]


def _parse(source: Source) -> Document[Table]:
    period = read_period(source.json)
    line = choose_line(source, period)
    trains = tables(source.json, "trains", "the file")
    runs, size = [], 0
    for number, train in enumerate(trains, 1):
        runs.append(_read_run(train, number, line, period))
        if (size := size + len(runs[-1].entries)) > MAX_CALLS:
            raise InputError(
                f"its trains call at or pass more than {MAX_CALLS:,} stations, which is past the "
                "limit.",
                fix="Split the line.",
            )
    chain(runs, {run.name: k for k, run in enumerate(runs)}, _list_turns(source.json))
    if outside := [e.place["zhanming"] for run in runs for e in run.entries if e.station is None]:
        source.note(
            f"trains are cut to the line, which does not have {listed(dict.fromkeys(outside))}."
        )
    _find_stops(runs, source)
    return Document(
        name=line.name,
        source="A qETRC file" + f", line {quote(line.name)}" * bool(line.name),
        stations=line.stations,
        runs=runs,
        closures=line.closures,
        period=period,
        rewrite=partial(_rewrite, source, line, period),
    )


def _read_run(train: Table, number: int, line: Line, period: int) -> Run[Table]:
    numbers = train["checi"] if isinstance(train.get("checi"), list) else [train.get("checi")]
    names = (each.strip() for each in numbers if isinstance(each, str))
    name = next(filter(None, names), f"Train {number}")
    entries, last = [], 0
    for count, row in enumerate(tables(train, "timetable", f"train {quote(name)}"), 1):
        at = words(row, "zhanming", f"train {quote(name)}, row {count}")
        arr, dep = (clock(row, key, f"train {quote(name)}, at {quote(at)}") for key in _TIME_KEYS)
        if period != DAY:  # later steps know only of a clock that wraps at 24:00
            arr = last + (arr - last) % period
            dep = last = arr + (dep - arr) % period
        stops = arr != dep and row.get("business") is not False
        entries.append(Entry(line.find(at), arr, dep, stops, row, str(row.get("track") or "")))
    class_ = train["type"].strip() if isinstance(train.get("type"), str) else ""
    return Run(name, list(_fill_gaps(entries, line)), class_ or None)


def _find_stops(runs: Sequence[Run[Table]], source: Source) -> None:
    """`business` tells a stop for passengers or goods from a wait, and is left out where false.

    Early files lack it altogether, and then it says nothing.
    """
    if any(entry.place.get("business") is True for run in runs for entry in run.entries):
        for run in runs:
            run.entries = [
                replace(entry, stops=entry.stops and entry.place.get("business") is True)
                for entry in run.entries
            ]
    elif any(entry.stops for run in runs for entry in run.entries[1:-1]):
        source.note("no call is marked as `business`, so stands are taken for booked stops.")


def _fill_gaps(entries: Sequence[Entry[Table]], line: Line) -> Iterator[Entry[Table]]:
    """Add an entry, placed at the next row, for each station that a train passes without one.

    A train that misses stations while it calls off the line went another way.
    """
    last, was_off = None, False
    for entry in entries:
        if entry.station is not None and last is not None:
            step = 1 if entry.station > last else -1
            missed = range(last + step, entry.station, step)
            if was_off and not line.one_way.issuperset(missed):
                entry = replace(entry, rejoins=True)
            else:
                yield from (Entry(station, None, None, False, entry.place) for station in missed)
        yield entry
        was_off = entry.station is None
        last = last if was_off else entry.station


def _list_turns(document: Table) -> Iterator[tuple[str, str]]:
    for circuit in tables(document, "circuits", "the file"):
        for first, second in pairwise(tables(circuit, "order", "`circuits`")):
            yield str(first.get("checi")), str(second.get("checi"))


def _rewrite(source: Source, line: Line, period: int, entries: Sequence[Entry[Table]]) -> bytes:
    text = Text.of(source).to_utf8()
    spans = dict(zip(_list_parts(source.json), _find_parts(text.body), strict=True))
    edits = []
    for entry in entries:
        row, times = entry.place, [t for t in (entry.arr, entry.dep) if t is not None]
        ends = (format_clock(time % period, full=True) for time in (times[0], times[-1]))
        values = dict(zip(_TIME_KEYS, ends, strict=True))
        if entry.station is None or entry.station == line.find(row["zhanming"].strip()):
            edits += [(*spans[id(row), key], f'"{time}"'.encode()) for key, time in values.items()]
        else:
            name, start = line.stations[entry.station].name, spans[id(row), "{"][0]
            added = json.dumps({"zhanming": name, **values}, ensure_ascii=text.body.isascii())
            edits.append((start, start, f"{added}, ".encode()))
    return text.edited(edits)


def _list_parts(value: Any) -> Iterator[tuple[int, str]]:
    """Each table's opening brace and its times, in the order of the file."""
    if isinstance(value, dict):
        yield id(value), "{"
        for key, item in value.items():
            if key in _TIME_KEYS:
                yield id(value), key
            yield from _list_parts(item)
    elif isinstance(value, list):
        for item in value:
            yield from _list_parts(item)


def _find_parts(body: bytes) -> Iterator[tuple[int, int]]:
    """Where the parts of ``_list_parts`` are."""
    for match in _TOKEN.finditer(body):
        if match[0] == b"{":
            yield match.span()
        elif match[2] and json.loads(match[1]) in _TIME_KEYS:
            yield match.span(3)


_EDITOR = Editor("qETRC (.pyetgr)", recognises, _parse)
read, check, write = _EDITOR.read, _EDITOR.check, _EDITOR.write
