import json
import re
import signal
import sys
from pathlib import Path

import pytest
from rich.cells import cell_len

import meetpass
from meetpass import formats
from tests.cli.running import MEET, run, save, start
from tests.shared import shared

NAMES = {"A": "Böblingen", "B": "茶园", "C": "Разъезд 5 км"}


@pytest.fixture
def line(tmp_path):
    return save(tmp_path / "line.json", MEET)


def renamed(path, names):
    text = json.dumps(MEET)
    for old, new in names.items():
        text = text.replace(json.dumps(old), json.dumps(new))
    path.write_text(text)
    return path


def test_the_account_of_a_meet(line):
    status, out, err = run("solve", line)
    assert (status, err) == (0, "")
    for part in (
        "Objective     delay 6 min\n",
        "Status        optimal\n",
        "Meets         1\n",
        "Longest wait  6 min, F1 at ",
        "\nA → C\n",
        "\nC → A\n",
        " at B\n",
    ):
        assert part in out
    assert re.search(r"F1 waits 6 min at \w for L1", out)


def test_several_outputs(line):
    status, out, _ = run(
        "solve", line, "-o", "t.json", "-o", "t.toml", "-o", "t.csv", "-o", "t.svg"
    )
    assert status == 0
    assert "optimal" in out
    assert meetpass.read("t.json") == meetpass.read("t.toml")
    assert run("check", "t.json").status == 0
    assert all("F1" in Path(name).read_text(encoding="utf-8") for name in ("t.csv", "t.svg"))


def test_a_format_on_standard_output_moves_the_summary(line):
    status, out, err = run("solve", line, "--to", "json", "--objective", "makespan")
    assert status == 0
    assert json.loads(out)["result"]["value"] == 8 * 60 + 26
    assert "makespan 08:26" in err


@pytest.mark.parametrize(
    "flags",
    [
        ["-o", "no/t.json"],
        ["-o", "t.docx"],
        ["-o", "."],
        ["--to", "docx"],
        ["--objective", "dealy"],
        ["--time-limit", "-1"],
        ["--time-limit", "nan"],
        ["--workers", "0"],
        ["--work", "0"],
    ],
)
def test_wrong_flags_are_refused_before_the_solve(line, flags, monkeypatch):
    monkeypatch.setattr("meetpass.api.solving.solve_item", None)
    status, out, err = run("solve", line, *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_no_timetable(tmp_path):
    trains = [{**train, "not_after": "08:26"} for train in MEET["trains"]]
    trains[0]["not_after"] = "08:20"
    line = save(tmp_path / "line.json", {**MEET, "trains": trains})
    status, out, err = run("solve", line, "-o", "t.json")
    assert (status, out) == (1, "")
    assert "timetable" in err
    assert not Path("t.json").exists()


def test_an_output_that_fails_costs_nothing_else(line, monkeypatch):
    write_file = formats.write_file

    def fail_on_svg(item, path, *rest):
        if path.suffix == ".svg":
            raise meetpass.InputError("t.svg: the disk is full.")
        write_file(item, path, *rest)

    monkeypatch.setattr(formats, "write_file", fail_on_svg)
    status, out, err = run("solve", line, "-o", "t.svg", "-o", "t.json")
    assert status == 2
    assert "optimal" in out
    assert "disk is full" in err
    assert meetpass.read("t.json").value == 6


def test_fixed_trains_that_clash_are_a_warning(tmp_path):
    times = [{"at": "A", "dep": "08:01"}, {"at": "B", "arr": "08:11"}]
    fixed = {"from": "A", "to": "B", "ready": "08:00", "fixed": True, "times": times}
    trains = [{"id": "X1", **fixed}, {"id": "X2", **fixed}]
    status, out, err = run("solve", save(tmp_path / "line.json", {**MEET, "trains": trains}))
    assert status == 0
    assert "X1 waits 1 min at A in its fixed times" in out
    assert err.startswith("Warning: fixed trains")
    assert "X2" in err


def test_no_trains(tmp_path):
    status, out, _ = run("solve", save(tmp_path / "line.json", {**MEET, "trains": []}))
    assert status == 0
    assert "0 trains" in out


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp1251", "shift_jis"])
def test_tables_line_up_in_any_script_and_encoding(encoding, tmp_path):
    status, out, _ = run("solve", renamed(tmp_path / "line.json", NAMES), encoding=encoding)
    starts = {cell_len(row) for row in re.findall(r"(?m)^.*(?:arr|dep) +(?=\d\d:)", out)}
    assert (status, len(starts)) == (0, 1)
    assert encoding != "utf-8" or all(name in out for name in NAMES.values())


def test_names_are_only_text(tmp_path):
    names = {
        "A": "[bold]A[/red]",
        "B": "B\x1b]0;title\x07\r\n",
        "F1": "\x1b[31mF",
        "Line L": "\x9b2J",
    }
    out = run("solve", renamed(tmp_path / "line.json", names), terminal=True).out
    assert "[bold]A[/red]" in out
    assert r"\x1b[31mF" in out
    assert not re.search("[\x00-\x09\x0b-\x1f\x9b]", re.sub("\x1b\\[(0|1|2|32|33)m", "", out))


def test_a_terminal_gets_colour_unless_it_declines(line, monkeypatch):
    assert "\x1b[" in run("solve", line, terminal=True).out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[" not in run("solve", line, terminal=True).out


@pytest.mark.parametrize("width", [60, 80])
def test_nothing_is_wider_than_the_terminal(width, tmp_path, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setenv("COLUMNS", str(width))
    names = {old: f"{name} " * 9 for old, name in (NAMES | {"F1": "Freight"}).items()}
    out = run("solve", renamed(tmp_path / "line.json", names), terminal=True).out
    assert max(map(cell_len, out.splitlines())) <= width


def test_displib():
    problem = shared("displib/instances/nor1_critical_1.json")
    status, out, _ = run("solve", problem, "-o", "s.json", "--time-limit", "0.3", "--workers", "1")
    assert status == 0
    assert f"Objective  {meetpass.read('s.json').value:,}\n" in out
    assert run("check", problem, "s.json").status == 0
    assert run("solve", problem, "--objective", "delay").status == 2
    assert run("solve", "s.json").status == 2


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_best_timetable(tmp_path):
    """A congested line, which no search proves optimal before the first line of progress."""
    count = 12
    data = {
        "stations": [
            {"name": f"S{n}", "tracks": 2 if 0 < n < count else 99} for n in range(count + 1)
        ],
        "trains": [
            {
                "id": f"T{n}",
                "from": f"S{count * (n % 2)}",
                "to": f"S{count * (1 - n % 2)}",
                "run": [4 + (n * 7 + k * k) % 9 for k in range(count)],
                "ready": f"{n // 6}:{n % 6}0",
            }
            for n in range(40)
        ],
    }
    line = save(tmp_path / "line.json", data)
    with start("solve", line, "-o", "t.json", "--time-limit", "100", "--workers", "1") as process:
        next(row for row in process.stderr if re.search(r"best .* min, bound .* min", row))
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    timetable = meetpass.read("t.json")
    assert process.returncode == 0
    assert "Stopped after" in err
    assert "optimal\n" not in out.replace("not proved optimal", "")
    assert timetable.result.seconds < 90
    assert meetpass.check(timetable).ok


def test_the_report_lays_the_inputs_own_times_under_the_graph(tmp_path):
    line = save(tmp_path / "line.json", MEET)
    assert "Earlier timetable" not in run("solve", line, "--to", "html").out
    run("solve", line, "-o", "timetable.json")
    assert "Earlier timetable" in run("solve", "timetable.json", "--to", "html").out
