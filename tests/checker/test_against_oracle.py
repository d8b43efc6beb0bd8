"""The checker and the CP-SAT model read the rules alike, and the model finds known optima."""

import random
from dataclasses import replace

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.objectives import value_of
from tests.generate import mirrored, random_scenario, renamed, reordered
from tests.generate_networks import random_network
from tests.oracle import allows, best_found, optimum
from tests.shared import shared_json


def faults(timetable):
    """The conflicts that are not facts of the fixed trains."""
    fixed = {train.id for train in timetable.trains if train.fixed}
    return [
        c for c in check_timetable(timetable.instance).conflicts if not fixed.issuperset(c.trains)
    ]


def nudged(timetable, draw):
    """One free train earlier or later, and no tracks named for any free train."""
    moved = draw.choice(timetable.trains)
    shift = draw.choice([-1, -1, 1, 1, -7, 7, 60, 200]) * timetable.line.resolution

    def times(train):
        by = shift * (train is moved)
        return tuple(
            replace(t, arr=t.arr and t.arr + by, dep=t.dep and t.dep + by, track=None)
            for t in train.times
        )

    return with_times(timetable, [t.times if t.fixed else times(t) for t in timetable.trains])


@pytest.mark.parametrize("generate", [random_scenario, random_network])
@pytest.mark.parametrize("seed", range(60))
def test_same_verdict_on_optimal_and_nudged_timetables(seed, generate):
    answer = optimum(generate(seed))
    if answer.timetable is None:
        assert faults(generate(seed))
        return
    assert faults(answer.timetable) == []
    assert value_of(answer.timetable.instance) == answer.value
    draw = random.Random(seed)
    for _ in range(3):
        timetable = nudged(answer.timetable, draw)
        assert allows(timetable) == (faults(timetable) == [])


@pytest.mark.parametrize("seed", range(12))
def test_optimum_survives_mirroring_renaming_and_reordering(seed):
    scenario = random_scenario(seed)
    changed = reordered(renamed(mirrored(scenario), seed), seed)
    assert optimum(changed).value == optimum(scenario).value


def test_hint_leads_to_the_same_optimum():
    first = optimum(scenario := random_scenario(3, trains=4, fixed=False))
    assert best_found(scenario, hint=first.timetable).value == first.value


def test_oracle_finds_published_optima():
    for case in shared_json("cases/small.json")[::8]:
        answer = optimum(Scenario.from_dict(case["scenario"]))
        assert float(answer.value) == pytest.approx(case["optimum"]), case["name"]
        assert faults(answer.timetable) == [], case["name"]


def test_oracle_proves_published_cases_infeasible():
    for case in shared_json("cases/infeasible.json"):
        assert optimum(Scenario.from_dict(case["scenario"])).status == "infeasible", case["name"]
