"""An error is data, which the command, Python and the page each word for their own user."""

import pickle
import shlex
from pathlib import Path

import pytest

import meetpass
from meetpass.cli.flags import as_flag, quoted
from meetpass.model.errors import (
    AnyOf,
    Choice,
    Command,
    InputError,
    Option,
    Place,
    joined,
    phrase,
    spell,
)
from meetpass.web.choices import LineChoice, find_choices, name_fields
from tests.cli.running import run

ERROR = InputError(
    '"Mill" could be two stations.',
    place=Place(Option("between")),
    fix=("Choose one, or give ", Option("route"), ":"),
    choices=[
        Choice(Option("between", ("Old Mill", "Elm")), "2 trains"),
        Choice(Option("route", "7"), "9 trips", "Valley, upper"),
    ],
    file="feed.zip",
)


def test_each_shell_words_the_same_error():
    assert str(ERROR).split("\n") == [
        'feed.zip: between: "Mill" could be two stations. Choose one, or give `route`:',
        "  between=('Old Mill', 'Elm')  (2 trains)",
        "  route='7'  (Valley, upper, 9 trips)",
    ]
    assert ERROR.worded(as_flag).split("\n") == [
        'feed.zip: --between: "Mill" could be two stations. Choose one, or give --route:',
        '  --between "Old Mill" "Elm"  (2 trains)',
        '  --route "7"  (Valley, upper, 9 trips)',
    ]
    page = find_choices(ERROR)
    assert page.message == (
        'feed.zip: “From and To”: "Mill" could be two stations. Choose one, or give “Route”:'
    )
    assert page.wanted == ["between", "route"]
    assert page.lines == [
        LineChoice("Old Mill – Elm", "2 trains", ends=("Old Mill", "Elm")),
        LineChoice("Route Valley, upper", "9 trips", route="7"),
    ]


def test_a_name_that_looks_like_a_flag_stays_a_name():
    error = InputError('there is no station "--date".')
    assert find_choices(error) is None
    assert name_fields(error.words) == error.worded(as_flag) == str(error)


def test_the_parts_cross_between_processes():
    copy = pickle.loads(pickle.dumps(ERROR.but(problem=phrase("see ", Command("check")))))
    assert copy.choices == ERROR.choices
    assert "--between: see `meetpass check` Choose" in copy.worded(as_flag)


def test_a_note_is_text_that_keeps_its_options():
    note = joined(": ", ["in", phrase("mend it with ", AnyOf(map(Option, ("loops", "halts"))))])
    assert note == "in: mend it with `loops` or `halts`"
    assert spell(note, as_flag) == "in: mend it with --loop or --halt"
    assert name_fields(note) == "in: mend it with the table under Stations"


@pytest.mark.parametrize(
    ("option", "flag"),
    [
        (Option("time_limit", 10), "--time-limit 10"),
        (Option("class_", "freight"), '--class "freight"'),
        (Option("free_stops", True), "--free-stops"),
        (Option("further", False), "--no-further"),
        (Option("tables", [1, 2]), "--table 1 --table 2"),
        (Option("date", "2026-02-04"), "--date 2026-02-04"),
        (Option("columns", {"B": "km", "Run 1": "run"}), '--column B=km --column "Run 1=run"'),
    ],
)
def test_an_option_is_spelt_as_its_flag(option, flag):
    assert as_flag(option) == flag


def test_a_choice_can_be_pasted_into_a_shell():
    for name in ("L'Aquila", 'Gara "Nord"', "$HOME `x`", "Westward Ho!", "a\\"):
        assert shlex.split(quoted(name, windows=False)) == [name]
    assert quoted("$HOME", windows=False) == "'$HOME'"
    assert quoted("L'Aquila $1", windows=True) == '"L\'Aquila $1"'
    assert quoted('Gara "Nord"', windows=True) == '"Gara ""Nord"""'
    assert quoted("a\\b\\", windows=True) == '"a\\b\\\\"'


def test_a_wrong_argument_is_named_as_it_was_given(tmp_path):
    meetpass.write(meetpass.example("starter"), path := tmp_path / "line.json")
    assert run("solve", path, "--time-limit", "-1").err.startswith("Error: --time-limit: -1")
    with pytest.raises(InputError, match=r"^time_limit: -1"):
        meetpass.solve(path, time_limit=-1)
    assert run("convert", path, "-o", tmp_path / "a.b").err.endswith("a format with --to.\n")
    with pytest.raises(InputError, match="a format with `to`") as caught:
        meetpass.convert(path, tmp_path / "a.b")
    assert Path(caught.value.file).name == "a.b"
