"""What a solve does when its time is up. The clock is a fake, or a stop stands in for it."""

import gc
import threading
import time

import pytest

import meetpass
from meetpass.engine.insertion import insert_all
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Setting, Workbench, finish
from meetpass.solver.clock import Clock
from meetpass.solver.lowering.instance import LoweredInstance
from meetpass.solver.options import Options
from tests.solver.test_convoys import shuttle
from tests.solver.test_scenario import busy_line


@pytest.fixture
def now(monkeypatch):
    seconds = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: seconds[0])
    return seconds


@pytest.fixture
def stop():
    event = threading.Event()
    event.set()
    return event


def test_the_reserve_counts_only_the_lowering(now):
    clock = Clock(Options(time_limit=60))
    now[0] = 8
    assert clock.limits(finishing=4, since=7).deadline == 60 - 4 - 0.25


def test_tidying_hurries_at_once_after_a_stop_where_finishing_is_slow(now, stop):
    quick, slow = (Clock(Options(time_limit=60, stop=stop)) for _ in range(2))
    quick.limits()
    now[0] = 1
    slow.limits()
    assert (quick.in_a_hurry(), slow.in_a_hurry()) == (False, True)
    now[0] = 1.5
    assert quick.in_a_hurry()


def test_searches_share_the_time_that_is_left(now):
    clock = Clock(Options(time_limit=10, seed=3))
    now[0] = 4
    assert clock.share(2) == Options(time_limit=3, seed=3)
    assert (clock.has_spent(0.3), clock.has_spent(0.5)) == (True, False)
    assert Clock(Options(work=5)).share(2) == Options(work=5)


@pytest.mark.parametrize("work", [1, 3000])
@pytest.mark.parametrize("trains", [20, 45])
def test_every_wait_has_its_cause_after_a_hurried_solve(monkeypatch, trains, work):
    monkeypatch.setattr(Clock, "in_a_hurry", lambda _: True)
    waits = meetpass.solve(busy_line(trains), work=work, workers=1).waits
    assert waits
    assert [wait for wait in waits if not wait.cause] == []


def test_a_stopped_solve_of_an_overloaded_line_still_has_convoys(stop):
    timetable = meetpass.solve(shuttle(5, "22:00"), stop=stop)
    assert timetable.value < 100_000  # it is 156,137 if all go one way first
    assert all(wait.cause for wait in timetable.waits)


def test_insertion_ends_as_soon_as_it_is_outdone():
    bench, placed = Workbench(Setting(LoweredInstance(shuttle(5).instance).blueprint)), []

    def is_outdone(plan):
        placed.append(len(plan.chains_between(0, 10**9)))
        return True

    assert finish(insert_all(bench, lambda: False, is_outdone)) is None
    assert len(placed) == 1
    assert placed[0] < len(bench.setting.movers) // 4


def test_a_solve_frees_its_memory_without_a_search_for_cycles():
    def count_scopes():
        return sum(isinstance(each, kernel.Scope) for each in gc.get_objects())

    gc.disable()
    try:
        before = count_scopes()
        meetpass.solve(busy_line(12), work=500)
        assert count_scopes() == before
    finally:
        gc.enable()
