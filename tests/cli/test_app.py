"""What holds for every command: help, exit status, and no traceback."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from meetpass import checker
from meetpass.cli.app import app
from tests.cli.running import MEET, run, save, start

COMMANDS = typer.main.get_command(app).commands


def test_help_imports_nothing_heavy():
    code = (
        "import sys\nfrom meetpass.cli import main\n"
        "try: main(['--help'])\nexcept SystemExit: print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert all(name in done.stdout for name in ("solve", "check", "convert", "siding", "example"))
    heavy = {"pydantic", "rich.console", "meetpass.api", "meetpass.solver", "meetpass.formats"}
    assert not heavy & set(done.stderr.split())


def test_version():
    status, out, _ = run("--version")
    assert status == 0
    assert re.fullmatch(r"meetpass \d\S*\n", out)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_manual_has_every_flag(name):
    """In the list of commands, or on the page to which the command's row links."""
    docs = Path(__file__).parents[2] / "docs"
    manual = (docs / "commands.md").read_text(encoding="utf-8")
    if page := re.search(rf"\[`meetpass {name}[^`]*`\]\(([\w-]+\.md)", manual):
        manual += (docs / page[1]).read_text(encoding="utf-8")
    status, out, _ = run(name, "--help")
    assert status == 0
    assert f"meetpass {name}" in manual
    flags = re.findall(r"--[a-z][\w-]+\b(?![\w-]| / --no-)", out)  # of a pair, the one that acts
    assert [flag for flag in flags if flag not in manual] == []


@pytest.mark.parametrize("arguments", [["slove"], ["solve"], ["solve", "x", "--wrokers", "1"]])
def test_wrong_usage(arguments):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert "Usage" in err


@pytest.mark.parametrize("command", [["solve"], ["check"], ["convert", "--to", "toml"]])
def test_a_wrong_file_gets_one_message(command, tmp_path):
    wrong = {**MEET, "trains": [{**MEET["trains"][0], "to": "Cc"}]}
    status, out, err = run(*command, save(tmp_path / "line.json", wrong))
    assert (status, out) == (2, "")
    assert err.count("\n") == err.count("line.json") == 1
    assert 'Did you mean "C"?' in err


@pytest.mark.parametrize("command", [["solve"], ["check"], ["convert", "--to", "toml"]])
def test_every_reading_command_takes_the_reader_flags(command):
    text = 'stations = [{ name = "Разъезд" }, { name = "B" }]\n'
    text += 'trains = [{ id = "1", from = "Разъезд", to = "B", run = [5] }]\n'
    text += '[classes."Щ"]\nweigth = 1\n'
    Path("line.toml").write_bytes(text.encode("koi8-r"))
    assert 'class "Щ"' in run(*command, "line.toml", "--encoding", "koi8-r").err


def test_a_fault_of_ours_is_not_a_traceback(tmp_path, monkeypatch):
    monkeypatch.setattr(checker, "check_timetable", lambda _: 1 / 0)
    status, _, err = run("check", save(tmp_path / "line.json", MEET))
    assert status == 3
    assert "ZeroDivisionError" in err
    assert "Traceback" not in err


@pytest.mark.parametrize(("command", "status"), [(["check"], 1), (["convert", "--to", "svg"], 0)])
def test_a_reader_that_leaves_early_changes_nothing(command, status, tmp_path):
    with start(*command, save(tmp_path / "line.json", MEET)) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", status)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_standard_output(tmp_path):
    line = save(tmp_path / "line.json", MEET)
    with Path("/dev/full").open("w") as full, start("check", line, stdout=full) as process:
        assert process.stderr.read().startswith("Error: standard output cannot be written")
        assert process.wait() == 2


@pytest.mark.parametrize("command", COMMANDS)
def test_help_spells_arguments_plainly(command):
    text = run(command, "--help").out
    assert "{" not in text.splitlines()[0]
    assert not re.search(r"<(list|Path|str)", text)
