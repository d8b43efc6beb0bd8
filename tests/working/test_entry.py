"""A track that is entered from one end only."""

import pytest

import meetpass
from meetpass.formats.cutting import Cut
from meetpass.studies.loops.works import Work, build
from tests.networks.cases import network, solved, train

UP_AND_DOWN = {"C": {"tracks": [{"name": "up", "entry": "B"}, {"name": "down", "entry": "D"}]}}


def tracks_at_c(*trains):
    timetable = meetpass.solve(network(*trains, stations=UP_AND_DOWN), workers=1)
    times = (timing for each in timetable.to_dict()["trains"] for timing in each["times"])
    return [timing["track"] for timing in times if timing["at"] == "C"]


def test_each_direction_has_its_own_track():
    assert tracks_at_c(train("1", "BD"), train("2", "DB")) == ["up", "down"]


def test_a_train_starts_as_if_it_had_come_from_behind_unless_its_vehicle_is_there():
    assert tracks_at_c(train("1", "CB")) == ["down"]
    trains = train("1", "BC"), train("2", "CB", after="1"), train("3", "CB", "10:00")
    assert tracks_at_c(*trains) == ["up", "up", "down"]


def test_no_train_overtakes_on_the_other_direction_s_track():
    trains = train("1", "BD", stops=[{"at": "C", "dwell": 9}], weight=9), train("2", "BD", "08:02")
    assert solved(*trains, stations={"C": {"tracks": 2}})[0] == 0
    assert solved(*trains, stations=UP_AND_DOWN) == (8, ["2 at B for 1 to clear track up at C"])


def test_the_checker_names_the_wrong_end():
    times = [{"at": "B", "dep": "08:00"}, {"at": "C", "arr": "08:10", "track": "down"}]
    (found,) = meetpass.check(
        network(train("1", "BC", times=times), stations=UP_AND_DOWN)
    ).conflicts
    assert found.rule == "fit"
    assert found.message.endswith("on track down, but that track is entered from the other end.")


@pytest.mark.parametrize(
    ("entry", "way", "problem"),
    [
        ("A", "BD", 'station "C", track "1", entry: "A" is not a neighbour'),
        ("D", "BD", 'it cannot enter "C" from "B"'),
        ("D", "CD", 'it cannot start at "C" towards "D"'),
    ],
)
def test_what_cannot_be_run_is_refused(entry, way, problem):
    stations = {"C": {"tracks": [{"name": "1", "entry": entry}]}}
    with pytest.raises(meetpass.InputError, match=problem):
        meetpass.check(network(train("1", way), stations=stations))


def test_a_new_loop_and_a_cut_keep_the_entries_true():
    document = network(stations=UP_AND_DOWN, lines={"Main": "ABCD"})
    document["lines"][0]["km"] = [0, 10, 20, 30]
    scenario = meetpass.Scenario.from_dict(document)

    def entries(scenario):
        return [t.entry for s in scenario.stations if s.name == "C" for t in s.tracks]

    works = Work("loop", "New", km=15, line="Main"), Work("loop", "C")
    assert entries(build(scenario, works)) == ["New", "D", None]
    assert entries(Cut(scenario, [[0, 1, 2]], ["C"]).scenario) == ["B", None]
