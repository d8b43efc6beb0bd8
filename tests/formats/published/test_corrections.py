import pytest

import meetpass
from meetpass.cli.flags import as_flag
from meetpass.model.errors import InputError
from tests.formats.published.timetables import conflicts, load, publish, spell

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
    assert spell(scenario.trains[0]) == "A 08:00, Siding 08:10-08:12*, B 08:20"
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
