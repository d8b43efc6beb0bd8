"""A timetable as people print it: stations one way, trains the other."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby, takewhile
from pathlib import PurePosixPath

from meetpass.document.scenario import Scenario
from meetpass.formats.importers.printed_tables import line_table
from meetpass.formats.importers.printed_tables.choosing import (
    choose_tables,
    find_timetables,
)
from meetpass.formats.importers.printed_tables.days import keep_one_day
from meetpass.formats.importers.printed_tables.dial import settle_days, settle_halves
from meetpass.formats.importers.printed_tables.facts import fit_posts, list_posts, read_track_counts
from meetpass.formats.importers.printed_tables.layout import PrintedTable
from meetpass.formats.importers.printed_tables.leftovers import (
    describe_leftovers,
    note_some,
    note_unread,
)
from meetpass.formats.importers.printed_tables.places import Place
from meetpass.formats.importers.printed_tables.route import Route
from meetpass.formats.importers.printed_tables.runs import Run, list_runs, list_visits
from meetpass.formats.importers.printed_tables.slips import mend_slips
from meetpass.formats.importers.published import (
    PublishedCall,
    PublishedLine,
    PublishedStation,
    PublishedTimetable,
    PublishedTrain,
    to_scenario,
)
from meetpass.formats.importers.published.line_file import LineFile
from meetpass.formats.importers.published.wording import make_unique
from meetpass.formats.source import Source
from meetpass.formats.tables.loading import sheets_of
from meetpass.formats.tables.sheet import Sheet, fold
from meetpass.model.errors import plural, quote

_LONGEST_TITLE = 120
_LONGEST_BREAK = 2 * 3600


def recognises(source: Source) -> bool:
    return bool(find_timetables(source))


def read(source: Source) -> Scenario:
    every = find_timetables(source)
    tables = choose_tables(every, source)
    runs = [
        run
        for sheet, own in groupby(tables, lambda table: table.panel.grid.sheet)
        for run in _read_runs(sheet, list(own), every)
    ]
    line = _find_line(source, every)
    lists = [table.places for table in tables]
    route = Route(lists + ([_shared_stretch(line, lists)] if line else []), _note_place)
    positions = {key: position for position, key in enumerate(route.names)}
    tracks = read_track_counts(tables)
    published = PublishedTimetable(
        stations=tuple(PublishedStation(n, tracks=tracks.get(k)) for k, n in route.names.items()),
        lines=tuple(_list_lines(route, positions, tables)),
        trains=_join_continued(_list_trains(keep_one_day(runs, source), positions, source)),
        name=_find_title(tables),
        source=", ".join(dict.fromkeys(t.panel.grid.sheet.source.file_name for t in tables)),
    )
    return to_scenario(published, source, LineFile.from_table(line) if line else None)


def _read_runs(sheet: Sheet, tables: list[PrintedTable], every: list[PrintedTable]) -> list[Run]:
    by_table = [list(list_runs(table)) for table in tables]
    runs = [run for own in by_table for run in own]
    where = "" if sheet.delimiter else f"sheet {quote(sheet.name)}: "
    note_some(sheet, describe_leftovers([t for t in every if t.panel.grid.sheet is sheet]))
    note_some(sheet, (where + note for note in settle_halves(runs)))
    note_some(sheet, (note for own in by_table for note in mend_slips(own)))
    note_some(sheet, (where + note for note in settle_days(runs)))
    return runs


def _find_line(source: Source, tables: Sequence[PrintedTable]) -> line_table.LineTable | None:
    """A line table may come along, as a sheet or a file of its own."""
    used = {table.panel.grid.sheet for table in tables}
    others = (sheet for sheet in sheets_of(source) if sheet not in used)
    sheet = next((each for each in others if line_table.is_headed_as_line(each)), None)
    note_unread(source, {*used, sheet}, "holds no timetable")
    return line_table.read_sheet(sheet) if sheet else None


def _shared_stretch(line: line_table.LineTable, lists: list[list[Place]]) -> list[Place]:
    known = {place.key for places in lists for place in places}
    places = [
        Place(station["name"], cell)
        for station, cell in zip(line.stations, line.cells, strict=True)
    ]
    shared = [position for position, place in enumerate(places) if place.key in known]
    if not shared:
        raise line.cells[0].error(
            "none of this line's stations is in the timetable.",
            "Spell them alike, or leave it out.",
        )
    return places[shared[0] : shared[-1] + 1]


def _note_place(place: Place, note: str) -> None:
    place.cell.sheet.source.note(f"{place.cell.place}: {note}")


def _list_lines(
    route: Route, positions: dict[str, int], tables: Sequence[PrintedTable]
) -> Iterator[PublishedLine]:
    """The one line, or else each section of the network."""
    posts = list_posts(tables)
    if line := route.only_line():
        kms = tuple(map(fit_posts(posts).get, line))
        yield PublishedLine(tuple(positions[key] for key in line), km=kms)
        return
    for a, b in ((a, b) for a, near in route.neighbours.items() for b in near if a < b):
        kms = next(((own[a], own[b]) for own in posts if a in own and b in own), ())
        yield PublishedLine((positions[a], positions[b]), km=kms)


def _list_trains(
    runs: Sequence[Run], positions: dict[str, int], source: Source
) -> Iterator[PublishedTrain]:
    """Trains without a number get odd ones in one direction and even ones in the other."""
    taken = {run.train.id for run in runs}
    numbers = [(str(n) for n in count(first, 2) if str(n) not in taken) for first in (1, 2)]
    classes: dict[str, str] = {}
    above: dict[int, tuple[Run, str]] = {}  # the last run in each train's columns, with its name
    if unnamed := Counter(run.train.id for run in runs)[""]:
        source.note(
            f"numbered {plural(unnamed, 'train')} that it does not name, in the order listed."
        )
    for run in runs:
        calls = tuple(_list_calls(run, positions))
        name = run.train.id or next(numbers[calls[0].station > calls[-1].station])
        class_ = classes.setdefault(fold(run.train.class_), run.train.class_)
        # A column that goes out and comes back is one vehicle.
        out, after = above.get(id(run.train), (run, None))
        turns = run.train.id or out.table.places[-1].cell == run.table.places[0].cell
        above[id(run.train)] = run, name
        yield PublishedTrain(name, calls, class_ or None, after if turns else None)


def _join_continued(parts: Iterable[PublishedTrain]) -> tuple[PublishedTrain, ...]:
    """A train may go on under its number in another table, from where the first leaves it."""
    trains = dict(enumerate(parts))
    latest: dict[str | None, int] = {}
    before: dict[int, int] = {}
    for position in sorted(trains, key=lambda k: _first_time(trains[k].calls)):
        train = trains[position]
        first = latest.get(train.id)
        if first is not None and _goes_on(trains[first].calls, train.calls):
            trains[first] = replace(trains[first], calls=trains[first].calls + train.calls)
            del trains[position]
        else:
            before[position] = latest.get(train.after, -1)
            latest[train.id] = position
    ids = dict(zip(trains, make_unique(train.id for train in trains.values()), strict=True))
    return tuple(replace(t, id=ids[k], after=ids.get(before[k])) for k, t in trains.items())


def _first_time(calls: Sequence[PublishedCall]) -> int:
    return calls[0].dep or calls[0].arr or 0


def _goes_on(before: Sequence[PublishedCall], after: Sequence[PublishedCall]) -> bool:
    wait = _first_time(after) - (before[-1].arr or 0)
    shared = {call.station for call in before} & {call.station for call in after}
    return shared == {before[-1].station} == {after[0].station} and 0 <= wait <= _LONGEST_BREAK


def _list_calls(run: Run, positions: dict[str, int]) -> Iterator[PublishedCall]:
    """A place whose time could not be used is still a stop."""
    times = {place: (arr, dep) for place, arr, dep in list_visits(run)}
    first, last = min(times), max(times)
    lost = {place for place, sign, _ in run.unread if first < place < last}
    places = sorted({*times, *lost})[:: run.direction]
    if times[places[-1]][0] is None:  # the one time at its end is an arrival
        times[places[-1]] = (times[places[-1]][1], None)
    for place in places:
        station = positions[run.table.places[place].key]
        call = PublishedCall(station, *times.get(place, (None, None)))
        passes = place in run.passed and call.arr == call.dep and first < place < last
        yield replace(call, stops=False) if passes else call


def _find_title(tables: Sequence[PrintedTable]) -> str:
    """A line of words above the first table, or what the files' names share."""
    sheets = [table.panel.grid.sheet for table in tables]
    top = [cell.text for cell in sheets[0].rows[0] if cell]
    if len(top) == 1 and len(top[0].split()) > 1 and len(top[0]) < _LONGEST_TITLE:
        return " ".join(top[0].split())
    stems = [re.split(r"([ _-]+)", PurePosixPath(sheet.source.file_name).stem) for sheet in sheets]
    shared = takewhile(lambda parts: len(set(parts)) == 1, zip(*stems, strict=False))
    return "".join(parts[0] for parts in shared).strip(" -_")
