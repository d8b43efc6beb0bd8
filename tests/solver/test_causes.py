"""Each kind of cause, on timetables small enough to work out by eye."""

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NoTimetableError
from meetpass.solver import solve_scenario
from meetpass.solver.causes import explain_waits
from meetpass.solver.options import Options
from tests.generate import random_scenario

RULES = {"block": False, "headway": 1, "crossing": 0, "clearance": 0, "reuse": 1}


def train(name, way, *times, track="1", **keys):
    """``times`` has a clock time for each station, or "arr-dep" for a stand. Ready at 08:00."""
    entries = []
    for station, text in zip(way, times, strict=True):
        arr, _, dep = text.partition("-")
        entries.append({"at": station, "arr": arr, "dep": dep or arr})
        if station == "B":
            entries[-1]["track"] = track
    del entries[0]["arr"], entries[-1]["dep"]
    ends = {"from": way[0], "to": way[-1], "run": [10] * (len(way) - 1)}
    return {"id": name, "ready": "08:00", "times": entries, **ends, **keys}


def causes(*trains, loop=None, sections=(), **rules):
    """The causes on the line A, B, C, where B is a loop. There must be no conflict."""
    timetable = Scenario.from_dict(
        {
            "rules": RULES | rules,
            "stations": [{"name": "A"}, {"name": "B", "tracks": 2, **(loop or {})}, {"name": "C"}],
            "sections": list(sections),
            "trains": list(trains),
        }
    )
    assert check_timetable(timetable.instance).conflicts == ()
    return {(wait.train, wait.at): wait.cause for wait in explain_waits(timetable.instance)}


def test_a_meet():
    assert causes(
        train("F", "ABC", "08:00", "08:10-08:16", "08:26", track="2"),
        train("L", "CBA", "08:06", "08:16", "08:26", ready="08:06"),
    ) == {("F", "B"): "for L"}


def test_held_at_the_origin_to_run_through():
    assert causes(
        train("F", "ABC", "08:06", "08:16", "08:26", track="2"),
        train("L", "CB", "08:06", "08:16", ready="08:06"),
    ) == {("F", "A"): "for L to clear B – C"}


def test_headway_on_entering_and_on_leaving():
    assert causes(
        train("slow", "AB", "08:00", "08:10"),
        train("same", "AB", "08:03", "08:13"),
        train("fast", "AB", "08:11", "08:16", run=[5]),
        headway=3,
    ) == {
        ("same", "A"): "for the headway behind slow",
        ("fast", "A"): "for the headway behind same at B",
    }


def test_a_block_runs_from_loop_to_loop():
    assert causes(
        train("1", "ABC", "08:00", "08:10", "08:20"),
        train("2", "ABC", "08:20", "08:30", "08:40"),
        loop={"tracks": 1},
        block=True,
    ) == {("2", "A"): "for 1 to clear the block A – C"}


def test_a_block_post_splits_the_block():
    assert causes(
        train("1", "ABC", "08:00", "08:10", "08:20"),
        train("2", "ABC", "08:10", "08:20", "08:30"),
        loop={"tracks": 1, "block_post": True},
        block=True,
    ) == {("2", "A"): "for 1 to clear the block A – B"}


@pytest.mark.parametrize(("tracks", "place"), [(1, "B"), (2, "track 1 at B")])
def test_a_track_that_is_not_yet_free(tracks, place):
    assert causes(
        train("1", "ABC", "08:00", "08:10-08:20", "08:30", stops=[{"at": "B", "dwell": 10}]),
        train("2", "ABC", "08:11", "08:21", "08:31"),
        loop={"tracks": tracks},
    ) == {("2", "A"): f"for 1 to clear {place}"}


def test_a_turn():
    assert causes(
        train("out", "AB", "08:00", "08:10"),
        train("back", "BA", "08:15", "08:25", after="out", turn=5),
    ) == {("back", "B"): "for its vehicle, which arrives as out at 08:10"}


def test_a_closure_is_given_whole():
    closed = [{"from": "B", "to": "C", "closed": [["23:00", "26:00"], ["26:00", "30:00"]]}]
    assert causes(train("N", "ABC", "29:50", "30:00", "30:10", ready="25:00"), sections=closed) == {
        ("N", "A"): "for the closure of B – C from 23:00 to 30:00"
    }


def test_a_loop_too_short_for_either_train():
    assert causes(
        train("up", "ABC", "08:00", "08:10", "08:20", length=750),
        train("down", "CBA", "08:20", "08:30", "08:40", length=750),
        loop={"length": 600},
        block=True,
    ) == {("down", "C"): "for up; at 750 m it is too long for the loop at B (600 m)"}


def test_length_is_not_blamed_where_the_other_train_fits():
    assert causes(
        train("up", "ABC", "08:00", "08:10", "08:20", length=100),
        train("down", "CBA", "08:20", "08:30", "08:40", length=750),
        loop={"length": 600},
    ) == {("down", "C"): "for up"}


def test_one_long_and_one_short():
    assert causes(
        train("long", "ABC", "08:02", "08:12", "08:22", length=750),
        train("short", "CBA", "08:00", "08:10-08:13", "08:23", length=100, track="2"),
        loop={"length": 600},
        crossing=2,
        clearance=1,
    ) == {
        ("long", "A"): "for short to arrive first at B; "
        "at 750 m it is too long for the loop at B (600 m)",
        ("short", "B"): "for long",
    }


def test_beyond_a_stand_that_max_wait_caps():
    assert causes(
        train("F", "ABC", "08:04", "08:14-08:16", "08:26", track="2", max_wait=2),
        train("L", "CB", "08:06", "08:16", ready="08:06"),
    ) == {("F", "A"): "for L to clear B – C", ("F", "B"): "for L"}


def test_a_later_departure_that_max_wait_cannot_bridge():
    stops = [{"at": "B", "not_before": "08:30"}]
    assert causes(train("L", "ABC", "08:18", "08:28-08:30", "08:40", stops=stops, max_wait=2)) == {
        ("L", "A"): "to keep its stay at B until 08:30 within max_wait"
    }


def test_a_stand_that_could_use_up_the_time_hides_what_is_beyond():
    assert causes(
        train("F", "ABC", "08:04", "08:14-08:16", "08:26", track="2"),
        train("L", "CB", "08:06", "08:16", ready="08:06"),
    ) == {("F", "A"): "", ("F", "B"): "for L"}


def test_the_least_stand_outlasts_its_cause():
    """Passing at 08:10 is too soon for L at 08:11, and braking and one step end at 08:13."""
    assert causes(
        train("F", "ABC", "08:00", "08:12-08:13", "08:25", track="2", brake=2),
        train("L", "CB", "08:01", "08:11", ready="08:01"),
        resolution=1,
    ) == {("F", "B"): "for L"}


@pytest.mark.parametrize(("leaves", "cause"), [(11, "for X"), (12, "")])
def test_tight_means_within_one_step_of_the_grid(leaves, cause):
    assert causes(
        train("X", "BA", "08:00", "08:10:20", fixed=True),
        train("F", "AB", f"08:{leaves}", f"08:{leaves + 10}"),
        resolution=1,
    ) == {("F", "A"): cause}


def test_a_fixed_train_has_no_cause():
    assert causes(
        train("F", "ABC", "08:00", "08:10-08:16", "08:26", track="2", fixed=True),
        train("L", "CBA", "08:06", "08:16", "08:26", ready="08:06"),
    ) == {("F", "B"): ""}


def test_opposing_trains_on_double_track_are_no_cause():
    assert causes(
        train("1", "BA", "08:00", "08:10"),
        train("2", "AB", "08:10", "08:20"),
        sections=[{"from": "A", "to": "B", "tracks": 2}],
    ) == {("2", "A"): ""}


def test_trains_without_times_are_passed_over():
    untimed = {"id": "U", "from": "A", "to": "B", "run": [10]}
    assert causes(untimed, train("F", "AB", "08:05", "08:15")) == {("F", "A"): ""}


@pytest.mark.parametrize("trains", [None, 8])
def test_every_wait_that_the_solver_chooses_has_a_cause(trains):
    explained = 0
    for seed in range(80):
        try:
            timetable = solve_scenario(random_scenario(seed, trains), Options(work=5, workers=1))
        except NoTimetableError:
            continue
        fixed = {train.id for train in timetable.trains if train.fixed}
        waits = [wait for wait in explain_waits(timetable.instance) if wait.train not in fixed]
        assert [wait for wait in waits if not wait.cause] == [], f"seed {seed}"
        explained += len(waits)
    assert explained > 50
