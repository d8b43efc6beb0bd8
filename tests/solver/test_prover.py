"""The prover on its own, with no timetable to help it, and the strength of its bounds."""

import pytest

import meetpass
from meetpass.engine import prover
from meetpass.engine.blueprint import NEVER, Blueprint, Link, Resource, Term, Use
from meetpass.engine.insertion import insert_all
from meetpass.engine.islands import Island, choose_merges
from meetpass.engine.prover import Prover
from meetpass.engine.workbench import Setting, Workbench, finish
from meetpass.model.displib import DelayCost, DisplibProblem
from meetpass.solver.lowering.displib import LoweredDisplib
from meetpass.solver.lowering.instance import LoweredInstance
from tests.generate import random_scenario
from tests.solver.agreement import prove_alone
from tests.solver.test_displib import operation, optimum, random_problem
from tests.solver.test_scenario import busy_line


def bounds_within(blueprint, effort):
    """The bound after each of the prover's slices."""
    alone, bounds = Prover(Setting(blueprint)), []
    for _ in alone.run():
        bounds.append(alone.bound)
        if alone.effort > effort:
            break
    return [*bounds, alone.bound]


def add_vehicle(blueprint, lanes, starts, run=10, turn=1):
    """A chain of trains, each of which holds one lane and pays for its delay."""
    for position, (lane, start) in enumerate(zip(lanes, starts, strict=True)):
        leaves = blueprint.add_event(start, least=turn if position else -NEVER)
        arrives = blueprint.add_event(least=run, most=run)
        blueprint.uses.append(Use(lane, leaves, arrives, 0))
        blueprint.terms.append(Term(arrives, start + run, coeff=1))
    blueprint.end_chain()


@pytest.mark.parametrize("seed", range(101, 141, 2))
def test_it_finds_the_optimum_among_routes(seed):
    problem = random_problem(seed)
    assert prove_alone(LoweredDisplib(problem).blueprint) == optimum(problem)


def test_a_train_alone_is_bounded_by_its_quickest_route():
    """Each route has its slow part where the other is quick."""
    routes = [operation([1, 3]), operation([2], 50), operation([5], 1), operation([4], 2)]
    train = (*routes, operation([5], 60), operation([]))
    problem = DisplibProblem((train,), (DelayCost(0, 5, 0, 1, 0),))
    blueprint = LoweredDisplib(problem).blueprint
    assert Setting(blueprint).least_cost < 10
    assert bounds_within(blueprint, 0)[0] == 51


def test_a_vehicle_is_bounded_train_by_train():
    """Two vehicles want one lane at the same time, 200 times over, and one waits each time."""
    blueprint = Blueprint()
    lane = blueprint.add_resource(Resource(exclusive=True))
    for _ in range(2):
        add_vehicle(blueprint, [lane] * 200, range(0, 20_000, 100))
    assert bounds_within(blueprint, 1_000_000)[-1] == 200 * 10


def test_a_delay_is_carried_through_a_turn_and_a_link():
    blueprint = Blueprint()
    shared, *own = (blueprint.add_resource(Resource(exclusive=True)) for _ in range(4))
    add_vehicle(blueprint, [shared, own[0]], [0, 11])
    add_vehicle(blueprint, [shared], [0])
    add_vehicle(blueprint, [own[1]], [12])
    add_vehicle(blueprint, [own[2]], [12])
    blueprint.links += [Link(6, 7, 2), Link(6, 9, 2)]
    # The second vehicle would delay two connections, so the first waits, and is late twice.
    assert prove_alone(blueprint) == 20


def test_an_unfinished_proof_keeps_raising_the_bound():
    lowered = LoweredInstance(busy_line(12).instance)
    bounds = bounds_within(lowered.blueprint, 30_000_000)
    timetable = meetpass.solve(busy_line(12), work=20_000, workers=1)
    assert bounds == sorted(bounds)
    assert bounds[len(bounds) // 2] < bounds[-1]
    assert 0.4 * timetable.value < lowered.pricing.value(bounds[-1]) <= timetable.value


@pytest.mark.parametrize("seed", range(6))
def test_a_proof_that_runs_out_of_room_starts_again_and_is_right(monkeypatch, seed):
    blueprint = LoweredInstance(random_scenario(seed, 6, fixed=False).instance).blueprint
    cost = prove_alone(blueprint)
    monkeypatch.setattr(prover, "LEAST_ROOM", 4)
    monkeypatch.setattr(prover, "ROOM_AN_EVENT", 0)
    assert prove_alone(blueprint) == cost


def test_a_proof_with_no_more_room_stops_and_claims_nothing(monkeypatch):
    monkeypatch.setattr(prover, "MOST_ROOM", 64)
    setting = Setting(LoweredInstance(busy_line(12).instance).blueprint)
    alone = Prover(setting)
    finish(alone.run())
    assert (alone.is_done, alone.best) == (True, None)
    assert alone.bound < finish(insert_all(Workbench(setting), bool)).cost()


def islands(*sizes):
    return [Island(list(range(100 * n, 100 * n + size)), 0) for n, size in enumerate(sizes)]


def test_islands_that_clash_most_are_merged_first_and_the_next_waits():
    a, b, c, d = islands(2, 2, 2, 9)
    assert choose_merges([(a, b), (b, c), (b, c), (a, d)]) == [[c, b]]


def test_a_large_island_takes_small_ones_up_to_half_its_size():
    large, *small = islands(6, 1, 1, 1, 1)
    assert choose_merges([(large, each) for each in small]) == [[large, *small[:3]]]
