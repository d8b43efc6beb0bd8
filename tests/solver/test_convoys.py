"""A line of four 10-minute sections that cannot pass its trains one by one."""

import pytest

import meetpass
from meetpass.engine.convoys import Convoys
from meetpass.engine.workbench import Setting, Workbench, finish
from meetpass.solver.lowering.instance import LoweredInstance


def shuttle(every, until="14:00", **keys):
    service = {"run": [10] * 4, "ready": "06:00", "repeat": {"every": every, "until": until}}
    loops = [{"name": name, "tracks": 2} for name in "BCD"]
    return meetpass.Scenario.from_dict(
        {
            "stations": [{"name": "A"}, *loops, {"name": "E"}],
            "trains": [service | {"id": a, "from": a, "to": b} for a, b in ("AE", "EA")],
        }
        | keys
    )


def delay_in_convoys(trains, every, size):
    """Trains leave 3 minutes apart, and a minute after the last of the other side has arrived."""
    free, delay = 0, 0
    for first in range(0, trains, size):
        for _ in ("up", "down"):
            for train in range(first, min(trains, first + size)):
                leaves = max(free, train * every)
                delay, free = delay + leaves - train * every, leaves + 3
            free += 38
    return delay


@pytest.mark.parametrize("every", [5, 8, 11])
def test_a_saturated_line_does_better_than_any_equal_convoys(every):
    timetable, trains = meetpass.solve(shuttle(every), work=5000, workers=1), 480 // every + 1
    assert timetable.value < min(delay_in_convoys(trains, every, n) for n in range(1, trains + 1))
    assert all(wait.cause for wait in timetable.waits)


def test_moving_whole_convoys_improves_on_the_first_layout():
    bench = Workbench(Setting(LoweredInstance(shuttle(7).instance).blueprint))
    first, convoys, costs = finish(Convoys(bench).first()), Convoys(bench), []
    while (plan := finish(convoys.vary(first))) is not None and len(costs) < 3:
        assert finish(bench.fits(plan, plan, bench.setting.movers))
        costs.append(plan.cost())
    assert first.cost() > costs[0] > costs[1] > costs[2]


def test_convoys_take_no_effort_from_a_line_that_flows():
    bench = Workbench(Setting(LoweredInstance(shuttle(90, "48:00").instance).blueprint))
    plan = finish(Convoys(bench).first(lead=bench.setting.pace))
    before = bench.effort
    assert finish(Convoys(bench).vary(plan)) is None
    assert bench.effort == before
