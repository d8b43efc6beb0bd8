"""The ways in which a large day is replanned, tried on small ones against the plain way."""

import random
import threading

import pytest

import meetpass
from meetpass.model.instance import Times
from meetpass.model.times import format_clock
from meetpass.solver.options import Options
from meetpass.solver.verdict import own_conflicts
from meetpass.studies import nearby, parts
from meetpass.studies.parts import list_trains
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.request import Closure
from meetpass.studies.replan.situation import with_closures
from meetpass.studies.surroundings import Surroundings
from tests.generate_working import random_working
from tests.studies.days import GENERATORS, generated_day, line, train

SEEDS = range(3)


def generated_plan(seed, generate):
    days = (generated_day(seed + 1000 * n, 10, seed % 3 == 0, generate) for n in range(100))
    return next(filter(None, days))


def working(seed, trains, objective, fixed):
    return random_working(seed, trains, fixed=fixed)


@pytest.mark.parametrize("generate", [*GENERATORS, working])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_surroundings_of_a_moved_train_show_every_clash(seed, generate):
    plan, draw = generated_plan(seed, generate).instance, random.Random(seed)
    around = Surroundings(plan)
    for _ in range(10):
        moving = around.with_vehicles([draw.randrange(len(plan.times))])
        by = plan.network.resolution * draw.randrange(3600 // plan.network.resolution)
        day = plan.with_times(t.shifted(by * (n in moving)) for n, t in enumerate(plan.times))
        part = around.touching(day, moving)
        near = [part.trains[n] for n in list_trains(part.instance, own_conflicts(part.instance))]
        assert near == list_trains(day, own_conflicts(day))


@pytest.mark.parametrize("generate", [*GENERATORS, working])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_day_that_is_taken_for_large_keeps_every_rule_and_a_true_bound(
    monkeypatch, seed, generate
):
    plan, draw = generated_plan(seed, generate), random.Random(seed)
    late = draw.choice(plan.trains)
    now = format_clock(draw.choice(late.times).comes) if seed % 2 else None
    keys = {"late": {late.id: draw.choice([5, 20, 60])}, "now": now, "work": 1000, "workers": 1}
    whole = meetpass.replan(plan, **keys)
    monkeypatch.setattr(nearby, "LARGE", 10)
    near = meetpass.replan(plan, **keys)
    assert meetpass.check(near.timetable.to_dict()).ok == meetpass.check(whole.timetable).ok
    assert near.kept_misses or near.kept_delay is None or near.delay <= near.kept_delay
    assert whole.bound is None or (near.bound or 0) <= whole.delay


def shuttle():
    ways = (("U", "AC"), ("D", "CA"))
    return line(*(train(f"{a}{n}", way, f"{6 + n}:00") for n in range(6) for a, way in ways))


def test_the_planned_order_looks_only_at_the_trains_that_a_delay_reaches():
    order, late = PlannedOrder(shuttle().instance), {(2, 0): 600}
    near = order.run(late, disturbed=[2])
    assert sorted(near.reached) == [2, 3]
    assert near.time == order.run(late).time


def test_a_fact_is_cut_to_where_it_can_be_in_the_way():
    plan = line(train("Long", "AE", "08:00"), train("Short", "DE", "08:40"), stations="ABCDE")
    day = plan.instance.with_times([plan.instance.times[0], Times.at([30_660, 31_260])])
    part = Surroundings(plan.instance).touching(day, {1}).instance
    assert [call.station for call in part.journeys[0].calls] == [2, 3, 4]
    assert ("Long", "Short") in [conflict.trains for conflict in own_conflicts(part)]


def test_a_replan_that_is_stopped_at_once_is_no_worse_than_the_planned_order():
    (stop := threading.Event()).set()
    answer = meetpass.replan(shuttle(), late={"U1": 40}, time_limit=600, stop=stop)
    assert answer.delay <= answer.kept_delay
    assert meetpass.check(answer.timetable.to_dict()).ok


def test_long_works_give_the_same_order_however_far_ahead_it_is_followed(monkeypatch):
    ways = (("U", "AC"), ("D", "CA"))
    trains = [train(f"{a}{n}", w, format_clock(720 * n)) for n in range(30) for a, w in ways]
    plan = line(*trains, sections=[{"from": a, "to": b, "tracks": 2} for a, b in ("AB", "BC")])
    works = Closure("one_track", 0, 1800, 3 * 3600)
    day = with_closures(plan.instance, [works])
    whole = PlannedOrder(day).run()
    monkeypatch.setattr("meetpass.studies.propagation.AHEAD", 1800)
    stepwise = PlannedOrder(day).run()
    assert stepwise.time == whole.time != whole.precedence.time
    assert not own_conflicts(stepwise.timetable)


def test_a_search_that_may_give_up_inserts_no_train_once_its_time_is_up(monkeypatch):
    monkeypatch.setattr(parts, "_TO_INSERT", -1)
    (stop := threading.Event()).set()
    with pytest.raises(meetpass.NoTimetableError) as caught:
        parts.repair(shuttle().instance, [0], Options(stop=stop))
    assert not caught.value.proved
