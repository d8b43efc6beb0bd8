"""What is listed, and how: one conflict a pair and place, wishes, fixed trains, long lists."""

from meetpass.checker import check_timetable, findings
from tests.checker.cases import EIGHT, clock, found, line, messages, train

LINE_L = {"block": True, "headway": 1}
HALT = {}


def wish(id_, way, ready, **keys):
    return train(id_, way, times=[], ready=ready, **keys)


def test_conflict_gives_rule_trains_place_time_and_shortfall():
    (conflict,) = check_timetable(
        line(train("X", "BC"), train("Y", "CB", 480), clearance=1).instance
    ).conflicts
    assert (conflict.rule, conflict.trains, conflict.at) == ("opposing", ("X", "Y"), "B – C")
    assert (conflict.time, conflict.missed_by, conflict.span) == (EIGHT + 480, 180, (1, 2))
    assert conflict.message == (
        "Y enters B – C at 08:08, 2 min before X, coming the other way, leaves it: "
        "3 min short of the 1 min clearance."
    )


def test_pair_is_listed_once_a_place_under_the_first_rule():
    head_on = train("X", "ABC"), train("Y", "CBA", 300)
    assert [c[0] for c in found(*head_on, b=HALT, **LINE_L)] == ["opposing"]
    at_once = train("X", "AB"), train("Y", "CB")
    assert [c[0] for c in found(*at_once, b=HALT, crossing=1)] == ["crossing"]


def test_every_pair_is_listed_in_time_order():
    trains = [train(name, "AB", 10 * n) for n, name in enumerate("XYZ")]
    conflicts = found(*reversed(trains), b={"tracks": 3}, headway=1)
    assert [c[1] for c in conflicts] == ["X Y", "X Z", "Y Z"]


def test_train_alone_is_listed_under_each_rule_that_it_breaks():
    conflicts = found(train("X", "AB", runs=[500]), ab={"closed": [[clock(60), clock(120)]]})
    assert [c[0] for c in conflicts] == ["running", "closure"]


def test_trains_without_times_are_checked_as_wished():
    report = check_timetable(
        line(wish("X", "ABC", "08:00"), wish("Y", "ABC", "08:03"), **LINE_L).instance
    )
    assert [(c.rule, c.missed_by) for c in report.conflicts] == [("block", 420)] * 2
    assert report.notes[0].startswith("No train has times")
    report = check_timetable(line(train("X", "ABC"), wish("Y", "ABC", "08:03"), headway=3).instance)
    assert report.ok
    assert report.notes[0].startswith("Trains without times (Y)")


def test_times_off_the_grid_are_a_note():
    report = check_timetable(line(train("X", "AB", 10), resolution="30s").instance)
    assert report.ok
    assert report.notes == ("Some times of X are off the 30 s grid.",)


def test_no_trains_no_conflicts():
    report = check_timetable(line().instance)
    assert (report.conflicts, report.notes) == ((), ())


def test_reversing_vehicle_never_conflicts_with_itself():
    vehicle = train("Out", "ABC"), train("Back", "CBA", 1500, after="Out", turn=5)
    conflicts = found(*vehicle, train("X", "BC", 1680), **LINE_L)
    assert [c[:3] for c in conflicts] == [("opposing", "Back X", "B – C")]


def test_trains_either_side_of_midnight_conflict():
    trains = wish("Monday", "AB", "23:55"), wish("Tuesday", "BA", "24:00")
    assert messages(*trains, **LINE_L) == [
        "Tuesday enters A – B at 24:00, 5 min before Monday, coming the other way, leaves it."
    ]


def test_long_trains_cannot_meet_at_a_short_loop():
    short = {"tracks": 2, "length": 600}
    trains = wish("X", "ABC", "08:00", length=750), wish("Y", "CBA", "08:00", length=750)
    assert found(*trains, b=short, **LINE_L) == [("track", "X Y", "B", 60)]


def test_long_train_passes_a_short_one_in_the_loop():
    trains = train("Long", "ABC", 120, length=750), train("Short", "CBA", stand=180, length=100)
    assert found(*trains, b={"tracks": 2, "length": 600}, crossing=2, clearance=1, **LINE_L) == []


def test_closure_over_midnight_is_given_whole():
    (message,) = messages(wish("X", "ABC", "25:00"), bc={"closed": [["23:00", "30:00"]]})
    assert "closed from 23:00 to 30:00" in message


def test_fixed_train_without_running_times_keeps_its_own():
    fact = train("X", "ABC", 7, runs=[601, 500], run=None, fixed=True)
    report = check_timetable(line(fact, resolution=1).instance)
    assert (report.conflicts, report.notes) == ((), ())


def test_layover_is_laid_to_the_train_that_can_move():
    shuttle = train("In", "AB", fixed=True), train("Out", "BA", 3000, after="In")
    conflicts = found(*shuttle, train("X", "CB", 1200, fixed=True), b=HALT)
    assert [c[:2] for c in conflicts] == [("track", "Out X")]


def test_layover_is_not_blamed_for_a_clash_of_fixed_trains():
    shuttle = train("In", "AB", fixed=True), train("Out", "BA", 3000, after="In")
    conflicts = found(*shuttle, train("X", "CB", 30, fixed=True), b=HALT, block=True)
    assert [c[:2] for c in conflicts] == [("block", "In X"), ("track", "In X")]


def test_long_list_is_cut_short_without_hiding_a_free_train(monkeypatch):
    monkeypatch.setattr(findings, "MAX_LISTED", 50)
    facts = [train(f"F{n}", "AB", fixed=True) for n in range(300)]
    report = check_timetable(line(*facts, train("X", "BA", 100), headway=1).instance)
    assert len(report.conflicts) == 100
    assert sum("X" in conflict.trains for conflict in report.conflicts) == 50
    assert report.notes == ("The list stops at 50 conflicts; there may be more.",)
