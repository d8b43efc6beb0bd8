"""A timetable as rows, for the tables that show it."""

from collections.abc import Iterator

from meetpass.model.scenario import Scenario
from meetpass.model.times import format_clock
from meetpass.solver.causes import explain_waits

TIMING_HEADINGS = (
    *("train", "class", "station", "km", "arrival", "departure", "track"),
    *("activity", "wait_min", "cause"),
)


def list_timings(timetable: Scenario) -> Iterator[tuple[str | float | None, ...]]:
    """A row under ``TIMING_HEADINGS`` for each train and station."""
    waits = {(wait.train, wait.at): wait for wait in explain_waits(timetable)}
    for train, journey in zip(timetable.trains, timetable.journeys, strict=True):
        for timing, call in zip(train.times, journey.calls, strict=False):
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
                round(wait.duration / 60, 2) if wait else None,
                wait.cause if wait else None,
            )
