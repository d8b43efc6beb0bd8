import copy
from itertools import product

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.model.objectives import value_of
from meetpass.solver.causes import explain_waits
from meetpass.two_station import decompose, programmes, solve_exactly
from tests import oracle
from tests.shared import shared_json
from tests.two_station.cases import SIDING, random_document, siding_document, solved, train

OBJECTIVES = ("makespan", "max-lateness", "delay", "tardiness")
KINDS = list(product(OBJECTIVES, (True, False), (False, True)))
on_each_kind = pytest.mark.parametrize(("objective", "together", "plain"), KINDS)


@on_each_kind
def test_the_optimum_agrees_with_cp_sat(objective, together, plain):
    for seed in range(6):
        timetable = solved(random_document(seed, objective, together, plain, most=5))
        assert check_timetable(timetable.instance).ok
        assert value_of(timetable.instance) == oracle.optimum(timetable).value


@on_each_kind
def test_every_wait_has_a_cause_and_the_line_may_be_turned_round(objective, together, plain):
    for seed in range(8):
        document = random_document(seed, objective, together, plain, most=16)
        timetable = solved(document)
        assert check_timetable(timetable.instance).ok
        assert all(wait.cause for wait in explain_waits(timetable.instance))
        document["stations"].reverse()
        document["trains"].reverse()
        runs = document["classes"]["all"]
        runs["run"], runs["run_back"] = runs.get("run_back", runs["run"])[::-1], runs["run"][::-1]
        assert value_of(solved(document).instance) == value_of(timetable.instance)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_methods_for_trains_ready_together_agree_with_the_general_ones(objective):
    """One more train, far later and of no account, takes a scenario to the general method."""
    for seed in range(10):
        document = random_document(seed, objective, together=True, most=30)
        expected = value_of(solved(document).instance)
        if objective == "makespan":  # which is the lateness of trains that are all due at 00:00
            document["objective"] = "max-lateness"
            document["trains"] = [{**each, "due": "00:00"} for each in document["trains"]]
        document["trains"].append(train("last", 0, ready="90:00", due="900:00", weight=0))
        assert value_of(solved(document).instance) == expected


def test_the_outside_cases_reach_their_optima():
    for case in shared_json("cases/siding.json"):
        timetable = solved(case["scenario"])
        assert value_of(timetable.instance) == case["optimum"], case["name"]
        assert check_timetable(timetable.instance).ok


def _meet(objective="makespan", **keys):
    return siding_document(10, 8, 2, [train("W", 0), train("E", 1, **keys)], objective)


def test_the_method_is_named():
    assert solve_exactly(Scenario.from_dict(_meet()).instance)[1] == "two-station closed form"
    later = Scenario.from_dict(_meet(ready="00:01"))
    assert solve_exactly(later.instance)[1] == "two-station dynamic programme"


@pytest.mark.parametrize("objective", ["makespan", "max-lateness", "tardiness"])
def test_a_train_is_held_at_its_origin_where_the_loop_gains_nothing(objective):
    trains = [train("W", 0, due="02:00"), train("E", 1, due="02:00")]
    trains.append(train("last", 0, ready="05:00"))
    assert decompose(solved(siding_document(10, 8, 2, trains, objective))).waits == 0


def test_a_stop_breaks_ties_in_delay_but_never_outweighs_a_second():
    assert decompose(solved(_meet("delay", weight=0))).waits == 0
    assert decompose(solved(_meet("delay", weight=0.001))).waits == 1


def _changed(path, value):
    document = place = copy.deepcopy(_meet())
    *keys, last = path
    for key in keys:
        place = place[key]
    place[last] = value
    return document


def _section(**keys):
    return ("sections",), [{"from": "Loop", "to": "East", **keys}]


FIXED = {
    "fixed": True,
    "times": [
        {"at": "East", "dep": "00:00"},
        {"at": "Loop", "arr": "00:08", "dep": "00:08"},
        {"at": "West", "arr": "00:18"},
    ],
}


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("objective",), "late-trains"),
        (("rules", "headway"), 1),
        (("rules", "crossing"), 1),
        (("rules", "reuse"), 3),
        (("rules", "clearance"), "1s"),
        (("rules", "block"), True),
        (("classes", "all", "run"), [10, 1]),
        (("classes", "all", "run_back"), [10, 9]),
        (("classes", "all", "accelerate"), 1),
        (("classes", "all", "brake"), 1),
        (("classes", "all", "max_wait"), 100),
        (("classes", "all", "stops"), ["Loop"]),
        (("stations", 0, "tracks"), 9),
        (("stations", 2, "tracks"), 9),
        (("stations", 1, "crossing"), 1),
        (("stations", 1, "reuse"), 1),
        (("stations", 1, "tracks"), 1),
        (("stations", 1, "tracks"), 2),
        (("stations", 1, "tracks"), SIDING["tracks"][::-1]),
        (("stations", 1, "tracks"), [*SIDING["tracks"], "second loop"]),
        _section(tracks=2),
        _section(headway=3),
        _section(clearance=1),
        _section(block=True),
        _section(closed=[["09:00", "10:00"]]),
        (("trains", 1), train("E", 1, **FIXED)),
        (("trains", 1, "not_after"), "09:00"),
        (("trains", 1, "after"), "W"),
        (("trains", 1, "run"), [10, 8]),
        (("trains", 1, "to"), "Loop"),
        (("trains",), []),
    ],
)
def test_anything_that_the_problem_lacks_is_left_to_the_engine(path, value):
    assert solved(_changed(path, value)) is None


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("rules", "resolution"), 3),
        (("stations", 0, "crossing"), 60),
        (
            ("stations", 1, "tracks"),
            [{"name": "1", "stop": False}, {"name": "2", "stop": False}, "3"],
        ),
        (("stations", 1, "length"), 500),
        (("trains", 1, "run"), [8, 10]),
        (("trains", 1, "stops"), ["West"]),
        _section(headway=2),
    ],
)
def test_the_same_problem_spelt_another_way_is_recognised(path, value):
    timetable = solved(_changed(path, value))
    assert check_timetable(timetable.instance).ok
    assert value_of(timetable.instance) == oracle.optimum(timetable).value


def test_lengths_count_by_where_they_let_a_train_stand():
    document = _changed(("stations", 1, "tracks"), [{"name": "short", "length": 100}, "long"])
    document["classes"]["all"]["length"] = 400
    assert value_of(solved(document).instance) == 20
    document["trains"][0]["length"] = 100
    assert solved(document) is None


@pytest.mark.parametrize(
    ("objective", "keys"),
    [
        ("delay", {"ready": "00:01", "weight": 5}),
        ("max-lateness", {"ready": "00:01", "due": "00:10"}),
        ("tardiness", {"due": "01:00", "weight": 5}),
    ],
)
def test_trains_whose_order_is_open_are_left_to_the_engine(objective, keys):
    assert (
        solved(siding_document(10, 8, 2, [train("1", 0), train("2", 0, **keys)], objective)) is None
    )


@pytest.mark.parametrize(("rules", "keys"), [({"headway": 21}, {}), ({}, {"run": [9]})])
def test_a_plain_line_needs_like_trains_and_a_headway_within_a_round_trip(rules, keys):
    document = siding_document(10, 8, 2, [train("1", 0), train("2", 0), train("3", 1)])
    del document["stations"][1]
    document["classes"]["all"]["run"] = [10]
    assert value_of(solved(document).instance) == 22
    document["rules"].update(rules)
    document["trains"][0].update(keys)
    assert solved(document) is None


def test_it_gives_up_when_told_to_stop():
    assert (
        solve_exactly(Scenario.from_dict(_meet("delay")).instance, should_stop=lambda: True) is None
    )


@pytest.mark.parametrize(
    ("limit", "size"), [("MAX_CELLS", 3), ("MAX_LABELS", 3), ("MAX_LABELS", 6)]
)
def test_it_gives_up_rather_than_outgrow_its_memory(monkeypatch, limit, size):
    monkeypatch.setattr(programmes, limit, size)
    assert solved(_meet("delay", ready="00:01")) is None


def test_it_gives_up_rather_than_overflow():
    assert solved(_meet("delay", weight=1e-20)) is None
    assert decompose(solved(_meet("delay", weight=4e-15))).counts == (1, 1)
