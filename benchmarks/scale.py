"""Ten times the trains, or ten times the network: the time to the same quality, and the memory.

``python -m benchmarks.scale [WORD]...`` runs the cases whose names hold a word, or all of them.
A large case is generated from ten exact copies of a small one, so the same quality is ten times
the value. The small one's is its mean over some seeds after ``SECONDS``.
"""

import json
import resource
import statistics
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any

import meetpass
from benchmarks.cases import DATA, print_table
from benchmarks.generated import in_own_process
from meetpass.model.times import format_clock, parse_clock

Document = dict[str, Any]
TIMES, SECONDS, SEEDS, LONGEST = 10, 1.0, 5, 25
_NAMES, _CLOCKS = {"id", "after", "name", "from", "to", "at", "via"}, {"ready", "due", "not_after"}


def renamed(item: Any, mark: str, keys: set[str], is_name: bool = False) -> Any:
    """A part of a document, with a mark on the text under any of those keys."""
    if isinstance(item, dict):
        return {key: renamed(each, mark, keys, key in keys) for key, each in item.items()}
    if isinstance(item, list):
        return [renamed(each, mark, keys, is_name) for each in item]
    return f"{item}{mark}" if is_name and isinstance(item, str) else item


def later(document: Document, copies: int) -> Document:
    """The same trains again and again, each time once a day has passed without any."""
    day = 24 * 3600
    period = (
        max(parse_clock(train.get("ready", "0:00")) for train in document["trains"]) // day + 2
    ) * day
    trains = [
        renamed(train, f"/{n}", {"id", "after"})
        | {key: format_clock(parse_clock(train[key]) + n * period) for key in _CLOCKS & set(train)}
        for n in range(copies)
        for train in document["trains"]
    ]
    links = document.get("connections", [])
    links = [each for n in range(copies) for each in renamed(links, f"/{n}", {"from", "to"})]
    return document | {"trains": trains, "connections": links}


def wider(document: Document, copies: int) -> Document:
    """The same network and trains side by side, and a line with no trains that joins them."""
    marks, keys = [f"/{n}" for n in range(copies)], _NAMES | {"stations", "ends", "stops"}
    wide = document | {
        part: [each for mark in marks for each in renamed(document[part], mark, keys)]
        for part in ("stations", "lines", "sections", "trains", "connections")
    }
    wide["classes"] = {
        name: {
            key: {line + mark: runs for line, runs in value.items() for mark in marks}
            if isinstance(value, dict)
            else value
            for key, value in class_.items()
        }
        for name, class_ in document["classes"].items()
    }
    if copies > 1:
        joined = [document["stations"][0]["name"] + mark for mark in marks]
        wide["lines"].append({"name": "Link", "stations": joined, "km": [*range(copies)]})
    return wide


def joined(document: Document, copies: int) -> Document:
    """As ``wider``, but a night train runs from each network into the next, so none is apart."""
    wide, station = wider(document, copies), document["stations"][3]["name"]
    wide["trains"] += [
        {"id": f"Night {n}", "from": f"{station}/{n}", "to": f"{station}/{n + 1}"}
        | {"speed": 80, "ready": "03:00"}
        for n in range(copies - 1)
    ]
    return wide


CASES: dict[str, tuple[str, Callable[[Document, int], Document]]] = {
    "week-300, ten weeks": ("lines/week-300", later),
    "corridor-60, ten days": ("lines/corridor-60", later),
    "region-96, ten days": ("networks/region-96", later),
    "region-96, ten networks": ("networks/region-96", wider),
    "region-96, ten joined networks": ("networks/region-96", joined),
}


def solve(name: str, copies: int, seed: int, limit: float, enough: float) -> dict[str, float]:
    """When the first timetable and the last came, and the last one's value for each copy."""
    path, grow = CASES[name]
    document = grow(json.loads((DATA / f"cases/{path}.json").read_bytes()), copies)
    scenario, stop, heard = meetpass.Scenario.from_dict(document), threading.Event(), []

    def hear(progress: meetpass.Progress) -> None:
        if progress.seconds <= limit and not stop.is_set():
            heard.append((progress.seconds, progress.value / copies))
        if progress.value <= copies * enough:
            stop.set()

    meetpass.solve(meetpass.example("buzau"), work=1)  # start-up
    timer = threading.Timer(limit, stop.set)
    timer.start()
    meetpass.solve(scenario, time_limit=10 * limit, seed=seed, on_progress=hear, stop=stop)
    timer.cancel()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    times = {"first": heard[0][0], "last": heard[-1][0]}
    return times | {"trains": len(scenario.trains), "value": heard[-1][1], "peak": peak}


def row(name: str) -> Sequence[object]:
    runs = [in_own_process(solve, name, 1, seed, SECONDS, 0) for seed in range(SEEDS)]
    small = {key: statistics.fmean(run[key] for run in runs) for key in runs[0]}
    large = in_own_process(solve, name, TIMES, 0, LONGEST, small["value"])
    excess = 100 * (large["value"] / small["value"] - 1)
    ratio = large["last"] / SECONDS if excess <= 0 else f"over {LONGEST}: {excess:+.1f}% then"
    firsts, peaks = (small["first"], large["first"]), (round(small["peak"]), large["peak"])
    return name, large["trains"], *firsts, small["value"], ratio, *peaks


if __name__ == "__main__":
    names = [name for name in CASES if any(word in name for word in sys.argv[1:] or [""])]
    header = ["case", "trains", "first timetable, s", "ten times, s", f"value at {SECONDS:g} s"]
    header += ["times as long", "peak MB", "ten times, MB"]
    print_table("Scale", header, map(row, names))
