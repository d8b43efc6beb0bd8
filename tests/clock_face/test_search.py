"""The parts of the periodic search, on patterns worked out by hand or proved."""

import threading
from dataclasses import replace

import pytest

import meetpass
from benchmarks.patterns import generated
from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits
from meetpass.periodic import provers
from meetpass.periodic.improver import Improver
from meetpass.periodic.loader import kernel
from meetpass.periodic.provers import Prover, Raiser
from meetpass.periodic.search import PatternSearch
from meetpass.solver.lowering.periodic import LoweredPattern
from meetpass.solver.periodic.day import find_lull
from tests.clock_face.patterns import A_B, pattern, train

PLENTY = 10**9


def problem_of(scenario):
    return LoweredPattern(scenario.instance).problem


def proved(problem):
    prover = Prover(problem, kernel.Pattern(problem), 0)
    prover.play(PLENTY)
    return prover


def day_of_pairs(hours, **more):
    """In each of these hours, two trains want a section of 10 minutes at once: one loses 10."""
    trains = [train(f"{way}{n}", way, f"{n:02}:00") for n in hours for way in ("AB", "BA")]
    return pattern(*trains, stations=A_B, period="24h", **more)


@pytest.mark.parametrize(("shape", "free"), [("line", "none"), ("network", "freight")])
def test_twelve_trains_are_proved_and_every_wait_has_a_cause(shape, free):
    timetable = meetpass.solve(generated(3, shape, free, 0.4), work=200_000, workers=1)
    assert timetable.status == "optimal"
    assert timetable.waits
    assert all(wait.cause for wait in timetable.waits)


def test_an_unfinished_proof_raises_the_bound_and_workers_change_nothing():
    busy = generated(0, "line", "none", 0.7)
    one, two = (meetpass.solve(busy, work=15_000, workers=n) for n in (1, 2))
    assert 0 < one.bound < one.value
    assert (one.bound, one.trains) == (two.bound, two.trains)


def test_a_stop_returns_the_first_timetable():
    stop = threading.Event()
    busy = generated(0, "line", "all", 0.8)
    timetable = meetpass.solve(busy, work=PLENTY, stop=stop, on_progress=lambda _: stop.set())
    assert timetable.status != "optimal"
    assert meetpass.check(timetable).ok


def test_rising_limits_and_the_improver_reach_the_optimum_from_either_side():
    problem = problem_of(generated(1, "line", "freight", 0.5, trains=6))
    optimum, compiled = proved(problem).bound, kernel.Pattern(problem)
    improver = Improver(problem, compiled, 0)
    while improver.cost == NEVER:
        improver.play(10_000)
    raiser, bounds = Raiser(problem, compiled, improver.best), []
    while raiser.play(20_000):
        bounds.append(raiser.bound)
    improver.play(PLENTY // 4)
    assert len(set(bounds)) > 2
    assert bounds == sorted(bounds)
    assert bounds[-1] == optimum == improver.cost


def test_the_bounds_of_groups_add_up(monkeypatch):
    monkeypatch.setattr(provers, "MAX_NODES", 4)
    monkeypatch.setattr(provers, "GROUP_NODES", 2)
    problem = problem_of(day_of_pairs([3, 9, 15]))
    raiser = Raiser(problem, kernel.Pattern(problem), proved(problem).times)
    raiser.play(PLENTY)
    assert raiser.bound == 3 * 600


@pytest.mark.parametrize("free", ["none", "all"])
def test_breaking_symmetry_keeps_the_optimum(free):
    problem = problem_of(generated(0, "line", free, 0.55, trains=5))
    assert any(link.length > -problem.period for link in problem.symmetry)
    assert proved(problem).bound == proved(replace(problem, symmetry=[])).bound > 0


def test_times_that_clash_round_the_clock_are_repaired():
    problem = problem_of(pattern(train("1", "AB", "00:55"), train("2", "BA", "00:00")))
    search = PatternSearch(problem, Limits(workers=1))
    assert len(search.start_from(problem.blueprint.earliest)) == 1
    search.run(lambda: None)
    assert search.cost == search.bound == 300


def test_tidying_takes_out_a_wait_that_nothing_causes():
    problem = problem_of(pattern(train("1", "AC", "06:00", accelerate=1)))
    late = [0, *(60 * minute for minute in (365, 376, 380, 391))]
    tidy = PatternSearch(problem, Limits()).solution(late, bool).times
    assert tidy[1:] == [60 * minute for minute in (360, 371, 371, 381)]


def test_a_day_is_cut_at_its_lull_whatever_hours_its_file_gives():
    scenario = day_of_pairs([*range(4), *range(19, 24)])
    assert find_lull(LoweredPattern(scenario.instance)) == 19 * 3600
    timetable = meetpass.solve(scenario, work=20_000, workers=1)
    assert (timetable.value, timetable.status) == (90, "optimal")


def test_a_day_that_runs_into_the_next_gives_way_to_it():
    """The section is never empty. At worst, the last train makes every other 20 minutes late."""
    trains = [train(f"{way}{n}", way, f"{n:02}:00", 30) for n in range(23) for way in ("AB", "BA")]
    trains += [train("late", "AB", "23:00", 30), train("last", "BA", "23:50", 30)]
    scenario = pattern(*trains, stations=A_B, period="24h")
    day = meetpass.solve(replace(scenario, period=None), work=2_000, workers=1)
    assert not meetpass.check(replace(day, period=24 * 3600)).ok
    timetable = meetpass.solve(scenario, work=5_000, workers=1)
    assert timetable.bound <= timetable.value
    assert day.value < timetable.value <= day.value + 48 * 20
