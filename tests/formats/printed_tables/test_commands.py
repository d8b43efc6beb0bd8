"""The commands and the API take several files, and the flags for tables."""

import json

import pytest

import meetpass
from tests.cli.running import run
from tests.formats.printed_tables.layouts import STACKED


@pytest.fixture
def files(tmp_path):
    paths = [tmp_path / "valley-down.csv", tmp_path / "valley-up.csv"]
    for path, text in zip(paths, STACKED.split("\n\n"), strict=True):
        path.write_text(text)
    return list(map(str, paths))


@pytest.mark.parametrize("command", [["convert"], ["solve", "--workers", "1"]])
def test_each_direction_may_have_its_own_file(files, command):
    status, out, _ = run(*command, *files, "--to", "json")
    document = json.loads(out)
    assert (status, document["name"], len(document["trains"])) == (0, "valley", 4)


def test_check_sees_a_conflict_between_two_files(files):
    assert run("check", *files).status == 0
    assert run("check", *files, "--halt", "Birch").status == 1


def test_the_flags_reach_the_reader(files):
    status, out, _ = run("convert", *files, "--table", "2", "--column", "C=ignore", "--to", "json")
    assert (status, [train["id"] for train in json.loads(out)["trains"]]) == (0, ["102"])


def test_a_mapping_needs_both_its_parts(files):
    status, _, err = run("check", *files, "--column", "km")
    assert status == 2
    assert "HEADING=MEANING" in err


def test_a_file_that_is_no_table_is_named(files, tmp_path):
    (other := tmp_path / "line.toml").write_text("format = 1")
    assert "not read: line.toml" in " ".join(run("check", *files, str(other)).err.split())


def test_the_api_reads_a_list_of_files(files):
    with pytest.warns(UserWarning, match="4 stations"):
        timetable = meetpass.read(files, tables=[1, 2], columns={"104": "ignore"})
    assert [train.id for train in timetable.trains] == ["101", "103", "102"]
