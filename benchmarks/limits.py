"""Whether solves and studies keep their time limits, and how soon they answer a stop.

``python -m benchmarks.limits [WORD]...`` runs the cases whose names hold a word, or all of them.
Each runs twice: once to its limit, and once with a long limit and a stop, as Ctrl-C gives it.
Start-up and reading are not counted.
"""

import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import meetpass
from benchmarks.cases import DATA, displib, lines, print_table, repeated
from benchmarks.generated import in_own_process, shuttle

Run = Callable[..., Any]
LONG = 600


def solving(item: Any) -> Run:
    return partial(meetpass.solve, item)


def weeks(count: int) -> meetpass.Scenario:
    return repeated(lines("week")[0].read(), count)


def region() -> meetpass.Scenario:
    return meetpass.read(DATA / "cases/networks/region-720.json")


def solved(scenario: meetpass.Scenario) -> meetpass.Timetable:
    return meetpass.solve(scenario, work=1)


def impossible() -> Run:
    """The last two trains cannot both arrive in time."""
    line = shuttle(600, 60)
    trains = [
        replace(train, not_after=(train.ready or 0) + 40 * 60) if train.id[1:] == "599" else train
        for train in line.trains
    ]
    return solving(replace(line, trains=tuple(trains)))


def pattern() -> Run:
    return solving(shuttle(6, 20, stations=8, period="2h"))


def inserting(timetable: meetpass.Timetable, **options: Any) -> Run:
    return partial(meetpass.insert, timetable, like=timetable.trains[0].id, **options)


def replanning(timetable: meetpass.Timetable) -> Run:
    return partial(meetpass.replan, timetable, late={timetable.trains[0].id: 30})


def stressing() -> Run:
    """The limit is that of each day's replan, so there is one day."""
    return partial(meetpass.stress, solved(shuttle(200, 12)), days=1, workers=1)


def comparing_loops() -> Run:
    """The limit is that of the one long run. Three short runs each take an eighth of it."""

    def run(time_limit: float, **options: Any) -> Any:
        return meetpass.loops(line, runs=1, workers=1, time_limit=time_limit * 8 / 11, **options)

    line = shuttle(200, 12)
    halt = replace(line.stations[2], tracks=None)
    line = replace(line, stations=(*line.stations[:2], halt, *line.stations[3:]))
    return run


# The name, the limit, and what makes the run.
CASES: dict[str, tuple[float, Callable[[], Run]]] = {
    "solve: 2,400 trains, overloaded": (1, lambda: solving(shuttle(1200, 5))),
    "solve: 2,400 trains, overloaded, 20 stations": (1, lambda: solving(shuttle(1200, 12, 20))),
    "solve: 2,400 trains, over the headway": (3, lambda: solving(shuttle(1200, 2))),
    "solve: corridor-60": (0.2, lambda: solving(lines("corridor")[0].read())),
    "solve: region-720": (1, lambda: solving(region())),
    "solve: 3,000 trains": (3, lambda: solving(weeks(10))),
    "solve: 12,000 trains": (20, lambda: solving(weeks(40))),
    "solve: two stations, 2,400 trains": (1, lambda: solving(shuttle(1200, 5, 3))),
    "solve: no timetable, 1,200 trains": (1, impossible),
    "solve: DISPLIB wab_large_1": (2, lambda: solving(displib("wab_large_1")[0].read())),
    "solve: a pattern of 12 trains": (1, pattern),
    "insert: overloaded": (1, lambda: inserting(solved(shuttle(1200, 5)), depart="12:00")),
    "insert --arrive: overloaded": (1, lambda: inserting(solved(shuttle(1200, 5)), arrive="90:00")),
    "insert --arrive --move: overloaded": (
        2,
        lambda: inserting(solved(shuttle(1200, 5)), arrive="90:00", move=True),
    ),
    "insert --arrive --move: region-720": (
        2,
        lambda: inserting(solved(region()), arrive="18:00", move=True),
    ),
    "insert --arrive --move: 3,000 trains": (
        5,
        lambda: inserting(solved(weeks(10)), arrive="42:00", move=True),
    ),
    "replan: overloaded": (1, lambda: replanning(solved(shuttle(1200, 5)))),
    "replan: 6,000 trains": (5, lambda: replanning(solved(weeks(20)))),
    "capacity: overloaded": (1, lambda: partial(meetpass.capacity, shuttle(1200, 5))),
    "capacity: region-720": (2, lambda: partial(meetpass.capacity, region())),
    "loops: overloaded": (2, comparing_loops),
    "stress: overloaded": (1, stressing),
}


def attempt(run: Run, **options: Any) -> Any:
    with suppress(meetpass.NoTimetableError, CancelledError):
        return run(**options)


def count_causeless(answer: Any) -> int | None:
    """Of a solve's own timetable. A study's timetable keeps times that were given."""
    if not isinstance(answer, meetpass.Timetable):
        return None
    return sum(not wait.cause for wait in answer.waits)


def measure(name: str) -> Sequence[object]:
    limit, make = CASES[name]
    meetpass.solve(shuttle(1, 5), work=1)  # start-up
    run, start = make(), time.monotonic()
    answer = attempt(run, time_limit=limit)
    seconds, stop = time.monotonic() - start, threading.Event()
    counts, answer = [count_causeless(answer)], None
    timer = threading.Timer(limit / 2, stop.set)
    stops_at = time.monotonic() + timer.interval
    timer.start()
    answer = attempt(run, time_limit=LONG, stop=stop)
    latency = max(0.0, time.monotonic() - stops_at)
    timer.cancel()
    known = [count for count in [*counts, count_causeless(answer)] if count is not None]
    is_kept = seconds <= 1.05 * limit + 0.5
    return name, float(limit), seconds, is_kept, latency, sum(known) if known else ""


if __name__ == "__main__":
    names = [name for name in CASES if any(word in name for word in sys.argv[1:] or [""])]
    header = ["case", "limit, s", "taken, s", "kept", "Ctrl-C, s", "waits without a cause"]
    print_table("Time limits", header, (in_own_process(measure, name) for name in names))
