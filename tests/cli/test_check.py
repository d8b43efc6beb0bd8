import json

import pytest

from tests.cli.running import MEET, run, save
from tests.shared import shared


def test_conflicts_as_text(tmp_path):
    status, out, err = run("check", save(tmp_path / "line.json", MEET))
    assert (status, err) == (1, "")
    assert "08:10  opposing  F1 enters B – C" in out
    assert out.endswith("1 conflict in 2 trains: 1 opposing.\n")


def test_conflicts_as_json(tmp_path):
    status, out, _ = run("check", save(tmp_path / "line.json", MEET), "--json")
    [conflict] = json.loads(out)["conflicts"]
    assert status == 1
    assert list(conflict) == ["rule", "trains", "at", "time", "message"]
    assert (conflict["rule"], conflict["at"], conflict["time"]) == ("opposing", "B – C", "08:10")
    assert sorted(conflict["trains"]) == ["F1", "L1"]


def test_no_conflicts(tmp_path):
    line = save(tmp_path / "line.json", {**MEET, "trains": MEET["trains"][:1]})
    assert run("check", line).out.endswith("No conflicts in 1 train.\n")
    assert run("check", line, "--json")[:2] == (0, '{"conflicts": []}\n')


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1252"])
def test_json_keeps_any_name(encoding, tmp_path):
    name = "茶园 \x1b[1m\x9b\u202e🚂"
    trains = [{**MEET["trains"][0], "id": name}, MEET["trains"][1]]
    line = save(tmp_path / "line.json", {**MEET, "trains": trains})
    out = run("check", line, "--json", encoding=encoding).out
    assert name in json.loads(out)["conflicts"][0]["trains"]
    assert not set(out) & set("\x1b\x9b\u202e")


def test_a_long_list_is_shortened(tmp_path):
    trains = [
        {**train, "id": f"{train['id']}-{hour}", "ready": f"{hour}{train['ready'][2:]}"}
        for hour in range(60)
        for train in MEET["trains"]
    ]
    line = save(tmp_path / "line.json", {**MEET, "trains": trains})
    assert "… and 10 more. Add --all" in run("check", line).out
    assert run("check", line, "--all").out.count(" enters ") == 60
    assert len(json.loads(run("check", line, "--json").out)["conflicts"]) == 60


def test_displib(tmp_path):
    problem = shared("displib/instances/nor1_critical_1.json")
    solution = shared("displib/solutions/nor1_critical_1.json")
    published = json.loads(solution.read_text())
    status, out, _ = run("check", problem, solution)
    assert status == 0
    assert f"objective {published['objective_value']:,}" in out

    published["events"][-1]["time"] = 0
    status, out, _ = run("check", problem, save(tmp_path / "wrong.json", published), "--json")
    assert status == 1
    assert isinstance(json.loads(out)["conflicts"][0]["time"], int)

    for arguments in ([problem], [solution], [solution, problem], [problem, problem]):
        status, _, err = run("check", *arguments)
        assert status == 2
        assert "the problem first and then its solution" in err
