"""Turns a published timetable into a scenario, and finds its calls again in a solved one."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from meetpass.document.entries import Rules, Section, Station, Timing, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.published.choice import choose_line
from meetpass.formats.importers.published.corrections import Known, apply_flags, known_from_file
from meetpass.formats.importers.published.estimates import Pace, choose_step, fill_in
from meetpass.formats.importers.published.inference import Inferred, infer
from meetpass.formats.importers.published.legs import (
    Leg,
    list_legs,
    start_at_midnight,
    station_names,
)
from meetpass.formats.importers.published.notes import describe_import
from meetpass.formats.importers.published.overlay import LineFile, lay_line_file
from meetpass.formats.importers.published.timetable import PublishedTimetable
from meetpass.formats.importers.published.trains import Dwells, build_train
from meetpass.formats.options import ReadOptions, ignore
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, joined
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK, MAX_STATIONS, MAX_TRAINS

_Entry = TypeVar("_Entry", Station, Section)


class Imported(NamedTuple):
    published: PublishedTimetable
    scenario: Scenario

    def times_by_key(self, timetable: Scenario) -> dict[Hashable, Timing]:
        return times_by_key(self.published, timetable)


def import_timetable(
    published: PublishedTimetable, source: Source, own_line: LineFile | None = None
) -> Imported:
    """The scenario, with the means to find each call in a timetable for it."""
    if published.lines is not None or source.options.ends is not None:
        ways = [line.stations for line in published.lines or ()]
        if published.lines is None:
            ways = [tuple(range(len(published.stations)))]
        links = [link for way in ways for link in pairwise(way)]
        published = choose_line(published, source, links or None)
    return Imported(published, to_scenario(published, source, own_line))


def to_scenario(
    published: PublishedTimetable, source: Source, own_line: LineFile | None = None
) -> Scenario:
    """A scenario with the published ``times``.

    ``own_line`` came with the timetable. The user's corrections, in ``source``, win over it.
    """
    legs = list_legs(published, source.note)
    _check_size(published, legs)
    known = known_from_file(published)
    for line_file in filter(None, (own_line, _read_given_line(source))):
        old, known = known.names, lay_line_file(known, line_file)
        _renumber(legs, old, known.names)
    apply_flags(known, source.options)
    step = choose_step(legs, published.resolution)
    pace = Pace(legs, [station.km for station in known.stations], step)
    fill_in(legs, pace)
    legs = start_at_midnight(legs)
    inferred = infer(legs, known, pace)
    dwells, names = Dwells(legs), known.names
    draft = Scenario(
        name=published.name,
        source=published.source,
        gtfs=known.gtfs,
        rules=Rules(**inferred.margins.rules, **known.rules, resolution=step),  # type: ignore[arg-type]
        stations=_list_stations(known, inferred),
        sections=_list_sections(known, inferred),
        classes={c: known.classes.get(c, TrainClass()) for leg in legs if (c := leg.class_)},
        trains=tuple(build_train(leg, names, dwells, source.options.free_stops) for leg in legs),
    )
    scenario = Scenario.from_dict(draft.to_dict())  # checked like any other file
    source.note(joined("\n  - ", describe_import(scenario, known, inferred)))
    source.is_published = True
    return scenario


def times_by_key(published: PublishedTimetable, timetable: Scenario) -> dict[Hashable, Timing]:
    """The times in ``timetable`` of each call that has a ``key``. Hours go on past 24."""
    names, trains = station_names(published), {train.id: train for train in timetable.trains}
    found: dict[Hashable, Timing] = {}
    for leg in list_legs(published, ignore):
        times = {t.at: t for t in trains[leg.id].times} if leg.id in trains else {}
        for visit in leg.visits:
            for key in visit.keys if (timing := times.get(names[visit.station])) else ():
                assert timing is not None
                # Where a train reverses, its arrival is in the leg before.
                found[key] = replace(timing, arr=found[key].arr) if key in found else timing
    return found


def _read_given_line(source: Source) -> LineFile | None:
    given = source.options
    if given.line is None:
        return None
    options = ReadOptions(encoding=given.encoding, columns=given.columns)
    return LineFile.read(Source.from_paths(given.line, options, source.notify))


def _check_size(published: PublishedTimetable, legs: Sequence[Leg]) -> None:
    if len(published.stations) < 2:
        raise InputError("it has fewer than two stations, so there is no line to plan.")
    calls = sum(abs(leg.visits[-1].station - leg.visits[0].station) + 1 for leg in legs)
    for count, limit, what in (
        (len(published.stations), MAX_STATIONS, "stations"),
        (len(legs), MAX_TRAINS, "trains"),
        (calls, MAX_CALLS, "times"),
        (max((leg.visits[-1].arr for leg in legs), default=0) // 3600, MAX_CLOCK // 3600, "hours"),
    ):
        if count > limit:
            raise InputError(
                f"it has {count:,} {what}, past the limit of {limit:,}. Choose a shorter line."
            )


def _renumber(legs: Sequence[Leg], old: Sequence[str], new: Sequence[str]) -> None:
    positions = {name: position for position, name in enumerate(new)}
    for leg in legs:
        for visit in leg.visits:
            visit.station = positions[old[visit.station]]


def _list_stations(known: Known, inferred: Inferred) -> tuple[Station, ...]:
    return tuple(
        _with_margins(
            replace(station, tracks=inferred.tracks.get(i, station.tracks)), i, inferred, "crossing"
        )
        for i, station in enumerate(known.stations)
    )


def _with_margins(entry: _Entry, place: int, inferred: Inferred, *names: str) -> _Entry:
    unset = (name for name in names if getattr(entry, name) is None)
    margins: dict[str, Any] = {name: inferred.margins.at(name, place) for name in unset}
    return replace(entry, **margins)


def _list_sections(known: Known, inferred: Inferred) -> tuple[Section, ...]:
    sections = []
    for i, (start, end) in enumerate(pairwise(known.names)):
        usual = Section(from_=start, to=end)
        tracks = 2 if known.double.get(i, i in inferred.double) else 1
        section = replace(known.sections.get(i, usual), from_=start, to=end, tracks=tracks)
        section = _with_margins(section, i, inferred, "headway", "clearance")
        if section != usual:
            sections.append(section)
    return tuple(sections)
