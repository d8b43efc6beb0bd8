import pytest

import meetpass
from tests.clock_face.patterns import A_B, A_B_C, crowded_loop, pattern, train


def conflicts(scenario):
    return [(c.rule, c.trains, c.at, c.time // 60) for c in meetpass.check(scenario).conflicts]


@pytest.mark.parametrize("hour", ["00", "01", "17"])
def test_a_conflict_across_the_end_of_the_period_is_listed_once(hour):
    wraps = pattern(train("1", "AB", "00:55"), train("2", "BA", f"{hour}:00"))
    assert conflicts(wraps) == [("opposing", ("1", "2"), "A – B", 60)]


def test_trains_that_just_clear_each_other_both_ways_round_have_no_conflict():
    assert conflicts(pattern(train("1", "AB", "00:55", 30), train("2", "BA", "00:25", 30))) == []


def test_a_pair_that_clashes_in_several_periods_is_still_one_conflict():
    long = pattern(train("1", "AB", run=160), train("2", "BA", run=160), rules={"block": False})
    assert [c[0] for c in conflicts(long)] == ["opposing"]


def test_a_train_conflicts_with_its_own_copy():
    (conflict,) = meetpass.check(pattern(train("1", "AB", "06:00", 70))).conflicts
    assert (conflict.rule, conflict.trains, conflict.missed_by) == ("block", ("1", "1"), 600)
    assert "1 runs every 60 min" in conflict.message


def test_a_vehicle_keeps_no_margin_from_itself_but_does_from_its_copies():
    def shuttle(run):
        trains = train("out", "AB", run=run), train("back", "BA", run=run, after="out")
        return pattern(*trains, stations=A_B, rules={"clearance": 2})

    assert conflicts(shuttle(29)) == []
    assert conflicts(shuttle(30)) == [("opposing", ("back", "out"), "A – B", 60)]


def test_a_closure_comes_back_in_every_period():
    closed = [{"from": "A", "to": "B", "closed": [["03:50", "04:05"]]}]
    assert conflicts(pattern(train("1", "AB", "06:05"), sections=closed)) == []
    assert conflicts(pattern(train("1", "AB", "06:00"), sections=closed))[0][0] == "closure"


def test_tracks_must_be_the_same_in_every_period():
    (conflict,) = meetpass.check(pattern(*crowded_loop())).conflicts
    assert (conflict.rule, sorted(conflict.trains)) == ("track", ["T0", "T1", "T2"])
    roomy = [A_B_C[0], {"name": "B", "tracks": 3}, A_B_C[2]]
    assert conflicts(pattern(*crowded_loop(), stations=roomy)) == []


def test_no_stand_outlasts_the_period():
    stands = train("1", "AC", stops=[{"at": "B", "dwell": 60}])
    (conflict,) = meetpass.check(pattern(stands)).conflicts
    assert "61 min of every 60 min" in conflict.message
