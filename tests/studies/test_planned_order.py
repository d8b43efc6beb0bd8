import random
from dataclasses import replace

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NoTimetableError
from meetpass.model.times import parse_clock
from meetpass.solver import solve_scenario
from meetpass.solver.options import Options
from meetpass.studies.planned_order import PlannedOrder
from tests.generate import random_scenario
from tests.generate_networks import random_network


def solved(scenario):
    return solve_scenario(scenario, Options(work=300, workers=1)).instance


def meet_at_b(sections=(), **keys):
    """Two trains that leave at 08:00, pass each other at B and arrive at 08:20."""
    train = {"ready": "08:00", "run": [10, 10], **keys}
    data = {
        "rules": {"crossing": 0, "clearance": 0},
        "stations": [{"name": "A"}, {"name": "B", "tracks": 2}, {"name": "C"}],
        "sections": list(sections),
        "trains": [
            {"id": "down", "from": "A", "to": "C", **train},
            {"id": "up", "from": "C", "to": "A", **train},
        ],
    }
    return solved(Scenario.from_dict(data))


def clocks(*times):
    return tuple(parse_clock(time) for time in times)


def test_the_other_train_stands_at_the_meet_and_pays_for_stopping():
    plan = meet_at_b(accelerate=1, brake=2)
    day = PlannedOrder(plan).run({(0, 0): 1800})
    assert [times.clock for times in day.timetable.times] == [
        clocks("08:30", "08:41", "08:41", "08:53"),
        clocks("08:00", "08:13", "08:41", "08:54"),
    ]


def test_a_train_that_may_not_stand_waits_at_its_origin():
    day = PlannedOrder(meet_at_b(max_wait=0)).run(slow={(0, 0): 300})
    assert day.timetable.times[1].clock == clocks("08:05", "08:15", "08:15", "08:25")


def test_once_it_has_left_it_can_only_lose_the_time_on_the_section():
    plan = replace(meet_at_b(max_wait=0), now=parse_clock("08:01"))
    day = PlannedOrder(plan).run(slow={(0, 0): 300})
    assert day.timetable.times[1].clock == clocks("08:00", "08:15", "08:15", "08:25")


def test_a_train_that_runs_into_a_closure_waits_it_out_and_misses_its_limit():
    closure = {"from": "B", "to": "C", "closed": [["08:22", "09:00"]]}
    day = PlannedOrder(meet_at_b([closure], not_after="08:40")).run({(0, 0): 300})
    assert tuple(day.arrivals) == clocks("09:10", "08:25")
    assert day.broken == [0]


def order_on_sections(timetable):
    runs = {}
    for times, journey in zip(timetable.times, timetable.journeys, strict=True):
        for k, (section, direction) in enumerate(journey.legs):
            way = direction * timetable.network.sections[section].double
            entry = (times.goes(k), times.comes(k + 1), journey.id)
            runs.setdefault((section, way), []).append(entry)
    return {place: [run[2] for run in sorted(each)] for place, each in runs.items()}


@pytest.mark.parametrize("generate", [random_scenario, random_network])
@pytest.mark.parametrize("seed", range(40))
def test_generated_days_keep_the_order_and_every_rule_but_the_limits(seed, generate):
    scenario = generate(seed, 6, fixed=False)
    try:
        plan = solved(replace(scenario, rules=replace(scenario.rules, headway=60)))
    except NoTimetableError:
        return
    order, draw = PlannedOrder(plan), random.Random(seed)
    assert order.run().timetable.times == plan.times
    for _ in range(5):
        late = {(draw.randrange(6), 0): draw.randrange(1800) for _ in range(2)}
        slow = {(draw.randrange(6), 0): draw.randrange(600) for _ in range(2)}
        day = order.run(late, slow)
        conflicts = check_timetable(day.timetable).conflicts
        assert all(c.rule == "limit" or "over the connection" in c.message for c in conflicts)
        assert {each.trains[-1] for each in conflicts} == {plan.journeys[t].id for t in day.broken}
        if all(section.headway for section in plan.network.sections):
            assert order_on_sections(day.timetable) == order_on_sections(plan)
