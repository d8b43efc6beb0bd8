"""Generated sequences of blocks and two-station scenarios."""

import random
from functools import cache

from meetpass.document.scenario import Scenario, with_timetable
from meetpass.model.times import format_clock
from meetpass.two_station import Block, Blocks, solve_exactly

SIDING = {"name": "Loop", "tracks": [{"name": "through", "stop": False}, {"name": "side"}]}


@cache
def sequences(trains):
    """Every sequence of blocks with exactly this many trains."""
    if trains == 0:
        return [Blocks()]
    return [
        Blocks((Block(kind, size), *rest))
        for kind, waiting in (("A", 0), ("B", 0), ("E1", 1), ("E2", 1))
        for size in range(1, trains - waiting + 1)
        for rest in sequences(trains - size - waiting)
    ]


def sequences_up_to(trains):
    return [blocks for count in range(1, trains + 1) for blocks in sequences(count)]


def train(name, side, **keys):
    origin, destination = ("East", "West") if side else ("West", "East")
    return {"id": name, "class": "all", "from": origin, "to": destination, **keys}


def siding_document(p1, p2, tau, trains, objective="makespan"):
    return {
        "objective": objective,
        "rules": {"headway": tau, "crossing": tau, "clearance": 0, "reuse": tau},
        "stations": [{"name": "West"}, SIDING, {"name": "East"}],
        "classes": {"all": {"run": [p1, p2]}},
        "trains": trains,
    }


def random_document(seed, objective, together, plain=False, most=6):
    """A scenario that fits: on each side, whichever train is ready sooner is due no later, and
    is no lighter. Keys that its objective ignores are in no such order."""
    rng = random.Random(f"{seed} {objective} {together} {plain}")
    p1, p2 = rng.randint(1, 12), rng.randint(1, 12)
    total = rng.randint(most - 3, most)
    first, start, spread = rng.randint(0, total), rng.choice([0, 7]), rng.choice([4, 20, 60])
    trains = []
    for side, count in enumerate((first, total - first)):
        ready = sorted(start + (0 if together else rng.randint(0, spread)) for _ in range(count))
        due = [rng.randint(0, spread + 40) for _ in range(count)]
        weights = [rng.choice([0, 0.1, 1, 1, 2.5, 7, 40]) for _ in range(count)]
        if objective in ("max-lateness", "tardiness"):
            due.sort()
        if objective in ("delay", "tardiness"):
            weights.sort(reverse=True)
        trains += [
            train(
                f"{side}-{k}", side, ready=format_clock(60 * r), due=format_clock(60 * d), weight=w
            )
            for k, (r, d, w) in enumerate(zip(ready, due, weights, strict=True))
        ]
    rng.shuffle(trains)
    document = siding_document(p1, p2, rng.randint(1, min(p1, p2)), trains, objective)
    if plain:
        del document["stations"][1]
        document["classes"]["all"] = {"run": [p1], "run_back": [p2], "brake": rng.randint(0, 1)}
        document["rules"].update(
            headway=rng.randint(0, p1 + p2), clearance=rng.randint(0, 3), block=rng.random() < 0.3
        )
    document["rules"]["resolution"] = 1
    return document


def solved(document):
    """The exact timetable, or None where the scenario does not fit."""
    scenario = Scenario.from_dict(document)
    found = solve_exactly(scenario.instance)
    return found and with_timetable(scenario, scenario.instance.with_times(found[0]))
