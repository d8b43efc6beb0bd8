"""Times ``replan`` and ``insert`` on a generated day: ``python -m benchmarks.replan``.

It fails if any ``replan`` takes longer than the goal. Times are of the function, without starting
Python or reading a file.
"""

import random
import sys
import time
from collections.abc import Iterator
from typing import Any

import meetpass
from meetpass.model.times import format_clock

TRAINS, STATIONS, GOAL_SECONDS = 100, 14, 1.0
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


def main() -> None:
    day, slowest = generate(), 0.0
    print(f"{'replan':30}{'seconds':>8}{'delay':>9}{'bound':>9}{'kept':>9}{'orders':>8}")
    for name, keys in incidents(day):
        start = time.perf_counter()
        answer = meetpass.replan(day, **keys)
        slowest = max(slowest, seconds := time.perf_counter() - start)
        minutes = (answer.delay, answer.bound or 0, answer.kept_delay or 0)
        print(f"{name:30}{seconds:8.2f}{''.join(f'{m:9g}' for m in minutes)}{len(answer.orders):8}")
    print(f"\n{'insert a freight train':30}{'seconds':>8}{'paths':>9}")
    for key in ("depart", "arrive"):
        window: dict[str, Any] = {key: ("08:00", "14:00")}
        start = time.perf_counter()
        paths = meetpass.insert(day, {"class": "freight"}, **window).paths
        print(f"{key + ' 08:00 to 14:00':30}{time.perf_counter() - start:8.2f}{len(paths):9}")
    print(f"\nThe slowest replan took {slowest:.2f} s; the goal is {GOAL_SECONDS:g} s.")
    sys.exit(slowest > GOAL_SECONDS)


if __name__ == "__main__":
    main()
