"""What a plan knows without a look at every event agrees with that look."""

import pytest

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert_all
from meetpass.engine.sweep import sweep
from meetpass.engine.workbench import Setting, Style, Workbench, finish
from meetpass.solver.lowering.instance import LoweredInstance
from tests.solver.test_scenario import busy_line


@pytest.fixture(scope="module")
def made():
    blueprint = LoweredInstance(busy_line(12).instance).blueprint
    bench = Workbench(Setting(blueprint))
    plans = finish(insert_all(bench, lambda: False)), finish(sweep(bench, lambda: Style(8), 0))
    return blueprint, bench, *plans


def test_the_chains_under_way_include_those_that_run_late(made):
    _, bench, plan, _ = made
    chains, copy = sorted(bench.setting.movers), bench.setting.copy_of(plan)
    for time in {each + off for c in chains for each in plan.span(c) for off in (-1, 0, 1)}:
        expected = [c for c in chains if plan.span(c)[0] <= time <= plan.span(c)[1]]
        assert plan.chains_between(time, time) == copy.chains_between(time, time) == expected


def test_plans_differ_in_the_chains_whose_times_differ(made):
    blueprint, bench, one, other = made
    pairs = enumerate(zip(one.times(), other.times(), strict=True))
    expected = sorted({blueprint.chain_of(event) for event, (a, b) in pairs if a != b})
    assert one.differences(other) == expected != []
    copy = bench.setting.copy_of(one)
    copy.take(other, expected[1:])
    assert copy.differences(other) == expected[:1]


def test_the_cost_follows_the_chains_that_are_taken(made):
    blueprint, bench, one, other = made
    plan = bench.setting.copy_of(one)
    plan.take(other, bench.setting.movers[::2])
    times = plan.times()
    terms = [term for term in blueprint.terms if term.threshold != NEVER]
    assert plan.cost() == sum(t.coeff * max(0, times[t.event] - t.threshold) for t in terms)
