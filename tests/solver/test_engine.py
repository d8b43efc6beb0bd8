"""What the improvers rely on in the engine's parts, on a generated busy line."""

import pytest

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert_all
from meetpass.engine.sweep import sweep
from meetpass.engine.workbench import Setting, Style, Workbench, finish
from meetpass.solver.lowering.instance import LoweredInstance
from tests.solver.test_scenario import busy_line


@pytest.fixture
def bench():
    return Workbench(Setting(LoweredInstance(busy_line(12).instance).blueprint))


def inserted(bench):
    return finish(insert_all(bench, lambda: False))


@pytest.mark.parametrize("share", [0, 128, 200])
def test_a_hurried_train_wins_back_its_share(bench, share):
    setting = bench.setting
    plan = finish(sweep(bench, lambda: Style(16), 0))
    chain = max(setting.movers, key=lambda each: plan.span(each)[1] - setting.spans[each][1])
    alone, before = setting.spans[chain][1], plan.span(chain)[1]
    bench.scope.open(plan, setting.movers, 0, NEVER, 0)
    bench.scope.hurry(chain, 0, share)
    assert finish(bench.search(Style(16)))
    assert bench.result.span(chain)[1] - alone < (before - alone) * (256 - share) / 256 + 1


@pytest.mark.parametrize(("spacing", "niche"), [(0, 1), (6, 4), (64, 1), (10_000, 1)])
def test_a_beam_beats_insertion_whatever_its_niches(bench, spacing, niche):
    style = Style(16, spacing=spacing, niche=niche)
    assert finish(sweep(bench, lambda: style, 0)).cost() < inserted(bench).cost()
