"""A textbook CP-SAT model of the rules, against which the solvers and the checker are tested.

It shares only the scenario's data with them, and favours plainness over speed: each pair of trains
gets a choice of order at each place.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product

from ortools.sat.python import cp_model

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times


@dataclass(frozen=True)
class Answer:
    """``status`` is optimal, feasible, infeasible or unknown. Values are in a result's units."""

    status: str
    value: Fraction | None = None
    bound: Fraction | None = None
    timetable: Scenario | None = None


def optimum(scenario, time_limit=60, workers=1, hint=None):
    """The proved answer, whose ``value`` is None where no timetable exists."""
    answer = best_found(scenario, time_limit, workers, hint)
    if answer.status not in ("optimal", "infeasible"):
        raise TimeoutError(f"CP-SAT proved nothing in {time_limit} s: {answer}")
    return answer


def best_found(scenario, time_limit=60, workers=1, hint=None):
    """Whatever CP-SAT has when its time is up. ``hint`` is a timetable of the same trains."""
    rules = RuleBook(scenario)
    for steps, time in () if hint is None else rules.times_in(hint):
        rules.model.add_hint(steps, time // rules.step)
    solver, status = _solve(rules.model, time_limit, workers)
    if status not in ("optimal", "feasible"):
        return Answer(status)
    value = solver.value(rules.cost) * rules.unit
    bound = value if status == "optimal" else round(solver.best_objective_bound) * rules.unit
    return Answer(status, value, bound, rules.timetable(solver))


def allows(timetable):
    """Whether the model has a solution with these times. It chooses the free trains' tracks."""
    rules = RuleBook(timetable)
    for steps, time in rules.times_in(timetable):
        rules.model.add(steps * rules.step == time)
    return _solve(rules.model)[1] == "optimal"


def _solve(model, time_limit=60, workers=1):
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    if workers == 1:
        solver.parameters.linearization_level = 0  # the relaxation of a disjunction is no help
    status = solver.solve(model)
    assert status != cp_model.MODEL_INVALID, model.validate()
    return solver, solver.status_name(status).lower()


class Visit:
    """A train at a station. ``arr`` and ``dep`` are the same at its two ends."""

    def __init__(self, journey, call, arr, dep, stands):
        self.journey, self.call, self.station = journey, call, call.station
        self.arr, self.dep, self.stands = arr, dep, stands
        self.on = {}  # for each track that it may take, whether it does


@dataclass
class Hold:
    """A vehicle's time at a place. ``facts`` are the intervals there of its fixed trains."""

    start: object
    end: object
    journeys: list
    facts: list
    on: dict | None = None
    side: int = 0  # its direction over a section, its end of a station, or its section there
    doors: tuple = (None, None)  # the stations at which it enters and leaves a block

    @property
    def fixed(self):
        return all(journey.fixed for journey in self.journeys)


def _hold(first, last, side):
    """From one visit's departure to another's arrival."""
    journey = first.journey
    return Hold(
        first.dep,
        last.arr,
        [journey],
        [(first.dep, last.arr)] * journey.fixed,
        side=side,
        doors=(first.station, last.station),
    )


def _block_margins(a, b, clearance, follow):
    """With ``a`` first, and with ``b`` first. There is no door where the vehicle stays inside."""
    return tuple(
        min(clearance, follow) if None in doors else clearance if doors[0] == doors[1] else follow
        for doors in ((a.doors[1], b.doors[0]), (b.doors[1], a.doors[0]))
    )


def _both_ways(margin):
    return margin if isinstance(margin, tuple) else (margin, margin)


def _pairs(holds):
    for a, b in combinations(holds, 2):
        if a.journeys[0].vehicle != b.journeys[0].vehicle:
            yield a, b


def _free_pairs(holds):
    """Fixed trains are facts, so no rule binds two of them."""
    return ((a, b) for a, b in _pairs(holds) if not (a.fixed and b.fixed))


def _overlap(a, b, margin):
    """By how much the fixed trains of two holds fail to keep a margin, whatever the others do."""
    pairs = product(a.facts, b.facts)
    return max([0, *(margin - max(p[0] - q[1], q[0] - p[1]) for p, q in pairs)])


class RuleBook:
    """The model of one scenario: a method for each rule."""

    def __init__(self, scenario):
        self.scenario, self.network, self.model = (
            scenario,
            scenario.instance.network,
            cp_model.CpModel(),
        )
        self.step, self.horizon, self.steps = self.network.resolution, self._horizon(), {}
        self.ways = [self._way(*each) for each in enumerate(scenario.journeys)]
        self.free_ways = [way for way in self.ways if not way[0].journey.fixed]
        self.turns = [
            (way[-1], self.ways[successor][0])
            for way in self.ways
            if (successor := way[0].journey.successor) is not None
        ]
        self.fit()
        self.turn()
        self.closed_stations()  # before fixed trains settle their tracks
        self.track()
        self.ready()
        self.limit()
        self.running()
        self.opposing()
        self.following()
        self.block()
        self.crossing()
        self.junction()
        self.connection()
        self.closure()
        self.possession()
        self.one_track()
        self.cost, self.unit = self.objective()
        self.model.minimize(self.cost)

    def ready(self):
        for way in self.free_ways:
            self.model.add(way[0].dep >= way[0].journey.ready)
            for visit in way[1:-1]:
                self.model.add(visit.dep >= visit.arr + visit.call.dwell)
                self.model.add(visit.dep >= visit.call.not_before)

    def limit(self):
        for way in self.free_ways:
            journey = way[0].journey
            if journey.not_after is not None:
                self.model.add(way[-1].arr <= journey.not_after)
            for visit in way[1:-1] if journey.max_wait is not None else ():
                self.model.add(visit.dep - visit.arr <= visit.call.dwell + journey.max_wait)
            for visit in way[1:-1]:
                if (longest := self.network.stations[visit.station].max_wait) is not None:
                    self.model.add(visit.dep - visit.arr <= visit.call.dwell + longest)

    def running(self):
        for way in self.free_ways:
            journey = way[0].journey
            for start, end, run in zip(way, way[1:], journey.runs, strict=False):
                supplements = journey.accelerate * start.stands + journey.brake * end.stands
                self.model.add(end.arr == start.dep + run + supplements)

    def opposing(self):
        for position, section in enumerate(self.network.sections):
            for a, b in _free_pairs(self._runs(position)):
                if a.side != b.side and not section.double:
                    self._one_after_the_other(a, b, section.clearance)

    def following(self):
        for position, section in enumerate(self.network.sections):
            for a, b in _free_pairs(self._runs(position)):
                if a.side == b.side:
                    leads = self.model.new_bool_var("")
                    for first, second, case in ((a, b, leads), (b, a, ~leads)):
                        self._gap(first.start, second.start, section.headway, case)
                        self._gap(first.end, second.end, section.headway, case)

    def block(self):
        for holds, gaps in self._blocks():
            for a, b in _free_pairs(holds):
                if not _overlap(a, b, min(gaps)):
                    self._one_after_the_other(a, b, _block_margins(a, b, *gaps))

    def crossing(self):
        self._sides_apart(self._arrivals())

    def junction(self):
        self._sides_apart(self._moves())

    def connection(self):
        for each in self.scenario.instance.connections:
            feeder = self.ways[each.feeder][each.feeder_call]
            onward = self.ways[each.onward][each.onward_call]
            if not (feeder.journey.fixed and onward.journey.fixed):
                self.model.add(onward.dep - feeder.arr >= each.least)
                if each.most is not None:
                    self.model.add(onward.dep - feeder.arr <= each.most)

    def track(self):
        open_pairs, shared = [], []
        for position, station in enumerate(self.network.stations):
            for a, b in _pairs(self._stays(position)):
                if overlap := _overlap(a, b, station.reuse):
                    shared.append(overlap * self._same_track(a, b))
                elif not (a.fixed and b.fixed) and a.on.keys() & b.on.keys():
                    open_pairs.append((a, b, station.reuse))
        if shared:  # fixed trains share a track only as far as they must
            self.model.minimize(sum(shared))
            solver, status = _solve(self.model)
            if status != "infeasible":
                self.model.add(sum(shared) <= solver.value(sum(shared)))
        for a, b, reuse in open_pairs:
            self._one_after_the_other(a, b, reuse, self._same_track(a, b))

    def fit(self):
        for train, way in zip(self.scenario.trains, self.ways, strict=True):
            for k, visit in enumerate(way):
                call, tracks = visit.call, self.network.stations[visit.station].tracks
                choices = call.stand_tracks if visit.stands is True else call.pass_tracks
                if train.fixed:
                    named = [
                        n for n, each in enumerate(tracks) if each.name == train.times[k].track
                    ]
                    choices = named or choices or range(len(tracks))
                visit.on = {number: self.model.new_bool_var("") for number in choices}
                room = self.network.stations[visit.station].length
                if tracks:
                    self.model.add_exactly_one(visit.on.values())
                elif room is not None and visit.journey.length > room and not train.fixed:
                    self.model.add(visit.dep == visit.arr)
                for number in () if train.fixed else visit.on.keys() - set(call.stand_tracks):
                    self.model.add_implication(visit.on[number], ~visit.stands)

    def turn(self):
        for arrival, departure in self.turns:
            facts = arrival.journey.fixed and departure.journey.fixed
            if not facts:
                self.model.add(departure.dep >= arrival.arr + departure.journey.turn)
            if not facts or self._is_one_stay(arrival, departure):
                for number in arrival.on.keys() | departure.on.keys():
                    self.model.add(arrival.on.get(number, 0) == departure.on.get(number, 0))

    def closure(self):
        for position, section in enumerate(self.network.sections):
            for run, (closes, opens) in product(self._runs(position), section.closed):
                if not run.fixed:
                    self._one_after_the_other(run, Hold(closes, opens, [], []), 0)

    def closed_stations(self):
        for position, station in enumerate(self.network.stations):
            own = station.tracks[0].closed if len(station.tracks) == 1 else ()
            for closure in station.closed + own:
                self._keep_away(position, closure)
            for number, track in enumerate(station.tracks if len(station.tracks) > 1 else ()):
                for stay, closure in product(self._stays(position), track.closed):
                    if number in stay.on:
                        self._keep_off(stay, station, number, closure)

    def possession(self):
        for position, station in enumerate(self.network.stations):
            if len(station.tracks) == 1 and len(station.sections) > 1:
                for closures in product(*map(self._closures_of, station.sections)):
                    closes, opens = max(a for a, _ in closures), min(b for _, b in closures)
                    if closes < opens:
                        self._keep_away(position, (closes, opens))

    def _closures_of(self, section):
        return self.network.sections[section].closed

    def _keep_away(self, position, closure):
        closed = Hold(*closure, [], [])
        for visit in (v for way in self.free_ways for v in way if v.station == position):
            self._one_after_the_other(Hold(visit.arr, visit.dep, [], []), closed, 0)
        for a, b in self.turns:
            facts = [(visit.arr, visit.arr) for visit in (a, b) if visit.journey.fixed]
            if a.station == position and len(facts) < 2 and not self._is_inside(facts, [closure]):
                self._one_after_the_other(Hold(a.arr, b.dep, [], []), closed, 0)

    def _keep_off(self, stay, station, number, closure):
        """A fixed train is excused only where every track that it may take is closed."""
        is_inside = self._is_inside(stay.facts, [closure])
        if is_inside and all(
            self._is_inside(stay.facts, station.tracks[n].closed) for n in stay.on
        ):
            return
        self._one_after_the_other(stay, Hold(*closure, [], []), 0, stay.on[number])

    def _is_inside(self, facts, closures):
        return any(a < opens and closes < b for a, b in facts for closes, opens in closures)

    def one_track(self):
        for position, section in enumerate(self.network.sections):
            pairs, gap = _free_pairs(self._runs(position)), section.clearance
            for (a, b), (closes, opens) in product(pairs, section.one_track):
                both_inside = self.model.new_bool_var("")
                self._one_after_the_other(a, b, gap, both_inside)
                one_is_clear = self.model.new_bool_var("")
                for run, case in ((a, one_is_clear), (b, ~one_is_clear)):
                    held, works = (
                        Hold(run.start, run.end + gap, [], []),
                        Hold(closes, opens, [], []),
                    )
                    self._one_after_the_other(held, works, 0, ~both_inside, case)

    def objective(self):
        """A whole-number cost, and what one of it is worth in a result's units."""
        journeys, arrivals = self.scenario.journeys, [way[-1].arr for way in self.ways]
        lateness = [arrival - j.due for arrival, j in zip(arrivals, journeys, strict=True)]
        unit = Fraction(1, 60)
        match self.scenario.objective:
            case "makespan":
                return self._largest(arrivals), unit
            case "max-lateness":
                return self._largest(lateness), unit
            case "delay":
                costs = [a - j.unhindered for a, j in zip(arrivals, journeys, strict=True)]
            case "tardiness":
                costs = [self._largest([0, late]) for late in lateness]
            case "late-trains":
                costs, unit = [self._is_positive(late) for late in lateness], Fraction(1)
        weights = [Fraction(str(journey.weight)) for journey in journeys]
        scale = math.lcm(*(weight.denominator for weight in weights))
        return sum(int(w * scale) * c for w, c in zip(weights, costs, strict=True)), unit / scale

    def times_in(self, timetable):
        """Each variable for a time, in steps of the grid, with that time in a timetable."""
        for (position, k, key), steps in self.steps.items():
            yield steps, getattr(timetable.trains[position].times[k], key)

    def timetable(self, solver):
        def timing(way, visit):
            station = self.network.stations[visit.station]
            taken = [station.tracks[n].name for n, on in visit.on.items() if solver.value(on)]
            arr = None if visit is way[0] else solver.value(visit.arr)
            dep = None if visit is way[-1] else solver.value(visit.dep)
            return Timing(station.name, arr, dep, *taken)

        return with_times(self.scenario, [tuple(timing(w, v) for v in w) for w in self.ways])

    def _horizon(self):
        """Late enough for every train to run alone, once all that has a set time is over."""
        line, journeys = self.network, self.scenario.journeys
        set_times = [0, *(opens for section in line.sections for _, opens in section.closed)]
        set_times += [opens for section in line.sections for _, opens in section.one_track]
        set_times += [b for s in line.stations for each in (s, *s.tracks) for _, b in each.closed]
        set_times += [train.times[-1].arr for train in self.scenario.trains if train.times]
        set_times += [max(j.unhindered, j.due) for j in journeys]
        margins = [max(s.crossing, s.junction, s.reuse) for s in line.stations]
        margins += [
            max(section.headway, section.clearance, section.follow) for section in line.sections
        ]
        per_call = 2 * (max(margins) + line.resolution)
        waits = sum(each.least for each in self.scenario.instance.connections)
        return (
            max(set_times)
            + waits
            + sum(
                j.turn
                + sum(j.runs)
                + sum(c.dwell + j.accelerate + j.brake + per_call for c in j.calls)
                for j in journeys
            )
        )

    def _way(self, position, journey):
        def time(k, key):
            steps = self.model.new_int_var(0, self.horizon // self.step, "")
            self.steps[position, k, key] = steps
            return steps * self.step

        way = []
        for k, call in enumerate(journey.calls):
            if journey.fixed:
                timing = self.scenario.trains[position].times[k]
                arr, dep = timing.comes, timing.goes
                stands = call.booked or dep > arr
            else:
                arr = time(k, "comes")
                dep = time(k, "goes") if 0 < k < len(journey.runs) else arr
                stands = call.booked or self._is_positive(dep - arr)
            way.append(Visit(journey, call, arr, dep, stands))
        return way

    def _legs(self):
        """Each leg of each train, with the visits at which it begins and ends."""
        for way in self.ways:
            yield from zip(way[0].journey.legs, way, way[1:], strict=False)

    def _runs(self, section):
        return [_hold(a, b, leg.direction) for leg, a, b in self._legs() if leg.section == section]

    def _arrivals(self):
        """For each station that single track touches: who arrives by which end, and the margin."""
        for position, station in enumerate(self.network.stations):
            if not all(self.network.sections[each].double for each in station.sections):
                holds = [
                    Hold(b.arr, b.arr, [b.journey], [], side=leg.section in station.ends[0])
                    for leg, _, b in self._legs()
                    if b.station == position
                ]
                yield holds, station.crossing

    def _moves(self):
        """For each end of each station: who moves through it by which section, and the margin."""
        for position, station in enumerate(self.network.stations):
            for end in (end for end in station.ends if len(end) > 1):
                holds = [
                    Hold(time, time, [a.journey], [], side=leg.section)
                    for leg, a, b in self._legs()
                    if leg.section in end
                    for time in [a.dep if a.station == position else b.arr]
                ]
                yield holds, station.junction

    def _sides_apart(self, places):
        for holds, margin in places:
            for a, b in _free_pairs(holds):
                if a.side != b.side:
                    self._one_after_the_other(a, b, margin)

    def _joined_at(self, position):
        """The sections that are one block because they touch this station."""
        station, sections = self.network.stations[position], self.network.sections
        single = {n for n in station.sections if sections[n].block and not sections[n].double}
        is_halt = len(station.tracks) == 1 and not station.block_post
        return single if is_halt and len(single) > 1 else set()

    def _blocks(self):
        """For each block, and each direction if it is double: who holds it, and its two gaps."""
        sections = self.network.sections
        blocks = [{position} for position, section in enumerate(sections) if section.block]
        for joined in filter(None, map(self._joined_at, range(len(self.network.stations)))):
            merged = set().union(*(block for block in blocks if block & joined))
            blocks = [*(block for block in blocks if not block & joined), merged]
        for block in blocks:
            holds = self._holds_of(block)
            clearance = max(sections[each].clearance for each in block)
            gaps = clearance, max(sections[each].follow for each in block)
            for each, side in product(block if len(block) > 1 else (), (1, -1)):
                yield [r for r in self._runs(each) if r.side == side], (sections[each].follow,) * 2
            if sections[min(block)].double:
                for side in (1, -1):
                    yield [hold for hold in holds if hold.side == side], gaps
            else:
                yield holds, gaps

    def _holds_of(self, block):
        runs = {}
        for way in self.ways:
            legs, own = way[0].journey.legs, runs.setdefault(way[0].journey.id, [])
            for k, leg in enumerate(legs):
                if not k or not {legs[k - 1].section, leg.section} <= self._joined_at(
                    way[k].station
                ):
                    first = way[k]
                elif leg.section in block:
                    own.pop()
                if leg.section in block:
                    own.append(_hold(first, way[k + 1], leg.direction))
        holds = [hold for own in runs.values() for hold in own]
        for arrival, departure in self.turns:
            before, after = arrival.journey, departure.journey
            sections = {before.legs[-1].section, after.legs[0].section}
            if sections <= block & self._joined_at(arrival.station):
                comes, goes = runs[before.id][-1], runs[after.id][0]
                comes.doors, goes.doors = (comes.doors[0], None), (None, goes.doors[1])
                facts = runs[before.id][-1].facts + runs[after.id][0].facts
                if len(facts) < 2 or arrival.arr <= departure.dep:
                    holds.append(Hold(arrival.arr, departure.dep, [before, after], facts))
        return holds

    def _stays(self, station):
        """Each train's time on a track. An arrival lasts until the vehicle leaves again."""
        stays = {
            visit: Hold(visit.arr, visit.dep, [visit.journey], [], visit.on)
            for way in self.ways
            for visit in way
            if visit.station == station
        }
        for stay in stays.values():
            stay.facts = [(stay.start, stay.end)] * stay.fixed
        for arrival, departure in self.turns:
            if arrival.station != station:
                continue
            stay, onward = stays[arrival], stays[departure]
            if stay.fixed and onward.fixed:
                stay.end = max(stay.start, onward.end)
                stay.facts = [(stay.start, stay.end)]
                if not self._is_one_stay(arrival, departure):
                    continue
            else:
                stay.end, stay.facts = onward.end, stay.facts + onward.facts
            stay.journeys += stays.pop(departure).journeys
            stay.on = {n: on for n, on in stay.on.items() if n in onward.on} or stay.on
        return list(stays.values())

    @staticmethod
    def _is_one_stay(arrival, departure):
        """Whether two fixed trains can make their turn on one track, in the right order."""
        return arrival.arr <= departure.dep and arrival.on.keys() & departure.on.keys()

    def _same_track(self, a, b):
        same = self.model.new_bool_var("")
        for number in a.on.keys() & b.on.keys():
            self.model.add_bool_or([~a.on[number], ~b.on[number], same])
        return same

    def _one_after_the_other(self, a, b, margin, *when):
        leads = self.model.new_bool_var("")
        self._gap(a.end, b.start, _both_ways(margin)[0], leads, *when)
        self._gap(b.end, a.start, _both_ways(margin)[1], ~leads, *when)

    def _gap(self, earlier, later, margin, *when):
        self.model.add(later >= earlier + margin).only_enforce_if(when)

    def _largest(self, values):
        largest = self.model.new_int_var(-self.horizon, self.horizon, "")
        self.model.add_max_equality(largest, values or [0])
        return largest

    def _is_positive(self, value):
        positive = self.model.new_bool_var("")
        self.model.add(value > 0).only_enforce_if(positive)
        self.model.add(value <= 0).only_enforce_if(~positive)
        return positive
