"""The rules of DISPLIB and their corner cases."""

import csv

import pytest

from meetpass.checker import check_displib, displib_value
from meetpass.formats import read_file
from meetpass.model.displib import DelayCost, DisplibProblem, DisplibSolution, Event, Operation
from tests.shared import shared


def chain(*held, release=0, least=0, window=(0, None)):
    """A train that holds each resource in turn, then leaves. None holds nothing."""
    operations = [
        Operation(*window, least, ((name, release),) if name else (), (n + 1,))
        for n, name in enumerate(held)
    ]
    return (*operations, Operation(0, None, 0, (), ()))


def broken(trains, *events):
    solution = DisplibSolution(0, tuple(Event(*event) for event in events))
    conflicts = check_displib(DisplibProblem(tuple(trains), ()), solution).conflicts
    return [(conflict.rule, conflict.missed_by) for conflict in conflicts]


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([(5, 0, 0), (8, 0, 1)], []),
        ([(6, 0, 0), (9, 0, 1)], []),
        ([(4, 0, 0), (8, 0, 1)], [("window", 1)]),
        ([(7, 0, 0), (10, 0, 1)], [("window", 1)]),
        ([(5, 0, 0), (7, 0, 1)], [("duration", 1)]),
        ([], [("route", None)]),
        ([(5, 0, 0)], [("route", None)]),
        ([(5, 0, 1)], [("route", None)]),
        ([(5, 0, 0), (8, 0, 1), (8, 0, 1)], [("route", None)]),
        ([(5, 0, 0), (8, 0, 2)], [("route", None)]),
        ([(5, -1, 0)], [("route", None)]),
    ],
)
def test_train_alone(events, expected):
    assert broken([chain("a", least=3, window=(5, 6))], *events) == expected


def test_times_never_decrease():
    events = (1, 0, 0), (1, 0, 1), (0, 1, 0), (1, 1, 1)
    assert broken([chain("a"), chain("b")], *events) == [("order", 1)]


def test_resource_changes_hands_in_an_instant_only_in_list_order():
    trains = [chain("a"), chain("a")]
    assert broken(trains, (0, 0, 0), (5, 0, 1), (5, 1, 0), (5, 1, 1)) == []
    assert broken(trains, (0, 0, 0), (5, 1, 0), (5, 0, 1), (5, 1, 1)) == [("resource", None)]


def test_trains_cannot_swap_but_can_meet_in_a_loop():
    start, end = [(0, 0, 0), (0, 1, 0)], [(9, 1, 2)]
    swap = broken([chain("a", "b"), chain("b", "a")], *start, (5, 0, 1), (5, 1, 1), (9, 0, 2), *end)
    assert swap == [("resource", None)]
    meet = (5, 0, 1), (5, 1, 1), (5, 0, 2), (9, 0, 3)
    assert broken([chain("a", "loop", "b"), chain("b", "a")], *start, *meet, *end) == []


@pytest.mark.parametrize(("taken", "expected"), [(11, []), (10, [("resource", 1)])])
def test_long_release_outlasts_a_later_short_one_and_binds_only_others(taken, expected):
    first = (Operation(0, None, 0, (("a", 10), ("a", 2)), (1,)), *chain(None, "a")[1:])
    events = (0, 0, 0), (1, 0, 1), (2, 0, 2), (taken, 1, 0), (taken, 1, 1)
    assert broken([first, chain("a")], *events) == expected


def test_exit_keeps_its_resources_for_good():
    parked = (Operation(0, None, 0, (("a", 0),), ()),)
    assert broken([parked, chain("a")], (0, 0, 0), (99, 1, 0), (99, 1, 1)) == [("resource", None)]


@pytest.mark.parametrize(("time", "value"), [(9, 9), (10, 17), (12, 25)])
def test_value_adds_components_and_charges_the_increment_at_the_threshold(time, value):
    costs = DelayCost(0, 0, 10, 3, 7), DelayCost(0, 0, 0, 1, 0), DelayCost(0, 1, 0, 0, 99)
    assert displib_value(DisplibProblem((chain("a"),), costs), [Event(time, 0, 0)]) == value


def test_wrong_value_is_only_a_note():
    solution = DisplibSolution(5, (Event(0, 0, 0), Event(0, 0, 1)))
    report = check_displib(DisplibProblem((chain("a"),), ()), solution)
    assert report.ok
    assert report.notes == ("The solution states a value of 5; its events cost 0.",)


@pytest.mark.parametrize(
    "name", ["nor1_critical_1", "nor2_1", "smi_close_1", "smi_headway_1", "swi_1", "wab_small_1"]
)
def test_published_solution(name):
    problem = read_file(shared(f"displib/instances/{name}.json"))
    solution = read_file(shared(f"displib/solutions/{name}.json"))
    rows = csv.DictReader(shared("displib/best_known.csv").read_text().splitlines())
    assert check_displib(problem, solution).conflicts == ()
    best = next(row["best_known"] for row in rows if row["name"] == name)
    assert displib_value(problem, solution.events) == int(best)
