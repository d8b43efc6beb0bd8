"""Timetables for the tests of ``replan`` and ``insert``."""

from dataclasses import replace

import meetpass
from meetpass.model.times import format_clock
from tests.generate import random_scenario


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


def train(name, way, ready, **keys):
    return {"id": name, "class": "usual", "from": way[0], "to": way[-1], "ready": ready, **keys}


def clock(timetable, name):
    """A train's times as text, with a passing time given once."""
    times = next(train.times for train in timetable.trains if train.id == name)
    events = (dict.fromkeys([timing.comes, timing.goes]) for timing in times)
    return " ".join("-".join(map(format_clock, each)) for each in events)


def generated_day(seed, trains=4, limits=False):
    """A generated timetable, or None where the scenario has none."""
    scenario = random_scenario(seed, trains, objective="delay", fixed=False)
    if not limits:
        scenario = replace(
            scenario,
            classes={name: replace(each, max_wait=None) for name, each in scenario.classes.items()},
            trains=tuple(replace(each, not_after=None, max_wait=None) for each in scenario.trains),
        )
    try:
        return meetpass.solve(scenario, work=300, workers=1)
    except meetpass.NoTimetableError:
        return None
