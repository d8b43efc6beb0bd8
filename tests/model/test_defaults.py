"""What a scenario means where it says nothing, and that it is written back whole."""

import json
from fractions import Fraction

import pytest

from meetpass.document.entries import Result, Timing
from meetpass.document.scenario import Scenario, with_times, with_wishes
from meetpass.model.objectives import value_of, value_of_arrivals
from meetpass.model.times import parse_clock
from tests.generate import random_scenario
from tests.model.valley import valley


def test_line_defaults():
    line = valley().line
    assert [len(station.tracks) for station in line.stations] == [0, 2, 1, 2, 0]
    assert [(t.name, t.length) for t in line.stations[1].tracks] == [("1", 600), ("2", 600)]
    assert [(s.crossing, s.reuse) for s in line.stations[2:4]] == [(60, 60), (120, 60)]
    assert [(s.double, s.headway, s.clearance, s.block) for s in line.sections] == [
        (False, 180, 30, True),
        (False, 180, 30, False),
        (False, 180, 30, False),
        (True, 120, 30, False),
    ]


def test_train_defaults():
    freight, local, back = valley().journeys
    assert (freight.weight, freight.length, freight.turn, local.accelerate) == (1, 0, 0, 0)
    assert freight.unhindered == parse_clock("06:37:30")
    assert local.due == local.unhindered == parse_clock("06:20:27")
    assert (back.ready, back.vehicle, local.successor) == (parse_clock("06:25:27"), 1, 2)
    assert valley({"trains.0.ready": None}).journeys[0].ready == 0


def test_train_overrides_its_class():
    local = valley({"trains.1.weight": 0, "trains.1.run": [1, 2, 3]}).journeys[1]
    assert (local.weight, local.length, local.runs) == (0, 80, (60, 120, 180))


def test_directions_keep_their_own_running_times():
    back = {"trains.0.from": "Elm", "trains.0.to": "Alder"}
    assert valley(back).journeys[0].runs == (540, 480, 360, 780)
    assert valley({**back, "classes.freight.run_back": None}).journeys[0].runs[-1] == 840


def test_speed_rounds_up_to_seconds_from_distances_as_typed():
    assert valley().journeys[1].runs == (360, 270, 207)
    assert valley({"classes.local.speed": 77}).journeys[1].runs == (375, 281, 216)


def test_tracks_that_a_train_fits():
    calls = valley({"trains.0.length": 700}).journeys[0].calls
    assert (calls[1].stand_tracks, calls[1].pass_tracks) == ((), (0,))
    assert (calls[3].stand_tracks, calls[3].pass_tracks) == ((1,), (0, 1))


def test_resolution_rounds_up():
    scenario = valley({"rules": {"resolution": 1}, "trains.1.ready": "06:05:01"})
    freight, local, _ = scenario.journeys
    assert (scenario.line.sections[0].clearance, freight.brake) == (60, 60)
    assert (local.ready, local.runs) == (parse_clock("06:06"), (360, 300, 240))


def test_train_after_a_fixed_one_is_ready_on_the_grid():
    times = with_wishes(valley()).to_dict()["trains"][1]["times"]
    fact = {"trains.1.class": None, "trains.1.fixed": True, "trains.1.times": times}
    _, fixed, following = valley({**fact, "rules": {"resolution": 1}}).journeys
    assert (fixed.runs, following.ready % 60) == ((360, 270, 207), 0)


def test_overlapping_closures_join():
    closed = [["12:00", "13:00"], ["10:00", "11:00"], ["10:30", "11:30"]]
    section = valley({"sections.1.closed": closed}).line.sections[0]
    assert section.closed == ((36_000, 41_400), (43_200, 46_800))


def test_unhindered_times_keep_stops_and_not_before():
    at = parse_clock
    assert with_wishes(valley()).trains[1].times == (
        Timing("Elm", None, at("06:05")),
        Timing("Damson", at("06:11"), at("06:11")),
        Timing("Cedar", at("06:15:30"), at("06:17")),
        Timing("Birch", at("06:20:27")),
    )


def test_hours_go_on_past_midnight():
    timetable = with_wishes(valley({"trains.0.ready": "23:55"})).to_dict()
    assert timetable["trains"][0]["times"][1] == {"at": "Birch", "arr": "24:10", "dep": "24:10"}


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("delay", Fraction(303, 10)),
        ("makespan", Fraction(855, 2)),
        ("max-lateness", Fraction(15, 2)),
        ("tardiness", Fraction(78, 10)),
        ("late-trains", Fraction(11, 10)),
    ],
)
def test_objectives(objective, value):
    """F1 is 30 min delayed and 7.5 late; L1, of weight 0.1, is 3 min of each; L2 is just due."""
    journeys = valley({"trains.1.weight": 0.1}).journeys
    arrivals = [j.unhindered + late for j, late in zip(journeys, (1800, 180, 0), strict=True)]
    assert value_of_arrivals(objective, journeys, arrivals) == value


def test_generated_scenarios_survive_their_file_and_are_undelayed_with_wishes():
    result = Result(objective="delay", value=1.5, bound=0, method="test", seconds=2)
    for seed in range(60):
        wished = with_wishes(random_scenario(seed, objective="delay"))
        timetable = with_times(wished, [train.times for train in wished.trains], result)
        again = Scenario.from_dict(json.loads(json.dumps(timetable.to_dict())))
        assert (again, again.journeys) == (timetable, timetable.journeys)
        assert any(train.fixed for train in again.trains) or value_of(again.instance) == 0


def test_only_given_keys_are_written():
    written = valley().to_dict()
    assert written["format"] == 1
    assert written["stations"][2] == {"name": "Cedar", "km": 17}
    assert written["trains"][2].keys() == {"id", "from", "to", "run", "after", "turn"}


def test_a_whole_number_may_have_a_point():
    stations = [{"name": "A", "tracks": 2.0}, {"name": "B"}]
    sections = [{"from": "A", "to": "B", "tracks": 2.0}]
    line = Scenario.from_dict({"format": 1.0, "stations": stations, "sections": sections}).line
    assert (len(line.stations[0].tracks), line.sections[0].double) == (2, True)
