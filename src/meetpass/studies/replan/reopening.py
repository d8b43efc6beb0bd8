"""Puts back the closures of the stations and tracks that a train could no longer keep out of."""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

from meetpass.document.entries import Station, Track
from meetpass.document.scenario import Scenario
from meetpass.model.closures import closures_during, list_station_closures
from meetpass.model.times import format_clock
from meetpass.rules.book import Hold, RuleBook
from meetpass.rules.claims import Sharing

_Entry = TypeVar("_Entry", Station, Track)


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
