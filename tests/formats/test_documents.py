"""Scenarios in JSON and TOML."""

import json

import pytest

from meetpass.examples import example_text
from meetpass.formats import render
from meetpass.model.limits import MAX_TRAINS
from tests.formats.samples import complaint, example, read, with_everything

BOTH = pytest.mark.parametrize("to", ["json", "toml"])


@BOTH
def test_every_key_comes_back(to):
    assert read(render(with_everything(), to)) == with_everything()


@BOTH
def test_each_station_and_timing_has_one_line(to):
    timetable = with_everything()
    lines = render(timetable, to).decode().splitlines()
    timings = [line for line in lines if "arr" in line or "dep" in line]
    assert len(timings) == sum(len(train.times) for train in timetable.trains)
    assert sum('"km"' in line or " km =" in line for line in lines) == len(timetable.stations)


@BOTH
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_marks_and_line_ends_are_ordinary(to, encoding, line_end):
    text = render(with_everything(), to).decode().replace("\n", line_end)
    notes = []
    assert read(text.encode(encoding), notes=notes) == with_everything()
    assert notes == []


def test_content_decides_the_format_whatever_the_name():
    assert read(example_text("valley"), "valley.json") == example("valley")
    assert read(render(example("valley"), "json"), "valley.toml") == example("valley")


def test_toml_may_start_with_a_table():
    text = '[[stations]]\nname = "A"\n[[stations]]\nname = "B"\n'
    assert [station.name for station in read(text).stations] == ["A", "B"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"name": "a",\n "name": "b"}', 'line 2, column 2, at `"name": "b"}`: the key "name" is'),
        ('{"a": {"b": "}"}, "b": 1, "a": 2}', 'the key "a" is given twice'),
        ('{"stations": [1,]}', "no comma after the last entry"),
        ('{"stations": [\n', "cut short"),
        ('{\n// hello\n"a": 1}', "line 2, column 1, at `// hello`: JSON has no comments"),
        ("{'a': 1}", "double quotes"),
        ('{"a": ' + "9" * 5000 + "}", "thousands of digits"),
        ("[]", "a scenario is a table"),
        ('name = "a"\nname = "b"\n', "line 2, column 11"),
        ("rules = { headway = 1, headway = 2 }", "given twice"),
        ("[[trains]]\nready = 6:05\n", 'a clock time needs quotes. Write "6:05"'),
        ("name = Valley\n", "line 1, column 8, at `name = Valley`: a value is expected"),
        ('name = "Valley\n', "no closing quote"),
        ("km = 1,5\n", "write 1.5, not 1,5"),
        ("stations = [", "line 1"),
        ('stations = [{ name = "A", trakcs = 2 }]', 'Did you mean "tracks"?'),
        ("", "the file is empty"),
        ("\x00\x01\x02\x00" * 9, "no format that meetpass reads"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_names_the_file_the_place_and_the_fix(text, expected):
    message = complaint(text, "line.txt")
    assert message.startswith("line.txt: ")
    assert message.count("line.txt") == 1
    assert expected in message


@pytest.mark.parametrize(
    "text",
    [
        "[" * 100_000,
        '{"a":' * 40 + "1" + "}" * 40,
        '{"a": ' + "[[]," * 40 + "1" + "]" * 40 + "}",
        '{"a": ' + "[[]," * 5000,
        "a = " + "[" * 5000,
        "a = " + "{b=" * 40 + "1" + "}" * 40,
        "a" + ".a" * 100_000 + " = 1",
    ],
    ids=lambda text: text[:12],
)
def test_deep_nesting_is_refused(text):
    assert "limit of 32 levels" in complaint(text, "deep.toml")


@BOTH
def test_brackets_in_text_are_not_nesting(to):
    document = example("starter").to_dict() | {"name": '\\"' + "[{." * 50 + "\\"}
    assert read(render(read(json.dumps(document)), to)).name == document["name"]


def test_too_many_trains_are_refused():
    assert "past the limit" in complaint("a = 1" + "\n[[trains]]" * (MAX_TRAINS + 1))
    assert "past the limit" in complaint(json.dumps({"trains": [{}] * (MAX_TRAINS + 1)}))
