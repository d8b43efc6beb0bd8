"""Files that the editors themselves saved, with counts that were made independently."""

import re

import pytest

from meetpass.model.traffic import list_meets
from tests.formats.editors.files import conflicts, read, solve, write
from tests.shared import shared

OBAMA_LOOPS = "梅迫 真倉 西舞鶴 東舞鶴 若狭高浜 若狭本郷 小浜 上中 十村 美浜 粟野"
FILES = {
    "oudia/obama.oud": ("oud", 29, 40, 41),
    "oudia/utsube.oud": ("oud", 8, 75, 75),
    "oudia/narasen_dia.oud2": ("oud2", 21, 13, 16),
    "fpl/selketalbahn_84-85.fpl": ("fpl", 3, 6, 6),
    "fpl/test_crossing1.fpl": ("fpl", 3, 5, 6),
    "fpl/dortmund.fpl": ("fpl", 49, 99, 97),
    "qetrc/dacheng_qetrc.pyetgr": ("qetrc", 20, 8, 6),
    "qetrc/达成单线20190125.json": ("qetrc", 20, 8, 6),
}


def load(name, data=None, **options):
    ends = ("近鉄四日市", "内部") if "utsube" in name else None
    return read(data or shared(f"files/{name}").read_bytes(), ends=ends, **options)


@pytest.mark.parametrize("name", FILES)
def test_counts(name):
    scenario = load(name)
    ways = [journey.legs[0].direction for journey in scenario.journeys]
    assert (len(scenario.stations), ways.count(1), ways.count(-1)) == FILES[name][1:]


def test_a_branch_is_solved_and_written_with_its_main_line():
    margins, data = {"crossing": 2, "clearance": 1}, shared("files/oudia/utsube.oud").read_bytes()
    network = read(data, **margins)
    assert (len(network.stations), len(network.lines), len(network.trains)) == (9, 2, 150)
    assert conflicts(network)
    assert not conflicts(read(write(solve(network), "oud"), **margins))


def test_meets_and_double_track():
    meets = list_meets(load("oudia/obama.oud").instance)
    assert {meet.at for meet in meets if not meet.overtakes} == set(OBAMA_LOOPS.split())
    for name, double in (("oudia/narasen_dia.oud2", {True, False}), ("fpl/dortmund.fpl", {True})):
        assert {section.double for section in load(name).line.sections} == double
    for name in list(FILES)[-2:]:
        scenario = load(name)
        assert sum(not meet.overtakes for meet in list_meets(scenario.instance)) == 11
        assert not any(section.double for section in scenario.line.sections)


@pytest.mark.parametrize("name", [name for name in FILES if "dortmund" not in name])
def test_wider_margins_are_kept_in_the_written_file(name):
    margins = {"headway": 4, "crossing": 3, "clearance": 4}
    notes = []
    written = write(solve(load(name, **margins)), FILES[name][0], notes)
    double = re.findall('--double "(.*?)"', " ".join(notes))
    assert not conflicts(load(name, written, double=double, **margins))
