"""The wording and layout of results."""

import pytest
from rich.cells import cell_len

from meetpass import Timetable
from meetpass.cli.layout import clip
from meetpass.cli.views.quality import format_value, format_verdict
from meetpass.cli.views.solved import describe_timetable
from meetpass.document.scenario import Scenario, with_wishes
from tests.cli.running import MEET


@pytest.mark.parametrize(
    ("objective", "value", "bound", "amount"),
    [
        ("delay", 104.01, 100, "4.1%"),  # up, never to the nearest
        ("delay", 104.1, 100, "4.1%"),
        ("delay", 100.0001, 100, "0.1%"),
        ("tardiness", 150, 100, "50%"),
        ("delay", 500, 100 / 3, "466.67 min"),
        ("makespan", 610.5, 600, "10 min 30 s"),  # a share of a clock time means nothing
        ("max-lateness", -2, -5, "3 min"),
        ("late-trains", 3, 2, "1"),
        (None, 2500, 2400, "4.2%"),
    ],
)
def test_the_gap(objective, value, bound, amount):
    verdict = format_verdict(objective, value, bound, optimal=False)
    assert verdict == f"at most {amount} above the best possible"


@pytest.mark.parametrize("bound", [None, 0])
def test_no_gap_without_a_bound(bound):
    assert format_verdict("delay", 5, bound, optimal=False) == "not proved optimal"


@pytest.mark.parametrize(
    ("objective", "value", "text"),
    [
        ("delay", 1200, "1,200 min"),
        ("delay", 0, "0 min"),
        ("makespan", 1455.5, "24:15:30"),
        ("max-lateness", -2.5, "-2 min 30 s"),
        ("late-trains", 2, "2"),
    ],
)
def test_values(objective, value, text):
    assert format_value(objective, value) == text


@pytest.mark.parametrize("name", ["Halt at the far end of the valley 12", "茶园" * 20 + "12"])
def test_a_clipped_name_keeps_both_ends(name):
    short = clip(name, 15)
    assert cell_len(short) <= 15
    assert (short[:2], short[-2:]) == (name[:2], name[-2:])


def hourly(count):
    trains = [{**MEET["trains"][0], "id": f"T{n}x", "ready": f"{n}:00"} for n in range(count)]
    wished = with_wishes(Scenario.from_dict({**MEET, "trains": trains}))
    return Timetable.from_dict(wished.to_dict())


def test_many_trains_are_shortened():
    lines = describe_timetable(hourly(500))
    assert len(lines) < 70
    assert any("later trains. Add --all" in line for line in lines)


def test_all_shows_every_train_once():
    text = "\n".join(describe_timetable(hourly(500), show_all=True))
    assert all(text.count(f"T{n}x") == 1 for n in range(500))
    assert "--all" not in text
