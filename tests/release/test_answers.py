"""The same input, seed and work give what the release gave.

Causes, conflicts and studies are asked of the release's own timetables, so that a change in the
search fails only the tests of the search.
"""

import functools

import pytest

from tests.release import observe
from tests.release.observe import as_recorded, recorded

SCENARIOS, SOLVES = recorded("scenarios"), recorded("solves")
EVENTS, CONFLICTS = recorded("events"), recorded("conflicts")
STUDIES = ("replan", "insert", "capacity", "loops", "stress", "expand")
QUESTIONS = {f"{study}: {key}": each for study in STUDIES for key, each in recorded(study).items()}


@functools.cache
def solved(case):
    return observe.solved(SCENARIOS[case], SOLVES[case]["limits"])


def stored(case):
    return observe.with_times(SCENARIOS[case], SOLVES[case]["times"])


def assert_same(found, record):
    assert as_recorded(found, record) == record


@pytest.mark.parametrize("case", SOLVES)
def test_the_value_and_bound_are_the_same(case):
    assert_same(solved(case)["quality"], SOLVES[case]["quality"])


@pytest.mark.parametrize("case", EVENTS)
def test_the_times_are_the_same(case):
    """``tied`` holds other times of the same value, where the search has come to find those."""
    assert_same(solved(case).get("times"), SOLVES[case].get("tied", SOLVES[case]["times"]))


@pytest.mark.parametrize("case", [case for case in SOLVES if case not in EVENTS])
def test_the_reason_for_no_timetable_is_the_same(case):
    assert solved(case).get("reason") == SOLVES[case]["reason"]


@pytest.mark.parametrize("case", EVENTS)
def test_the_causes_and_meets_of_a_stored_timetable_are_the_same(case):
    assert_same(observe.events(stored(case)), EVENTS[case])


@pytest.mark.parametrize("case", CONFLICTS)
def test_the_conflicts_of_stored_times_are_the_same(case):
    inputs = {"wished": SCENARIOS[case]}
    if times := SOLVES[case].get("times"):
        inputs["solved"] = stored(case)
        inputs["disturbed"] = observe.with_times(SCENARIOS[case], observe.disturbed(times))
    assert_same({kind: observe.checked(inputs[kind]) for kind in CONFLICTS[case]}, CONFLICTS[case])


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_study_of_a_stored_timetable_gives_the_same_answer(question):
    study, record = question.partition(":")[0], QUESTIONS[question]
    answer = observe.studied(study, stored(record["case"]), record["arguments"])
    assert_same(answer, record["answer"])
