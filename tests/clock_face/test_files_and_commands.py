import json

import pytest

import meetpass
from meetpass import InputError
from meetpass.draw.graph import build_graph
from tests.cli.running import run, save
from tests.clock_face.patterns import keys, pattern, train

PAIR = train("1", "AC", "06:55"), train("2", "CA", "06:00")


@pytest.fixture(scope="module")
def hourly():
    return meetpass.solve(meetpass.example("hourly"), workers=1, work=100_000)


@pytest.mark.parametrize("name", ["p.json", "p.toml", "p.xlsx"])
def test_every_scenario_format_keeps_the_period_and_free_departures(hourly, tmp_path, name):
    meetpass.write(hourly, tmp_path / name)
    assert meetpass.read(tmp_path / name).to_dict() == hourly.to_dict()


@pytest.mark.parametrize("name", ["p.zip", "p.oud", "p.oud2", "p.fpl", "p.pyetgr"])
def test_a_format_for_one_day_refuses_a_pattern(hourly, tmp_path, name):
    with pytest.raises(InputError, match=r"meetpass.expand"):
        meetpass.write(hourly, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_table_of_times_says_that_it_leaves_out_the_period(hourly, tmp_path):
    with pytest.warns(UserWarning, match=r"meetpass.expand"):
        meetpass.write(hourly, tmp_path / "p.csv")


@pytest.mark.parametrize(
    "command",
    [["replan", "--now", "06:00"], ["insert", "--from", "Heath", "--to", "Tarn"], ["stress"]],
)
def test_a_study_of_one_day_refuses_a_pattern(hourly, tmp_path, command):
    outcome = run(command[0], save(tmp_path / "p.json", hourly.to_dict()), *command[1:])
    assert outcome.status == 2
    assert "meetpass expand" in outcome.err


def section(**more):
    return [{"from": "A", "to": "B", **more}]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (keys(*PAIR, period=0), "too short"),
        (keys(*PAIR, period="10s"), "limit of 100 periods"),
        (keys(*PAIR, rules={"resolution": 7}), "off the grid"),
        (keys(*PAIR, sections=section(closed=[["10:00", "11:00"]])), "would never open"),
        (keys(*PAIR, sections=section(tracks=2, one_track=[["10:00", "10:05"]])), "works have no"),
        (keys(train("1", "AC", "06:00", repeat={"every": 30, "until": "07:00"})), "End it sooner"),
        (keys(train("1", "AC", free_departure=True), period=None), "Give the scenario a `period`"),
        (keys(train("1", "AC", free_departure=True, due="01:00")), "Remove `due`"),
    ],
)
def test_bad_input(data, words):
    with pytest.raises(InputError, match=words):
        meetpass.Scenario.from_dict(data)


def test_a_service_may_repeat_within_the_period():
    twice = train("1", "AC", "06:00", repeat={"every": 30, "until": "06:59"})
    assert len(pattern(twice).trains) == 2


def test_a_day_has_every_copy_that_leaves_in_its_hours(hourly):
    day = meetpass.expand(hourly, "00:00", "24:00")
    assert (day.period, len(day.trains), day.value) == (None, 96, 24 * hourly.value)
    assert meetpass.check(day).ok
    assert {"L1-0005", "L1-2305"} <= {each.id for each in day.trains}


def test_a_day_keeps_vehicles_set_times_and_closures():
    stops = [{"at": "B", "not_before": "06:55"}, {"at": "A", "not_before": "06:00"}]
    out = train("out", "AC", "06:40", **{"class": "x"})
    closed = section(closed=[["06:25", "06:30"]])
    source = pattern(
        out, train("back", "CA", after="out"), classes={"x": {"stops": stops}}, sections=closed
    )
    day = meetpass.expand(source, "08:00", "09:30")
    assert [(t.id, t.after) for t in day.trains] == [
        ("back-0805", None),
        ("out-0840", None),
        ("back-0905", "out-0840"),
    ]
    assert day.journeys[1].calls[1].not_before == (8 * 60 + 55) * 60
    assert day.line.sections[0].closed[:2] == ((30300, 30600), (33900, 34200))


@pytest.mark.parametrize(
    ("source", "hours", "words"),
    [
        (meetpass.example("starter"), (), "a day already"),
        (meetpass.example("hourly"), (), "Solve the pattern first"),
        (pattern(*PAIR), ("09:00", "08:00"), "not after its start"),
        (pattern(*PAIR), ("09:01", "09:02"), "no train leaves"),
        (pattern(*PAIR), ("6", "08:00"), "start: .* not a clock time"),
        (pattern(*PAIR), ("00:00", "900000:00"), "past the limit"),
    ],
)
def test_what_cannot_be_expanded(source, hours, words):
    with pytest.raises(InputError, match=words):
        meetpass.expand(source, *hours)


def test_the_commands(tmp_path):
    source, solved, day = (
        save(tmp_path / "s.json", keys(*PAIR)),
        tmp_path / "p.json",
        tmp_path / "d.toml",
    )
    assert "2 vehicles" in run("solve", source, "-o", solved, "--workers", 1).out
    assert run("check", solved).out == "No conflicts in 2 trains every 60 min.\n"
    answer = json.loads(run("expand", solved, "--end", "02:00", "-o", day, "--json").out)
    assert (answer["period"], answer["vehicles"]) == (60, 2)
    assert [each["id"] for each in answer["trains"]] == [t.id for t in meetpass.read(day).trains]
    assert len(answer["trains"]) == 4
    assert run("expand", solved, "-o", solved).status == 2


def test_the_graph_shows_the_copies_and_marks_a_conflict_where_they_cross():
    wraps = pattern(train("1", "AB", "00:55"), train("2", "BA", "00:00"))
    graph = build_graph(wraps, meetpass.check(wraps).conflicts)
    assert {("1", -300), ("2", 3600)} <= {(each.id, each.start) for each in graph.repeats}
    assert [(mark.time, mark.place) for mark in graph.marks] == [(3750, 0.75)]
