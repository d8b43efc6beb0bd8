"""A timetable as rows, for the tables that show it."""

from collections.abc import Iterator

from meetpass.document.scenario import Scenario
from meetpass.model.network import Network
from meetpass.model.times import format_clock
from meetpass.solver.causes import explain_waits

TIMING_HEADINGS = (
    *("train", "class", "station", "km", "arrival", "departure", "track"),
    *("activity", "wait_min", "cause", "after"),
    *("crossing_min", "reuse_min", "section_tracks", "headway_min", "clearance_min"),
)


def list_timings(timetable: Scenario) -> Iterator[tuple[str | float | None, ...]]:
    """A row under ``TIMING_HEADINGS`` for each train and station."""
    waits = {(wait.train, wait.at): wait for wait in explain_waits(timetable.instance)}
    for train, journey in zip(timetable.trains, timetable.journeys, strict=True):
        ahead = [*(call.station for call in journey.calls[1:]), None]
        for timing, call, following in zip(train.times, journey.calls, ahead, strict=False):
            wait = waits.get((train.id, timing.at))
            if timing.arr is None or timing.dep is None:
                activity = "start" if timing.arr is None else "end"
            else:
                activity = "stop" if call.booked else "wait" if wait else "pass"
            yield (
                train.id,
                train.class_,
                timing.at,
                timetable.stations[call.station].km,
                *(
                    None if t is None else format_clock(t, full=True)
                    for t in (timing.arr, timing.dep)
                ),
                timing.track,
                activity,
                _minutes(wait.duration) if wait else None,
                wait.cause if wait else None,
                train.after if activity == "start" else None,
                *_list_margins(timetable.line, call.station, following),
            )


def _list_margins(line: Network, station: int, following: int | None) -> tuple[float | None, ...]:
    """Those of the station, then the tracks and margins of the section to the following one."""
    own = (_minutes(line.stations[station].crossing), _minutes(line.stations[station].reuse))
    if following is None:
        return (*own, None, None, None)
    section = line.sections[min(station, following)]
    return (*own, 1 + section.double, _minutes(section.headway), _minutes(section.clearance))


def _minutes(seconds: int) -> float:
    return round(seconds / 60, 2)
