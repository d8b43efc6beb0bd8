from importlib.resources import files

import pytest

import meetpass
from meetpass.examples import example_text, list_examples
from meetpass.formats import read_file
from meetpass.model.errors import InputError
from meetpass.two_station import solve_exactly
from tests.formats.samples import example
from tests.shared import shared


def test_every_file_is_listed():
    names = {file.name for file in files("meetpass.examples").iterdir()}
    assert {n[:-5] for n in names if n.endswith(".toml")} == set(list_examples())


@pytest.mark.parametrize("name", list_examples())
def test_an_example_is_commented_and_on_a_grid(name):
    assert example_text(name).startswith("# ")
    assert example(name).rules.resolution == 30


def test_the_siding_is_solved_without_search():
    assert solve_exactly(example("siding").instance) is not None


def test_buzau_keeps_the_journeys_of_its_source():
    def ends(scenario):
        return {j.id: (j.calls[0].station, j.ready, j.unhindered) for j in scenario.journeys}

    assert ends(example("buzau")) == ends(read_file(shared("cases/lines/buzau.json")))


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "valley"'):
        example_text("valey")


def test_the_network_is_proved_and_its_stone_train_reverses():
    timetable = meetpass.solve(example("network"))
    assert (timetable.result.status, timetable.result.value) == ("optimal", 108)
    stone = next(train for train in timetable.trains if train.id == "S1")
    assert (stone.times[1].at, stone.times[2].at) == ("Weir", "Ford")
    assert stone.times[1].dep - stone.times[1].arr >= 12 * 60
