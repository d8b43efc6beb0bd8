"""``replan`` on days that are small enough to work out by hand."""

from dataclasses import replace

import pytest

import meetpass
from tests.studies.days import clock, line, train


def messages(answer, *kinds):
    return [order.message for order in answer.orders if order.kind in kinds]


def meet_at_c(**keys):
    """Two trains that leave at 08:00, pass each other at C and arrive at 08:40."""
    return line(train("F1", "AE", "08:00"), train("L1", "EA", "08:00", **keys), stations="ABCDE")


def test_with_nothing_wrong_nothing_changes():
    plan = meetpass.solve(meetpass.example("valley"), work=2000)
    answer = meetpass.replan(plan, now="07:00")
    assert (answer.delay, answer.orders, answer.lateness) == (0, (), {})
    assert answer.timetable.trains == plan.trains


def test_the_meet_moves_towards_the_late_train():
    answer = meetpass.replan(meet_at_c(), now="07:55", late={"L1": 20})
    assert messages(answer, "meet") == ["F1 now meets L1 at D, not C"]
    assert (answer.delay, answer.kept_delay, answer.saved, answer.status) == (20, 40, 20, "optimal")
    assert answer.lateness == {"L1": 1200}


def test_at_equal_delay_the_meet_stays():
    answer = meetpass.replan(meet_at_c(), late={"L1": 10})
    assert messages(answer, "meet", "track") == []
    assert messages(answer, "hold") == ["F1 waits at C until 08:30 for L1"]
    assert answer.delay == answer.kept_delay == 20


def test_a_train_on_a_section_loses_the_time_there():
    answer = meetpass.replan(meet_at_c(), now="08:05", late={"L1": 4})
    assert clock(answer.timetable, "L1") == "08:00 08:14 08:24 08:34 08:44"


def test_a_train_that_should_have_left_has_held_up_the_others_until_now():
    answer = meetpass.replan(meet_at_c(), now="08:25", late={("L1", "E"): 50})
    assert clock(answer.timetable, "L1").startswith("08:50")
    assert clock(answer.timetable, "F1").startswith("08:00 08:10 08:20-08:25 08:35")


def test_a_train_behind_a_breakdown_is_held_on_the_section():
    plan = line(train("F1", "AC", "08:00"), train("F2", "AC", "08:03"))
    answer = meetpass.replan(plan, now="08:05", late={"F1": 30})
    assert clock(answer.timetable, "F2") == "08:03 08:42 08:52"
    assert messages(answer, "hold") == ["F2 is held outside B for 29 min"]


def test_nobody_leaves_a_stop_before_the_published_time():
    plan = line(train("F1", "AC", "08:00", stops=["B"]), train("L1", "CA", "08:06", weight=5))
    answer = meetpass.replan(plan, cancel="L1")
    assert clock(answer.timetable, "F1") == clock(plan, "F1")
    assert [each.id for each in answer.timetable.trains] == ["F1"]


def test_a_cancelled_train_that_has_left_ends_at_the_next_station():
    answer = meetpass.replan(meet_at_c(), now="08:05", cancel=["L1"])
    assert clock(answer.timetable, "L1") == "08:00 08:10"
    assert [order.message for order in answer.orders] == ["L1 ends at D, not A"]
    assert meetpass.Scenario.from_dict(answer.timetable.to_dict()).trains[1].to == "D"


def test_a_cancellation_says_which_train_loses_its_vehicle():
    plan = line(train("L1", "AC", "08:00"), train("L2", "CA", "08:30", after="L1"))
    answer = meetpass.replan(plan, cancel=["L1"])
    assert answer.warnings[0].startswith("L2 needs a vehicle at C")


def test_a_train_finishes_the_section_that_closes_under_it():
    answer = meetpass.replan(meet_at_c(), now="08:05", closed=[("A", "B", "08:05", "09:00")])
    assert clock(answer.timetable, "F1") == "08:00 08:10 08:20 08:30 08:40"
    assert clock(answer.timetable, "L1").endswith("09:00 09:10")
    assert "F1 entered it before now, and holds it until 08:10" in answer.warnings[0]
    assert meetpass.check(answer.timetable).ok


def test_trains_take_turns_on_the_track_that_is_left():
    double = [{"from": "A", "to": "B", "tracks": 2}]
    trains = (train("F1", "AB", "08:00"), train("L1", "BA", "08:02", weight=9))
    plan = line(*trains, stations="AB", sections=double)
    answer = meetpass.replan(plan, one_track=[("A", "B", "07:00", "09:00")])
    assert (answer.delay, answer.kept_delay) == (12, 72)
    assert answer.timetable.sections[0].one_track == ((7 * 3600, 9 * 3600),)


def test_a_limit_is_kept_at_any_price():
    plan = line(
        train("F1", "AE", "08:00", not_after="08:40"),
        train("L1", "EA", "08:00", weight=9),
        stations="ABCDE",
    )
    answer = meetpass.replan(plan, late={"L1": 5})
    assert (answer.lateness, answer.kept_misses) == ({"L1": 1200}, ("F1",))


def test_a_limit_that_cannot_be_kept_is_reported_and_lifted():
    answer = meetpass.replan(meet_at_c(not_after="08:45"), late={"L1": 20})
    assert answer.warnings == ("L1 reaches A at 09:00, 15 min after its limit of 08:45.",)
    assert meetpass.check(answer.timetable).ok


def test_an_overtaking_is_an_order():
    slow, fast = train("F1", "AC", "08:00"), train("X1", "AC", "08:20", run=[3, 3], weight=5)
    answer = meetpass.replan(line(slow, fast), now="08:01", late={"F1": 9})
    assert messages(answer, "sequence") == ["X1 now overtakes F1 at B"]


def test_conflicts_in_the_timetable_stand_if_past_and_are_resolved_if_not():
    plan = line(train("F1", "AC", "08:00"), train("F2", "AC", "08:02"))
    tight = replace(plan, rules=replace(plan.rules, headway=300))
    answer = meetpass.replan(tight, now="08:11")
    assert clock(answer.timetable, "F2").startswith("08:02 ")
    assert all(each.time < 8 * 3600 + 660 for each in meetpass.check(answer.timetable).conflicts)
    assert clock(meetpass.replan(tight).timetable, "F2") == "08:05 08:15 08:25"


def test_a_limit_is_lifted_even_where_there_is_no_order_to_keep():
    data = line(train("F1", "AC", "08:00"), train("X1", "AC", "08:30", run=[3, 3])).to_dict()
    times = [{"at": "A", "dep": "08:03"}, {"at": "B", "arr": "08:06", "dep": "08:06"}]
    data["trains"][1] |= {"ready": "08:03", "times": [*times, {"at": "C", "arr": "08:09"}]}
    data["trains"][0]["not_after"] = "08:20"
    answer = meetpass.replan(data, late={"F1": 5})  # X1 was to overtake it between stations
    assert answer.kept_delay is None
    assert "after its limit of 08:20" in answer.warnings[0]
    assert meetpass.check(answer.timetable).ok


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"now": "8 o'clock"}, "now: .* is not a clock time"),
        ({"late": {"L11": 5}}, 'there is no train "L11". Did you mean "L1"'),
        ({"late": {"L1": -5}}, "is negative"),
        ({"late": ["L1"]}, "is not a table of minutes"),
        ({"late": {("L1", "Z"): 5}}, '"Z" is not on its way'),
        ({"late": {"L1": 5}, "now": "09:00"}, "it was due at .* before now"),
        ({"cancel": ["L1"], "now": "09:00"}, "before now"),
        ({"closed": [("A", "B", "09:00", "08:00")]}, "08:00 is not after 09:00"),
        ({"closed": [("A", "A", "08:00", "09:00")]}, "twice"),
        ({"closed": ("A", "B", "08:00", "09:00")}, "is not two stations and two times"),
        ({"one_track": [("A", "B", "08:00", "09:00")]}, "A – B is single track"),
    ],
)
def test_bad_arguments(keys, message):
    with pytest.raises(meetpass.InputError, match=message):
        meetpass.replan(meet_at_c(), **keys)
