import pytest

import meetpass
from meetpass.cli.flags import as_flag
from meetpass.formats import Source
from meetpass.formats.importers.published import to_scenario
from meetpass.model.errors import InputError
from tests.formats.published.railways import for_passengers, reversals, sections, solved_railway
from tests.formats.published.timetables import conflicts, lines, load, on_map, publish, spell

NAMES = ["Alder", "Birch h.", "Cédar", "Damson"]
PUBLISHED = publish("ABCD", "1: A 08:00, B 08:10-08:12, C 08:22, D 08:32", "2: C 08:01, A 08:21")
NAMED = publish(NAMES, "1: Alder 08:00, Damson 08:30")


def line_file(tmp_path, text):
    (tmp_path / "line.toml").write_text(text, encoding="utf-8")
    return tmp_path / "line.toml"


def test_flags_overrule_the_inferences():
    options = {"halts": ["B"], "loops": ["C=3"], "double": ["D..C"], "headway": "90s"}
    scenario, _ = load(PUBLISHED, **options)
    assert [station.tracks for station in scenario.stations] == [None, 1, 3, None]
    assert [section.double for section in scenario.line.sections] == [False, False, True]
    assert scenario.rules.headway == 90
    assert conflicts(scenario) == [("track", "B")]


def test_names_need_no_accents_and_may_end_in_a_full_stop():
    scenario, _ = load(NAMED, double=["all"], single=["birch h...cedar"])
    assert [section.double for section in scenario.line.sections] == [True, False, True]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"loops": ["Aldre"]}, '--loop: there is no station "Aldre". Did you mean "Alder"'),
        ({"loops": ["r"]}, "could be"),
        ({"loops": ["Alder=x"]}, "not a number of tracks"),
        ({"loops": ["Alder"], "halts": ["Alder"]}, "in both --loop and --halt"),
        ({"double": ["Alder"]}, "not a stretch"),
        ({"single": ["Alder..Alder"]}, "twice"),
        ({"reuse": 0}, "--reuse: 0 is too short"),
        ({"line": "nowhere.toml"}, "nowhere.toml: there is no such file"),
    ],
)
def test_a_wrong_flag_is_named(options, message):
    with pytest.raises(InputError) as error:
        load(NAMED, **options)
    assert message in error.value.worded(as_flag)


def test_a_line_file_of_some_stations_changes_only_what_it_states(tmp_path):
    text = """
    rules = { block = true, clearance = 0.5 }
    stations = [{ name = "D" }, { name = "C", tracks = 2, length = 300 }]
    sections = [{ from = "D", to = "C", closed = [["08:00", "09:00"]] }]
    """
    scenario, _ = load(PUBLISHED, line=line_file(tmp_path, text))
    assert [(s.tracks, s.length) for s in scenario.stations[1:3]] == [(2, None), (2, 300)]
    assert (scenario.rules.block, scenario.rules.clearance) == (True, 30)
    assert conflicts(scenario) == [("closure", "C – D")]


def test_a_line_file_of_every_station_leaves_nothing_to_infer(tmp_path):
    text = 'stations = [{ name = "A" }, { name = "B" }, { name = "C" }, { name = "D" }]'
    assert conflicts(load(PUBLISHED, line=line_file(tmp_path, text))[0]) == [("track", "B")]


def test_a_line_file_adds_a_loop_that_the_timetable_omits(tmp_path):
    text = """stations = [
      { name = "A", km = 0 }, { name = "Siding", km = 5, tracks = 2 }, { name = "B", km = 10 },
    ]"""
    published = publish("AB", "1: A 08:00, B 08:20", "2: B 08:02, A 08:22")
    scenario, notes = load(published, line=line_file(tmp_path, text))
    assert spell(scenario.trains[0]) == "A 08:00, Siding 08:10-08:13*, B 08:20"
    assert "are added from it: Siding" in notes
    assert conflicts(scenario) == []


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["Alder", "Birch", "Cedar"], 'Did you mean "Birch h."'),
        (["Alder", "Damson", "Cedar"], "not in the timetable's order"),
        (["X", "Y"], "none of its stations"),
    ],
)
def test_a_line_file_that_does_not_fit_is_refused(tmp_path, names, message):
    text = "".join(f'[[stations]]\nname = "{name}"\n' for name in names)
    with pytest.raises(InputError, match=f"line.toml: .*{message}"):
        load(NAMED, line=line_file(tmp_path, text))


def test_corrections_to_a_scenario_are_not_silently_dropped(tmp_path):
    path = line_file(tmp_path, 'stations = [{ name = "A" }, { name = "B" }]')
    with pytest.warns(UserWarning, match="are not used"):
        meetpass.read(path, loops=["A"])


# A – B – C – D, with a branch from B by X to Y. Trains meet at C.
NETWORK = on_map(
    "ABCDXY",
    "1: A 08:00, B 08:10-08:11, C 08:20-08:24, D 08:34",
    "2: D 08:12, C 08:22-08:23, B 08:33-08:34, A 08:44",
    "3: A 09:00, B 09:10-09:11, X 09:20-09:21, Y 09:30",
    "4: A 10:00, D 10:26",
)


def test_a_few_entries_correct_a_network(tmp_path):
    text = """
    stations = [{ name = "Y", tracks = 2 }, { name = "b", ends = [["A", "Y"], ["C"]] }]
    sections = [{ from = "Y", to = "A", tracks = 2 }]
    """
    scenario, _ = load(NETWORK, line=line_file(tmp_path, text), single=["X..B"], loops=["X=3"])
    assert sections(scenario, double=True) == {frozenset("AB"), frozenset("XY")}
    tracks = {s.name: s.tracks for s in scenario.stations if s.tracks}
    assert (tracks, reversals(scenario)) == ({"B": 2, "C": 2, "X": 3, "Y": 2}, {("3", "B")})


def test_a_station_that_this_timetable_lacks_is_reported(tmp_path):
    text = """
    stations = [{ name = "C", tracks = 3 }, { name = "Xx", tracks = 2 }, { name = "Y" }]
    sections = [{ from = "D", to = "Elm", tracks = 2 }]
    """
    _, notes = load(NETWORK, line=line_file(tmp_path, text))
    assert 'lacks are not used: Xx, Elm. For "Xx": Did you mean "X"?' in notes


def test_a_line_may_be_named_by_a_few_of_its_stations(tmp_path):
    text = 'lines = [{ name = "Coast", stations = ["Y", "B", "A"] }]'
    scenario, _ = load(NETWORK, line=line_file(tmp_path, text))
    named = {line.name: "".join(line.stations) for line in scenario.lines}
    assert named == {"Coast": "YXBA", "B – D": "BCD"}


def test_a_line_past_stations_that_the_file_names_is_a_section_of_its_own(tmp_path):
    text = """lines = [
      { name = "Main", stations = ["A", "B", "C", "D"] },
      { name = "Direct", stations = ["A", "Summit", "D"] },
    ]"""
    scenario, _ = load(NETWORK, line=line_file(tmp_path, text))
    assert spell(scenario.trains[3]) == "A 10:00, Summit 10:13*, D 10:26"


def test_a_stated_line_takes_the_trains_off_a_section_that_was_inferred(tmp_path):
    fast = on_map("ABCD", "1: A 08:00, B 08:20, C 08:40, D 09:00", "2: A 10:00, D 10:10")
    assert len(sections(load(fast)[0])) == 4
    text = 'lines = [{ name = "Main", stations = ["A", "B", "C", "D"] }]'
    assert lines(load(fast, line=line_file(tmp_path, text))[0]) == ["ABCD"]


def test_a_line_file_for_the_way_that_is_cut_describes_it_whole(tmp_path):
    text = 'stations = [{ name = "B", km = 7 }, { name = "C", km = 9 }, { name = "D", km = 20 }]'
    scenario, _ = load(NETWORK, line=line_file(tmp_path, text), ends=("B", "D"))
    assert [station.km for station in scenario.stations] == [7, 9, 20]
    assert conflicts(scenario) == [("track", "C")]


@pytest.mark.parametrize("seed", range(4))
def test_what_was_inferred_is_a_line_file_that_gives_the_same_railway(tmp_path, seed):
    published, source = for_passengers(solved_railway(seed)), Source("file")
    first = to_scenario(published, source)
    again, _ = load(published, line=line_file(tmp_path, source.inferred().decode()))
    assert (again.lines, conflicts(again)) == (first.lines, [])
    assert (sections(again, True), reversals(again)) == (sections(first, True), reversals(first))
    assert [s.tracks or 1 for s in again.stations] == [s.tracks or 1 for s in first.stations]


def test_the_saved_file_never_replaces_an_input(tmp_path):
    path = line_file(tmp_path, 'stations = [{ name = "A" }, { name = "B" }]')
    with pytest.raises(InputError, match="it is an input"):
        meetpass.read(path, save_inferred=path)


def test_distances_that_no_way_could_be_named_by_are_dropped(tmp_path):
    text = """lines = [
      { name = "Main", stations = ["A", "B", "C", "D"], km = [0, 0, 0, 9] },
      { name = "Direct", stations = ["A", "C"], km = [0, 0] },
      { name = "Branch", stations = ["B", "X", "Y"], km = [0, 3, 6] },
    ]"""
    scenario, notes = load(NETWORK, line=line_file(tmp_path, text))
    assert [line.km for line in scenario.lines] == [None] * 3
    assert "distances contradict each other" in notes
