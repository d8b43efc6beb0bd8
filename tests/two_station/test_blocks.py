from dataclasses import replace

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.errors import InputError
from meetpass.model.objectives import value_of
from meetpass.two_station import Block, decompose, siding
from meetpass.two_station.blocks import mirror, read_blocks
from tests.two_station.cases import sequences_up_to, siding_document, train


@pytest.mark.parametrize(
    "text", ["A(2) E1(3) B(1)", "a(2),e1(3),b", " A( 2 )E1 (3); B ", "A(2)\nE1(3)\nB(1)\n"]
)
def test_a_sequence_is_read_however_it_is_spaced(text):
    blocks = read_blocks(text)
    assert blocks == (Block("A", 2), Block("E1", 3), Block("B", 1))
    assert (str(blocks), blocks.counts, blocks.waits) == ("A(2) E1(3) B(1)", (3, 4), 1)


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ("A(2) C(1)", r'"C\(1\)" is not a block'),
        ("E13", '"E13" is not a block'),
        ("A(2", "is not a block"),
        ("A(-1)", "is not a block"),
        ("A(1.5)", "is not a block"),
        ("A(2) E1(0)", r"E1\(0\) is empty"),
        (f"A({10**20})", "past the limit"),
        (["A(2)"], "is not a block"),
        (7, "7 is not a block"),
    ],
)
def test_a_wrong_sequence_is_refused(blocks, message):
    with pytest.raises(InputError, match=message):
        read_blocks(blocks)


@pytest.mark.parametrize(("p1", "p2", "tau"), [(10, 4, 2), (10, 9, 3), (5, 5, 5)])
@pytest.mark.parametrize("m", [1, 4])
def test_each_block_alone(p1, p2, tau, m):
    lengths = {
        kind: siding(p1, p2, tau, blocks=f"{kind}({m})").cmax for kind in ("A", "B", "E1", "E2")
    }
    assert lengths == {
        "A": p1 + p2 + (m - 1) * tau,
        "B": p1 + p2 + (m - 1) * tau,
        "E1": 2 * p1 + m * tau,
        "E2": max(p1, p2 + tau) + p1 + (m - 1) * tau,
    }


@pytest.mark.parametrize("line", [(10, 4, 2), (9, 10, 3), (5, 5, 5)])
def test_every_sequence_passes_the_checker_and_decomposes_again(line):
    for blocks in sequences_up_to(5):
        schedule = siding(*line, blocks=blocks)
        timetable = schedule.timetable()
        assert check_timetable(timetable.instance).ok, blocks
        assert value_of(timetable.instance) == schedule.cmax == timetable.result.value
        assert list(siding(*line, blocks=decompose(timetable)).trains) == list(schedule.trains)


def test_no_train_of_a_sequence_could_leave_a_second_sooner():
    for blocks in sequences_up_to(4):
        timetable = siding(10, 9, 3, blocks=blocks).timetable()
        for position, each in enumerate(timetable.trains):
            start, middle, end = each.times
            if middle.track == "main":
                middle, end = replace(middle, dep=middle.dep - 1), replace(end, arr=end.arr - 1)
            times = [other.times for other in timetable.trains]
            times[position] = (
                replace(start, dep=start.dep - 1),
                replace(middle, arr=middle.arr - 1),
                end,
            )
            assert (
                start.dep == 0 or not check_timetable(with_times(timetable, times).instance).ok
            ), blocks


def test_mirroring_the_line_and_the_blocks_keeps_cmax():
    for blocks in sequences_up_to(5):
        assert siding(10, 7, 4, blocks=blocks).cmax == siding(7, 10, 4, blocks=mirror(blocks)).cmax


def _timetable(*visits):
    """Each visit is a side, and the minutes at which a train comes to the siding and goes."""
    trains = []
    for number, (side, comes, goes) in enumerate(visits):
        each = train(f"T{number}", side)
        each["times"] = [
            {"at": each["from"], "dep": f"00:{comes - 5:02}"},
            {"at": "Loop", "arr": f"00:{comes:02}", "dep": f"00:{goes:02}"},
            {"at": each["to"], "arr": f"00:{goes + 5:02}"},
        ]
        trains.append(each)
    return Scenario.from_dict(siding_document(5, 5, 1, trains))


def test_a_timetable_with_slack_still_has_blocks():
    timetable = _timetable((1, 30, 30), (0, 5, 5), (0, 20, 40), (1, 40, 40), (0, 9, 9))
    assert str(decompose(timetable)) == "A(2) E1(2)"


@pytest.mark.parametrize(
    ("visits", "message"),
    [
        ([(0, 5, 8)], "lets no train by"),
        ([(0, 5, 8), (0, 6, 6)], '"T1" overtakes it'),
        ([(0, 5, 8), (1, 6, 6)], 'stays on after "T1"'),
        ([(0, 5, 8), (1, 6, 8)], "at the same time"),
    ],
)
def test_a_timetable_of_another_form_is_refused(visits, message):
    with pytest.raises(InputError, match=message):
        decompose(_timetable(*visits))


def test_a_scenario_without_times_has_no_blocks():
    with pytest.raises(InputError, match="solve the scenario first"):
        decompose(Scenario.from_dict(siding_document(5, 5, 1, [train("T", 0)])))
