from dataclasses import replace

import pytest

import meetpass
from meetpass import InputError, NoTimetableError, Scenario
from meetpass.studies.loops import study
from meetpass.studies.loops.works import Work, build
from tests import oracle
from tests.generate import random_scenario

# Unhindered, the two trains would pass each other at C.
LINE = {
    "rules": {"crossing": 0, "clearance": 0},
    "stations": [{"name": name, "km": 10 * n} for n, name in enumerate("ABCDE")],
    "classes": {"c": {"speed": 60, "length": 700}},
    "trains": [
        {"id": "1", "class": "c", "from": "A", "to": "E", "ready": "08:00"},
        {"id": "2", "class": "c", "from": "E", "to": "A", "ready": "08:00"},
    ],
}


def ranking(source, **options):
    return meetpass.loops(source, workers=1, **options)


def with_station(position, **keys):
    stations = [each | keys if n == position else each for n, each in enumerate(LINE["stations"])]
    return LINE | {"stations": stations}


def test_the_loop_belongs_where_the_trains_would_meet():
    answer = ranking(LINE)
    assert answer.present.value == 40
    assert [(each.at, each.value) for each in answer.options] == [
        (("C",), 0),
        (("B",), 20),
        (("D",), 20),
    ]
    best = answer.options[0]
    assert (best.saving, best.proved_saving, best.verdict) == (40, 40, "proved")
    assert answer.best_is_proved
    assert meetpass.solve(best.scenario()).value == 0


def edited(scenario, option):
    """The scenario with an option's works, made as a user would: by editing its file."""
    data = scenario.to_dict()
    stations = {each["name"]: each for each in data["stations"]}
    for work in option.works:
        if work.kind == "loop":
            stations[work.place]["tracks"] = 2
        elif work.kind == "double":
            next(s for s in data["sections"] if {s["from"], s["to"]} == set(work.between)).update(
                tracks=2
            )
        else:
            station = stations[work.place]
            named = station["tracks"] if isinstance(station["tracks"], list) else []
            for each in (station, *named):
                each.pop("length", None)
    return Scenario.from_dict(data)


@pytest.mark.parametrize(("seed", "add"), [(n, 1) for n in range(8)] + [(8, 2), (9, 2)])
def test_every_value_is_the_optimum_of_the_edited_file(seed, add):
    scenario = random_scenario(seed, trains=3, stations=4, fixed=False)
    scenario = replace(scenario, trains=tuple(replace(t, not_after=None) for t in scenario.trains))
    answer = ranking(scenario, add=add, build=["loop", "lengthen", "double"])
    values = [each.value for each in answer.options]
    assert values == sorted(values)
    for option in answer.options:
        assert option.value == pytest.approx(float(oracle.optimum(edited(scenario, option)).value))


def test_a_loop_at_a_km_splits_the_running_times():
    answer = ranking(LINE, at=[17.5, "km 20", "A..B"])
    assert [(str(each), each.value) for each in answer.options] == [
        ("loop at C", 0),
        ("loop at km 17.5", 5),
        ("double A – B", 21),  # and the reuse of the only track at B
    ]
    assert answer.options[1].scenario().journeys[1].runs == (600, 600, 150, 450, 600)


def test_a_new_station_changes_no_unhindered_arrival():
    for seed in range(60):
        scenario = random_scenario(seed)
        a, b = (each.km for each in scenario.stations[:2])
        works = [Work("loop", f"N{n}", a + (b - a) * n / 3) for n in (2, 1)]
        try:
            changed = Scenario.from_dict(build(scenario, works).to_dict())
        except InputError as error:
            assert "too short to split" in str(error)  # noqa: PT017
            continue
        assert [j.unhindered for j in changed.journeys] == [j.unhindered for j in scenario.journeys]


def test_a_loop_is_lengthened_for_the_longest_train():
    (option,) = ranking(with_station(2, tracks=2, length=600), build="lengthen").options
    assert (str(option), option.value) == ("lengthen C to 700 m", 0)
    assert ranking(LINE, at="C", length=650).options[0].verdict == "none"


def test_works_can_make_a_timetable_possible():
    tight = LINE | {"trains": [train | {"not_after": "08:45"} for train in LINE["trains"]]}
    answer = ranking(tight)
    assert [each.value for each in answer.options] == [0, None, None]
    assert (answer.present.value, answer.options[0].verdict) == (None, "proved")
    with pytest.raises(NoTimetableError, match="no option"):
        ranking(tight, at=["B", "D"])


@pytest.mark.parametrize(
    ("present", "bound", "runs", "verdict"),
    [
        ([100, 110], 60, [95, 96], "noise"),
        ([100, 110], 60, [80, 95], "noise"),
        ([100], 60, [80], "noise"),
        ([100, 110], 60, [80, 85], "likely"),
        ([100, 110], 90, [80, 85], "proved"),
        ([100, 110], 60, [104], "none"),
    ],
)
def test_a_saving_within_the_spread_is_called_noise(present, bound, runs, verdict):
    tallies = study._Tally(runs, 0), study._Tally(present, bound)
    assert study._judge(None, (Work("loop", "B"),), *tallies).verdict == verdict


def test_short_runs_that_all_stall_at_one_value_make_no_saving(monkeypatch):
    def solve_with_works(packed, job):
        value = 90 if job.works else 80 if job.effort.work > 1000 else 100
        return {"value": value, "bound": 0, "unused": False, "timetable": packed}

    monkeypatch.setattr(study, "solve_with_works", solve_with_works)
    answer = ranking(LINE, work=1000)
    assert answer.present.value == 80
    assert {each.verdict for each in answer.options} == {"none"}


def test_a_clock_face_pattern_is_ranked_too():
    answer = ranking(LINE | {"period": 60}, at=["C", 17.5])
    assert [(each.at, each.value) for each in answer.options] == [(("C",), 0), (("km 17.5",), 5)]


def test_a_loop_that_no_train_passes_never_saves_however_poor_the_search():
    data = meetpass.example("buzau").to_dict()
    data["stations"] += [{"name": f"Beyond {n}"} for n in range(4)]
    data["stations"][-5]["tracks"] = 20
    answer = ranking(data, at=[f"Beyond {n}" for n in range(3)], work=30)
    assert answer.present.status == "feasible"
    assert [each.verdict for each in answer.options] == ["none"] * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"add": 4}, "more than the 3 places"),
        ({"add": 0}, "add: 0"),
        ({"add": 9, "at": [n + 0.5 for n in range(30)]}, "past the limit"),
        ({"at": 50}, "km 50 lies between no two"),
        ({"at": "nan"}, "not a station"),
        ({"at": "A"}, "any number of trains"),
        ({"at": "A..X"}, 'no station "X"'),
        ({"at": "B", "build": "double"}, "name a section"),
        ({"build": "doubel"}, 'Did you mean "double"'),
        ({"build": "lengthen"}, "nothing to compare"),
        ({"length": -1}, "metres"),
        ({"cluster": " "}, "not an address"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        ranking(LINE, **options)
