from dataclasses import replace

import pytest

from meetpass.checker import check_timetable
from meetpass.formats import Source
from meetpass.formats.importers.published import PublishedStation, import_timetable
from tests.formats.published.timetables import conflicts, hourly, load, publish, spell


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("A 23:55, B 00:05, C 00:15", "A 23:55, B 24:05, C 24:15"),
        ("A 23:45, B 23:59-00:01, C 00:15", "A 23:45, B 23:59-24:01, C 24:15"),
        ("A 08:00, B, C 08:20", "A 08:00, B 08:10*, C 08:20"),
        ("A 08:00, B 08:00, C 08:10", "A 08:00, B 08:01*, C 08:10"),
        ("A 08:00, B 08:10, C 08:10", "A 08:00, B 08:09*, C 08:10"),
        ("A 08:00, C 08:01", "A 08:00, B 08:00:30*, C 08:01"),
        ("A 08:00, B 08:00", "A 08:00, B 08:01*"),
        ("A, B 08:10, C 08:20", "B 08:10, C 08:20"),
        ("A 08:00, B 08:10, B 08:12, C 08:20", "A 08:00, B 08:10-08:12, C 08:20"),
    ],
)
def test_times_go_forward_and_cover_the_way(given, expected):
    scenario, _ = load(publish("ABC", f"1: {given}"))
    assert spell(scenario.trains[0]) == expected
    assert check_timetable(scenario.instance).notes == ()


@pytest.mark.parametrize("slip", ["05:59", "17:39", "23:00"])
def test_a_time_out_of_order_is_named_and_estimated(slip):
    scenario, notes = load(publish("ABC", f"706: A 17:50, B {slip}, C 18:10"))
    assert spell(scenario.trains[0]) == "A 17:50, B 18:00*, C 18:10"
    assert f"706 at B ({slip})" in notes


def test_the_format_s_resolution_is_kept_even_where_it_is_too_coarse():
    scenario, _ = load(publish("ABC", "1: A 08:00, C 08:01", resolution=60))
    assert (scenario.rules.resolution, spell(scenario.trains[0])) == (
        60,
        "A 08:00, B 08:01*, C 08:02*",
    )


def test_passing_times_follow_the_stopping_trains():
    scenario, _ = load(publish("ABC", "1: A 08:00, B 08:05, C 08:20", "2: A 09:00, C 09:16"))
    assert spell(scenario.trains[1]) == "A 09:00, B 09:04*, C 09:16"


def test_passing_times_follow_distances_where_no_train_stops():
    stations = tuple(PublishedStation(n, km) for n, km in zip("ABC", (0, 15, 20), strict=True))
    scenario, _ = load(replace(publish("ABC", "1: A 08:00, C 08:20"), stations=stations))
    assert spell(scenario.trains[0]) == "A 08:00, B 08:15*, C 08:20"


def test_a_train_passes_while_the_other_stands_in_the_loop():
    scenario, _ = load(publish("ABC", "1: A 08:00, B 08:10-08:13, C 08:23", "2: C 08:04, A 08:24"))
    assert spell(scenario.trains[1]) == "C 08:04, B 08:12*, A 08:24"
    assert conflicts(scenario) == []


def test_a_departure_alone_may_hide_a_wait():
    published = publish("ABC", "1: A 08:00, B ~08:16, C 08:26", "2: C 08:04, B ~08:14, A 08:24")
    scenario, _ = load(published)
    assert spell(scenario.trains[0]) == "A 08:00, B 08:10-08:16*, C 08:26"
    assert (scenario.stations[1].tracks, conflicts(scenario)) == (2, [])


def test_no_estimate_is_stretched_to_hide_a_conflict():
    scenario, _ = load(publish("ABC", "1: A 08:00, B, C 08:20", "2: C 08:06, B 08:16, A 08:26"))
    (conflict,) = check_timetable(scenario.instance).conflicts
    assert conflict.message.endswith("This rests on an estimated time of 1.")


def test_a_train_that_reverses_is_one_vehicle():
    there_and_back = "1: A 08:00, B 08:10, C 08:20-08:25, B 08:35, A 08:45"
    published = publish("ABC", there_and_back, "2: B 08:28, C 08:38")
    scenario, _ = load(published)
    assert [(t.id, t.after, t.turn) for t in scenario.trains[:2]] == [
        ("1", None, None),
        ("1/2", "1", 300),
    ]
    assert conflicts(scenario) == [("opposing", "B – C")]
    turn = import_timetable(published, Source("file")).times_by_key(scenario)["1", 2]
    assert (turn.at, turn.dep - turn.arr) == ("C", 300)


def test_ids_and_names_that_repeat_are_numbered():
    published = publish("ABC", "1: A 08:00, C 08:20", "1: A 09:00, C 09:20", "idle: B 10:00")
    scenario, notes = load(replace(published, stations=tuple(map(PublishedStation, "ABA"))))
    assert [train.id for train in scenario.trains] == ["1", "1 (2)"]
    assert [station.name for station in scenario.stations] == ["A", "B", "A (2)"]
    assert "left out 1 train without times at two stations: idle" in notes


def test_a_departure_alone_may_hide_the_wait_of_a_train_that_passed_the_station_before():
    trains = hourly("u@: A ~@:25, C ~@:28, D ~@:33", "d@: D ~@:22, C ~@:27, B ~@:29, A ~@:31")
    scenario, _ = load(publish("ABCD", *trains))
    assert spell(scenario.trains[0]) == "A 08:25, B 08:26*, C 08:27-08:28*, D 08:33"
    assert ([s for s in scenario.sections if s.tracks == 2], conflicts(scenario)) == ([], [])
