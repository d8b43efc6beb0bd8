"""``convert`` and ``example``."""

import tomllib
from pathlib import Path

import pytest

import meetpass
from meetpass.examples import example_text, list_examples
from tests.cli.running import MEET, run, save


@pytest.fixture
def line(tmp_path):
    return save(tmp_path / "line.json", MEET)


def test_convert_to_several_files(line):
    assert run("convert", line, "-o", "a.toml", "-o", "b.svg") == (
        0,
        "",
        "Wrote a.toml\nWrote b.svg\n",
    )
    assert meetpass.read("a.toml") == meetpass.read(line)
    assert Path("b.svg").read_text(encoding="utf-8").startswith("<svg")


@pytest.mark.parametrize("output", [[], ["-o", "-"], ["-o", "/dev/stdout"]])
def test_convert_to_standard_output(line, output):
    status, out, err = run("convert", line, "--to", "toml", *output)
    assert (status, err) == (0, "")
    assert tomllib.loads(out)["name"] == "Line L"


def test_to_overrides_the_extension(line):
    assert run("convert", line, "--to", "toml", "-o", "a.txt").status == 0
    assert tomllib.loads(Path("a.txt").read_text(encoding="utf-8"))["name"] == "Line L"


@pytest.mark.parametrize("wrong", [[], ["--to", "tmol"], ["-o", "a.toml", "-o", "no/b.toml"]])
def test_convert_writes_nothing_unless_every_output_is_right(line, wrong):
    assert run("convert", line, *wrong)[:2] == (2, "")
    assert not Path("a.toml").exists()


def test_examples_are_listed():
    status, out, _ = run("example")
    assert status == 0
    assert [row.split()[0] for row in out.splitlines()] == list(list_examples())


def test_an_example_keeps_its_comments():
    assert run("example", "starter").status == 0
    assert Path("starter.toml").read_text(encoding="utf-8") == example_text("starter")
    assert run("example", "starter", "-o", "-").out == example_text("starter")


def test_an_example_in_another_format():
    assert run("example", "valley", "-o", "v.json").status == 0
    assert meetpass.read("v.json") == meetpass.example("valley")


def test_an_edited_example_is_not_lost():
    Path("starter.toml").write_text("# mine")
    assert run("example", "starter").status == 2
    assert Path("starter.toml").read_text() == "# mine"
    assert run("example", "starter", "-o", "starter.toml").status == 0


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(["valey"], 'Did you mean "valley"?'), (["valley", "-o", "no/v.toml"], "no folder")],
)
def test_a_wrong_example(arguments, advice):
    status, _, err = run("example", *arguments)
    assert status == 2
    assert advice in err
