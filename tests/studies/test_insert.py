"""``insert`` on days that are small enough to work out by hand."""

import pytest

import meetpass
from meetpass.model.times import format_clock
from tests.studies.days import clock, line, train

CLOSED = [{"from": "A", "to": "B", "closed": [["09:00", "10:00"]]}]


def one_up(**keys):
    """L1 leaves C at 08:05, passes B at 08:15 and reaches A at 08:25."""
    return line(train("L1", "CA", "08:05", **keys), sections=CLOSED)


def ends(paths):
    return [tuple(map(format_clock, (p.earliest, p.latest, p.arrival))) for p in paths]


def test_paths_by_departure_come_earliest_first_and_wait_least():
    answer = meetpass.insert(one_up(), depart=("08:00", "10:30"))
    assert ends(answer.paths) == [
        ("08:05", "08:05", "08:25"),
        ("08:25", "08:50", "08:45"),
        ("10:00", "10:30", "10:20"),
    ]
    assert [(meet.at, set(meet.trains)) for meet in answer.paths[0].meets] == [("B", {"L1", "New"})]
    assert not answer.more
    assert meetpass.insert(one_up(), depart=("08:00", "10:30"), paths=2).more


def test_paths_by_arrival_come_latest_first():
    answer = meetpass.insert(one_up(), arrive=("08:20", "10:00"))
    assert ends(answer.paths) == [("08:25", "08:50", "09:10"), ("08:05", "08:05", "08:25")]


def test_a_path_may_leave_in_the_window_and_wait_on_the_way():
    (path,) = meetpass.insert(one_up(), depart=("07:55", "08:00")).paths
    assert clock(path.timetable, "New") == "08:00 08:10-08:15 08:25"
    assert [wait.cause for wait in path.waits] == ["for L1"]


def test_the_train_in_the_way_and_the_nearest_paths():
    answer = meetpass.insert(one_up(), depart=("08:10", "08:22"))
    assert (answer.paths, answer.blocking) == ((), ("L1",))
    assert [format_clock(path.departure) for path in answer.nearest] == ["08:25", "08:05"]


def test_the_closure_in_the_way():
    answer = meetpass.insert(one_up(), depart=("09:10", "09:20"))
    assert answer.obstacles == ("the closure of A – B from 09:00 to 10:00",)
    assert [format_clock(path.departure) for path in answer.nearest] == ["08:50", "10:00"]


def test_a_window_that_the_train_cannot_reach():
    answer = meetpass.insert(one_up(), arrive="00:10")
    assert "cannot arrive before 00:20" in answer.obstacles[0]
    assert ends(answer.nearest) == [("00:00", "00:00", "00:20")]


@pytest.mark.parametrize("window", [{"depart": ("08:10", "08:12")}, {"arrive": ("08:30", "08:32")}])
def test_the_price_of_moving_the_others(window):
    moved = meetpass.insert(one_up(weight=2), {"max_wait": 0}, move=True, **window).moved
    assert clock(moved.timetable, "New") == "08:10 08:20 08:30"
    assert (moved.price, moved.lateness) == (10, {"L1": 300})


def test_fixed_trains_do_not_move():
    data = one_up().to_dict()
    data["trains"][0]["fixed"] = True
    assert meetpass.insert(data, depart=("08:10", "08:12"), move=True).moved is None


def test_a_copy_keeps_the_stops_but_not_their_times():
    plan = one_up(stops=[{"at": "B", "dwell": 2, "not_before": "08:30"}])
    (path,) = meetpass.insert(plan, like="L1", depart=("06:00", "06:00")).paths
    assert clock(path.timetable, "New") == "06:00 06:10-06:12 06:22"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"depart": "08:00", "arrive": "09:00"}, "Give one of them"),
        ({"depart": ("09:00", "08:00")}, "08:00 is before 09:00"),
        ({"arrive": 9}, "arrive: 9 is not a clock time"),
        ({"like": "L2"}, 'there is no train "L2"'),
        ({"paths": 0}, "paths: 0 is not a whole number"),
        ({"train": {"id": "L1"}}, "there is already a train"),
        ({"train": {"class": "usal"}}, 'Did you mean "usual"'),
        ({"train": {"from": "Z"}}, 'there is no station "Z"'),
        ({"train": {"ready": "08:00"}}, "Give a window instead"),
    ],
)
def test_bad_arguments(keys, message):
    with pytest.raises(meetpass.InputError, match=message):
        meetpass.insert(one_up(), **keys)
