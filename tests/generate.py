"""Small seeded scenarios that mix every rule and key, and changes that keep their optimum.

Some have no timetable, because of their hard limits or their fixed trains.
"""

import random
from dataclasses import replace

from meetpass.document.entries import OBJECTIVES, Timing
from meetpass.document.scenario import Scenario
from meetpass.document.timings import to_timings
from meetpass.model.times import format_clock
from meetpass.model.unhindered import unhindered_times

START = 6 * 3600


def random_scenario(seed, trains=None, *, stations=None, objective=None, fixed=True):
    """A generated scenario of 2 to 5 trains and 2 to 6 stations, unless they are given."""
    draw = _Draw(seed)
    count = draw.choice([2, 3, 4, 4, 5, 5]) if trains is None else trains
    names = [f"S{n}" for n in range(stations or draw.choice([2, 3, 4, 4, 5, 5, 6]))]
    window = 60 * draw.choice([3, 6, 10]) * max(1, count)
    data = {
        "name": f"Generated line {seed}",
        "objective": objective or draw.choice([*OBJECTIVES, "delay", "delay"]),
        "rules": draw.rules(),
        "stations": [draw.station(names, position) for position in range(len(names))],
        "sections": [draw.section(*names[n : n + 2], window) for n in range(len(names) - 1)],
        "classes": draw.classes(len(names) - 1),
        "trains": [],
    }
    for _ in range(count):
        data["trains"].append(draw.train(data, window))
    scenario = Scenario.from_dict(data)
    can_fix = fixed and draw.chance(0.35)
    pairs = zip(scenario.trains, scenario.journeys, strict=True)
    return _rebuilt(scenario, trains=[draw.finish(*each, scenario.line, can_fix) for each in pairs])


def mirrored(scenario):
    """The same scenario with its stations listed from the other end."""

    def mirror(class_):
        if class_.run is None and class_.run_back is None:
            return class_
        if class_.run is None:
            raise ValueError("a class with `run_back` alone has no mirror image")
        return replace(class_, run=(class_.run_back or class_.run)[::-1], run_back=class_.run[::-1])

    classes = {name: mirror(class_) for name, class_ in scenario.classes.items()}
    return _rebuilt(scenario, stations=scenario.stations[::-1], classes=classes)


def renamed(scenario, seed=0):
    """The same scenario with new names, in another alphabetical order, for all that has one."""
    draw, names = random.Random(seed), {}

    def new(old):
        return names.setdefault(old, f"{draw.choice('Zaé茶Я')}{draw.randrange(99)} {len(names)}")

    def rename(value, key=None):
        if isinstance(value, dict):
            if key == "classes":
                return {new(name): rename(class_) for name, class_ in value.items()}
            return {inner: rename(each, inner) for inner, each in value.items()}
        if isinstance(value, list):
            return [rename(each, key) for each in value]
        is_name = key in ("name", "id", "class", "from", "to", "at", "after", "track", "tracks")
        # Tracks that are only counted are numbered, whatever the file says.
        return new(value) if is_name and isinstance(value, str) and value not in numbers else value

    counts = [each.tracks for each in scenario.stations if isinstance(each.tracks, int)]
    numbers = {str(number + 1) for number in range(max([1, *counts]))}
    return Scenario.from_dict(rename(scenario.to_dict()))


def reordered(scenario, seed=0):
    """The same scenario with its trains, and its entries for sections, in another order."""
    draw = random.Random(seed)
    trains, sections = (draw.sample(x, len(x)) for x in (scenario.trains, scenario.sections))
    return _rebuilt(scenario, trains=trains, sections=tuple(sections))


def _rebuilt(scenario, trains=None, **changes):
    """Through its file, so that a generated scenario is one that a user could write."""
    trains = scenario.trains if trains is None else tuple(trains)
    return Scenario.from_dict(replace(scenario, trains=trains, **changes).to_dict())


def _can_stand(station, length):
    """The names of the tracks of a generated station on which a train of this length can stand."""
    tracks = station.get("tracks", 1)
    if isinstance(tracks, int):
        tracks = [{"name": str(number + 1)} for number in range(tracks)]
    room = station.get("length", length)
    return [t["name"] for t in tracks if t.get("stop", True) and t.get("length", room) >= length]


class _Draw(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def some(self, probability, **choices):
        """Each key with this probability, set to one of its choices."""
        return {key: self.choice(each) for key, each in choices.items() if self.chance(probability)}

    def clock(self, window):
        return format_clock(START + self.randrange(0, window, self.choice([60, 60, 60, 30, 1])))

    def rules(self):
        return {
            **self.some(0.8, headway=[0, 1, 2, "150s", 5], crossing=[0, 0, "40s", 2]),
            **self.some(0.8, clearance=[0, 0, "20s", 1, 2], reuse=["1s", "20s", 2, 4]),
            **self.some(0.3, block=[True], resolution=["30s", "30s", 1, "45s"]),
        }

    def station(self, names, position):
        station = {"name": names[position], "km": 5 * position + self.randrange(30) / 10}
        main, loop = {"name": "main"}, {"name": "loop"}
        layouts = [
            [{**main, "stop": False}, loop],
            [main, {**loop, "length": 300}],
            [{**main, "length": 300}, loop],
            [{**main, "stop": False}, {**loop, "length": 300}, {"name": "yard"}],
            [main, {**loop, "stop": False}, {"name": "bay", "length": 100}],
        ]
        if position in (0, len(names) - 1):
            return station | self.some(0.3, tracks=[1, 1, 2, 2, *layouts[:2]])
        if self.chance(0.35):
            station |= self.some(0.25, block_post=[True])
        else:
            station["tracks"] = self.choice([2, 2, 2, 2, 2, 3, *layouts])
        return station | self.some(0.15, length=[300, 500], crossing=[0, 3], reuse=["10s", 3, 9])

    def section(self, start, end, window):
        section = dict(zip(("from", "to"), self.sample([start, end], 2), strict=True))
        section |= self.some(0.2, tracks=[2], block=[True, True, False])
        section |= self.some(0.15, headway=[0, 1, 6], clearance=[0, 3])
        while self.chance(0.15):
            closes = START + self.randrange(0, window + 900, self.choice([60, 7]))
            interval = [closes, closes + 60 * self.randint(1, 20)]
            section.setdefault("closed", []).append([format_clock(time) for time in interval])
        return section

    def runs(self, count, slowest):
        return [
            self.choice([self.randint(2, slowest), f"{self.randint(45, 400)}s"])
            for _ in range(count)
        ]

    def classes(self, sections):
        supplements = {"accelerate": [0.5, 1, 2], "brake": ["20s", 0.5, 1]}
        return {
            "express": {"speed": self.choice([70, 110]), "weight": 4, "length": 250}
            | self.some(0.5, **supplements),
            "local": {"run": self.runs(sections, 8), "weight": 2, "length": 80}
            | self.some(0.5, **supplements, dwell=[0.5, 1], turn=[2, 5]),
            "freight": {"run": self.runs(sections, 14), "length": 450}
            | self.some(0.5, **supplements, run_back=[self.runs(sections, 14)])
            | self.some(0.1, max_wait=[0, 10]),
        }

    def train(self, data, window):
        stations, earlier = data["stations"], data["trains"]
        followed = {train.get("after") for train in earlier}
        unfollowed = [train for train in earlier if train["id"] not in followed]
        before = self.choice(unfollowed) if unfollowed and self.chance(0.25) else None
        class_ = before["class"] if before else self.choice(list(data["classes"]))
        length = data["classes"][class_]["length"]
        ends = [n for n, station in enumerate(stations) if _can_stand(station, length)]
        if before:
            origin = [station["name"] for station in stations].index(before["to"])
        else:
            origin = self.choice(ends if self.chance(0.25) else [ends[0], ends[-1]])
        others = [n for n in ends if n != origin]
        farthest = max(others, key=lambda n: abs(n - origin))
        destination = self.choice(others) if self.chance(0.35) else farthest
        train = {"id": f"T{len(earlier) + 1}", "class": class_}
        train |= {"from": stations[origin]["name"], "to": stations[destination]["name"]}
        if before:
            train |= {"after": before["id"], **self.some(0.6, turn=[0, "100s", 4, 12])}
        if not before or self.chance(0.3):
            train["ready"] = self.clock(window)
        train |= self.some(0.15, weight=[0, 0.1, 0.25, 1.5, 2.7, 10], max_wait=[0, 0, "100s", 6])
        train |= self.some(0.1, run=[self.runs(abs(destination - origin), 10)])
        inner = stations[min(origin, destination) + 1 : max(origin, destination)]
        keen = 0.7 if class_ == "local" else 0.15
        stoppable = [station for station in inner if _can_stand(station, length)]
        stops = [self.stop(station, length, window) for station in stoppable if self.chance(keen)]
        if "tracks" in stations[destination] and self.chance(0.15):
            tracks = [self.choice(_can_stand(stations[destination], length))]
            stops.append({"at": train["to"], "tracks": tracks})
        return train | ({"stops": stops} if stops else {})

    def stop(self, station, length, window):
        return {
            "at": station["name"],
            **self.some(0.6, dwell=[0, "20s", 1, 3]),
            **self.some(0.15, not_before=[self.clock(window + 600)]),
            **self.some(0.2, tracks=[[name] for name in _can_stand(station, length)]),
        }

    def finish(self, train, journey, line, can_fix):
        """Add the keys that hang on when a train would run unhindered."""
        if self.chance(0.5):
            train = replace(train, due=journey.unhindered + self.choice([-120, 0, 100, 300, 900]))
        if self.chance(0.1):
            train = replace(train, not_after=journey.unhindered + self.choice([0, 400, 1200, 2400]))
        if can_fix and self.chance(0.4):
            return replace(train, fixed=True, times=self.fixed_times(journey, line))
        return train

    def fixed_times(self, journey, line):
        """Unhindered, or else late, early, off the grid or standing where it may not."""
        late = self.choice([0, 0, 0, 300, 17, -60] if journey.after is None else [0, 600, 1217])
        names_tracks, times = self.chance(0.4), []
        for timing, call in zip(
            to_timings(line, journey, unhindered_times(journey)), journey.calls, strict=True
        ):
            arr = timing.arr and timing.arr + late
            late += self.choice([1, 120, 400]) if timing.arr and self.chance(0.15) else 0
            tracks, track = line.stations[call.station].tracks, None
            if tracks and names_tracks and self.chance(0.8):
                track = tracks[self.choice(call.stand_tracks or call.pass_tracks)].name
            times.append(Timing(timing.at, arr, timing.dep and timing.dep + late, track))
        return tuple(times)
