import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.model.objectives import value_of
from meetpass.two_station import siding
from tests import oracle


def test_the_worked_example():
    schedule = siding(10, 4, 2, 3, 2)
    assert (str(schedule.blocks), schedule.cmax) == ("A(2) E1(2)", 32)
    assert list(schedule.trains) == [
        ("A1", 1, 0, 0, 14),
        ("A2", 1, 2, 0, 16),
        ("A3", 1, 4, 8, 26),
        ("B1", 2, 16, 0, 30),
        ("B2", 2, 18, 0, 32),
    ]


@pytest.mark.parametrize(("p1", "p2", "tau"), [(10, 4, 2), (10, 9, 3), (5, 5, 5), (9, 3, 3)])
def test_the_table_of_optima_either_way_round(p1, p2, tau):
    for n1, n2 in product(range(6), repeat=2):
        if not (n1 and n2):
            cmax = p1 + p2 + (n1 + n2 - 1) * tau if n1 + n2 else 0
        elif n2 == 1:
            cmax = max(p1, p2 + tau) + p1 + (n1 - 1) * tau
        elif n1 == 1:
            cmax = 2 * p1 + n2 * tau
        else:
            cmax = 2 * (p1 + p2) + (n1 + n2 - 3) * tau
        assert siding(p1, p2, tau, n1, n2).cmax == siding(p2, p1, tau, n2, n1).cmax == cmax
        assert siding(p2, p1, tau, n2, n1).blocks.counts == (n2, n1)


@pytest.mark.parametrize("seed", range(15))
def test_the_optimum_agrees_with_cp_sat(seed):
    rng = random.Random(seed)
    p1, p2 = rng.randint(1, 12), rng.randint(1, 12)
    schedule = siding(p1, p2, rng.randint(1, min(p1, p2)), rng.randint(1, 3), rng.randint(0, 3))
    assert oracle.optimum(schedule.timetable()).value == schedule.cmax


@pytest.mark.parametrize(
    ("arguments", "forms"),
    [
        ((10, 8, 2, 5, 4), ["A(4) E1(4)", "E2(5) B(3)"]),
        ((10, 9, 2, 5, 4), ["A(4) E1(4)"]),
        ((8, 10, 2, 4, 5), ["B(4) E2(4)", "E1(5) A(3)"]),
    ],
)
def test_both_forms_are_offered_where_they_tie(arguments, forms):
    optima = siding(*arguments).optima
    assert [str(each.blocks) for each in optima] == forms
    assert all(each.is_optimal for each in optima)


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", "1/10", "6s", "1e-1", Decimal("0.1"), Fraction(1, 10)]
)
def test_numbers_are_exact_as_typed(tenth):
    assert siding(0.3, "1/3", tenth, 4, 0).cmax == Fraction(14, 15)


def test_any_train_of_a_huge_schedule_is_at_hand():
    schedule = siding(10, 4, 2, 10**12, 10**12)
    assert len(schedule.trains) == 2 * 10**12
    assert schedule.trains[-1].arrival == schedule.cmax
    assert schedule.trains[10**12 - 1].wait == 2 * 10**12 + 4


def test_trains_by_position_are_those_in_order():
    trains = siding("22/7", 4, 1.5, blocks="E2(2) A(2) B E1(3) E1").trains
    assert trains[:] == list(trains) == [trains[k - len(trains)] for k in range(len(trains))]
    assert len({train.id for train in trains}) == 12
    with pytest.raises(IndexError):
        trains[12]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((10, 4, 5, 1, 1), "tau: 5 is more than the shorter running time, p2 = 4"),
        ((10, 4, 0, 1, 1), "tau: 0 is too short"),
        ((-1.5, 4, 1, 1, 1), "p1: -1.5 is too short"),
        ((float("nan"), 4, 1, 1, 1), "p1: NaN is not a duration"),
        ((4, float("inf"), 1, 1, 1), "p2: Infinity is not a duration"),
        (("1/0", 4, 1, 1, 1), "is not a duration"),
        (("1e999999999", 4, 1, 1, 1), "is not a duration"),
        ((True, 4, 1, 1, 1), "is not a duration"),
        ((10, 4, 2, -1, 1), "n1: -1 is not a number of trains"),
        ((10, 4, 2, 1, 1.5), "n2: 1.5 is not a number of trains"),
        ((10, 4, 2, 1), "n2: it is missing"),
        ((10, 4, 2, 2, 2, "A(2) E1(2)"), "n1: it is 2, but the blocks hold 3 trains"),
    ],
)
def test_wrong_parameters_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        siding(*arguments)


@pytest.mark.parametrize(
    "line", [("22/7", "10/7", "10/7"), (0.001, 0.002, 0.001), (1.001, 1.002, 1), (2.4, 1.31, 0.333)]
)
def test_a_rounded_timetable_says_so_and_is_optimal_for_what_it_holds(line):
    schedule = siding(*line, 3, 2)
    timetable = Scenario.from_dict(schedule.timetable().to_dict())
    assert "rounded to whole seconds" in schedule.rounding
    assert schedule.rounding in timetable.source
    assert check_timetable(timetable.instance).ok
    assert timetable.result.status == "optimal"
    assert value_of(timetable.instance) == oracle.optimum(timetable).value


def test_a_tie_that_rounding_breaks_is_not_called_optimal():
    # tau = p1 - p2 exactly, but 1 s is more than 1 s - 1 s.
    _, other = siding("1.4s", "0.7s", "0.7s", 2, 2).optima
    result = other.timetable().result
    assert other.is_optimal
    assert (result.status, result.value, result.bound) == ("feasible", 6 / 60, 5 / 60)


def test_whole_seconds_need_no_rounding():
    assert siding(7.5, "100s", 0.1, 2, 2).rounding == ""


@pytest.mark.parametrize(
    "arguments", [(10, 4, 2, 100_000, 1), (10**6, 4, 2, 1, 1), (10**5, 10**5, 10**5, 1000, 0)]
)
def test_a_timetable_keeps_to_the_limits_of_a_file(arguments):
    with pytest.raises(InputError, match="past the limit"):
        siding(*arguments).timetable()


def test_bands_cover_the_schedule():
    assert siding(10, 4, 2, 5, 4).bands() == [("A(4)", 0, 17 * 60), ("E1(4)", 17 * 60, 40 * 60)]
