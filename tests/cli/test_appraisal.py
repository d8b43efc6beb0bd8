"""``capacity``, ``loops`` and ``stress``."""

import json
import signal
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import meetpass
from tests.cli.running import MEET, run, save, start

HALT = MEET | {"stations": [MEET["stations"][0], {"name": "B", "km": 10}, MEET["stations"][2]]}
QUICK = {
    "capacity": ["--window", "08:00", "10:00"],
    "loops": ["--workers", 1],
    "stress": ["--workers", 1, "--days", 5],
}


def test_capacity():
    status, out, _ = run("capacity", save(Path("l.json"), HALT), "--no-further", "--json")
    answer = json.loads(out)
    assert (status, answer["ruling_section"], answer["period"]) == (0, ["A", "C"], 40)
    out = run("capacity", "l.json", *QUICK["capacity"], "--timetable", "full.json").out
    assert "Ruling section  A – C" in out
    assert "2 each way fitted from 08:00 to 10:00" in out
    assert len(meetpass.read("full.json").trains) == 6
    assert run("check", "full.json").status == 0


def test_a_pattern_has_periods_but_no_day_to_fill():
    status, out, err = run("capacity", save(Path("l.json"), HALT | {"period": 60}))
    assert (status, "A – C" in out, "meetpass expand" in err) == (0, True, True)


def test_loops():
    save(Path("l.json"), HALT)
    (option,) = json.loads(run("loops", "l.json", "--json").out)["options"]
    assert (option["at"], option["value"]) == (["B"], 6)
    out = run("loops", "l.json", "--at", "B", "--at", "13", "--best", "best.toml").out
    assert "loop at km 13 saves 14 min" in out
    assert meetpass.solve("best.toml").value == 0


def test_stress():
    _, out, err = run("stress", save(Path("l.json"), MEET), "--share", 1, *QUICK["stress"])
    assert "F1 meets L1 at B" in out
    assert "solved first" in err


@pytest.mark.parametrize("command", QUICK)
def test_files_hold_the_answer_and_names_stay_text(command):
    name = "<b>茶园 & \x1b[31m\x9b"
    status, out, _ = run(
        command,
        save(Path("l.json"), HALT | {"name": name}),
        *QUICK[command],
        *("--json", "-o", "a.json", "-o", "a.svg", "-o", "a.pdf"),
    )
    assert (status, json.loads(out)) == (0, json.loads(Path("a.json").read_bytes()))
    assert "<b>茶园 &" in "".join(ElementTree.parse("a.svg").getroot().itertext())
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    assert "\x1b" not in run(command, "l.json", *QUICK[command]).out


@pytest.mark.parametrize("command", QUICK)
@pytest.mark.parametrize(
    ("output", "message"),
    [("l.json", "replace the input"), ("a.csv", ".svg"), ("no/a.svg", "no folder")],
)
def test_a_bad_output_is_refused_first(command, output, message):
    before = save(Path("l.json"), HALT).read_bytes()
    status, out, err = run(command, "l.json", "-o", output)
    assert (status, out, message in err) == (2, "", True)
    assert Path("l.json").read_bytes() == before


def test_ctrl_c_keeps_the_finished_solves(tmp_path, monkeypatch):
    monkeypatch.setenv("MEETPASS_CACHE", str(tmp_path))
    process = start("stress", save(Path("l.json"), MEET), "--days", 5000, "--workers", 1)
    try:
        while not any(path.stat().st_size > 999 for path in tmp_path.glob("studies/*")):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    finally:
        process.kill()
    assert (process.returncode, out) == (130, "")
    assert "Run the same command to resume" in err
    assert list(tmp_path.glob("studies/*"))
