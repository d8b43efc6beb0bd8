"""Puts back the closures of the stations and tracks that a train could no longer keep out of."""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

from meetpass.document.entries import Section, Station, Track
from meetpass.document.scenario import Scenario
from meetpass.model.closures import closures_during, list_station_closures
from meetpass.model.times import format_clock
from meetpass.rules.book import Hold, RuleBook
from meetpass.rules.claims import Sharing, call_of
from meetpass.rules.closure import is_bound_for
from meetpass.rules.possession import Possession

_Entry = TypeVar("_Entry", Section, Station, Track)


def with_stations_open(
    timetable: Scenario, moved: Collection[str], warnings: list[str]
) -> Scenario:
    """A closure begins once the trains that are there have left, if this replan has moved them."""
    instance = timetable.instance
    if not moved or not list_station_closures(instance.network):
        return timetable
    stations, journeys = list(timetable.stations), instance.journeys
    vehicles = {journey.vehicle for journey in journeys if journey.id in moved}
    for (resource, number), holds in RuleBook(instance).queues().items():
        if resource.station is None or not (resource.closed or resource.sharing is Sharing.TRACKS):
            continue
        for hold in (each for each in holds if journeys[each.train].vehicle in vehicles):
            entry, name = stations[resource.station], journeys[hold.train].id
            if number is None:
                entry = _put_back(entry, entry.name, hold, name, warnings)
            elif isinstance(entry.tracks, tuple):
                tracks = list(entry.tracks)
                what = f"Track {tracks[number].name} at {entry.name}"
                tracks[number] = _put_back(tracks[number], what, hold, name, warnings)
                entry = replace(entry, tracks=tuple(tracks))
            stations[resource.station] = entry
    is_same = tuple(stations) == timetable.stations
    return timetable if is_same else replace(timetable, stations=tuple(stations))


def with_halts_open(
    timetable: Scenario, now: int, moved: Collection[str], warnings: list[str]
) -> Scenario:
    """A train that is caught at a halt inside a possession holds the section that it came by."""
    if sum(bool(section.closed) for section in timetable.sections) < 2:
        return timetable
    day, sections = replace(timetable.instance, now=now), list(timetable.sections)
    vehicles = {journey.vehicle for journey in day.journeys if journey.id in moved}
    for resource in (book := RuleBook(day)).claimants:
        for hold in book.holds(resource) if isinstance(resource.rule, Possession) else ():
            journey = day.journeys[hold.train]
            if journey.vehicle not in vehicles or not is_bound_for(day, hold.train, hold.claim):
                continue
            leg = journey.legs[max(call_of(hold.claim.enter) - 1, 0)]
            if hold.claim.leave == 0 and journey.after is not None:
                leg = day.journeys[journey.after].legs[-1]
            section = day.network.sections[leg.section]
            ends = {day.network.stations[each].name for each in (section.start, section.end)}
            for closes, opens in closures_during(resource.closed, hold.start, hold.end):
                n = next(n for n, each in enumerate(sections) if {each.from_, each.to} == ends)
                caught = hold._replace(start=max(hold.start, closes), end=min(hold.end, opens))
                sections[n] = _put_back(sections[n], section.name, caught, journey.id, warnings)
    is_same = tuple(sections) == timetable.sections
    return timetable if is_same else replace(timetable, sections=tuple(sections))


def _put_back(entry: _Entry, what: str, hold: Hold, train: str, warnings: list[str]) -> _Entry:
    closed = []
    for closes, opens in entry.closed:
        if not closures_during(((closes, opens),), hold.start, hold.end):
            closed.append((closes, opens))
            continue
        warnings.append(
            f"{what} cannot close at {format_clock(closes)}: {train} can no longer keep clear, "
            f"and holds it until {format_clock(hold.end)}."
        )
        closed += [(hold.end, opens)] * (hold.end < opens)
    return replace(entry, closed=tuple(closed))
