"""Turns a published timetable into a scenario, and finds its calls again in a solved one."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from meetpass.document.entries import Timing, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.formats.cutting import Cut, Part, Ways
from meetpass.formats.importers.published.building import build_railway
from meetpass.formats.importers.published.choosing import choose_lines
from meetpass.formats.importers.published.corrections import (
    Finder,
    Known,
    apply_flags,
    known_from_file,
)
from meetpass.formats.importers.published.details import write_details
from meetpass.formats.importers.published.estimates import Pace, choose_step, fill_in
from meetpass.formats.importers.published.hops import find_misplaced
from meetpass.formats.importers.published.inference import fit_to_track, infer
from meetpass.formats.importers.published.junctions import way_of
from meetpass.formats.importers.published.layout import Layout, lay_out
from meetpass.formats.importers.published.line_file import LineFile
from meetpass.formats.importers.published.notes import Findings
from meetpass.formats.importers.published.overlay import Overlay
from meetpass.formats.importers.published.portions import couple
from meetpass.formats.importers.published.timetable import PublishedTimetable
from meetpass.formats.importers.published.trains import Dwells, build_train, list_connections
from meetpass.formats.importers.published.wording import Remark, make_unique
from meetpass.formats.importers.published.workings import (
    Working,
    list_workings,
    put_on_track,
    start_at_midnight,
)
from meetpass.formats.options import ReadOptions
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Option, plural
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK, MAX_STATIONS, MAX_TRAINS


@dataclass(frozen=True, slots=True)
class Imported:
    """A scenario with the published ``times``.

    ``calls`` has each key's train and station, and how often the train has been there before.
    """

    scenario: Scenario
    calls: Sequence[tuple[Hashable, str, str, int]]

    def times_by_key(self, timetable: Scenario) -> dict[Hashable, Timing]:
        """The times in ``timetable`` of each call that has a ``key``. Hours go on past 24."""
        times = defaultdict(list)
        for train in timetable.trains:
            for timing in train.times:
                times[train.id, timing.at].append(timing)
        found: dict[Hashable, Timing] = {}
        for key, id_, station, before in self.calls:
            for timing in times[id_, station][before : before + 1]:
                # Where a train turns back, its arrival is in the part before.
                found[key] = replace(timing, arr=found[key].arr) if key in found else timing
        return found


def to_scenario(
    published: PublishedTimetable, source: Source, own_line: LineFile | None = None
) -> Scenario:
    return import_timetable(published, source, own_line).scenario


def import_timetable(
    published: PublishedTimetable,
    source: Source,
    own_line: LineFile | None = None,
    remarks: Iterable[Remark] = (),
) -> Imported:
    """``own_line`` came with the timetable. The user's corrections, in ``source``, win over it.

    ``remarks`` are the reader's own, to be told with the rest.
    """
    known, remarks, options = known_from_file(published), list(remarks), source.options
    workings = list_workings(published.trains, known.names, remarks)
    if len(known.stations) < 2:
        raise InputError("it has fewer than two stations, so there is no line to plan.")
    _drop_misplaced(known, workings, remarks)
    layout, chosen = _correct(
        known, workings, [own_line, _read_given_line(source)], source, remarks
    )
    _check_size(layout, workings)
    workings = put_on_track(workings, partial(way_of, layout.ways), layout.is_plain, remarks)
    workings, couplings = couple(workings, remarks) if published.for_passengers else (workings, [])
    for working, id_ in zip(workings, make_unique(each.id for each in workings), strict=True):
        working.id = id_
    step = choose_step(workings, published.resolution)
    pace = Pace(workings, layout.km, step)
    fill_in(workings, pace)
    layout, double = fit_to_track(workings, known, layout, pace, published.for_passengers)
    workings = start_at_midnight(workings)
    inferred = infer(workings, known, layout, double, step)
    railway = build_railway(known, layout, inferred, step, remarks)
    scenario = replace(
        _add_trains(railway, known, workings, options.free_stops),
        name=published.name,
        source=published.source,
        connections=tuple(list_connections(couplings, workings, known.names)),
    )
    parts = {each.id: [Part(each.id, 0, len(each.visits) - 1)] for each in workings}
    if chosen:
        cut = _cut(scenario, known, layout, chosen, remarks)
        scenario, parts = cut.scenario, cut.parts
    scenario = Scenario.from_dict(scenario.to_dict())  # checked like any other file
    findings = Findings(
        scenario, known, layout, inferred, [w for w in workings if parts[w.id]], remarks
    )
    findings.tell(source)
    source.is_published, source.inferred = True, partial(write_details, findings)
    return Imported(scenario, list(_list_calls(workings, known.names, parts)))


def _drop_misplaced(known: Known, workings: Sequence[Working], remarks: list[Remark]) -> None:
    misplaced = find_misplaced(known.stations, workings) if known.is_mapped else []
    for station in misplaced:
        known.stations[station] = replace(known.stations[station], lat=None, lon=None)
    names = [known.stations[station].name for station in misplaced]
    remarks.append(Remark("coordinates that the trains' times belie are not used", names))


def _correct(
    known: Known,
    workings: Sequence[Working],
    files: Sequence[LineFile | None],
    source: Source,
    remarks: list[Remark],
) -> tuple[Layout, list[list[int]]]:
    """The track with every correction, and the lines of it that are wanted."""
    layout = lay_out(known, workings)
    chosen = choose_lines(known, layout, workings, source.options.ends)
    for file in filter(None, files):
        lines = chosen or [list(line.stations) for line in layout.lines]
        overlay = Overlay(file, known, layout, lines[0] if len(lines) == 1 else ())
        if overlay.lay_lines():
            layout = lay_out(known, workings)
            chosen = choose_lines(known, layout, workings, source.options.ends)
        overlay.lay_settings(layout.track, remarks)
    stations = list(dict.fromkeys(station for line in chosen for station in line))
    apply_flags(known, Finder(known, layout.track, stations), source.options)
    return layout, chosen


def _read_given_line(source: Source) -> LineFile | None:
    given = source.options
    if given.line is None:
        return None
    options = ReadOptions(encoding=given.encoding, columns=given.columns)
    return LineFile.read(Source.from_paths(given.line, options, source.notify))


def _check_size(layout: Layout, workings: Sequence[Working]) -> None:
    hops = (
        way_of(layout.ways, a.station, b.station)
        for each in workings
        for a, b in pairwise(each.visits)
    )
    hours = max((working.visits[-1].arr for working in workings), default=0) // 3600
    for count, limit, what in (
        (len(layout.track.near), MAX_STATIONS, "stations"),
        (len(workings), MAX_TRAINS, "trains"),
        (len(workings) + sum(len(way) - 1 for way in hops), MAX_CALLS, "times"),
        (hours, MAX_CLOCK // 3600, "hours"),
    ):
        if count > limit:
            raise InputError(
                f"it has {count:,} {what}, past the limit of {limit:,}.",
                fix=("Choose a part of it with ", Option("between"), "."),
            )


def _add_trains(
    railway: Scenario, known: Known, workings: Sequence[Working], free_stops: bool
) -> Scenario:
    dwells, names, ways = Dwells(workings), known.names, Ways(railway.instance.network)
    trains = []
    for working in workings:
        via = ways.via([names[visit.station] for visit in working.visits])
        trains.append(replace(build_train(working, names, dwells, free_stops), via=via))
    classes = {c: known.classes.get(c, TrainClass()) for train in trains if (c := train.class_)}
    return replace(railway, classes=classes, trains=tuple(trains))


def _cut(
    whole: Scenario, known: Known, layout: Layout, lines: list[list[int]], remarks: list[Remark]
) -> Cut:
    names, index = known.names, whole.instance.network.index
    stated = {station.name for station in known.stations if station.tracks}
    # A section of theirs may have been given a loop since.
    ways = (
        [line[0], *(s for hop in pairwise(line) for s in layout.by_loop(*hop)[1:])]
        for line in lines
    )
    cut = Cut(whole, [[index[names[station]] for station in way] for way in ways], stated)
    remarks += [
        Remark(f"cut {plural(len(cut.shortened), 'train')} to the line", cut.shortened),
        Remark(f"left out {plural(len(cut.left_out), 'train')} off the line", cut.left_out),
    ]
    return cut


def _list_calls(
    workings: Sequence[Working], names: Sequence[str], parts: Mapping[str, Sequence[Part]]
) -> Iterator[tuple[Hashable, str, str, int]]:
    for working in workings:
        for id_, first, last in parts[working.id]:
            seen: Counter[int] = Counter()
            for visit in working.visits[first : last + 1]:
                for key in visit.keys:
                    yield key, id_, names[visit.station], seen[visit.station]
                seen[visit.station] += 1
