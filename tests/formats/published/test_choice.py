from dataclasses import replace

import pytest

from meetpass.formats.importers.published import PublishedStation
from meetpass.model.errors import InputError
from tests.formats.published.timetables import load, publish, spell

# A – B – C – D, with a branch from B by X to Y.
BRANCH = publish(
    "ABCDXY",
    "main: A 08:00, B 08:10, C 08:20, D 08:30",
    "branch: A 09:00, B 09:10, X 09:20, Y 09:30",
    "express: A 10:00, D 10:24",
    "shuttle: Y 11:00, X 11:10",
)


def names(scenario):
    return "".join(station.name for station in scenario.stations)


def test_a_branch_is_a_line_of_its_own():
    scenario, notes = load(BRANCH, choose=True)
    assert ["".join(line.stations) for line in scenario.lines] == ["ABCD", "BXY"]
    assert "4 trains on 2 lines with 6 stations, 1 junction" in notes


def test_trains_are_cut_or_left_out_by_name():
    scenario, notes = load(BRANCH, choose=True, ends=("D", "A"))
    assert names(scenario) == "DCBA"
    assert spell(scenario.trains[1]) == "A 09:00, B 09:10"
    assert "cut 1 train to the line: branch." in notes
    assert "left out 1 train off the line: shuttle." in notes


def test_a_train_joins_the_line_where_it_does_not_stop():
    scenario, _ = load(BRANCH, choose=True, ends=("B", "D"))
    assert spell(scenario.trains[1]) == "B 10:08*, C 10:16*, D 10:24"


def test_the_only_line_needs_no_choice_whatever_the_order_of_its_stations():
    published = publish("ACB", "1: A 08:00, B 08:10, C 08:20", "2: C 09:00, A 09:15")
    assert names(load(published, choose=True)[0]) == "ABC"


def test_coordinates_order_stations_that_no_one_train_serves():
    published = publish("ABCD", "1: A 08:00, B 08:05, D 08:20", "2: A 09:00, C 09:15, D 09:20")
    stations = tuple(PublishedStation(n, lat=50, lon=k / 10) for k, n in enumerate("ABCD"))
    assert names(load(replace(published, stations=stations), choose=True)[0]) == "ABCD"


def test_ends_that_nothing_links_are_refused():
    published = publish("ABXY", "1: A 08:00, B 08:10", "2: X 08:00, Y 08:10")
    with pytest.raises(InputError, match='no trains link "A" with "Y"'):
        load(published, choose=True, ends=("A", "Y"))
