"""A timetable as the rows of the table."""

from collections.abc import Iterator

from meetpass.document.scenario import Scenario
from meetpass.model.journey import Journey
from meetpass.model.network import Leg, Network
from meetpass.model.times import format_clock
from meetpass.solver.causes import explain_waits

_Row = tuple[str | float | None, ...]

_HEADINGS = (
    *("train", "class", "station", "km", "arrival", "departure", "track"),
    *("activity", "wait_min", "cause", "after"),
    *("crossing_min", "reuse_min", "section_tracks", "headway_min", "clearance_min"),
)
_OF_A_NETWORK = ("line", "next_km", "end_in", "end_out", "station_tracks", "junction_min")


def list_rows(timetable: Scenario) -> Iterator[_Row]:
    """The headings, and then a row for each train and station."""
    instance, network = timetable.instance, timetable.instance.network
    is_plain = not timetable.lines and all(
        station.ends is None and station.tracks != "any" for station in timetable.stations
    )
    yield _HEADINGS if is_plain else _HEADINGS + _OF_A_NETWORK
    waits = {(w.train, w.at, w.start + w.duration): w for w in explain_waits(instance)}
    for train, journey in zip(timetable.trains, instance.journeys, strict=True):
        for k, (timing, call) in enumerate(zip(train.times, journey.calls, strict=True)):
            wait = waits.get((train.id, timing.at, timing.goes))
            if timing.arr is None or timing.dep is None:
                activity = "start" if timing.arr is None else "end"
            else:
                activity = "stop" if call.booked else "wait" if wait else "pass"
            yield (
                train.id,
                train.class_,
                timing.at,
                _km(network, journey.legs[k] if k < len(journey.legs) else journey.legs[-1].back),
                *(
                    None if t is None else format_clock(t, full=True)
                    for t in (timing.arr, timing.dep)
                ),
                timing.track,
                activity,
                _minutes(wait.duration) if wait else None,
                wait.cause if wait else None,
                train.after if activity == "start" else None,
                *_list_margins(network, journey, k),
                *(() if is_plain else _list_junction(network, journey, k)),
            )


def _km(network: Network, leg: Leg) -> float | None:
    """Where a leg begins, on its own line."""
    line = network.lines[network.sections[leg.section].line]
    return line.km[leg.section - line.sections.start + leg.side]


def _list_margins(network: Network, journey: Journey, k: int) -> _Row:
    """Those of the station, then the tracks and margins of the section to the following one."""
    station = network.stations[journey.calls[k].station]
    own = (_minutes(station.crossing), _minutes(station.reuse))
    if k == len(journey.legs):
        return (*own, None, None, None)
    section = network.sections[journey.legs[k].section]
    return (*own, 1 + section.double, _minutes(section.headway), _minutes(section.clearance))


def _list_junction(network: Network, journey: Journey, k: int) -> _Row:
    """The values under ``_OF_A_NETWORK``."""
    station = network.stations[journey.calls[k].station]
    end_in = 1 + station.end_of(journey.legs[k - 1].section) if k else None
    own = (len(station.tracks) or "any", _minutes(station.junction))
    if k == len(journey.legs):
        return (None, None, end_in, None, *own)
    leg = journey.legs[k]
    line = network.lines[network.sections[leg.section].line]
    return (line.name, _km(network, leg.back), end_in, 1 + station.end_of(leg.section), *own)


def _minutes(seconds: int) -> float:
    return round(seconds / 60, 2)
