"""Clock-face patterns: proofs, whole days, nearly full lines, time limits, and soundness.

    python -m benchmarks.patterns [proofs] [free] [days] [full] [limits] [sound]

Each suite takes a few minutes, most of it on the cases that stay open.
"""

import random
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import meetpass
from benchmarks import cases
from benchmarks.cases import print_table
from meetpass.model.times import format_clock

Rows = Iterator[tuple[object, ...]]

DAY = 24 * 3600
MEMORY = 4 << 30
SHAPES = ("line", "network")
CLASSES = {  # the pace of each against a local train's, and its keys
    "express": (0.8, {"weight": 4, "length": 250, "accelerate": 1, "brake": 0.5}),
    "local": (1.0, {"weight": 2, "length": 80, "accelerate": 0.5, "brake": 0.5}),
    "freight": (1.5, {"weight": 1, "length": 450, "accelerate": 2, "brake": 1}),
}
RULES = {"headway": 3, "crossing": 1, "clearance": 1, "reuse": 2, "resolution": "30s"}


def generated(seed: int, shape: str, free: str, load: float, trains: int = 12) -> meetpass.Scenario:
    """A line of 10 stations, or a network of 15 with two branches, and trains both ways.

    ``free`` is "none", "freight" or "all". The period is set so that the trains' runs over the
    busiest single track between two loops, each with its clearance, fill ``load`` of it.
    """
    draw = random.Random(f"{seed} {shape}")
    lines = {"M": [f"M{n}" for n in range(10 if shape == "line" else 9)]}
    if shape == "network":
        lines |= {"A": ["M3", "A1", "A2", "A3"], "B": ["M5", "B1", "B2", "B3"]}
    ends = {names[-1] for names in lines.values()} | {"M0"}
    halt = draw.choice(["M1", "M2", "M6", "M7"])
    junctions = {names[0] for names in lines.values()} - ends
    stations = [
        {"name": name}
        | ({} if name in ends or name == halt else {"tracks": 2 + (draw.random() < 0.25)})
        | ({"tracks": 3} if name in junctions else {})
        for name in dict.fromkeys(name for names in lines.values() for name in names)
    ]
    minutes = {
        pair: draw.uniform(3, 5) if halt in pair else draw.uniform(5, 9)
        for names in lines.values()
        for pair in pairwise(names)
    }
    routes = [lines["M"]]
    if shape == "network":
        routes += [lines["M"][:3] + lines["A"], lines["M"][:5] + lines["B"]]
    listed, busy = [], dict.fromkeys(minutes, 0.0)
    for number in range(trains):
        if number % 2 == 0:
            class_, way = draw.choice(["express", "local", "local", "freight"]), draw.choice(routes)
        runs = [round(2 * CLASSES[class_][0] * minutes[pair]) / 2 for pair in pairwise(way)]
        for pair, run in zip(pairwise(way), runs, strict=True):
            busy[next(p for p in minutes if halt in p) if halt in pair else pair] += run + 1
        step = -1 if number % 2 else 1
        train = {"id": f"T{number}", "class": class_, "from": way[::step][0], "to": way[::step][-1]}
        stops = [{"at": name, "dwell": 1} for name in way[::step][1:-1] if class_ == "local"]
        listed.append(train | {"run": runs[::step], "stops": stops})
    period = round(max(busy.values()) / load)
    for number, train in enumerate(listed):
        if free in ("all", train["class"]):
            train |= {"ready": "06:00", "free_departure": True}
        else:  # each direction's trains are spread over the period, but not evenly
            share = (number // 2 + draw.random()) / -(-trains // 2)
            train["ready"] = format_clock(6 * 3600 + 60 * int(share * period))
    return meetpass.Scenario.from_dict(
        {
            "name": f"Generated {shape} {seed}",
            "period": period,
            "rules": RULES | {"junction": 1},
            "stations": stations,
            "lines": [{"name": name, "stations": names} for name, names in lines.items()],
            "classes": {name: keys for name, (_, keys) in CLASSES.items()},
            "trains": listed,
        }
    )


def _solve(pattern: meetpass.Scenario, **limits: Any) -> tuple[str, object, object, float]:
    """What came of it, its value and bound, and the seconds that it took."""
    start = time.monotonic()
    try:
        timetable = meetpass.solve(pattern, **limits)
    except meetpass.NoTimetableError as error:
        return (
            "proved impossible" if error.proved else "no answer",
            "",
            "",
            time.monotonic() - start,
        )
    outcome = "proved" if timetable.status == "optimal" else "timetable"
    return outcome, timetable.value, timetable.bound, time.monotonic() - start


def _prove(title: str, family: list[tuple[str, str, float, int]]) -> None:
    def rows() -> Rows:
        for free, shape, load, seed in family:
            pattern = generated(seed, shape, free, load)
            period = (pattern.period or 0) // 60
            yield free, shape, f"{load:.0%}", seed, period, *_solve(pattern, time_limit=60)

    header = ("free", "shape", "load", "seed", "period", "outcome", "value", "bound", "seconds")
    print_table(title, header, rows())


def proofs() -> None:
    family = product(["none"], SHAPES, (0.4, 0.6), range(4))
    _prove("Generated patterns of 12 trains with wished times, 60 s", list(family))


def free() -> None:
    family = product(("freight", "all"), SHAPES, (0.4, 0.6), (1, 2))
    _prove("Generated patterns of 12 trains with free departures, 60 s", list(family))


def days() -> None:
    def rows() -> Rows:
        paths = [case.path for case in cases.lines() if not case.name.startswith("week")]
        for path in [*paths, *(cases.DATA / f"cases/networks/region-{n}.json" for n in (36, 96))]:
            day = meetpass.read(path)
            plain = meetpass.solve(day, time_limit=10)
            binds = not meetpass.check(replace(plain, period=DAY)).ok
            outcome, value, bound, seconds = _solve(replace(day, period=DAY), time_limit=10)
            excess = f"{value / plain.value - 1:+.1%}" if isinstance(value, float) else outcome
            yield path.stem, plain.value, value, excess, binds, bound, seconds

    header = ("case", "as a day", "as a pattern", "excess", "midnight binds", "bound", "seconds")
    print_table("A day as a 24-hour pattern, 10 s", header, rows())


def full() -> None:
    def rows() -> Rows:
        for shape, trains, load, seed in product(SHAPES, (8, 12), (0.9, 1.0, 1.2, 1.6), range(2)):
            stop = threading.Event()  # the first timetable answers the question
            limits = {"time_limit": 20, "stop": stop, "on_progress": lambda _, s=stop: s.set()}
            outcome, _, _, seconds = _solve(generated(seed, shape, "none", load, trains), **limits)
            yield shape, trains, f"{load:.0%}", seed, outcome, seconds

    header = ("shape", "trains", "load", "seed", "outcome", "seconds")
    print_table("Nearly full: the time to a timetable or a proof, up to 20 s", header, rows())


def limits() -> None:
    patterns = {
        "12 free trains": generated(0, "line", "all", 0.8),
        "a full line": generated(0, "line", "none", 1.3, 16),
        "a network of 60 trains": generated(0, "network", "freight", 0.6, 60),
        "a line of 400 trains": generated(0, "line", "none", 0.5, 400),
        "corridor-60, 24 h": replace(cases.lines("corridor")[0].read(), period=DAY),
    }

    def rows() -> Rows:
        for (name, pattern), limit in product(patterns.items(), (1, 5)):
            *found, seconds = _solve(pattern, time_limit=limit)
            stop = threading.Event()
            threading.Timer(limit, stop.set).start()
            answer = _solve(pattern, time_limit=60, stop=stop)[-1] - limit
            yield name, limit, *found, seconds, seconds <= 1.05 * limit + 0.5, max(0.0, answer)

    header = ("case", "limit", "outcome", "value", "bound", "seconds", "holds", "answer to a stop")
    print_table("Time limits, and a stop after as long", header, rows())


def sound(seeds: int = 120) -> None:
    from tests.periodic_oracle import FAMILIES, compare

    def rows() -> Rows:
        for name, generate in FAMILIES.items():  # `compare` raises at the first difference
            yield name, seeds, sum(compare(generate(seed)) for seed in range(seeds))

    print_table("Against CP-SAT", ("family", "patterns", "proved by both, and the same"), rows())


SUITES: dict[str, Callable[[], None]] = {
    suite.__name__: suite for suite in (proofs, free, days, full, limits, sound)
}

if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    for chosen in sys.argv[1:] or SUITES:
        SUITES[chosen]()
