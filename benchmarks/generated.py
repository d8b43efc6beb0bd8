"""Generated cases that can be made as large, or as overloaded, as a benchmark needs."""

import resource
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, TypeVar

import meetpass
from meetpass.model.times import format_clock

T = TypeVar("T")

MEMORY_CAP = 8 * 2**30
FIRST_READY, RUN, HEADWAY, CLEARANCE = 360, 10, 3, 1  # minutes


def shuttle(each_way: int, every: int, stations: int = 5, **keys: Any) -> meetpass.Scenario:
    """A line with a loop at each station, and a train from each end ``every`` so many minutes."""
    names = [f"S{n}" for n in range(stations)]
    loops = [{"name": name, "tracks": 2} for name in names[1:-1]]
    trains = [
        {"id": f"{way}{n}", "from": a, "to": b, "run": [RUN] * (stations - 1), "ready": ready}
        for way, a, b in (("U", names[0], names[-1]), ("D", names[-1], names[0]))
        for n in range(each_way)
        for ready in [format_clock(60 * (FIRST_READY + n * every))]
    ]
    line = [{"name": names[0]}, *loops, {"name": names[-1]}]
    rules = {"headway": HEADWAY, "clearance": CLEARANCE}
    return meetpass.Scenario.from_dict({"stations": line, "rules": rules, "trains": trains} | keys)


def in_own_process(measure: Callable[..., T], *arguments: object) -> T:
    """Under a cap on memory, and so that one case's peak and garbage are not another's."""
    cap = (resource.RLIMIT_AS, (_cap(),) * 2)
    with ProcessPoolExecutor(1, get_context("spawn"), resource.setrlimit, cap) as pool:
        return pool.submit(measure, *arguments).result()


def _cap() -> int:
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    return MEMORY_CAP if hard == resource.RLIM_INFINITY else min(hard, MEMORY_CAP)
