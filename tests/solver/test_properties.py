"""What holds for every scenario, tried on generated ones."""

import pytest

import meetpass
from tests.generate import mirrored, random_scenario, renamed, reordered
from tests.solver.agreement import ENOUGH, compare_with_oracle


def best(scenario):
    try:
        result = meetpass.solve(scenario, work=ENOUGH, workers=1)
    except meetpass.NoTimetableError as error:
        return error.proved, None
    return result.status, result.value


@pytest.mark.parametrize("seed", range(120))
def test_values_bounds_and_proofs_agree_with_cp_sat(seed):
    assert compare_with_oracle(seed) in ("optimal", "infeasible")


@pytest.mark.parametrize("change", [mirrored, renamed, reordered])
@pytest.mark.parametrize("seed", range(200, 220))
def test_the_optimum_does_not_depend_on_how_a_scenario_is_written(seed, change):
    scenario = random_scenario(seed)
    assert best(change(scenario)) == best(scenario)


@pytest.mark.parametrize("seed", range(300, 330))
def test_a_short_search_of_a_larger_case_passes_the_checker(seed):
    scenario = random_scenario(seed, 14, stations=8, fixed=False)
    try:
        result = meetpass.solve(scenario, work=2_000, workers=1)
    except meetpass.NoTimetableError:
        assert any(journey.not_after is not None for journey in scenario.journeys)
        return
    assert meetpass.check(result).ok
    assert result.bound <= result.value
    assert all(wait.cause for wait in result.waits)


@pytest.mark.parametrize("seed", [204, 248])
def test_nobody_waits_for_a_train_that_ends_up_on_another_track(seed):
    result = meetpass.solve(random_scenario(seed, 8), work=20_000, workers=1)
    fixed = {train.id for train in result.trains if train.fixed}
    assert all(wait.cause or wait.train in fixed for wait in result.waits)
