"""Twelve lines that share no track, with three trains at once on each."""

from random import Random

import meetpass
from meetpass.engine.districts import Districts
from meetpass.engine.insertion import insert_all
from meetpass.engine.sweep import sweep
from meetpass.engine.workbench import Setting, Style, Workbench, finish
from meetpass.solver.lowering.instance import LoweredInstance


def bench_of(count):
    lines = [[f"{letter}{n}" for letter in "ABC"] for n in range(count)]
    link = ["Hub", *(line[0] for line in lines)]
    trains = [
        {"id": f"{line[a]}/{k}", "from": line[a], "to": line[b], "speed": 60, "ready": "06:00"}
        for line in lines
        for k, (a, b) in enumerate([(0, 2), (2, 0), (0, 2)])
    ]
    scenario = {
        "stations": [{"name": "Hub"}] + [{"name": s, "tracks": 3} for line in lines for s in line],
        "lines": [
            {"name": f"L{n}", "stations": names, "km": [10 * k for k in range(len(names))]}
            for n, names in enumerate([*lines, link])
        ],
        "trains": trains,
    }
    instance = meetpass.Scenario.from_dict(scenario).instance
    bench = Workbench(Setting(LoweredInstance(instance).blueprint))
    return bench, finish(insert_all(bench, lambda: False))


def test_a_round_sweeps_each_line_once_and_moves_no_other(monkeypatch):
    (bench, plan), swept = bench_of(12), []

    def spy(bench, style, target, district):
        swept.append(sorted(district.chains))
        return sweep(bench, style, target, district)

    monkeypatch.setattr("meetpass.engine.districts.sweep", spy)
    districts = Districts(bench, Random(0).random, is_bold=True)
    for _ in range(12):
        new = finish(districts.sweep(plan, lambda: Style(8), 0))
        assert set(new.differences(plan)) <= set(swept[-1])
        assert finish(bench.fits(new, new, bench.setting.movers))
    assert sorted(swept) == [[n, n + 1, n + 2] for n in range(0, 36, 3)]
    assert districts.is_round_over


def test_a_small_network_is_one_district():
    bench, plan = bench_of(3)
    districts = Districts(bench, Random(0).random, is_bold=True)
    assert finish(districts.sweep(plan, lambda: Style(8), 0)).cost() <= plan.cost()
    assert districts.is_round_over
