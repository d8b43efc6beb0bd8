"""The paper's rules and bounds on every sequence of up to seven trains, and its errors."""

import re
from dataclasses import replace
from functools import cache

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import with_times
from meetpass.model.errors import InputError
from meetpass.two_station import Blocks, siding
from meetpass.two_station.closed_form import makespan, optimal_forms
from meetpass.two_station.parameters import Layout
from meetpass.two_station.steps import merges
from tests import oracle
from tests.two_station.cases import sequences_up_to

# p1 >= p2, with tau below, at and above each value at which a formula changes.
LINES = [(10, 4, 2), (10, 8, 2), (10, 8, 3), (10, 9, 2), (10, 9, 3), (10, 3, 3), (5, 5, 5)]
on_each_line = pytest.mark.parametrize(("p1", "p2", "tau"), LINES)

SEQUENCES = sequences_up_to(7)
POSITION = {blocks: position for position, blocks in enumerate(SEQUENCES)}


@cache
def prices(p1, p2, tau):
    return [makespan(Layout((p1, p2), tau), blocks) for blocks in SEQUENCES]


@cache
def merged():
    return [(k, POSITION[m.blocks]) for k, blocks in enumerate(SEQUENCES) for m in merges(blocks)]


@cache
def swapped():
    """Each exchange of neighbours: the sequences, the two kinds, and the kinds beside them."""
    found = []
    for position, blocks in enumerate(SEQUENCES):
        kinds = [None, *(block.kind for block in blocks), None]
        for k in range(len(blocks) - 1):
            other = Blocks((*blocks[:k], blocks[k + 1], blocks[k], *blocks[k + 2 :]))
            found.append((position, POSITION[other], *kinds[k : k + 4]))
    return found


def swap_is_safe(before, left, right, after, p1, p2, tau):
    """The conditions that the manual states, or None for a swap that is not one of the rules."""
    if {left, right} == {"A", "B"}:
        joins, parts = before == right or after == left, before == left or after == right
        return before is after is None or (joins and not parts)
    return {
        ("E1", "E1"): True,
        ("E2", "E2"): True,
        ("E1", "A"): after != "A",
        ("B", "E2"): before != "B" and tau <= 2 * (p1 - p2),
        ("E2", "E1"): before != "B" or tau <= p1 - p2,
    }.get((left, right))


@on_each_line
def test_a_merge_never_lengthens(p1, p2, tau):
    cmax = prices(p1, p2, tau)
    assert merged()
    assert all(cmax[new] <= cmax[old] for old, new in merged())


@on_each_line
def test_a_swap_never_lengthens_under_its_condition(p1, p2, tau):
    cmax = prices(p1, p2, tau)
    for old, new, *kinds in swapped():
        if swap_is_safe(*kinds, p1, p2, tau):
            assert cmax[new] <= cmax[old], (SEQUENCES[old], SEQUENCES[new])


@pytest.mark.parametrize(
    ("line", "old", "old_cmax", "new", "new_cmax"),
    [
        ((10, 9, 3), "B(1) E2(1)", 39, "E2(1) B(1)", 40),
        ((10, 4, 2), "E1(1) A(1) A(1)", 38, "A(1) E1(1) A(1)", 42),
        ((10, 9, 3), "B(1) E2(1) E1(1)", 62, "B(1) E1(1) E2(1)", 63),
        ((10, 4, 2), "A(1) A(1) B(1)", 30, "A(1) B(1) A(1)", 42),
    ],
)
def test_a_swap_can_lengthen_outside_its_condition(line, old, old_cmax, new, new_cmax):
    assert siding(*line, blocks=old).cmax == old_cmax
    assert siding(*line, blocks=new).cmax == new_cmax


@on_each_line
def test_every_sequence_ends_within_the_bound(p1, p2, tau):
    for blocks, cmax in zip(SEQUENCES, prices(p1, p2, tau), strict=True):
        assert cmax <= (p1 + p2) * sum(blocks.counts)


@on_each_line
def test_the_best_for_each_number_of_waits(p1, p2, tau):
    """It has one of three forms, one wait is best, and each further wait costs time."""
    forms = re.compile("AB|A?(E1)*|(E2)*B?|(E1)*(E2)*")
    best, best_of_form = {}, {}
    for blocks, cmax in zip(SEQUENCES, prices(p1, p2, tau), strict=True):
        key = blocks.counts, blocks.waits
        best[key] = min(cmax, best.get(key, cmax))
        if forms.fullmatch("".join(block.kind for block in blocks)):
            best_of_form[key] = min(cmax, best_of_form.get(key, cmax))
    assert best == best_of_form
    layout = Layout((p1, p2), tau)
    for (counts, waits), cmax in best.items():
        if waits == min(1, *counts):
            assert cmax == makespan(layout, optimal_forms(layout, *counts)[0])
        else:
            assert cmax > best[counts, max(1, waits - 1)]


@pytest.mark.parametrize("line", [(10, 4, 2), (10, 9, 3), (9, 10, 3), (5, 5, 5)])
def test_the_steps_lead_from_every_sequence_to_the_optimum(line):
    for blocks in sequences_up_to(5):
        start = now = siding(*line, blocks=blocks)
        for step in start.explain():
            assert str(step.old) in str(now.blocks)
            assert str(step.new) in str(step.blocks)
            before, now = now, replace(now, blocks=step.blocks)
            assert (step.cmax, step.change) == (now.cmax, now.cmax - before.cmax)
            assert step.change <= 0 or step.rule == "remove a wait"
        assert now.blocks.counts == blocks.counts
        assert now.cmax == start.optima[0].cmax


def test_a_sequence_too_long_to_explain_is_refused():
    with pytest.raises(InputError, match="past the limit of 100"):
        siding(10, 4, 2, blocks="A B " * 51).explain()


def test_the_rules_alone_leave_some_sequences_outside_the_three_forms():
    first, *_ = siding(10, 4, 2, blocks="A(1) E1(1) E2(1)").explain()
    assert first.rule == "remove a wait"


def test_the_papers_conclusion_is_below_the_optimum():
    p1, p2, tau, n1, n2 = 10, 4, 2, 5, 4
    schedule = siding(p1, p2, tau, blocks="E2(5) B(3)")
    assert p1 + 3 * p2 + (n1 + n2 - 2) * tau == 36
    assert schedule.cmax == siding(p1, p2, tau, n1, n2).cmax == 40
    # Fewer trains are quicker to prove, and the formula misses by as much.
    assert oracle.optimum(siding(p1, p2, tau, 2, 2).timetable()).value == p1 + 3 * p2 + 2 * tau + 4


def test_equation_22_is_one_interval_too_long():
    p1, p2, tau, m = 10, 4, 2, 3
    schedule = siding(p1, p2, tau, blocks="E2(3)")
    assert (schedule.cmax, max(p1, p2 + tau) + p1 + m * tau) == (24, 26)
    assert check_timetable(schedule.timetable().instance).ok


def test_equation_21_with_its_sign_flipped_gives_a_conflict():
    p1, p2, tau = 10, 9, 3
    schedule = siding(p1, p2, tau, blocks="E2(1)")
    assert (schedule.trains[1].departure, max(0, p1 - p2 - tau)) == (2, 0)
    timetable = schedule.timetable()
    (start, middle, end), waiting = (train.times for train in timetable.trains)
    sooner = (replace(start, dep=0), replace(middle, arr=600, dep=600), replace(end, arr=1140))
    conflicts = check_timetable(with_times(timetable, [sooner, waiting]).instance).conflicts
    assert [conflict.rule for conflict in conflicts] == ["crossing"]
