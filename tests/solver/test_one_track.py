"""One track of a double section is closed for a time."""

import random
from dataclasses import replace

import pytest

from meetpass import formats
from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.svg import graph_svg
from meetpass.model.errors import InputError, NoTimetableError
from meetpass.solver import solve_scenario
from meetpass.solver.causes import explain_waits
from meetpass.solver.options import Options
from tests import oracle
from tests.generate import START, random_scenario


def two_trains(works, tracks=2):
    """Unhindered, they pass each other on the section from 08:00 to 08:10."""
    train = {"ready": "08:00", "run": [10]}
    return Scenario.from_dict(
        {
            "rules": {"clearance": 1},
            "stations": [{"name": "A"}, {"name": "B"}],
            "sections": [{"from": "A", "to": "B", "tracks": tracks, "one_track": [works]}],
            "trains": [
                {"id": "down", "from": "A", "to": "B", **train},
                {"id": "up", "from": "B", "to": "A", **train},
            ],
        }
    )


@pytest.mark.parametrize(
    ("works", "delay"),
    [
        (["07:00", "09:00"], 11),
        (["07:00", "08:04"], 4),
        (["07:00", "08:00"], 0),
        (["08:11", "09:00"], 0),
    ],
)
def test_trains_take_turns_only_during_the_works(works, delay):
    scenario = two_trains(works)
    assert [c.rule for c in check_timetable(scenario.instance).conflicts] == ["closure"] * bool(
        delay
    )
    timetable = solve_scenario(scenario, Options(work=1000))
    assert (timetable.result.value, timetable.result.status) == (delay, "optimal")
    assert all("one track" in wait.cause for wait in explain_waits(timetable.instance))


def test_single_track_has_no_second_track_to_close():
    with pytest.raises(InputError, match="one_track: the section is single track"):
        two_trains(["07:00", "09:00"], tracks=1)


@pytest.mark.parametrize("extension", ["json", "toml", "xlsx"])
def test_files_keep_it(tmp_path, extension):
    scenario, path = two_trains(["07:00", "09:00"]), tmp_path / f"line.{extension}"
    formats.write_file(scenario, path)
    assert formats.read_file(path).line == scenario.line


def test_the_graph_shows_it():
    assert "A – B has one track 07:00–09:00" in graph_svg(two_trains(["07:00", "09:00"]))


@pytest.mark.parametrize("seed", range(15))
def test_generated_optima_are_those_of_cp_sat(seed):
    scenario, draw = random_scenario(seed, 4), random.Random(seed)
    sections, closes = list(scenario.sections), START + draw.randrange(1200)
    at = draw.randrange(len(sections))
    works = ((closes, closes + draw.randrange(60, 2400)),)
    sections[at] = replace(sections[at], tracks=2, one_track=works)
    scenario = replace(scenario, sections=tuple(sections))
    try:
        value = solve_scenario(scenario, Options(work=20_000, workers=1)).result.value
    except NoTimetableError:
        value = None
    best = oracle.optimum(scenario).value
    assert value == (None if best is None else float(best))
