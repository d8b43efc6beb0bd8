"""Times ``replan`` and ``insert`` on generated days: ``python -m benchmarks.replan [TRAINS]...``.

The first tables are of a usual day. The last is of overloaded lines with so many trains, and says
whether the time limit holds. Times are of the function, without starting Python or reading a file.
"""

import random
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

import meetpass
from benchmarks.cases import print_table
from benchmarks.generated import in_own_process
from meetpass.model.times import format_clock

TRAINS, STATIONS = 100, 14
OVERLOADED, LIMITS = (2400, 6000), (1, 3)
HOUR = 3600


def generate() -> meetpass.Timetable:
    """Single track with two halts and a double section, and three classes of train."""
    draw = random.Random(0)
    names = [f"S{n}" for n in range(STATIONS)]
    stations: list[dict[str, Any]] = [
        {"name": name, "km": 6 * n + draw.randrange(3)} for n, name in enumerate(names)
    ]
    for n in set(range(1, STATIONS - 1)) - {3, 10}:
        stations[n]["tracks"] = 3 if n % 4 == 0 else 2
    supplements = {"accelerate": 1, "brake": 0.5}
    classes = {
        "express": {"speed": 120, "weight": 5, **supplements},
        "local": {"speed": 100, "weight": 3, "dwell": 0.5, "stops": names[1:-1], **supplements},
        "freight": {"speed": 70, **supplements},
    }
    trains = [
        {
            "id": f"T{n}",
            "class": draw.choice(["express", "local", "local", "freight"]),
            "from": names[-(n % 2)],
            "to": names[n % 2 - 1],
            "ready": format_clock(n * 23 * HOUR // TRAINS + draw.randrange(600)),
        }
        for n in range(TRAINS)
    ]
    scenario = {
        "rules": {"resolution": "30s"},
        "stations": stations,
        "sections": [{"from": "S6", "to": "S7", "tracks": 2}],
        "classes": classes,
        "trains": trains,
    }
    return meetpass.solve(scenario, work=200_000)


def incidents(day: meetpass.Timetable) -> Iterator[tuple[str, dict[str, Any]]]:
    for hour in (2, 8, 16):
        now, start, end = (format_clock(hour * HOUR + after) for after in (0, 900, 4500))
        next_up = [train.id for train in day.trains if train.times[-1].comes > hour * HOUR + 900]
        for name, keys in {
            "one train 20 min late": {"late": {next_up[0]: 20}},
            "five trains late": {"late": {id_: 10 + 5 * n for n, id_ in enumerate(next_up[:5])}},
            "a cancellation": {"cancel": next_up[1:2]},
            "closed for an hour": {"closed": [("S4", "S5", start, end)]},
            "one track for an hour": {"one_track": [("S6", "S7", start, end)]},
        }.items():
            yield f"{now} {name}", {"now": now, **keys}


def usual_day() -> None:
    day = generate()

    def replan(name: str, keys: dict[str, Any]) -> tuple[object, ...]:
        start = time.perf_counter()
        answer = meetpass.replan(day, **keys)
        seconds = time.perf_counter() - start
        return name, seconds, answer.delay, answer.bound, answer.kept_delay, len(answer.orders)

    def insert(key: str) -> tuple[object, ...]:
        window: dict[str, Any] = {key: ("08:00", "14:00")}
        start = time.perf_counter()
        paths = meetpass.insert(day, {"class": "freight"}, **window).paths
        return f"{key} 08:00 to 14:00", time.perf_counter() - start, len(paths)

    header = ["incident", "s", "delay", "bound", "order kept", "orders"]
    print_table("A generated day, replanned", header, (replan(*each) for each in incidents(day)))
    rows = map(insert, ("depart", "arrive"))
    print_table("A freight train inserted", ["window", "s", "paths"], rows)


def overload(trains: int) -> meetpass.Timetable:
    """Three loops and one double section, and a train from each end every five minutes."""
    loops = [{"name": name, "tracks": 2} for name in "BCD"]
    scenario = {
        "stations": [{"name": "A"}, *loops, {"name": "E"}],
        "sections": [{"from": "C", "to": "D", "tracks": 2}],
        "trains": [
            {"id": f"{a}{n}", "from": a, "to": b, "run": [10] * 4, "ready": format_clock(300 * n)}
            for n in range(trains // 2)
            for a, b in ("AE", "EA")
        ],
    }
    return meetpass.solve(scenario, time_limit=2)


def troubles(day: meetpass.Timetable) -> dict[str, dict[str, Any]]:
    trains = sorted(day.trains, key=lambda train: train.times[0].goes)
    noon = trains[len(trains) // 2]
    return {
        "an early train late": {"late": {trains[3].id: 120}},
        "a train late halfway": {"late": {noon.id: 30}, "now": format_clock(noon.times[0].goes)},
        "every tenth late": {"late": {train.id: 20 for train in trains[::10]}},
        "a cancellation": {"cancel": [trains[3].id]},
        "closed for 2 h": {"now": "02:00", "closed": [("B", "C", "03:00", "05:00")]},
        "one track for 12 h": {"now": "02:00", "one_track": [("C", "D", "03:00", "15:00")]},
    }


def hold_limits(trains: int) -> None:
    day = overload(trains)

    def row(name: str, keys: dict[str, Any]) -> list[object]:
        cells: list[object] = [name]
        for limit in LIMITS:
            start = time.perf_counter()
            answer = meetpass.replan(day, **keys, time_limit=limit)
            seconds = time.perf_counter() - start
            cells += [seconds, seconds <= 1.05 * limit + 0.5, answer.delay]
        return [*cells, answer.kept_delay, seconds_to_stop(day, keys)]

    header = ["incident"]
    header += [each for limit in LIMITS for each in (f"s, limit {limit}", "held", "delay")]
    header += ["order kept", "s after a stop"]
    rows = (row(*each) for each in troubles(day).items())
    print_table(f"A generated, overloaded line of {trains:,} trains", header, rows)


def seconds_to_stop(day: meetpass.Timetable, keys: dict[str, Any], after: float = 1.5) -> float:
    """How long the answer takes once a long search is stopped, as by Ctrl-C."""
    timer = threading.Timer(after, (stop := threading.Event()).set)
    start = time.perf_counter()
    timer.start()
    meetpass.replan(day, **keys, time_limit=60, stop=stop)
    timer.cancel()
    return max(0.0, time.perf_counter() - start - after)


def main() -> None:
    if not (sizes := list(map(int, sys.argv[1:]))):
        in_own_process(usual_day)
    for trains in sizes or OVERLOADED:
        in_own_process(hold_limits, trains)


if __name__ == "__main__":
    main()
