"""Small seeded networks that mix every rule and key: branches, rings, reversing and connections."""

from dataclasses import replace
from itertools import pairwise, permutations

from meetpass.document.entries import OBJECTIVES, Connection
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.model.times import format_clock
from tests.generate import START, _can_stand, _Draw, _rebuilt


def random_network(seed, trains=None, *, objective=None, fixed=True):
    """A generated network of 1 to 4 lines, and of 2 to 5 trains unless that is given."""
    draw = _NetworkDraw(seed)
    count = draw.choice([2, 3, 4, 4, 5, 5]) if trains is None else trains
    window = 60 * draw.choice([3, 6, 10]) * max(1, count)
    lines = draw.lines()
    data = {
        "name": f"Generated network {seed}",
        "objective": objective or draw.choice([*OBJECTIVES, "delay", "delay"]),
        "rules": draw.rules() | draw.some(0.7, junction=[0, "20s", 2, 3]),
        "stations": draw.stations(lines),
        "lines": lines,
        "sections": [
            draw.section(*pair, window) for line in lines for pair in pairwise(line["stations"])
        ],
        "classes": draw.classes_on(lines),
        "trains": [],
    }
    while len(data["trains"]) < count:
        draw.add_train(data, window)
    scenario = Scenario.from_dict(data)
    can_fix, network = fixed and draw.chance(0.3), scenario.instance.network
    pairs = zip(scenario.trains, scenario.instance.journeys, strict=True)
    finished = [draw.finish(*each, network, can_fix) for each in pairs]
    return _rebuilt(scenario, trains=finished, connections=draw.connections(scenario))


class _NetworkDraw(_Draw):
    def lines(self):
        names = [f"S{n}" for n in range(self.randint(3, 4))]
        lines = [names[:]]
        for _ in range(self.choice([0, 1, 1, 1, 2, 2, 3])):
            start, end = self.sample(names, 2)
            is_ring = self.chance(0.3)
            new = [f"S{len(names) + n}" for n in range(1 if is_ring else self.randint(1, 2))]
            lines.append([start, *new, *[end] * is_ring][:: self.choice([1, -1])])
            names += new
        is_measured = self.chance(0.8)
        return [
            {"name": f"L{n}", "stations": stations}
            | ({"km": self.posts(len(stations))} if is_measured or self.chance(0.5) else {})
            for n, stations in enumerate(lines)
        ]

    def posts(self, count):
        return [5 * n + self.randrange(30) / 10 for n in range(count)][:: self.choice([1, 1, -1])]

    def stations(self, lines):
        neighbours = {}
        for a, b in (pair for line in lines for pair in pairwise(line["stations"])):
            neighbours.setdefault(a, []).append(b)
            neighbours.setdefault(b, []).append(a)
        stations = []
        for name, around in neighbours.items():
            station = self.station([name] * 3, int(len(around) > 1))
            del station["km"]
            station |= self.some(0.15, junction=[0, 4]) | self.some(0.1, tracks=["any"])
            if len(around) > 1 and self.chance(0.25):
                shuffled, cut = self.sample(around, len(around)), self.randrange(len(around))
                station["ends"] = [shuffled[:cut], shuffled[cut:]]
            stations.append(station)
        return self.sample(stations, len(stations))

    def section(self, start, end, window):
        section = super().section(start, end, window) | self.some(0.15, block=[True])
        if section.get("tracks") == 2 and self.chance(0.15):
            closes = START + self.randrange(0, window, 60)
            section["one_track"] = [[format_clock(closes), format_clock(closes + 1200)]]
        return section

    def classes_on(self, lines):
        def by_line(slowest, share=1):
            chosen = (line for line in lines if self.chance(share))
            return {line["name"]: self.runs(len(line["stations"]) - 1, slowest) for line in chosen}

        classes = self.classes(1)
        classes["local"]["run"], classes["freight"]["run"] = by_line(8), by_line(14)
        if "run_back" in classes["freight"]:
            classes["freight"]["run_back"] = by_line(14, 0.6)
        return {
            name: each | self.some(0.6, reverse=["40s", 2, 5]) for name, each in classes.items()
        }

    def add_train(self, data, window):
        """It is left out where it has no way, or no room to stand on the way that it has."""
        earlier, names = data["trains"], [station["name"] for station in data["stations"]]
        followed = {train.get("after") for train in earlier}
        unfollowed = [train for train in earlier if train["id"] not in followed]
        before = self.choice(unfollowed) if unfollowed and self.chance(0.25) else None
        class_ = before["class"] if before else self.choice(list(data["classes"]))
        train = {"id": f"T{len(earlier) + 1}", "class": class_, "to": self.choice(names)}
        train["from"] = before["to"] if before else self.choice(names)
        train |= self.some(0.3, via=[[self.choice(names)]]) | self.some(0.1, reverse=[0, 3])
        if before:
            train |= {"after": before["id"], **self.some(0.6, turn=[0, "100s", 4, 12])}
        if not before or self.chance(0.3):
            train["ready"] = self.clock(window)
        train |= self.some(0.15, weight=[0, 0.25, 2.7, 10], max_wait=[0, 0, "100s", 6])
        try:
            scenario = Scenario.from_dict(data | {"trains": [*earlier, train]})
            calls = scenario.instance.journeys[-1].calls
            inner = [data["stations"][n] for n in dict.fromkeys(c.station for c in calls[1:-1])]
            train |= self.some(0.1, run=[self.runs(len(calls) - 1, 10)])
            train["stops"] = self.stops(inner, data["classes"][class_], window)
            Scenario.from_dict(data | {"trains": [*earlier, train]})
        except InputError:
            if self.chance(0.02):  # some layouts have nowhere for any train to stand
                self.choice(data["stations"]).update(tracks=2, length=500)
                try:
                    Scenario.from_dict(data)
                except InputError:  # a train's stop named one of the tracks that have gone
                    earlier.clear()
            return
        if len(calls) <= 8:
            earlier.append(train)

    def stops(self, stations, class_, window):
        keen, length = 0.7 if class_["length"] < 100 else 0.2, class_["length"]
        stops = []
        for station in (station for station in stations if self.chance(keen)):
            if station.get("tracks") == "any":
                stops.append({"at": station["name"], **self.some(0.6, dwell=[0, 1, 3])})
            elif _can_stand(station, length):
                stops.append(self.stop(station, length, window))
        return stops

    def connections(self, scenario):
        def only_calls(journey, calls):
            stations = [call.station for call in journey.calls]
            return {c.station for c in calls if c.booked and stations.count(c.station) == 1}

        possible = [
            Connection(at=scenario.stations[station].name, from_=a.id, to=b.id)
            for a, b in permutations(scenario.instance.journeys, 2)
            for station in sorted(only_calls(a, a.calls[1:]) & only_calls(b, b.calls[:-1]))
        ]
        chosen = self.sample(possible, min(len(possible), self.choice([0, 1, 1, 2, 3])))
        return tuple(
            replace(each, min=least, max=self.choice([None, None, least, least + 200, least + 900]))
            for each in chosen
            for least in [self.choice([0, 50, 120, 300])]
        )
