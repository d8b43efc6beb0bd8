"""Each rule at its boundary: kept exactly, and missed by a second."""

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from tests.checker.cases import clock, found, line, messages, train

DOUBLE, HALT = {"tracks": 2}, {}
MAIN_AND_LOOP = {"tracks": [{"name": "main", "stop": False}, {"name": "loop", "length": 600}]}

# Each case takes the seconds by which to miss the rule, and gives the trains and the line's keys.
BOUNDARIES = {
    ("ready", "X", "A"): lambda miss: ([train("X", "ABC", -miss, ready=clock(0))], {}),
    ("ready", "Dwell", "B"): lambda miss: (
        [train("Dwell", "ABC", stand=30 - miss, stops=[{"at": "B", "dwell": 0.5}])],
        {},
    ),
    ("ready", "Booked", "B"): lambda miss: (
        [train("Booked", "ABC", stand=60 - miss, stops=[{"at": "B", "not_before": clock(660)}])],
        {},
    ),
    ("ready", "Backwards", "B"): lambda miss: ([train("Backwards", "ABC", stand=-miss)], {}),
    ("limit", "X", "C"): lambda miss: ([train("X", "ABC", miss, not_after=clock(1200))], {}),
    ("limit", "X", "B"): lambda miss: (
        [train("X", "ABC", 900, stand=180 + miss, stops=["B"], dwell=1, max_wait=2)],
        {},
    ),
    ("running", "X", "A – B"): lambda miss: (
        [train("X", "ABC", runs=[660 - miss, 630], accelerate=1, brake=0.5)],
        {},
    ),
    ("running", "Stands", "B – C"): lambda miss: (
        [train("Stands", "ABC", stand=1, runs=[690, 690 - miss], accelerate=1, brake=0.5)],
        {},
    ),
    ("opposing", "X Y", "A – B"): lambda miss: (
        [train("X", "BA"), train("Y", "AB", 720 - miss)],
        {"clearance": 1, "ab": {"clearance": 2}},
    ),
    ("following", "X Y", "A – B"): lambda miss: (
        [train("X", "AB"), train("Y", "AB", 180 - miss, runs=[700])],
        {"headway": 3, "ab": DOUBLE},
    ),
    ("following", "Slow Fast", "A – B"): lambda miss: (
        [train("Slow", "AB", runs=[900]), train("Fast", "AB", 480 - miss)],
        {"headway": 3},
    ),
    ("following", "Slow Passer", "A – B"): lambda miss: (
        [train("Slow", "BA", runs=[900]), train("Passer", "BA", 300 - miss)],
        {},
    ),
    ("block", "X Y", "A – B"): lambda miss: (
        [train("X", "AB"), train("Y", "AB", 630 - miss), train("Other way", "BA", 200)],
        {"clearance": 0.5, "ab": {"block": True, **DOUBLE}},
    ),
    ("block", "X Y", "A – C"): lambda miss: (
        [train("X", "ABC"), train("Y", "AB", 1320 - miss)],
        {"block": True, "b": HALT, "bc": {"clearance": 2}},
    ),
    ("crossing", "X Y", "B"): lambda miss: (
        [train("X", "ABC", stand=300), train("Y", "CB", 120 - miss)],
        {"b": {"tracks": 2, "crossing": 2}, "ab": DOUBLE},
    ),
    ("track", "X Y", "B"): lambda miss: (
        [train("X", "ABC", stand=100), train("Y", "ABC", 280 - miss)],
        {"b": {"reuse": 3}},
    ),
    ("track", "Ends Starts", "C"): lambda miss: (
        [train("Ends", "BC"), train("Starts", "CB", 660 - miss)],
        {"c": {"tracks": 1}},
    ),
    ("track", "X Y Z", "B"): lambda miss: (
        [
            train("X", "ABC", stand=100),
            train("Y", "ABC", 50, stand=200),
            train("Z", "AB", 160 - miss),
        ],
        {},
    ),
    ("turn", "X Y", "C"): lambda miss: (
        [train("X", "BC"), train("Y", "CB", 900 - miss, after="X", turn=5, ready=clock(0))],
        {},
    ),
    ("closure", "Before", "A – B"): lambda miss: (
        [train("Before", "AB", miss)],
        {"ab": {"closed": [[clock(-900), clock(-60)], [clock(600), clock(3600)]]}},
    ),
    ("closure", "After", "A – B"): lambda miss: (
        [train("After", "BA", 3600 - miss)],
        {"ab": {"closed": [[clock(600), clock(3600)]]}},
    ),
}


@pytest.mark.parametrize("conflict", BOUNDARIES, ids=" ".join)
def test_rule_at_its_boundary(conflict):
    trains, keys = BOUNDARIES[conflict](0)
    assert found(*trains, **keys) == []
    trains, keys = BOUNDARIES[conflict](1)
    assert found(*trains, **keys) == [(*conflict, 1)]
    (message,) = messages(*trains, **keys)
    assert all(word in message for word in (*conflict[1].split(), conflict[2], ":"))


def test_slower_run_is_a_note():
    report = check_timetable(line(train("X", "AB", runs=[690])).instance)
    assert report.ok
    assert report.notes == (
        "X runs A – B from 08:00 to 08:11:30, 1 min 30 s slower than the 10 min that it needs.",
    )


def test_double_track_frees_opposing_trains_and_their_arrivals():
    meet = train("X", "ABC"), train("Y", "CBA", 10)
    assert found(*meet, crossing=2, ab=DOUBLE, bc=DOUBLE) == []


def test_starting_at_a_station_is_not_arriving():
    assert found(train("X", "AB"), train("Y", "BA", 610), crossing=2) == []


@pytest.mark.parametrize(
    "keys", [{"b": {"block_post": True}}, {"b": {"tracks": 2}}, {"b": HALT, "bc": DOUBLE}]
)
def test_block_ends_at_a_block_post_a_loop_or_double_track(keys):
    assert found(train("X", "ABC"), train("Y", "ABC", 600), block=True, **keys) == []


def test_headway_holds_with_block_too():
    conflicts = found(train("X", "AB"), train("Y", "AB", 700), block=True, headway=12)
    assert conflicts == [("following", "X Y", "A – B", 20)]


def test_vehicle_that_turns_at_a_halt_holds_the_block():
    shuttle = train("In", "AB"), train("Out", "BA", 3000, after="In")
    line_of_four = line(*shuttle, b=HALT, block=True).to_dict()
    line_of_four["stations"].append({"name": "D"})
    line_of_four["trains"].append(train("X", "DC", 1200))
    (conflict,) = check_timetable(Scenario.from_dict(line_of_four).instance).conflicts
    assert (conflict.rule, conflict.trains, conflict.span) == ("block", ("In", "X"), (0, 3))


def test_vehicle_holds_its_track_while_it_turns():
    shuttle = train("In", "AB"), train("Out", "BA", 3000, after="In")
    assert found(*shuttle, train("X", "CB", 1200), b=HALT) == [("track", "In X", "B", 1260)]
    assert found(shuttle[0], train("X", "CB", 1200), b=HALT) == []


def test_vehicle_turns_on_one_track():
    arrives = train("In", "AB", tracks={"B": "1"})
    leaves = train("Out", "BA", 900, after="In", tracks={"B": "2"})
    assert messages(arrives, leaves) == [
        "Out leaves B at 08:15 from track 2, but its vehicle arrives as In on track 1."
    ]


def test_vehicle_keeps_no_margin_to_itself():
    shuttle = [train("T0", "AB")]
    for n in range(1, 4):
        shuttle.append(train(f"T{n}", "BA" if n % 2 else "AB", 600 * n, after=f"T{n - 1}"))
    margins = {"headway": 60, "clearance": 60, "reuse": 60, "block": True}
    assert found(*shuttle, b=HALT, **margins) == []
    assert found(*shuttle, **margins) == []


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"stand": 1, "tracks": {"B": "main"}}, "that track allows no stops"),
        ({"tracks": {"B": "loop"}, "length": 601}, "it is 601 m long and that track is 600 m"),
        ({"stand": 1, "length": 601}, "601 m long and the longest track to stand on is 600 m"),
        ({"stand": 1, "tracks": {"B": "loop"}, "length": 600}, None),
        ({"tracks": {"B": "loop"}, "length": 600}, None),
        ({"tracks": {"B": "main"}, "length": 601}, None),
    ],
)
def test_fit(keys, reason):
    conflicts = check_timetable(line(train("X", "ABC", **keys), b=MAIN_AND_LOOP).instance).conflicts
    expected = [("fit", True)] if reason else []
    assert [(c.rule, str(reason) in c.message) for c in conflicts] == expected


def test_stop_is_made_on_a_listed_track():
    stops = [{"at": "B", "tracks": ["2"]}]
    assert found(train("X", "ABC", stops=stops, tracks={"B": "2"})) == []
    assert found(train("X", "ABC", stops=stops, tracks={"B": "1"})) == [("fit", "X", "B", None)]


def test_fixed_train_too_long_for_an_end_of_the_line():
    too_long = train("X", "BC", length=700, fixed=True)
    assert found(too_long, c={"length": 600}) == [("fit", "X", "C", None)]


def test_a_train_that_overtakes_several_on_a_section_clashes_with_each():
    slow = [train("X", "AB", 0, runs=[3000]), train("Y", "AB", 600, runs=[3000])]
    conflicts = found(*slow, train("Z", "AB", 1200), b={"tracks": 3}, headway=1)
    assert sorted(each[:2] for each in conflicts) == [("following", "X Z"), ("following", "Y Z")]
