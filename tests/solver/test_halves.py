"""A long timetable is inserted and tidied in two halves at once."""

import pytest

import meetpass
from meetpass.engine import halves, insertion, tidying
from meetpass.model.times import format_clock
from tests.solver.test_scenario import busy_line


@pytest.fixture
def days():
    """Six busy days, with a connection from each to the next."""
    document = busy_line(4).to_dict()
    document["trains"] = [
        train | {"id": f"T{n}/{day}", "ready": format_clock(840 * n + 36_000 * day)}
        for day in range(6)
        for n, train in enumerate(document["trains"])
    ]
    document["connections"] = [
        {"from": f"T0/{day}", "to": f"T1/{day + 1}", "at": "S0"} for day in range(5)
    ]
    return document


def test_the_halves_join_up_and_do_not_depend_on_the_workers(days, monkeypatch):
    done = []

    def work_on_both(*arguments):
        done.append(arguments[3].__name__)
        return halves.work_on_both(*arguments)

    monkeypatch.setattr(halves, "FEWEST", 4)
    for module in (insertion, tidying):
        monkeypatch.setattr(module, "work_on_both", work_on_both)
    one, two = (meetpass.solve(days, work=1, workers=workers) for workers in (1, 2))
    assert set(done) == {"fill", "tidy_half"}
    assert one.trains == two.trains
    assert meetpass.check(two).ok
    assert all(wait.cause for wait in two.waits)
