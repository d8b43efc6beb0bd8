"""CP-SAT models tuned for speed, for scenarios with no fixed trains.

They are the tests' model, with what helps it most. Each train stays within a window of time, so
pairs that never meet cost nothing. The first timetable is a hint for every variable.
"""

from collections import defaultdict
from itertools import combinations, pairwise

from ortools.sat.python import cp_model

import meetpass
from meetpass.model.objectives import value_of
from tests.oracle import RuleBook

WINDOW = 3 * 3600  # a train may arrive this late, or as late as in the first timetable


class Baseline(RuleBook):
    def __init__(self, first):
        self.deadline = {
            journey.id: max(journey.unhindered + WINDOW, train.times[-1].comes)
            for train, journey in zip(first.trains, first.journeys, strict=True)
        }
        super().__init__(first)
        for way in self.ways:
            self.model.add(way[-1].arr <= self.deadline[way[0].journey.id])
        self._hint_everything(first)

    def following(self):
        for position, section in enumerate(self.network.sections):
            for a, b in self._near(self._runs(position)):
                if a.side == b.side:
                    leads = self.model.new_bool_var("")
                    for first, second, case in ((a, b, leads), (b, a, ~leads)):
                        self._gap(first.start, second.start, section.headway, case)
                        self._gap(first.end, second.end, section.headway, case)

    def track(self):
        for position, station in enumerate(self.network.stations):
            for a, b in self._near(self._stays(position)):
                if a.on.keys() & b.on.keys():
                    self._one_after_the_other(a, b, station.reuse, self._same_track(a, b))

    def _one_after_the_other(self, a, b, margin, *when):
        if self._may_meet(a, b):
            super()._one_after_the_other(a, b, margin, *when)

    def _near(self, holds):
        return (
            (a, b)
            for a, b in combinations(holds, 2)
            if a.journeys[0].vehicle != b.journeys[0].vehicle and self._may_meet(a, b)
        )

    def _may_meet(self, a, b):
        return all(
            x.journeys[0].ready < self.deadline[y.journeys[-1].id] + 3600
            for x, y in ((a, b), (b, a))
            if x.journeys and y.journeys
        )

    def _hint_everything(self, first):
        for steps, time in self.times_in(first):
            self.model.add_hint(steps, time // self.step)
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.stop_after_first_solution = True
        assert solver.solve(self.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        self.model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)


class LineBaseline(Baseline):
    """Two opposing trains change order once, and only where they can pass. Tracks are intervals."""

    def opposing(self):
        orders = defaultdict(dict)  # for each pair, by section: whether the down train goes first
        for position, section in enumerate(self.network.sections):
            for a, b in () if section.double else self._near(self._runs(position)):
                if a.side != b.side:
                    down, up = (a, b) if a.side > 0 else (b, a)
                    leads = self.model.new_bool_var("")
                    self._gap(down.end, up.start, section.clearance, leads)
                    self._gap(up.end, down.start, section.clearance, ~leads)
                    orders[down.journeys[0].id, up.journeys[0].id][position] = leads
        for order in orders.values():
            for (before, near), (position, far) in pairwise(order.items()):
                self.model.add_implication(far, near)
                if position == before + 1 and self.network.stations[position].is_halt:
                    self.model.add_implication(near, far)

    def track(self):
        for position, station in enumerate(self.network.stations):
            whole, by_track = [], defaultdict(list)
            for stay in self._stays(position) if station.tracks else ():
                size = self.model.new_int_var(station.reuse, self.horizon, "")
                span = (stay.start, size, stay.end + station.reuse)
                whole.append(self.model.new_interval_var(*span, ""))
                for number, on in stay.on.items():
                    by_track[number].append(self.model.new_optional_interval_var(*span, on, ""))
            for intervals in by_track.values():
                self.model.add_no_overlap(intervals)
            if len(station.tracks) > 1:
                self.model.add_cumulative(whole, [1] * len(whole), len(station.tracks))


def improve(first, time_limit, workers, is_line=True):
    """The value that CP-SAT reaches from a timetable. Building the model is not timed."""
    rules, solver = (LineBaseline if is_line else Baseline)(first), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = time_limit, workers
    if solver.solve(rules.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return float(value_of(first.instance))
    timetable = rules.timetable(solver)
    assert meetpass.check(timetable).ok
    return float(value_of(timetable.instance))
