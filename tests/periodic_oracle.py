"""The CP-SAT model of the rules with modular constraints, and generated clock-face patterns."""

import random
from dataclasses import replace
from functools import partial
from itertools import combinations_with_replacement

import meetpass
from meetpass.document.scenario import Scenario
from meetpass.engine.search import Limits
from meetpass.model.copies import repeat_closures
from meetpass.model.errors import InputError
from meetpass.solver.periodic.bottleneck import Bottlenecks
from tests.generate import random_scenario
from tests.generate_networks import random_network
from tests.oracle import RuleBook, _block_margins, _both_ways, _free_pairs, _solve


def periodic_optimum(pattern, time_limit=20):
    """The proved best value, or None where no timetable exists."""
    rules = PeriodicRuleBook(pattern)
    solver, status = _solve(rules.model, time_limit)
    if status not in ("optimal", "infeasible"):
        raise TimeoutError(f"CP-SAT proved nothing in {time_limit} s")
    return solver.value(rules.cost) * rules.unit if status == "optimal" else None


def periodic_allows(timetable):
    """Whether the model has a solution with these times. It chooses the tracks."""
    rules = PeriodicRuleBook(timetable)
    for steps, time in rules.times_in(timetable):
        rules.model.add(steps * rules.step == time)
    return _solve(rules.model)[1] == "optimal"


def compare(pattern, time_limit=0.5):
    """Whether CP-SAT proved its answer. It is slow to refute a period that is far too short."""
    try:
        best = periodic_optimum(pattern, time_limit)
    except TimeoutError:
        return False
    try:
        timetable = meetpass.solve(pattern, workers=1, work=3_000_000)
    except meetpass.NoTimetableError as error:
        found = (None, error.proved)
    else:
        assert Bottlenecks(pattern.instance, Limits(workers=1)).find(3_000) is None
        found = (timetable.value, timetable.status == "optimal")
        fixed = {train.id for train in pattern.trains if train.fixed}
        assert all(wait.cause or wait.train in fixed for wait in timetable.waits)
        if not fixed:
            assert meetpass.check(meetpass.expand(timetable, "05:00", "08:00")).ok
    assert found == (None if best is None else float(best), True), pattern.name
    return True


def random_pattern(seed, *, fixed=False, free=False, network=False):
    """A generated scenario of 1 to 4 trains with a period that is often tight."""
    draw = random.Random(seed)
    while True:
        sizes = {"trains": draw.choice([1, 2, 2, 3, 3, 4]), "stations": draw.randint(2, 5)}
        scenario = random_scenario(draw.randrange(10**9), **sizes, fixed=fixed)
        if network:
            scenario = random_network(draw.randrange(10**9), sizes["trains"], fixed=fixed)
        trains = scenario.trains
        rules = scenario.rules
        if free:
            trains = tuple(_set_free(each) if draw.random() < 0.6 else each for each in trains)
            rules = replace(rules, resolution=60)
        period = 180 * draw.choice([3, 5, 7, 10, 10, 15, 20])
        try:
            return Scenario.from_dict(
                replace(scenario, period=period, trains=trains, rules=rules).to_dict()
            )
        except InputError:  # such as a closure that is longer than the period
            continue


def crowded_pattern(seed):
    """Long stands at a loop that is seldom empty, so that its tracks go round the clock."""
    draw = random.Random(seed)
    main = draw.choice([{"name": "1"}, {"name": "1"}, {"name": "1", "length": 100}])
    trains = []
    for number in range(draw.randint(3, 4)):
        start, end = draw.sample(["A", "C"], 2)
        stops = [{"at": "B", "dwell": draw.randint(3, 14)}]
        train = {"id": f"T{number}", "from": start, "to": end, "run": [1, 1], "stops": stops}
        trains.append(
            train | {"ready": f"06:{draw.randrange(30):02}", "length": draw.randint(0, 130)}
        )
    return Scenario.from_dict(
        {
            "period": 30,
            "rules": {"headway": 1, "crossing": 0, "clearance": 0, "resolution": 1},
            "stations": [{"name": "A"}, {"name": "B", "tracks": [main, "2"]}, {"name": "C"}],
            "trains": trains,
        }
    )


def twin_pattern(seed):
    """Trains of two kinds, so that there is symmetry to break. Often all of them are free."""
    draw = random.Random(seed)
    keys = {"accelerate": draw.choice([0, 1]), "brake": draw.choice([0, 1])}
    share, trains = draw.choice([0, 0.5, 1, 1]), []
    kinds = [{"run": [draw.randint(2, 6) for _ in range(3)], **keys} for _ in range(2)]
    for number in range(draw.randint(3, 4)):
        start, end = "AD" if number % 2 else "DA"
        minute = draw.choice([0, draw.randrange(60)])
        train = {"id": f"T{number}", "from": start, "to": end, "ready": f"06:{minute:02}"}
        trains.append(train | kinds[number % 2] | {"free_departure": draw.random() < share})
    loops = [{"name": name, "tracks": draw.choice([1, 2, 2, 3])} for name in "BC"]
    return Scenario.from_dict(
        {
            "period": draw.choice([24, 30, 36]),
            "objective": draw.choice(
                ["delay", "delay", "tardiness", "max-lateness", "late-trains"]
            ),
            "rules": {"headway": 2, "crossing": draw.choice([0, 2]), "resolution": 1},
            "stations": [{"name": "A"}, *loops, {"name": "D"}],
            "trains": trains,
        }
    )


FAMILIES = {
    "wished": random_pattern,
    "free": partial(random_pattern, free=True),
    "fixed": partial(random_pattern, fixed=True),
    "free network": partial(random_pattern, network=True, free=True),
    "fixed network": partial(random_pattern, network=True, fixed=True),
    "crowded": crowded_pattern,
    "twins": twin_pattern,
}


def _set_free(train):
    stops = train.stops and tuple(replace(stop, not_before=None) for stop in train.stops)
    return replace(train, free_departure=True, due=None, stops=stops)


class PeriodicRuleBook(RuleBook):
    """Two trains have no order. Instead, a whole number of periods puts one just after the other.

    It has no excuse for fixed trains that crowd each other.
    """

    def __init__(self, pattern):
        self.period = pattern.period
        super().__init__(pattern)
        self.own_copies()

    def following(self):
        for position, section in enumerate(self.network.sections):
            for a, b in _free_pairs(self._runs(position)):
                if a.side == b.side:
                    shift, margin = self._periods(), section.headway
                    for gap in (b.start + shift - a.start, b.end + shift - a.end):
                        self.model.add(gap >= margin)
                        self.model.add(gap <= self.period - margin)

    def own_copies(self):
        """The rules between a vehicle and the same working in other periods."""
        for position, section in enumerate(self.network.sections):
            for a, b in self._own(self._runs(position)):
                if a.side == b.side:
                    leads = self.model.new_bool_var("")
                    for first, second, case in ((a, b, leads), (b, a, ~leads)):
                        self._gap(first.start, second.start, section.headway, case)
                        self._gap(first.end, second.end, section.headway, case)
                elif not section.double:
                    self._apart(a, b, section.clearance)
        for holds, gaps in self._blocks():
            for a, b in self._own(holds):
                self._apart(a, b, _block_margins(a, b, *gaps))
        for position, station in enumerate(self.network.stations):
            for a, b in self._own(self._stays(position) if station.tracks else []):
                self._apart(a, b, station.reuse, self._same_track(a, b))
        for holds, margin in (*self._arrivals(), *self._moves()):
            for a, b in self._own(holds):
                if a.side != b.side:
                    self._apart(a, b, margin)

    def objective(self):
        """A train whose departure is free is judged as if it had left when it was ready."""
        arrivals = [way[-1].arr for way in self.ways]
        for way in self.ways:
            if way[0].journey.free and self.scenario.objective != "makespan":
                way[-1].arr = way[-1].arr - way[0].dep + way[0].journey.ready
        cost = super().objective()
        for way, arrival in zip(self.ways, arrivals, strict=True):
            way[-1].arr = arrival
        return cost

    def _horizon(self):
        calls = sum(len(journey.calls) for journey in self.scenario.journeys)
        return super()._horizon() + calls * self.period

    def _closures_of(self, section):
        return repeat_closures(
            super()._closures_of(section), self.period, self.period, 2 * self.period
        )

    def _is_inside(self, facts, closures):
        shifts = range(-100 * self.period, 100 * self.period, self.period)
        return super()._is_inside(facts, [(a + n, b + n) for a, b in closures for n in shifts])

    def _periods(self):
        most = self.horizon // self.period + 2
        return self.model.new_int_var(-most, most, "") * self.period

    def _own(self, holds):
        first = min((journey.ready for journey in self.scenario.journeys), default=0)
        most = (self.horizon - first) // self.period + 2
        for a, b in combinations_with_replacement(holds, 2):
            if a.journeys[0].vehicle == b.journeys[0].vehicle and not (a.fixed and b.fixed):
                for laps in [1] if a is b else {*range(-most, most + 1)} - {0}:
                    shift = laps * self.period
                    yield a, replace(b, start=b.start + shift, end=b.end + shift)

    def _apart(self, a, b, margin, *when):
        super()._one_after_the_other(a, b, margin, *when)

    def _one_after_the_other(self, a, b, margin, *when):
        shift = self._periods()
        self._gap(a.end, b.start + shift, _both_ways(margin)[0], *when)
        self._gap(b.end + shift, a.start + self.period, _both_ways(margin)[1], *when)
