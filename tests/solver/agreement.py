"""One generated case, solved by the engine and by CP-SAT."""

import pytest

import meetpass
from meetpass.engine.blueprint import NEVER
from meetpass.engine.prover import Prover
from meetpass.engine.workbench import Setting, Workbench, finish
from meetpass.solver.lowering.instance import LoweredInstance
from tests.generate import random_scenario
from tests.oracle import optimum

ENOUGH = 3_000_000  # work; a small case is proved long before


def compare_with_oracle(seed, trains=None, generate=random_scenario):
    """Asserts that every bound on the way is true, and so is the answer. Returns its status."""
    scenario = generate(seed, trains)
    truth, steps = optimum(scenario, time_limit=300).value, []
    # A solve stops once its bound reaches its value, which would hide a bound that went too far.
    if (lowered := LoweredInstance(scenario.instance)).blueprint.exact:
        cost = prove_alone(lowered.blueprint)
        assert (cost if cost is None else lowered.pricing.value(cost)) == truth, seed
    try:
        result = meetpass.solve(scenario, work=ENOUGH, workers=1, on_progress=steps.append)
    except meetpass.NoTimetableError as error:
        proved = error.proved
    else:
        assert truth is not None, seed
        assert all(step.bound <= truth + 1e-9 for step in [*steps, result]), seed
        assert result.value == pytest.approx(float(truth), abs=1e-9), seed
        return result.status
    assert truth is None, seed
    return "infeasible" if proved else "none found"


def prove_alone(blueprint):
    """The least cost, or None if there is no timetable, by a prover that is given no plan."""
    setting = Setting(blueprint)
    prover, bench = Prover(setting), Workbench(setting)
    if not finish(bench.is_plausible()):
        return None
    if not setting.movers:
        return setting.least_cost
    finish(prover.run())
    if prover.bound == NEVER:
        return None
    assert finish(bench.fits(setting.facts, prover.best, setting.movers))
    assert prover.best.cost() == prover.bound
    return prover.bound


def assert_right_and_proved(cases):
    for case in cases:
        try:
            timetable = meetpass.solve(case["scenario"], work=ENOUGH, workers=1)
        except meetpass.NoTimetableError as error:
            found = None, error.proved
        else:
            found = round(timetable.value, 2), timetable.status == "optimal"
            assert all(wait.cause for wait in timetable.waits), case["name"]
        assert found == (case["optimum"], True), case["name"]
