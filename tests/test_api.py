"""The public functions, used as the manual shows them."""

import json
import re
import threading
from pathlib import Path

import pytest

import meetpass
from meetpass.examples import list_examples
from tests.cli.running import MEET, save
from tests.shared import shared

MANUAL = (Path(__file__).parents[1] / "docs/python.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def timetable():
    return meetpass.solve(MEET)


@pytest.mark.parametrize("name", meetpass.__all__)
def test_every_public_name_loads_and_is_documented(name):
    assert getattr(meetpass, name).__doc__
    assert name in dir(meetpass)
    assert f"`{name}" in MANUAL


def test_an_unknown_name():
    assert not hasattr(meetpass, "slove")


def test_the_code_in_the_manual_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)), {})
    assert "optimal" in capsys.readouterr().out
    assert (tmp_path / "graph.svg").exists()


def test_a_timetable_tells_how_good_it_is(timetable):
    assert isinstance(timetable, meetpass.Scenario)
    assert (timetable.value, timetable.bound, timetable.status) == (6, 6, "optimal")
    assert [(set(meet.trains), meet.at) for meet in timetable.meets] == [({"F1", "L1"}, "B")]
    [wait] = timetable.waits
    assert (wait.train, wait.duration) == ("F1", 360)
    assert wait.cause.startswith("for L1")
    assert timetable.warnings == ()
    assert timetable._repr_svg_().startswith("<svg")
    assert repr(timetable) == "<Timetable 'Line L': 3 stations, 2 trains, delay 6, optimal>"


def test_any_kind_of_input(timetable, tmp_path):
    path = save(tmp_path / "line.json", MEET)
    for source in (path, str(path), meetpass.read(path), timetable):
        assert meetpass.solve(source).value == 6
    assert not meetpass.check(MEET).ok
    assert meetpass.check(timetable).ok


def test_another_objective_leaves_the_input_alone(timetable):
    other = meetpass.solve(timetable, objective="makespan")
    assert (other.objective, other.value) == ("makespan", 8 * 60 + 26)
    assert timetable.objective == "delay"


def test_a_timetable_is_read_back_as_one(timetable, tmp_path):
    meetpass.write(timetable, tmp_path / "t.toml")
    meetpass.convert(tmp_path / "t.toml", tmp_path / "t.txt", to="json")
    again = meetpass.read(tmp_path / "t.txt")
    assert again == timetable
    assert (again.status, again.waits) == ("optimal", timetable.waits)


def test_an_edit_voids_the_proof(timetable):
    data = timetable.to_dict()
    data["trains"][0]["times"][-1]["arr"] = "08:30"
    edited = meetpass.Timetable.from_dict(data)
    assert (edited.value, edited.bound, edited.status) == (10, None, "feasible")


def test_a_timetable_needs_times():
    with pytest.raises(meetpass.InputError, match='train "F1": it has no `times`'):
        meetpass.Timetable.from_dict(MEET)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"objective": "dealy"}, 'Did you mean "delay"'),
        ({"time_limit": -1}, "time_limit: -1"),
        ({"time_limit": "10"}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"workers": 0}, "workers: 0"),
        ({"workers": True}, "workers"),
        ({"work": 1.5}, "work: 1.5"),
        ({"seed": None}, "seed"),
        ({"seed": 2**64}, "seed"),
    ],
)
def test_wrong_arguments(arguments, words):
    with pytest.raises(meetpass.InputError, match=words):
        meetpass.solve(MEET, **arguments)


@pytest.mark.parametrize(
    "call",
    [
        lambda: meetpass.solve(3),
        lambda: meetpass.solve(MEET, on_progress=True),
        lambda: meetpass.solve(MEET, stop=True),
        lambda: meetpass.write("t.json", MEET),
    ],
)
def test_wrong_types(call):
    with pytest.raises(TypeError):
        call()


def test_progress_can_stop_the_solve():
    stop, seen = threading.Event(), []

    def on_progress(progress):
        seen.append(progress)
        stop.set()

    timetable = meetpass.solve(meetpass.example("buzau"), on_progress=on_progress, stop=stop)
    assert seen[0].bound <= timetable.value <= seen[0].value + 1e-6
    assert meetpass.check(seen[0].best()).ok


def test_a_guess_is_a_warning(tmp_path):
    path = tmp_path / "line.json"
    name = "Железная дорога через долину и перевал"
    path.write_bytes(json.dumps({**MEET, "name": name}, ensure_ascii=False).encode("cp1251"))
    with pytest.warns(UserWarning, match="1251"):
        meetpass.read(path)
    assert meetpass.read(path, encoding="cp1251").name == name


@pytest.mark.parametrize("name", list_examples())
def test_examples(name):
    assert meetpass.example(name).trains


def test_siding_gives_a_timetable_and_a_graph():
    schedule = meetpass.siding(7, 5, 2, 3, 3)
    assert schedule.timetable().value == schedule.cmax == 30
    assert schedule._repr_svg_().startswith("<svg")
    assert meetpass.siding(7, 5, 2, 10**6, 10**6)._repr_svg_() is None


def test_displib():
    problem = meetpass.read(shared("displib/instances/nor1_critical_1.json"))
    solution = meetpass.solve(problem, time_limit=0.3, workers=1)
    assert isinstance(solution, meetpass.DisplibSolution)
    assert meetpass.check(problem, solution).ok


def test_a_missing_font_is_a_warning_at_the_callers_line(tmp_path, monkeypatch):
    monkeypatch.setattr("meetpass.draw.paper.fonts._other_families", lambda: iter(()))
    with pytest.warns(UserWarning, match="no installed font has") as caught:
        meetpass.convert(MEET | {"name": "茶园"}, tmp_path / "graph.pdf")
    assert [each.filename for each in caught if "font" in str(each.message)] == [__file__]


def test_numpy_numbers_are_taken_wherever_pythons_are():
    numpy = pytest.importorskip("numpy")

    def document(whole, real, flag, array):
        stations = [{"name": "A", "km": whole(0), "tracks": whole(3)}, {"name": "B", "km": real(4)}]
        train = {"id": whole(7), "from": "A", "to": "B", "run": array([5]), "weight": real(2)}
        rules = {"headway": real(2.5), "crossing": whole(2), "block": flag(True)}
        return meetpass.Scenario.from_dict(
            {"stations": stations, "trains": [train], "rules": rules}
        )

    plain = document(int, float, bool, list)
    assert document(numpy.int32, numpy.float32, numpy.bool_, numpy.array) == plain
    assert document(numpy.uint8, numpy.float64, bool, list) == plain
