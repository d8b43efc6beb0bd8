"""The rules at junctions, on cases that can be worked out by hand."""

import pytest

import meetpass
from tests.networks.cases import found, network, solved, train

BLOCKS = {"rules": {"block": True}, "stations": {"B": {}, "C": {"tracks": 2}, "F": {"tracks": 2}}}


def test_moves_through_one_end_keep_the_junction_time():
    trains = train("M", "CB"), train("S", "BF", "08:11")
    assert found(*trains, rules={"junction": 3}) == [("junction", "M S", "B", 120)]
    assert found(*trains, rules={"junction": 1}) == []
    assert found(*trains, rules={"junction": 3}, stations={"B": {"tracks": 3, "junction": 0}}) == []
    assert solved(*trains, rules={"junction": 3}) == (
        2,
        ["S at B for M to clear the junction at B"],
    )


def test_the_junction_time_binds_neither_one_section_nor_the_two_ends():
    assert found(train("M", "CB"), train("S", "BC", "08:11"), rules={"junction": 3}) == []
    assert found(train("M", "AB"), train("S", "BF", "08:11"), rules={"junction": 3}) == []


def test_a_junction_conflict_names_both_moves():
    report = meetpass.check(
        network(train("M", "CB"), train("S", "BF", "08:11"), rules={"junction": 3})
    )
    assert report.conflicts[0].message == (
        "S leaves B for F at 08:11, 1 min after M enters B from C: "
        "2 min short of the 3 min junction time."
    )


def test_the_crossing_time_binds_arrivals_by_different_ends():
    assert found(train("M", "AB"), train("S", "FB"), rules={"crossing": 2}) == [
        ("crossing", "M S", "B", 120)
    ]
    assert found(train("M", "CB"), train("S", "FB"), rules={"crossing": 2}) == []


def test_trains_oppose_by_how_they_run_over_the_section():
    assert found(train("M", "CF"), train("S", "FB", "08:15")) == [("opposing", "M S", "B – F", 300)]


def test_block_sections_at_a_junction_on_the_open_line_are_one_block():
    trains = train("M", "AB"), train("S", "FB", "08:05")
    assert found(*trains, **BLOCKS) == [("block", "M S", "A – C – F", 300)]
    assert solved(*trains, **BLOCKS) == (5, ["S at F for M to clear the block A – C – F"])
    assert found(*trains, **BLOCKS | {"stations": {"B": {"block_post": True}}}) == []


def test_a_train_holds_the_block_while_it_reverses_in_it_but_not_at_a_loop():
    other = train("S", "AB", "08:15")
    assert ("block", "M S") in [
        each[:2] for each in found(train("M", "CF", reverse=30), other, **BLOCKS)
    ]
    assert found(train("M", "BCB", reverse=30), other, **BLOCKS) == []


def test_a_train_never_conflicts_with_itself():
    rules = {"junction": 30, "crossing": 30, "clearance": 30, "headway": 60}
    assert solved(train("T", "ACFAC"), rules=rules) == (0, [])


def test_a_train_waits_at_a_station_of_any_tracks_only_if_it_fits():
    trains = train("M", "AC", length=500), train("S", "CB", "08:05", weight=9)
    assert solved(*trains, stations={"B": {"tracks": "any"}})[0] == 5
    short = {"B": {"tracks": "any", "length": 300}}
    assert solved(*trains, stations=short) == (5, ["M at A for S to clear B – C"])


def connection(**keys):
    return {"connections": [{"at": "B", "from": "M", "to": "S"} | keys]}


def test_a_train_waits_for_its_connection():
    trains = train("M", "AB"), train("S", "BG", "08:05")
    assert found(*trains, **connection(min=3)) == [("connection", "M S", "B", 480)]
    cause = "S at B for the connection from M, which arrives at 08:10"
    assert solved(*trains, **connection(min=3)) == (8, [cause])


def test_a_feeder_is_held_so_that_the_connection_is_not_too_long():
    trains = train("M", "AB"), train("S", "BG", "08:40")
    assert found(*trains, **connection(max=20)) == [("connection", "M S", "B", 600)]
    cause = "M at A to keep its connection at B within max, as S leaves at 08:40"
    assert solved(*trains, **connection(max=20)) == (10, [cause])


def test_a_connection_holds_within_one_vehicle():
    onward = {key: each for key, each in train("S", "BG", after="M").items() if key != "ready"}
    assert solved(train("M", "AB"), onward, **connection(min=7))[0] == 7


def test_a_connection_that_cannot_be_kept_is_the_reason_given():
    trains = train("M", "AB"), train("S", "BG", not_after="08:25"), train("X", "CD")
    with pytest.raises(meetpass.NoTimetableError) as caught:
        solved(*trains, **connection(min=3))
    assert caught.value.proved
    assert "S leaves B at least 3 min after M arrives (connection)" in str(caught.value)
    assert "X" not in str(caught.value)


def test_trains_meet_where_one_leaves_by_the_section_that_the_other_came_from():
    stop = {"stops": [{"at": "B", "dwell": 5}]}
    timetable = meetpass.solve(network(train("M", "AC", **stop), train("S", "FA", "08:01", **stop)))
    assert [(meet.trains, meet.at, meet.overtakes) for meet in timetable.meets] == [
        (("M", "S"), "B", False)
    ]


def test_a_pattern_that_overloads_a_branch_says_where():
    with pytest.raises(meetpass.NoTimetableError, match="On B – G, where trains cannot meet"):
        solved(train("M", "AG"), train("S", "GD"), period=30)
