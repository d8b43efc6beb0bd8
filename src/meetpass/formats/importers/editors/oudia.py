"""OuDia (.oud). ``parse`` also reads the files of OuDiaSecond."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from meetpass.formats.importers.editors.copying import Editor
from meetpass.formats.importers.editors.document import Document, Entry, Run, pick
from meetpass.formats.importers.editors.oudia_rows import link_rows, merge_rows
from meetpass.formats.importers.editors.oudia_syntax import Block, parse_blocks, read_text
from meetpass.formats.importers.editors.text import Text
from meetpass.formats.importers.published import PublishedLine, PublishedStation
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, Place, phrase, plural, quote
from meetpass.model.limits import MAX_STATIONS
from meetpass.model.times import DAY

_CELL = re.compile(rb" *(?P<kind>[0-3]?)(?P<times>;[^$]*)?(?:\$(?P<track>.*))? *")
_TIME = re.compile(rb"(\d\d?):?([0-5]\d)(?::?([0-5]\d))?")
_STOPS, _PASSES = b"1", b"2"
_BRANCH = "BrunchCoreEkiIndex"  # so it is spelt
_TIES = (_BRANCH, "LoopOriginEkiIndex")
_DEFAULT_TRACKS = 2  # what OuDiaSecond gives a new station, so it says nothing


class _Cell(NamedTuple):
    """The bytes that hold a cell's kind and times."""

    start: int
    end: int


def recognises(source: Source) -> bool:
    return bool(re.match("FileType=OuDia(?!Second)", source.start))


def parse(source: Source) -> Document[_Cell]:
    text = read_text(source)
    route = next(iter(parse_blocks(text).all("Rosen")), None)
    if route is None or not 2 <= len(rows := route.all("Eki")) <= MAX_STATIONS:
        raise InputError(
            f"it has {plural(len(route.all('Eki')) if route else 0, 'station')} (`Eki`).",
            fix=f"Give the line from 2 to {MAX_STATIONS:,}.",
        )
    names = [row.text("Ekimei") or f"Station {k}" for k, row in enumerate(rows, 1)]
    day = _choose_day(route.all("Dia"), source)
    first_rows = merge_rows(names, (p for key in _TIES for p in _list_ties(rows, key)))
    positions = {row: k for k, row in enumerate(dict.fromkeys(first_rows))}
    stations = [positions[row] for row in first_rows]
    classes = [block.text("Syubetsumei") for block in route.all("Ressyasyubetsu")]
    runs = _read_runs(day, names, classes, source)
    ways = [[e.station for e in run.entries if e.station is not None] for run in runs]
    links = link_rows(stations, ways, _find_last_rows(rows))
    is_plain = links == list(pairwise(range(len(positions))))
    for run, way in zip(runs, ways, strict=True):
        run.entries = _at_stations(run.entries, way, stations, frozenset(links))
    return Document(
        name=route.text("Rosenmei"),
        source=f"An OuDia file, timetable {quote(day.text('DiaName'))}",
        stations=[PublishedStation(names[row], tracks=_tracks(rows[row])) for row in positions],
        runs=runs,
        lines=None if is_plain else tuple(map(PublishedLine, links)),
        rewrite=partial(_rewrite, text),
    )


def _list_ties(rows: Sequence[Block], key: str) -> Iterator[tuple[int, int]]:
    """Each row whose ``key`` says that it is the same station as another, with that one."""
    for position, row in enumerate(rows):
        if (other := row.text(key)) in ("", "-1"):
            continue
        if not (other.isascii() and other.isdigit() and len(other) < 9 and int(other) < len(rows)):
            raise InputError(
                f"`{key}` is {quote(other)}, which is no station's position.",
                place=Place(f"line {row.values[key.encode()].line}"),
                fix=f"Give one from 0 to {len(rows) - 1}.",
            )
        yield position, int(other)


def _find_last_rows(rows: Sequence[Block]) -> set[int]:
    """Those at which a branch ends: above a ruled line, or as a junction's other row shows."""
    ruled = {position for position, row in enumerate(rows) if row.text("Kyoukaisen") == "1"}
    return ruled | {row - (core < row) for row, core in _list_ties(rows, _BRANCH)}


def _tracks(row: Block) -> int | None:
    count = sum(len(block.all("EkiTrack2")) for block in row.all("EkiTrack2Cont"))
    return None if count in (0, _DEFAULT_TRACKS) else count


def _choose_day(days: Sequence[Block], source: Source) -> Block:
    if not days:
        raise InputError("it has no timetable (`Dia`).", fix="Add one with its trains in OuDia.")
    names = [day.text("DiaName") for day in days]
    if source.options.day is not None:
        return days[pick(source.options.day, names, "timetable")]
    filled = (k for k, day in enumerate(days) if any(each.blocks for each in day.blocks))
    chosen = next(filled, 0)
    if len(days) > 1:
        source.note(
            phrase(
                f"of its timetables {listed(map(quote, names))}, {quote(names[chosen])} was read. "
                "Choose another with ",
                Option("day"),
                ".",
            )
        )
    return days[chosen]


def _read_runs(
    day: Block, names: Sequence[str], classes: Sequence[str], source: Source
) -> list[Run[_Cell]]:
    """The day's trains, with rows for stations."""
    class_names = {str(position): name for position, name in enumerate(classes)}
    runs, cancelled = [], []
    for direction, word, step in (("Kudari", "Down", 1), ("Nobori", "Up", -1)):
        rows = list(enumerate(names))[::step]
        trains = [train for block in day.all(direction) for train in block.all("Ressya")]
        for column, train in enumerate(trains, 1):
            called = f"{train.text('Ressyamei')} {train.text('Gousuu')}".strip()
            name = train.text("Ressyabangou") or called or f"{word} {column}"
            if train.text("Canceled") == "1":
                cancelled.append(name)
            elif entries := _read_cells(train, name, rows):
                runs.append(Run(name, entries, class_names.get(train.text("Syubetsu")) or None))
    if cancelled:
        source.note(f"trains that it marks as cancelled are left out: {listed(cancelled)}.")
    return runs


def _read_cells(train: Block, name: str, rows: Sequence[tuple[int, str]]) -> list[Entry[_Cell]]:
    if (value := train.values.get(b"EkiJikoku")) is None:
        return []
    where = f"line {value.line}, train {quote(name)}"
    cells, start = value.raw.rstrip(b", \t").split(b","), value.start
    if len(cells) > len(rows):
        raise InputError(
            f"`EkiJikoku` has {len(cells):,} cells for {len(rows):,} stations.",
            place=Place(where),
            fix="Give it one for each.",
        )
    entries: list[Entry[_Cell]] = []
    for cell, (row, station) in zip(cells, rows, strict=False):
        try:
            entry = _read_cell(cell, row, start)
        except ValueError:
            raise InputError(
                f"{quote(cell.decode(train.encoding, 'replace'))} is not a call.",
                place=Place(f"{where}, at {quote(station)}"),
                fix='Write one such as "1;612/615", for 06:12 to 06:15.',
            ) from None
        if entry:
            entries.append(entry)
        start += len(cell) + 1
    return entries


def _read_cell(cell: bytes, row: int, start: int) -> Entry[_Cell] | None:
    if not (match := _CELL.fullmatch(cell)):
        raise ValueError
    if match["kind"] not in (_STOPS, _PASSES):
        return None
    arr, _, dep = (match["times"] or b";")[1:].rpartition(b"/")
    place = _Cell(start + match.start("kind"), start + max(match.end("kind"), match.end("times")))
    track = (match["track"] or b"").decode("ascii", "replace")
    return Entry(row, _read_time(arr), _read_time(dep), match["kind"] == _STOPS, place, track)


def _read_time(spelling: bytes) -> int | None:
    if not spelling.strip():
        return None
    if not (match := _TIME.fullmatch(spelling.strip())):
        raise ValueError
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _at_stations(
    entries: Sequence[Entry[_Cell]],
    way: Sequence[int],
    stations: Sequence[int],
    links: frozenset[tuple[int, int]],
) -> list[Entry[_Cell]]:
    """Entries by station in place of row. A jump that is not a link goes by another way."""
    placed = []
    for entry, row, before in zip(entries, way, [way[0], *way], strict=False):
        a, b = sorted((stations[before], stations[row]))
        placed.append(replace(entry, station=stations[row], rejoins=a != b and (a, b) not in links))
    return placed


def _rewrite(text: Text, entries: Sequence[Entry[_Cell]]) -> bytes:
    return text.edited((*entry.place, _spell_cell(entry)) for entry in entries)


def _spell_cell(entry: Entry[_Cell]) -> bytes:
    stands = None not in (entry.arr, entry.dep) and entry.arr != entry.dep
    times = _spell_time(entry.arr) + "/" * (entry.arr is not None) + _spell_time(entry.dep)
    return (_STOPS if entry.stops or stands else _PASSES) + b";" + times.encode()


def _spell_time(time: int | None) -> str:
    if time is None:
        return ""
    minutes, seconds = divmod(time % DAY, 60)
    return f"{minutes // 60}{minutes % 60:02}" + (f"{seconds:02}" if seconds else "")


_EDITOR = Editor("OuDia (.oud)", recognises, parse)
read, check, write = _EDITOR.read, _EDITOR.check, _EDITOR.write
