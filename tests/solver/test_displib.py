"""DISPLIB problems: generated ones against a CP-SAT model, and published ones."""

import random
from itertools import combinations

import pytest
from ortools.sat.python import cp_model

import meetpass
from meetpass.model.displib import DelayCost, DisplibProblem, Operation
from tests.shared import shared

HORIZON = 400


def operation(successors, duration=0, resources=(), lb=0, ub=None):
    return Operation(lb, ub, duration, tuple(resources), tuple(successors))


def random_problem(seed):
    """Routes that differ, or on even seeds a choice of tracks alone."""
    draw, trains, costs = random.Random(seed), [], []
    for train in range(draw.randint(2, 4)):
        operations = _with_routes(draw) if seed % 2 else _with_tracks(draw)
        trains.append(tuple(operations))
        last = len(operations) - 1
        costs.append(DelayCost(train, last, draw.randint(0, 15), draw.randint(1, 3), 0))
        for _ in range(seed % 2 * draw.randint(0, 2)):
            priced, threshold = draw.randint(0, last), draw.choice([0, draw.randint(1, 20)])
            costs.append(
                DelayCost(train, priced, threshold, draw.randint(0, 1), draw.randint(0, 9))
            )
    return DisplibProblem(tuple(trains), tuple(costs))


def _with_routes(draw):
    count = draw.randint(3, 7)
    successors = [{draw.randint(n + 1, min(n + 2, count - 1))} for n in range(count - 1)]
    for number in range(1, count):
        if not any(number in each for each in successors):
            successors[draw.randint(max(0, number - 3), number - 1)].add(number)
    operations = []
    for number, onward in enumerate([*successors, set()]):
        held = draw.choice([0, 1, 1, 1, 2] if 0 < number < count - 1 else [0] * 7 + [1])
        resources = [(name, draw.choice([0, 0, 2])) for name in draw.sample("abcdef", held)]
        lb = draw.choice([0, 0, draw.randint(0, 12)])
        ub = lb + draw.randint(0, 10) if draw.random() < (0.08 if number else 0.5) else None
        operations.append(operation(sorted(onward), draw.choice([0, 1, 3, 6]), resources, lb, ub))
    return operations


def _with_tracks(draw):
    places = [["a"], ["b1", "b2", "b3"], ["c"], ["d"], ["e1", "e2"]][:: draw.choice([1, -1])]
    layers = [[None], *(draw.sample(p, draw.randint(1, len(p))) for p in places), [None]]
    operations = []
    for layer, following in zip(layers, [*layers[1:], []], strict=True):
        first, duration = len(operations) + len(layer), draw.choice([0, 0, 2, 5])
        release, lb = draw.choice([0, 0, 0, 1]), draw.choice([0, 0, draw.randint(0, 9)])
        for name in layer:
            resources = [(name, release)] if name else []
            operations.append(
                operation(range(first, first + len(following)), duration, resources, lb)
            )
    return operations


def optimum(problem):
    """Each event has a time and a place in the list, as the specification says."""
    model, cost, held = cp_model.CpModel(), 0, []
    events = {}
    for train, operations in enumerate(problem.trains):
        taken = [model.new_bool_var("") for _ in operations]
        start, end, listed, ended = (
            [model.new_int_var(0, HORIZON, "") for _ in operations] for _ in range(4)
        )
        arcs = {
            (a, b): model.new_bool_var("") for a, o in enumerate(operations) for b in o.successors
        }
        model.add(taken[0] == 1)
        for (a, b), arc in arcs.items():
            model.add(end[a] == start[b]).only_enforce_if(arc)
            model.add(ended[a] == listed[b]).only_enforce_if(arc)
        for n, each in enumerate(operations):
            if n:
                model.add(taken[n] == sum(arc for (_, b), arc in arcs.items() if b == n))
            if each.successors:
                model.add(taken[n] == sum(arcs[n, b] for b in each.successors))
                model.add(end[n] >= start[n] + each.min_duration)
                model.add(ended[n] > listed[n])
            else:
                model.add(ended[n] == HORIZON)
            model.add(start[n] >= each.start_lb)
            if each.start_ub is not None:
                model.add(start[n] <= each.start_ub).only_enforce_if(taken[n])
            events[train, n] = taken[n], start[n]
            held += [
                (train, r, taken[n], start[n], end[n], listed[n], ended[n]) for r in each.resources
            ]
    for a, b in combinations(held, 2):
        if a[0] != b[0] and a[1][0] == b[1][0]:
            leads = model.new_bool_var("")
            for (_, (_, release), _, _, end, _, ended), second, case in (
                (a, b, leads),
                (b, a, ~leads),
            ):
                model.add(second[3] >= end + release).only_enforce_if(case, a[2], b[2])
                model.add(second[5] > ended).only_enforce_if(case, a[2], b[2])
    for each in problem.objective:
        taken, start = events[each.train, each.operation]
        late, is_late = model.new_int_var(0, HORIZON, ""), model.new_bool_var("")
        model.add(late >= start - each.threshold).only_enforce_if(taken)
        model.add(start < each.threshold).only_enforce_if(taken, ~is_late)
        cost += each.coeff * late + each.increment * is_late
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    assert status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return solver.value(cost) if status == cp_model.OPTIMAL else None


def best(problem):
    try:
        solution = meetpass.solve(problem, work=1_000_000, workers=1)
    except meetpass.NoTimetableError as error:
        return None, error.proved
    return solution.value, solution.status == "optimal"


@pytest.mark.parametrize("seed", range(80))
def test_generated_problems_agree_with_cp_sat(seed):
    problem = random_problem(seed)
    assert best(problem) == (optimum(problem), True)


def test_trains_cannot_swap_places_in_an_instant():
    trains = tuple(
        (operation([1], 5, [(a, 0)], ub=0), operation([2], 5, [(b, 0)]), operation([]))
        for a, b in ["ab", "ba"]
    )
    assert best(DisplibProblem(trains, ())) == (None, True)


@pytest.mark.parametrize(
    ("name", "value"),
    [("nor1_critical_3", 8016), ("nor2_1", 4937), ("smi_close_3", 1860), ("swi_1", 0)],
)
def test_published_optima(name, value):
    path = shared(f"displib/instances/{name}.json")
    solution = meetpass.solve(path, work=30_000)
    assert solution.bound <= solution.value == value
    assert meetpass.check(path, solution).ok
