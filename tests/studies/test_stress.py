import statistics
from dataclasses import replace

import pytest

import meetpass
from meetpass import InputError, Scenario
from meetpass.studies.batch import running
from meetpass.studies.stress.delays import Disturbance, draw_delays
from tests import oracle
from tests.studies.days import GENERATORS, generated_day

# The trains stop at B together, and neither has a second to spare.
MEET = {
    "rules": {"crossing": 0, "clearance": 0},
    "stations": [{"name": "A"}, {"name": "B", "tracks": 2}, {"name": "C"}],
    "classes": {"c": {"run": [10, 10], "stops": ["B"]}},
    "trains": [
        {"id": "1", "class": "c", "from": "A", "to": "C", "ready": "08:00"},
        {"id": "2", "class": "c", "from": "C", "to": "A", "ready": "08:00"},
    ],
}


def stress(source, **options):
    return meetpass.stress(source, **{"workers": 1} | options)


def test_one_tight_meet_by_hand():
    plan, days = meetpass.solve(MEET), 200
    lateness, passed = [], []
    for day in range(days):
        before, after = [0, 0], [0, 0]
        for delay in draw_delays(plan.instance, Disturbance(0.5, 300), 7, day):
            (after if delay.call == 1 else before)[delay.train] = delay.seconds
        lateness += [max(before) + lost for lost in after]  # both leave B when the later comes
        passed.append(max(before) - min(before))
    answer = stress(plan, days=days, share=0.5, tolerance=3, seed=7, replan=False)
    assert answer.kept.mean_delay == pytest.approx(statistics.fmean(lateness))
    assert answer.kept.on_time == pytest.approx(sum(late <= 180 for late in lateness) / 400)
    (meet,) = answer.meets
    assert (str(meet), meet.time, answer.replanned) == ("1 meets 2 at B", 29400, None)
    assert meet.spread == pytest.approx(statistics.fmean(passed))
    assert meet.share == sum(map(bool, passed)) / days


def test_a_turn_and_a_following_train_are_told_from_a_meet():
    trains = [
        {"id": "1", "class": "c", "from": "A", "to": "C", "ready": "08:00"},
        {"id": "2", "class": "c", "from": "C", "to": "A", "after": "1"},
        {"id": "3", "class": "c", "from": "A", "to": "C", "ready": "18:00"},
        {"id": "4", "class": "c", "from": "A", "to": "C", "ready": "18:03"},
    ]
    found = set(map(str, stress(MEET | {"trains": trains}, replan=False).meets))
    assert {"1 turns as 2 at C", "4 follows 3 at A"} <= found
    assert not any("meets" in each for each in found)


def least_delay(plan, delays):
    """By CP-SAT: each train is due as published, and leaves no stop before its published time."""
    trains = []
    for position, (train, journey) in enumerate(zip(plan.trains, plan.journeys, strict=True)):
        lost = {each.call: each.seconds for each in delays if each.train == position}
        runs = tuple(run + lost.get(k, 0) for k, run in enumerate(journey.runs))
        ready, due = train.times[0].dep + lost.get(None, 0), train.times[-1].arr
        trains.append(replace(train, ready=ready, due=due, run=runs))
    rules = oracle.RuleBook(replace(plan, trains=tuple(trains), objective="tardiness"))
    for train, way in zip(trains, rules.ways, strict=True):
        for timing, visit in zip(train.times[:-1], way, strict=False):
            if visit.call.booked:
                rules.model.add(visit.dep >= timing.dep)
    solver, status = oracle._solve(rules.model)
    assert status == "optimal"
    return solver.value(rules.cost) * rules.unit


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(8))
def test_a_replanned_day_has_the_least_delay(seed, generate):
    if (plan := generated_day(seed, generate=generate)) is None:
        return
    answer = stress(plan, days=2, share=0.7, mean=10, seed=seed)
    days = (draw_delays(plan.instance, Disturbance(0.7, 600), seed, n) for n in range(2))
    least = statistics.fmean(least_delay(plan, delays) for delays in days)
    assert answer.replanned.weighted_delay / 60 == pytest.approx(least)
    assert answer.replanned.weighted_delay <= answer.kept.weighted_delay + 1e-6


def test_the_draws_have_the_share_and_the_mean_that_were_asked_for():
    plan = meetpass.example("buzau")
    delays = [
        d for day in range(500) for d in draw_delays(plan.instance, Disturbance(0.3, 600), 0, day)
    ]
    assert len(delays) / 500 / len(plan.trains) == pytest.approx(0.3, abs=0.015)
    assert statistics.fmean(each.seconds for each in delays) == pytest.approx(600, rel=0.08)


def test_the_same_seed_gives_the_same_days_in_any_process(monkeypatch):
    plan = meetpass.solve(meetpass.example("valley"), work=1000)
    alone = stress(plan, days=8, seed=1)
    assert stress(plan, days=8, seed=2) != alone
    monkeypatch.setattr(running, "ALONE_SECONDS", 0)
    assert stress(plan, days=8, seed=1, workers=2) == alone


def test_a_day_without_delays_runs_to_plan():
    answer = stress(meetpass.example("valley"), days=1, share=0, tolerance=0)
    assert (answer.kept.on_time, answer.replanned.on_time, answer.meets) == (1, 1, ())
    assert "solved first" in answer.notes[0]


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"days": 0}, "days: 0"),
        ({}, {"share": 30}, "not a share"),
        ({}, {"mean": "soon"}, "not a duration"),
        ({}, {"tolerance": -1}, "negative"),
        ({"trains": []}, {}, "none to delay"),
        ({"period": 60}, {}, "needs a day's trains"),
    ],
)
def test_bad_input(changes, options, message):
    with pytest.raises(InputError, match=message):
        stress(Scenario.from_dict(MEET | changes), **options)


def test_a_day_that_no_replan_can_save_runs_in_its_planned_order(monkeypatch):
    def find_nothing(*_):
        raise meetpass.NoTimetableError("no timetable exists.", proved=True)

    monkeypatch.setattr("meetpass.studies.stress.study.find_best", find_nothing)
    answer = stress(MEET, days=3, share=1)
    assert answer.replanned == answer.kept
