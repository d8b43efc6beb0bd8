"""Generated railways with a solved timetable, and what their passengers would be told of it."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import pairwise

import meetpass
from meetpass.formats.importers.published import (
    PublishedCall,
    PublishedStation,
    PublishedTimetable,
    PublishedTrain,
)

KM = 1 / 111  # in degrees, near the equator


def _lay(rng, places, start, heading, count):
    line = [start]
    for _ in range(count):
        x, y = places[line[-1]]
        heading += rng.uniform(-0.25, 0.25)
        length = rng.uniform(3, 9)
        line.append(f"S{len(places)}")
        places[line[-1]] = (x + length * math.cos(heading), y + length * math.sin(heading))
    return line


@cache
def solved_railway(seed):
    """A main line, double at first, with branches. Locals call everywhere, expresses seldom."""
    rng, places = random.Random(seed), {"S0": (0, 0)}
    main = _lay(rng, places, "S0", 0, rng.randint(9, 13))
    junctions = sorted(rng.sample(range(2, len(main) - 2), rng.randint(1, 2)))
    branches = [
        _lay(rng, places, main[k], side * rng.uniform(0.7, 1.1), rng.randint(3, 5))
        for k, side in zip(junctions, (1, -1), strict=False)
    ]
    double = list(pairwise(main[: rng.randint(1, 5)]))
    wide = {name for pair in double for name in pair}
    tracks = {name: 2 if name in wide or rng.random() < 0.5 else 1 for name in places}
    tracks |= {main[k]: 3 for k in junctions}
    tracks |= {line[-1]: "any" for line in (main, main[:1], *branches)}
    ways = [main, *(main[:k] + branch for k, branch in zip(junctions, branches, strict=True))]
    ways.append(main[: junctions[0] : -1] + branches[0])  # it reverses at the junction
    trains = []
    for number in range(28):
        way = ways[number // 2 % len(ways)][:: 1 if number % 2 else -1]
        is_express = number >= 2 * len(ways) and rng.random() < 0.5
        stops = [s for s in way[1:-1] if not is_express or s in main[junctions[0] :][:1]]
        runs = [
            math.dist(places[a], places[b]) * 50 + 60 * (not is_express) for a, b in pairwise(way)
        ]
        train = {"id": str(number), "from": way[0], "to": way[-1], "stops": stops, "dwell": 1}
        train |= {"run": [f"{round(run)}s" for run in runs], "reverse": 5}
        trains.append(train | {"ready": f"{5 + number // 2}:{rng.randrange(60):02}"})
    document = {
        "stations": [
            {"name": name, "tracks": tracks[name], "lat": y * KM, "lon": x * KM}
            for name, (x, y) in places.items()
        ],
        "lines": [{"name": line[-1], "stations": line} for line in (main, *branches)],
        "sections": [{"from": a, "to": b, "tracks": 2} for a, b in double],
        "trains": trains,
    }
    return meetpass.solve(document, work=20, workers=1)


def for_passengers(truth, is_mapped=True):
    """Only the booked stops, to the minute, with the stations shuffled."""
    stations = random.Random(0).sample(truth.stations, len(truth.stations))
    position = {station.name: k for k, station in enumerate(stations)}
    trains = tuple(
        PublishedTrain(
            train.id,
            tuple(
                PublishedCall(position[t.at], t.comes // 60 * 60, t.goes // 60 * 60)
                for t, call in zip(train.times, journey.calls, strict=True)
                if call.booked
            ),
        )
        for train, journey in zip(truth.trains, truth.instance.journeys, strict=True)
    )
    listed = tuple(PublishedStation(s.name, lat=s.lat, lon=s.lon) for s in stations)
    if not is_mapped:
        listed = tuple(replace(station, lat=None, lon=None) for station in listed)
    return PublishedTimetable(stations=listed, trains=trains, lines=(), for_passengers=True)


def sections(scenario, double=False):
    network = scenario.instance.network
    return {frozenset(s.name.split(" – ")) for s in network.sections if s.double or not double}


def reversals(scenario):
    """Each train and station at which it leaves by the end that it came in by."""
    network = scenario.instance.network
    return {
        (journey.id, station.name)
        for journey in scenario.instance.journeys
        for call, (a, b) in zip(journey.calls[1:], pairwise(journey.legs), strict=False)
        if (station := network.stations[call.station]).end_of(a.section)
        == station.end_of(b.section)
    }
