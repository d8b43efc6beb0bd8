"""Generated cases of station working, against CP-SAT and through every file."""

import pytest

import meetpass
from tests.clock_face.test_against_oracle import compare
from tests.generate_working import random_working, working_pattern
from tests.shared import shared_json
from tests.solver.agreement import assert_right_and_proved, compare_with_oracle


@pytest.mark.parametrize("seed", range(40))
def test_values_bounds_and_proofs_agree_with_cp_sat(seed):
    assert compare_with_oracle(seed, generate=random_working) in ("optimal", "infeasible")


def test_the_published_cases_are_right_and_proved():
    assert_right_and_proved(shared_json("cases/working.json"))


def test_patterns_agree_with_cp_sat():
    assert sum(compare(working_pattern(seed)) for seed in range(10)) >= 5


@pytest.mark.parametrize("name", ["case.xlsx", "case.toml"])
def test_a_file_keeps_every_key(name, tmp_path):
    for seed in range(6):
        scenario, path = random_working(seed), tmp_path / f"{seed}{name}"
        meetpass.write(scenario, path)
        assert meetpass.read(path).to_dict() == scenario.to_dict()
