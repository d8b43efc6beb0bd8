"""Generated lines, networks and patterns, with the keys of station working added."""

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.model.times import format_clock
from tests.generate import _Draw, random_scenario
from tests.generate_networks import random_network
from tests.periodic_oracle import random_pattern


def random_working(seed, trains=None, *, fixed=True):
    generate = random_network if seed % 2 else random_scenario
    return with_working(generate(seed, trains, fixed=fixed), seed)


def working_pattern(seed):
    return with_working(random_pattern(seed, network=seed % 2, fixed=seed % 5 == 0), seed)


def with_working(scenario, seed):
    """A change that leaves some train nowhere to stand is not made."""
    draw = _WorkingDraw(seed)
    for change in draw.changes():
        for position in range(len(scenario.stations)):
            data = scenario.to_dict()
            change(data, position, scenario.instance)
            try:
                scenario = Scenario.from_dict(data)
            except InputError:
                continue
    return scenario


class _WorkingDraw(_Draw):
    def changes(self):
        every = [
            self.entry,
            self.max_wait,
            self.closed,
            self.possession,
            self.follow,
        ]
        return [change for change in every if self.chance(0.6)]

    def tracks(self, data, position, network):
        station = data["stations"][position]
        if network.stations[position].tracks and not isinstance(station.get("tracks"), list):
            station["tracks"] = [{"name": t.name} for t in network.stations[position].tracks]
        return station["tracks"] if network.stations[position].tracks else []

    def entry(self, data, position, instance):
        network = instance.network
        near = [network.stations[network.reaches(leg)].name for leg in network.legs_from(position)]
        for track in self.tracks(data, position, network):
            track |= self.some(0.5, entry=near)

    def max_wait(self, data, position, instance):
        data["stations"][position] |= self.some(0.5, max_wait=[0, 0, "100s", 5])

    def interval(self, instance):
        """Among the trains, and longer than any generated `reuse`."""
        journey = self.choice(instance.journeys)
        closes = self.randint(journey.ready // 30, journey.unhindered // 30 + 10) * 30
        return [format_clock(time) for time in (closes, closes + self.choice([550, 600, 900]))]

    def closed(self, data, position, instance):
        tracks = self.tracks(data, position, instance.network)
        for entry, chance in ((data["stations"][position], 0.15), *((t, 0.3) for t in tracks)):
            if self.chance(chance):
                entry["closed"] = [self.interval(instance) for _ in range(self.choice([1, 1, 2]))]

    def sections(self, data, position, network):
        """The entry of each section that touches a station."""
        here, sections = network.stations[position].name, data.setdefault("sections", [])
        for leg in network.legs_from(position):
            there = network.stations[network.reaches(leg)].name
            if not any({each["from"], each["to"]} == {here, there} for each in sections):
                sections.append({"from": here, "to": there})
        return [each for each in sections if here in (each["from"], each["to"])]

    def possession(self, data, position, instance):
        if instance.network.stations[position].is_halt and self.chance(0.5):
            shared = self.interval(instance)
            for section in self.sections(data, position, instance.network):
                section["closed"] = [shared if self.chance(0.8) else self.interval(instance)]

    def follow(self, data, position, instance):
        if position == 0:
            data["rules"] |= self.some(0.7, follow=[0, "100s", 4, 12], block=[True])
        for section in self.sections(data, position, instance.network):
            section |= self.some(0.15, follow=[0, 1, 7], block=[True], clearance=[0, 3])
