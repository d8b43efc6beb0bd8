"""No train stands at a halt while every section that touches it is closed."""

import pytest

import meetpass
from tests.networks.cases import found, network, solved, train


def works(second=("10:00", "14:00"), first=("10:00", "14:00")):
    return [
        {"from": "B", "to": "C", "closed": [first]},
        {"from": "C", "to": "D", "closed": [second]},
    ]


def test_a_train_waits_outside():
    wait = "1 at B for the closure of B – C from 10:00 to 14:00"
    assert solved(train("1", "BD", "09:45"), sections=works()) == (255, [wait])


def test_it_may_stand_in_a_loop():
    assert (
        solved(train("1", "BD", "09:45"), sections=works(), stations={"C": {"tracks": 2}})[0] == 245
    )


def test_the_checker_finds_a_stand_inside():
    stopper = train("1", "BD", "09:45", stops=[{"at": "C", "not_before": "14:00"}])
    assert [each[:3] for each in found(stopper, sections=works())] == [("closure", "1", "C")]


def test_closures_of_different_hours_coincide_in_a_pattern():
    sections = works(("12:00", "12:20"), ("10:00", "10:20"))
    assert solved(train("1", "BD", "09:45"), sections=sections, period=60)[0] == 35


@pytest.mark.parametrize(("now", "leaves"), [("09:40", "14:10"), ("09:50", "14:00")])
def test_a_replan_keeps_a_train_out_unless_it_is_on_its_way(now, leaves):
    plan = meetpass.solve(network(train("1", "BD", "09:45")))
    answer = meetpass.replan(plan, now=now, closed=[("B", "D", "10:00", "14:00")])
    assert answer.timetable.to_dict()["trains"][0]["times"][1]["dep"] == leaves
    assert any("B – C cannot close" in each for each in answer.warnings) == (now == "09:50")
    assert meetpass.check(answer.timetable).ok
