"""The commands ``replan`` and ``insert``."""

import json
import re
import shlex
from pathlib import Path

import pytest

import meetpass
from tests.cli.running import MEET, run

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(autouse=True)
def day(plain_surroundings):
    meetpass.write(meetpass.solve(MEET, work=100), "day.json")


@pytest.mark.parametrize("page", ["replan.md", "insert.md"])
def test_the_manuals_commands_run(page):
    text = (DOCS / page).read_text(encoding="utf-8")
    commands = re.findall(r"^meetpass (.*)", text, re.MULTILINE)
    assert commands
    for command in commands:
        outcome = run(*shlex.split(command))
        assert outcome.status == ("There is no path" in outcome.out), outcome.err
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, {})


def test_replan_prints_json_and_writes_a_timetable_and_a_graph():
    flags = ["--late", "L1@C=30", "--closed", "A..B=08:22-08:30", "-o", "new.json", "-o", "new.svg"]
    status, out, _ = run("replan", "day.json", "--now", "07:50", "--json", *flags)
    answer = json.loads(out)
    assert (status, answer["delay"], answer["saved"]) == (0, 30, 30)
    assert answer["orders"][0]["kind"] == "meet"
    assert run("check", "new.json").status == 0
    assert "A – B is closed 08:22–08:30" in Path("new.svg").read_text(encoding="utf-8")


def test_insert_writes_the_path_that_is_picked():
    flags = ["--like", "F1", "--id", "F2", "--depart", "07:00-09:00", "--stop", "B=2"]
    status, out, _ = run("insert", "day.json", *flags, "--json", "--pick", 2, "-o", "new.json")
    written = json.loads(Path("new.json").read_text())["trains"][-1]
    assert (status, written["id"]) == (0, "F2")
    assert written["times"] == json.loads(out)["paths"][1]["times"]
    assert run("check", "new.json").status == 0


def test_no_path_is_status_1_and_writes_nothing():
    flags = ["--speed", 60, "--depart", "08:18-08:20", "-o", "new.json"]
    status, out, _ = run("insert", "day.json", *flags)
    assert status == 1
    assert "L1, from C at 08:06 to A at 08:26" in out
    assert not Path("new.json").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("replan day.json --late L1", "Write it as L1=10"),
        ("replan day.json --closed A-B", "Write it as Alder..Birch=10:00-11:30"),
        ("replan day.json --closed A..B=10:00", "is not two times"),
        ("replan day.json --json --to json", "both want standard output"),
        ("replan wishes.json", "Solve the scenario first"),
        ("insert day.json", "needs a speed"),
        ("insert day.json --like F1 --pick 9", "there is no path 9"),
    ],
)
def test_bad_input(arguments, message):
    Path("wishes.json").write_text(json.dumps(MEET))
    status, _, err = run(*arguments.split())
    assert status == 2
    assert message in err
