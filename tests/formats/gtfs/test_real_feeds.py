import re

import pytest

from meetpass.checker import check_timetable
from meetpass.formats import ReadOptions, read_file
from meetpass.model.traffic import list_meets
from tests.cli.running import run
from tests.formats.published.railways import reversals
from tests.shared import shared


def load(name, date, ends=None):
    scenario = read_file(shared(f"files/gtfs/{name}"), ReadOptions(date=date, ends=ends))
    report = check_timetable(scenario.instance)
    assert (report.conflicts, report.notes) == ((), ())
    return scenario


def each_way(scenario):
    directions = [journey.legs[0].direction for journey in scenario.journeys]
    return sorted([directions.count(1), directions.count(-1)])


@pytest.mark.parametrize(
    ("name", "stations", "trains", "meets", "loops"),
    [
        (
            "buzau_nehoiasu",
            22,
            10,
            22,
            {"Buzău Nord Hm.", "Berca", "Pârscov Hm.", "Pătârlagele Hm."},
        ),
        ("brasov_zarnesti", 9, 14, 13, {"Bartolomeu", "Râşnov Hm."}),
    ],
)
def test_romanian_lines(name, stations, trains, meets, loops):
    scenario = load(f"romania_{name}", "2026-02-04")
    assert (len(scenario.stations), each_way(scenario)) == (stations, [trains, trains])
    assert len(list_meets(scenario.instance)) == meets
    assert {station.name for station in scenario.stations if station.tracks} == loops


def test_one_line_of_sardinia():
    scenario = load("sardinia_trenitalia", "2025-02-12", ("Decimomannu", "Iglesias"))
    assert (each_way(scenario), len(list_meets(scenario.instance))) == ([28, 28], 17)


def test_the_river_line_is_partly_double():
    scenario = load("njt_river_line", "2023-02-15")
    assert each_way(scenario) == [46, 52]
    assert {section.double for section in scenario.line.sections} == {True, False}


def test_wkd_without_its_buses():
    scenario = load("wkd.zip", "2023-06-14")
    assert (len(scenario.stations), list(scenario.classes)) == (26, ["A1"])


def test_solve_says_what_it_saves():
    command = ("solve", shared("files/gtfs/romania_buzau_nehoiasu"), "--date", "2026-02-04")
    status, out, _ = run(*command, "--workers", 1)
    assert status == 0
    assert "nothing against the input's 0 min" in out
    freed = run(*command, "--workers", 1, "--work", 200, "--free-stops").out
    assert re.search(r"Saves +\d+ min against the input's 179 min", freed)


def test_sardinia_whole():
    scenario = load("sardinia_trenitalia", "2025-02-12")
    network = scenario.instance.network
    short = {s.name: s.name.removeprefix("Stazione di ").split()[0] for s in network.stations}
    junctions = {short[s.name] for s in network.stations if len(s.sections) > 2}
    assert len(scenario.trains) == 173
    assert junctions == {"DECIMOMANNU", "VILLAMASSARGIA", "OZIERI"}
    double = network.bounds_of(k for k, each in enumerate(network.sections) if each.double)
    assert [short[network.stations[end].name] for end in double] == ["CAGLIARI", "S.GAVINO"]
    assert {short[station] for _, station in reversals(scenario)} == {"OZIERI"}


def test_a_way_through_sardinia_by_the_names_that_people_type():
    scenario = load("sardinia_trenitalia", "2025-02-12", ("Cagliari", "iglesias"))
    assert (len(scenario.stations), scenario.lines) == (12, ())


def test_romania_whole():
    scenario = load("romania.zip", "2026-02-04")
    numbers = [n for t in scenario.trains for n in t.id.split("+") if "day before" not in n]
    assert len(numbers) == len(set(numbers)) == 1688
    assert set(scenario.classes) == {"R", "R-E", "R-M", "IR", "IR-N", "IC"}
    assert {s.name: s.tracks for s in scenario.stations}["Sibiu"] >= 3  # many trains turn there
    assert 7500 < sum(section.km for section in scenario.instance.network.sections) < 7900
