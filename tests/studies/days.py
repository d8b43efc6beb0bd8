"""Timetables for the tests of ``replan`` and ``insert``."""

from dataclasses import replace

import meetpass
from meetpass.model.times import format_clock
from tests.generate import random_scenario
from tests.generate_networks import random_network

GENERATORS = [random_scenario, random_network]


def line(*trains, stations="ABC", sections=(), loops=2, **rules):
    """A solved line with 10 minutes a section and a loop at each station inside it."""
    inner = [{"name": name, "tracks": loops} for name in stations[1:-1]]
    data = {
        "rules": {"headway": 2, "crossing": 0, "clearance": 0, "reuse": 1, **rules},
        "stations": [{"name": stations[0]}, *inner, {"name": stations[-1]}],
        "sections": list(sections),
        "classes": {"usual": {"run": [10] * (len(stations) - 1)}},
        "trains": list(trains),
    }
    return meetpass.solve(data, work=2000)


def fork(*trains, b=(), sections=(), connections=(), **rules):
    """A solved network of 10 minutes a section: A – B – C, and B – D, which leaves beside C."""
    data = {
        "rules": {"headway": 2, "crossing": 0, "junction": 0, "clearance": 0, "reuse": 1, **rules},
        "stations": [{"name": "B", "tracks": 3, **dict(b)}, *({"name": name} for name in "DCA")],
        "lines": [
            {"name": "Main", "stations": list("ABC")},
            {"name": "Branch", "stations": list("BD")},
        ],
        "sections": list(sections),
        "connections": list(connections),
        "classes": {"usual": {"run": {"Main": [10, 10], "Branch": [10]}, "reverse": 3}},
        "trains": list(trains),
    }
    return meetpass.solve(data, work=2000)


def train(name, way, ready, **keys):
    return {"id": name, "class": "usual", "from": way[0], "to": way[-1], "ready": ready, **keys}


def clock(timetable, name):
    """A train's times as text, with a passing time given once."""
    times = next(train.times for train in timetable.trains if train.id == name)
    events = (dict.fromkeys([timing.comes, timing.goes]) for timing in times)
    return " ".join("-".join(map(format_clock, each)) for each in events)


def generated_day(seed, trains=4, limits=False, generate=random_scenario):
    """A generated timetable, or None where the scenario has none."""
    scenario = generate(seed, trains, objective="delay", fixed=False)
    if not limits:
        scenario = replace(
            scenario,
            classes={name: replace(each, max_wait=None) for name, each in scenario.classes.items()},
            trains=tuple(replace(each, not_after=None, max_wait=None) for each in scenario.trains),
            connections=tuple(replace(each, max=None) for each in scenario.connections),
        )
    try:
        return meetpass.solve(scenario, work=300, workers=1)
    except meetpass.NoTimetableError:
        return None
