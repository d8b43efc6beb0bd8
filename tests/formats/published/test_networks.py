import random
from dataclasses import replace

import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.model.errors import InputError
from tests.formats.published.railways import for_passengers, reversals, sections, solved_railway
from tests.formats.published.test_inference import nonsense
from tests.formats.published.timetables import conflicts, hourly, lines, load, on_map, spell

STRAIGHT = {name: (10 * k, 0) for k, name in enumerate("ABCDE")}
LOCAL = "1: A 08:00, B 08:10-08:11, C 08:20-08:21, D 08:30-08:31, E 08:40"
# A – J – C, with a branch from J to X that leaves at C's end.
FORK = {"A": (0, 0), "J": (10, 0), "C": (20, 0), "X": (17, 7)}
ON_FORK = ("1: A 08:00, J 08:10-08:11, C 08:21", "2: A 09:00, J 09:10-09:11, X 09:21")


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("is_mapped", [True, False])
def test_a_generated_railway_is_rebuilt_from_its_stops(seed, is_mapped):
    truth = solved_railway(seed)
    scenario, _ = load(for_passengers(truth, is_mapped))
    assert (sections(scenario), reversals(scenario)) == (sections(truth), reversals(truth))
    assert sections(scenario, double=True) <= sections(truth, double=True)
    assert (conflicts(scenario), [t.via for t in scenario.trains if t.via]) == ([], [])
    assert len(scenario.lines) == len(truth.lines)


@pytest.mark.parametrize("seed", range(10))
def test_wrong_coordinates_change_no_section(seed):
    truth, rng = solved_railway(seed), random.Random(seed)
    published = for_passengers(truth)
    stations = list(published.stations)
    wrong = rng.sample(range(len(stations)), 2)
    for k, degrees in zip(wrong, (3, 0.03), strict=True):  # another town, and across this one
        stations[k] = replace(stations[k], lat=stations[k].lat + degrees)
    scenario, notes = load(replace(published, stations=tuple(stations)))
    assert sections(scenario) == sections(truth)
    assert f"belie are not used: {stations[wrong[0]].name}." in notes


def test_the_only_line_is_a_plain_one_whatever_the_order_of_its_stations():
    scenario, _ = load(on_map("ACB", "1: A 08:00, B 08:10, C 08:20", "2: C 09:00, A 09:15"))
    assert ([station.name for station in scenario.stations], scenario.lines) == (list("ABC"), ())


def test_lines_follow_the_trains_and_are_named_by_their_ends():
    scenario, notes = load(on_map(FORK, *ON_FORK, "3: X 10:00, J 10:10-10:11, A 10:21"))
    assert [(line.name, round(line.km[-1])) for line in scenario.lines] == [
        ("A – X", 20),
        ("J – C", 10),
    ]
    assert "3 trains on 2 lines with 4 stations, 1 junction and 30 km" in notes


@pytest.mark.parametrize(
    "trains",
    [
        ("1: A 08:00, B 08:10, D 08:28, E 08:38", "2: A 09:00, C 09:18, E 09:36"),
        ("1: A 08:00, B 08:10, C 08:20", "2: C 09:00, D 09:10, E 09:20", "3: E 10:00, A 10:28"),
    ],
)
def test_no_train_need_call_everywhere(trains):
    assert lines(load(on_map(STRAIGHT, *trains))[0]) == ["ABCDE"]


@pytest.mark.parametrize("places", [STRAIGHT, "ABCDE"])
def test_stations_may_be_served_in_one_direction_only(places):
    trains = ("1: A 08:00, B 08:10, D 08:29, E 08:39", "2: E 09:00, D 09:10, C 09:20, A 09:39")
    assert lines(load(on_map(places, *trains))[0]) == ["ABCDE"]


def test_a_train_that_stands_long_enough_reverses():
    scenario, _ = load(on_map(FORK, *ON_FORK, "3: C 10:00, J 10:10-10:16, X 10:26"))
    assert (reversals(scenario), len(sections(scenario))) == ({("3", "J")}, 3)


@pytest.mark.parametrize("places", [FORK, "AJCX"])
@pytest.mark.parametrize("arrival", ["10:04", "10:09"])
def test_one_that_does_not_call_takes_a_chord(places, arrival):
    near = ("1: A 08:00, J 08:05-08:06, C 08:11", "2: A 09:00, J 09:05-09:06, X 09:11")
    scenario, _ = load(on_map(places, *near, f"3: C 10:00, X {arrival}"))
    assert (spell(scenario.trains[2]), reversals(scenario)) == (f"C 10:00, X {arrival}", set())


@pytest.mark.parametrize("places", [FORK, "AJCX"])
def test_far_from_the_junction_it_shares_the_sections_to_it(places):
    scenario, _ = load(on_map(places, *ON_FORK, "3: C 10:00, X 10:19"))
    assert (reversals(scenario), len(sections(scenario))) == ({("3", "J")}, 3)


def test_a_hop_too_fast_for_the_way_round_is_an_avoiding_line():
    places = {"A": (0, 0), "B": (0, 15), "C": (15, 15), "D": (15, 0)}
    local = "1: A 08:00, B 08:15-08:16, C 08:31-08:32, D 08:47"
    scenario, _ = load(on_map(places, local, "2: A 09:00, D 09:14"))
    assert (len(sections(scenario)), [train.via for train in scenario.trains]) == (
        4,
        [("B", "C"), ()],
    )
    assert lines(load(on_map(places, local, "2: A 09:00, D 09:38"))[0]) == ["ABCD"]


def test_a_branch_joins_where_its_trains_do_not_call():
    places = STRAIGHT | {"X": (38, 9)}
    scenario, _ = load(on_map(places, LOCAL, "2: A 09:00, X 09:36"))
    assert [timing.at for timing in scenario.trains[1].times] == list("ABCDX")


def test_lines_that_set_out_side_by_side_stay_apart():
    places = STRAIGHT | {"X": (38, 9)}
    assert lines(load(on_map(places, LOCAL, "2: X 07:40, A 08:16"))[0]) == ["EDCBAX"]


def test_a_slow_train_s_meets_show_a_loop_that_is_not_listed():
    trains = hourly("u@: A @:00, B @:10", "d@: B @:01, A @:16")
    scenario, notes = load(on_map("AB", *trains, for_passengers=True))
    assert [(s.name, s.tracks) for s in scenario.stations][1] == ("Unlisted loop 1", 2)
    assert (sections(scenario, double=True), conflicts(scenario)) == (set(), [])
    assert "unlisted loops are added: A – B" in notes
    assert len(load(on_map("AB", *trains, for_passengers=True), single=["all"])[0].stations) == 2


def test_a_minute_s_overlap_is_rounding():
    trains = hourly("u@: A @:00, B @:10-@:11, C @:21", "d@: C @:02, B @:12-@:13, A @:23")
    scenario, _ = load(on_map("ABC", *trains, for_passengers=True))
    assert (sections(scenario, double=True), conflicts(scenario)) == (set(), [])
    assert spell(scenario.trains[1]) == "C 08:02, B 08:11-08:13*, A 08:23"


def test_double_track_runs_on_over_a_section_that_sees_no_meet():
    down = "d@: A @:00, B @:05, C @:10, D @:15"
    trains = hourly(down, "e@: B @:02, A @:07", "f@: D @:12, C @:17", "g@: C @:40, B @:45")
    assert len(sections(load(on_map("ABCD", *trains))[0], double=True)) == 3


def test_a_trip_that_is_listed_twice_is_one_train():
    scenario, notes = load(on_map(STRAIGHT, LOCAL, "9" + LOCAL[1:], for_passengers=True))
    assert [train.id for train in scenario.trains] == ["1+9"]
    assert not any(station.tracks for station in scenario.stations)
    assert "9 with 1" in notes


def test_a_coupled_portion_is_a_train_where_it_runs_alone():
    portion = "2: A 08:00, B 08:10-08:11, C 08:20-08:25, X 08:35"
    published = on_map(STRAIGHT | {"X": (27, 7)}, LOCAL, portion, for_passengers=True)
    scenario, _ = load(published)
    assert spell(scenario.trains[1]) == "C 08:25, X 08:35"
    assert [(c.at, c.from_, c.to) for c in scenario.connections] == [("C", "1", "2")]
    assert not any(station.tracks for station in scenario.stations)
    assert meetpass.solve(scenario, workers=1).value == 0


def test_any_calls_on_a_network_give_exact_running_times():
    errors = []
    for seed in range(300):
        rng = random.Random(seed)
        published = nonsense(rng)
        spots = ((rng.random() / 5, rng.random() / 5) for _ in published.stations)
        mapped = (
            replace(s, lat=a, lon=b) for s, (a, b) in zip(published.stations, spots, strict=True)
        )
        stations = tuple(mapped) if seed % 2 else published.stations
        trains = published.trains + published.trains[: seed % 3]
        try:
            scenario, _ = load(
                replace(published, stations=stations, trains=trains, lines=(), for_passengers=True)
            )
        except InputError as error:
            errors.append(error.problem)
            continue
        report = check_timetable(scenario.instance)
        assert report.notes == (), seed
        assert not {c.rule for c in report.conflicts} & {
            "running",
            "ready",
            "turn",
            "connection",
        }, seed
    assert set(errors) == {"no train runs between two stations, so there is no line to plan."}
