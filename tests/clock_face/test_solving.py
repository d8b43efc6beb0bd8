import pytest

import meetpass
from meetpass import NoTimetableError
from meetpass.two_station import solve_exactly
from tests.clock_face.patterns import A_B, crowded_loop, pattern, train


def solve(scenario, **options):
    timetable = meetpass.solve(scenario, workers=1, work=500_000, **options)
    assert timetable.status == "optimal"
    return timetable


def reason(scenario):
    with pytest.raises(NoTimetableError) as caught:
        solve(scenario)
    assert caught.value.proved
    return str(caught.value)


def test_a_wait_and_its_cause_reach_across_the_end_of_the_period():
    timetable = solve(pattern(train("1", "AB", "00:55"), train("2", "BA", "00:00")))
    assert timetable.value == 5
    assert [(w.train, w.start, w.duration, w.cause) for w in timetable.waits] == [
        ("2", 0, 300, "for 1")
    ]


def test_a_meet_with_a_train_of_the_last_period_is_listed_once():
    stops = [{"at": "B", "dwell": 5}]
    timetable = solve(
        pattern(train("1", "AC", "06:55", 20, stops=stops), train("2", "CA", "06:00", 20))
    )
    assert [(m.trains, m.at, m.time // 60) for m in timetable.meets] == [(("1", "2"), "B", 440)]


def test_a_wait_for_a_closure_names_the_one_in_the_train_s_own_hour():
    closed = [{"from": "A", "to": "B", "closed": [["00:50", "01:05"]]}]
    (wait,) = solve(pattern(train("1", "AB", "09:00"), sections=closed)).waits
    assert wait.cause == "for the closure of A – B from 08:50 to 09:05"


@pytest.mark.parametrize("block", [True, False])
def test_a_period_that_is_too_short_for_a_pair(block):
    trains = train("1", "AB", run=160), train("2", "BA", run=160)
    text = reason(pattern(*trains, stations=A_B, rules={"block": block}))
    assert "a pair needs 320 minutes of every 60" in text
    assert "A – B" in text


def test_a_pair_that_fills_the_period_exactly_has_a_timetable():
    trains = train("1", "AB", run=30), train("2", "BA", run=30)
    assert solve(pattern(*trains, stations=A_B)).value == 30


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (pattern(*(train(f"T{n}", "AB", run=25) for n in range(3))), "needed for 75 minutes"),
        (pattern(train("1", "AB"), rules={"headway": 61}), "headways in one direction take 61"),
        (pattern(train("1", "AC", stops=[{"at": "B", "dwell": 70}])), "its track for 71 minutes"),
    ],
)
def test_other_sums_that_rule_out_a_period(scenario, words):
    assert words in reason(scenario)


def test_the_part_of_the_line_that_is_too_busy_is_named():
    """Each section takes four trains in two groups, but a group cannot pass another at a loop."""
    stations = [{"name": "A"}, *({"name": name, "tracks": 2} for name in "BCDEFGH"), {"name": "I"}]
    runs = [3, 3, 3, 20, 20, 3, 3, 3]
    trains = [train(f"{way}{n}", way) | {"run": runs} for way in ("AI", "IA") for n in (1, 2)]
    text = reason(pattern(*trains, stations=stations, rules={"block": False, "headway": 3}))
    assert "D – F cannot take these trains in every period" in text


def test_limits_that_clash_only_across_periods_are_named():
    trains = train("1", "AB", "00:55", not_after="01:05"), train("2", "BA", not_after="00:12")
    text = reason(pattern(*trains, train("3", "BC")))
    assert "with a period of 60 min" in text
    assert "by 01:05" in text
    assert "by 00:12" in text
    assert "3 runs" not in text


def test_a_loop_with_room_at_every_instant_may_still_have_no_tracks():
    """With two tracks, two of the three stands must share one: 52 of its 60 minutes."""
    assert solve(pattern(*crowded_loop())).value == 6


def test_fixed_trains_that_clash_across_the_end_of_the_period_are_a_warning():
    def fixed(name, comes, goes):
        times = [{"at": "A", "dep": comes - 1}, {"at": "B", "arr": comes, "dep": goes}]
        times.append({"at": "C", "arr": goes + 1})
        clock = [
            {k: v if k == "at" else f"{v // 60:02}:{v % 60:02}" for k, v in timing.items()}
            for timing in times
        ]
        return {"id": name, "from": "A", "to": "C", "fixed": True, "times": clock}

    trains = fixed("F1", 50, 70), fixed("F2", 55, 75), fixed("F3", 2, 20)
    timetable = meetpass.solve(pattern(*trains, train("1", "CA", "00:30", 2)), work=10_000)
    assert len(timetable.warnings) == 1
    assert timetable.trains[-1].times[-1].arr == 34 * 60


def test_a_free_departure_moves_to_meet_at_the_loop_at_no_cost():
    trains = train("1", "AC", "06:05", 25), train("2", "CA", run=25, free_departure=True)
    timetable = solve(pattern(*trains))
    assert (timetable.value, timetable.waits) == (0, ())
    assert timetable.trains[1].times[0].dep == 5 * 60


def test_free_trains_are_charged_for_what_they_wait_on_the_way():
    """They must meet at B, and the first to come waits for `crossing`."""
    trains = (train(way, way, run=25, free_departure=True) for way in ("AC", "CA"))
    assert solve(pattern(*trains, rules={"crossing": 3, "resolution": 1})).value == 3


def test_the_return_of_a_free_train_is_free_too():
    out = train("out", "AC", run=25, free_departure=True)
    timetable = solve(pattern(out, train("back", "CA", run=25, after="out", turn=5)))
    assert (timetable.value, timetable.fleet.vehicles) == (0, 2)


def test_a_long_period_changes_nothing():
    day = meetpass.example("starter")
    daily = meetpass.Scenario.from_dict(day.to_dict() | {"period": "24h"})
    assert solve(daily).value == solve(day).value


def test_the_two_station_method_declines_a_pattern():
    day = meetpass.example("siding")
    assert solve_exactly(day.instance) is not None
    assert (
        solve_exactly(meetpass.Scenario.from_dict(day.to_dict() | {"period": 60}).instance) is None
    )


def test_progress_offers_checked_timetables_and_a_second_solve_is_no_worse():
    heard = []
    first = solve(meetpass.example("hourly"), on_progress=heard.append)
    assert meetpass.check(heard[-1].best()).ok
    assert heard[-1].value == first.value == meetpass.solve(first, work=1).value
