import copy
import json

import pytest

from meetpass.formats import read_file, render
from meetpass.model.displib import DelayCost, DisplibSolution, Event, Operation
from tests.formats.samples import DISPLIB, complaint, read
from tests.shared import shared, shared_json


def test_a_problem_is_read_with_its_defaults_and_written_back():
    problem = read(json.dumps(DISPLIB))
    assert problem.trains[0][0] == Operation(0, 0, 0, (), (1, 2))
    assert problem.trains[0][2] == Operation(2, None, 7, (("b", 3),), (3,))
    assert problem.objective == (DelayCost(0, 3, 4, 2, 0),)
    assert read(render(problem, "json")) == problem


@pytest.mark.parametrize("value", [7, None])
def test_a_solution_keeps_the_order_of_its_events(value):
    solution = DisplibSolution(value, (Event(0, 1, 0), Event(0, 0, 0)))
    assert read(render(solution, "json")) == solution


def test_published_files():
    assert len(read_file(shared("displib/instances/nor2_1.json")).trains) == 23
    solution = read_file(shared("displib/solutions/nor2_1.json"))
    assert json.loads(render(solution, "displib")) == shared_json("displib/solutions/nor2_1.json")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"min_duration": 5.0}, "train 0, operation 1: `min_duration` is 5.0"),
        ({"start_lb": -1}, "`start_lb` is -1"),
        ({"start_ub": True}, "`start_ub` is true"),
        ({"successors": [1]}, "the successor 1 is not a later operation"),
        ({"successors": [9]}, "whose last is 3"),
        ({"successors": []}, "only the last may be an exit"),
        ({"sucessors": []}, 'Did you mean "successors"?'),
        ({"resources": [{"resource": "a", "release": 1}]}, 'Did you mean "release_time"?'),
        ({"resources": ["a"]}, "is not a table"),
    ],
)
def test_a_wrong_operation_is_named(change, expected):
    document = copy.deepcopy(DISPLIB)
    document["trains"][0][1].update(change)
    assert expected in complaint(json.dumps(document))


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"trains": DISPLIB["trains"]}, 'the key "objective" is missing'),
        ({"trains": [[]], "objective": []}, "train 0: [] is not a list of operations"),
        (DISPLIB | {"trains": []}, "objective 0: there is no train 0"),
        ({"events": [{"time": 1, "train": 0}]}, 'event 0: the key "operation" is missing'),
    ],
)
def test_a_wrong_document_is_named(document, expected):
    assert expected in complaint(json.dumps(document))
