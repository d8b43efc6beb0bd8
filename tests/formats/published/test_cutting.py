from dataclasses import replace

import pytest

import meetpass
from meetpass.formats import ReadOptions, Source, read_file, render
from meetpass.model.errors import InputError
from tests.formats.published.railways import for_passengers, sections, solved_railway
from tests.formats.published.timetables import conflicts, lines, load, on_map, publish, spell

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


def test_trains_are_cut_or_left_out_by_name():
    scenario, notes = load(BRANCH, choose=True, ends=("D", "A"))
    assert names(scenario) == "DCBA"
    assert spell(scenario.trains[1]) == "A 09:00, B 09:10"
    assert "cut 1 train to the line: branch." in notes
    assert "left out 1 train off the line: shuttle." in notes


def test_a_train_joins_the_line_where_it_does_not_stop():
    scenario, _ = load(BRANCH, choose=True, ends=("B", "D"))
    assert spell(scenario.trains[1]) == "B 10:08*, C 10:16*, D 10:24"


def test_ends_that_nothing_links_are_refused():
    published = publish("ABXY", "1: A 08:00, B 08:10", "2: X 08:00, Y 08:10")
    with pytest.raises(InputError, match='no trains link "A" with "Y"'):
        load(published, choose=True, ends=("A", "Y"))


def test_a_junction_keeps_the_tracks_of_the_trains_that_only_cross_the_line():
    published = on_map(
        "ABCXY",
        "1: A 08:00, B 08:10-08:20, C 08:30",
        "2: X 08:02, B 08:12-08:18, Y 08:28",
        "3: X 08:06, B 08:16-08:25, C 08:35",
    )
    scenario, _ = load(published, ends=("A", "C"))
    assert [station.tracks for station in scenario.stations] == [None, 3, None]
    assert spell(scenario.trains[1]) == "B 08:25, C 08:35"


def test_a_way_that_reverses_keeps_the_junction_s_ends():
    scenario, _ = load(BRANCH, choose=True, ends=("D", "Y"))
    assert (names(scenario), scenario.lines) == ("DCBXY", ())
    assert sorted(map(sorted, scenario.stations[2].ends)) == [[], ["C", "X"]]


def test_the_track_of_some_trains_may_itself_branch():
    published = publish("ABCDXYZ", "1: A 08:00, B 08:10, C 08:20", "2: A 09:00, B 09:10, X 09:20")
    other = publish("ABCDXYZ", "3: D 10:00, C 10:10, B 10:20, Z 10:30").trains
    chosen = tuple(replace(train, chosen=True) for train in published.trains)
    scenario, _ = load(replace(published, trains=chosen + other), choose=True)
    assert (lines(scenario), spell(scenario.trains[2])) == (["ABC", "BX"], "C 10:10, B 10:20")


@pytest.mark.parametrize("seed", range(6))
def test_a_cut_has_no_conflict_and_no_double_track_that_the_whole_lacks(seed):
    truth = solved_railway(seed)
    ends = tuple(line.stations[-1] for line in (truth.lines[0], truth.lines[-1]))
    whole, cut = (load(for_passengers(truth), ends=each)[0] for each in (None, ("S1", ends[1])))
    assert sections(cut, double=True) == sections(whole, double=True) & sections(cut)
    native = read_file(Source.from_bytes("a.json", render(truth, "json"), ReadOptions(ends=ends)))
    assert conflicts(cut) == conflicts(native) == []
    legs = (truth.instance.network.sections[leg.section] for j in truth.journeys for leg in j.legs)
    kept = sum(frozenset(section.name.split(" – ")) in sections(native) for section in legs)
    assert sum(len(journey.legs) for journey in native.journeys) == kept


def test_a_scenario_without_times_is_cut_where_its_trains_would_be_unhindered(tmp_path):
    (path := tmp_path / "a.toml").write_text("""
    stations = [{ name = "A" }, { name = "B", tracks = 2 }, { name = "C" }, { name = "X" }]
    lines = [{ name = "Main", stations = ["A", "B", "C"] }, { name = "Up", stations = ["B", "X"] }]
    classes = { local = { run = { Main = [9, 4], Up = [5] }, stops = ["B"], dwell = 1 } }
    trains = [{ id = "1", class = "local", from = "A", to = "X", ready = "06:00", due = "06:20" }]
    """)
    with pytest.warns(UserWarning, match="cut 1 train"):
        (train,) = meetpass.read(path, between=("b", "x")).trains
    assert (train.from_, train.ready, train.run, train.due) == ("B", 22_200, (300,), 22_800)
