"""The interval behind a train in a block."""

import pytest

import meetpass
from tests.networks.cases import found, network, solved, train


def rules(follow, clearance=1):
    return {"block": True, "clearance": clearance, "follow": follow}


@pytest.mark.parametrize("follow", [0, 3])
@pytest.mark.parametrize("tracks", [1, 2])
def test_a_following_train_keeps_it(follow, tracks):
    keys = {"rules": rules(follow), "sections": [{"from": "A", "to": "B", "tracks": tracks}]}
    trains = train("1", "AB", weight=2), train("2", "AB")
    assert solved(*trains, **keys) == (10 + follow, ["2 at A for 1 to clear the block A – B"])


@pytest.mark.parametrize("follow", [0, 3])
def test_an_opposing_train_keeps_the_clearance(follow):
    assert solved(train("1", "AB"), train("2", "BA"), rules=rules(follow))[0] == 11


def test_the_checker_names_it():
    document = network(train("1", "AB"), train("2", "AB", "08:11"), rules=rules(3))
    (conflict,) = meetpass.check(document).conflicts
    assert conflict.message.endswith("2 min short of the 3 min following interval.")


@pytest.mark.parametrize(
    "first", [[train("1", "BCB")], [train("0", "BC"), train("1", "CB", "08:10", after="0")]]
)
def test_behind_a_train_that_turns_in_the_block_each_section_keeps_it(first):
    assert found(*first, train("2", "BD", "08:21"), rules=rules(11)) == []
    (conflict,) = found(*first, train("2", "BD", "08:21"), rules=rules(15))
    assert (conflict[0], *conflict[2:]) == ("block", "B – C", 240)
    assert solved(*first, train("2", "BD", "08:21"), rules=rules(15))[0] == 4


def test_a_replan_keeps_it():
    plan = meetpass.solve(network(train("1", "AB"), train("2", "AB", "08:13"), rules=rules(3)))
    answer = meetpass.replan(plan, now="08:01", late={("1", "B"): 5})
    assert answer.timetable.to_dict()["trains"][1]["times"][0]["dep"] == "08:18"
