"""Generated and published networks, against CP-SAT and the known optima."""

import pytest

import meetpass
from tests.generate_networks import random_network
from tests.oracle import optimum
from tests.shared import shared, shared_json
from tests.solver.agreement import assert_right_and_proved, compare_with_oracle


@pytest.mark.parametrize("seed", range(80))
def test_values_bounds_and_proofs_agree_with_cp_sat(seed):
    assert compare_with_oracle(seed, generate=random_network) in ("optimal", "infeasible")


def test_the_published_cases_are_right_and_proved():
    assert_right_and_proved(shared_json("cases/networks.json"))


def test_the_oracle_finds_the_published_optima():
    for case in shared_json("cases/networks.json")[::10]:
        value = optimum(meetpass.Scenario.from_dict(case["scenario"])).value
        assert (value and round(float(value), 2)) == case["optimum"], case["name"]


def test_a_week_with_many_connections_has_a_timetable_at_once():
    timetable = meetpass.solve(shared("cases/networks/region-720.json"), work=1, workers=1)
    assert meetpass.check(timetable).ok
    assert all(wait.cause for wait in timetable.waits)
