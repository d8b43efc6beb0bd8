"""A station's limit on waiting."""

import pytest

import meetpass
from tests.networks.cases import network, solved, train


def loop(**keys):
    return {"C": {"tracks": 2, **keys}}


def test_a_wait_that_is_too_long_moves_back():
    stopper = train("1", "BD", stops=[{"at": "C", "not_before": "08:20"}])
    wait = "1 at B to keep its stay at C until 08:20 within max_wait"
    assert solved(stopper, stations=loop(max_wait=2)) == (0, [wait])


def test_it_does_not_limit_a_turn():
    trains = train("1", "BC"), train("2", "CB", "09:00", after="1")
    assert solved(*trains, stations=loop(max_wait=0))[0] == 0


@pytest.mark.parametrize(("own", "words"), [(3, "the station's limit of 2"), (1, "its limit of 1")])
def test_the_smaller_limit_applies(own, words):
    stay = {"at": "C", "arr": "08:10", "dep": "08:15"}
    times = [{"at": "B", "dep": "08:00"}, stay, {"at": "D", "arr": "08:25"}]
    document = network(train("1", "BD", times=times, max_wait=own), stations=loop(max_wait=2))
    (found,) = meetpass.check(document).conflicts
    assert found.rule == "limit"
    assert words in found.message


def test_it_is_named_where_no_timetable_exists():
    document = network(train("1", "BD", "07:55", not_after="08:20"), stations=loop(max_wait=1))
    document["sections"] = [
        {"from": "B", "to": "C", "closed": [["08:05", "09:00"]]},
        {"from": "C", "to": "D", "closed": [["08:00", "08:09"]]},
    ]
    with pytest.raises(meetpass.NoTimetableError, match="may wait at most 1 min at C"):
        meetpass.solve(document)


def test_a_replan_eases_it_for_a_train_that_is_shut_in():
    stopper = train("1", "BD", stops=[{"at": "C", "dwell": 2}])
    plan = meetpass.solve(network(stopper, stations=loop(max_wait=5)), workers=1)
    answer = meetpass.replan(plan, now="08:11", closed=[("C", "D", "08:11", "08:30")])
    assert any("the station's limit" in warning for warning in answer.warnings)
    assert meetpass.check(answer.timetable).ok
