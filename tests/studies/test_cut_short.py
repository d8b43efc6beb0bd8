"""What a study answers when it is stopped, or its time is up."""

import threading
from concurrent.futures import CancelledError
from itertools import count

import pytest

import meetpass
from meetpass.cli.views.insert import describe
from meetpass.solver.clock import Clock
from meetpass.studies.batch import Batch, Effort, Venue
from tests.solver.test_convoys import shuttle


@pytest.fixture(scope="module")
def timetable():
    return meetpass.solve(shuttle(120), work=1000)


def up_after(monkeypatch, questions):
    asked = count()
    monkeypatch.setattr(Clock, "is_up", lambda _: next(asked) >= questions)


def test_no_time_for_a_path_is_not_taken_for_no_path(timetable, monkeypatch):
    up_after(monkeypatch, 0)
    answer = meetpass.insert(timetable, like=timetable.trains[0].id, depart="07:00", time_limit=60)
    assert (answer.paths, answer.obstacles, answer.cut_short) == ((), (), True)
    assert "though one may exist" in " ".join(describe(answer, False, False))


@pytest.mark.parametrize("window", [{"depart": ("06:00", "14:00")}, {"arrive": ("07:00", "15:00")}])
def test_a_list_that_is_cut_short_has_sound_paths(timetable, monkeypatch, window):
    like = timetable.trains[0].id
    whole = meetpass.insert(timetable, like=like, paths=9, **window)
    up_after(monkeypatch, 12)
    part = meetpass.insert(timetable, like=like, paths=9, time_limit=60, **window)
    assert (whole.cut_short, part.cut_short) == (False, True)
    assert 0 < len(part.paths) < len(whole.paths)
    assert not any(meetpass.check(path.timetable).conflicts for path in part.paths)


def test_nobody_is_moved_after_a_stop(timetable, monkeypatch):
    monkeypatch.setattr("meetpass.studies.insert.study.make_room", None)
    stop, like = threading.Event(), timetable.trains[0].id
    stop.set()
    answer = meetpass.insert(timetable, like=like, depart="07:00", move=True, stop=stop)
    assert (answer.moved, answer.cut_short) == (None, True)


def test_a_solve_in_a_batch_hears_the_stop_and_is_not_kept():
    stop, heard = threading.Event(), []

    def solve(shared, job):
        stop.set()
        heard.append(Effort(1).options().stop.is_set())
        return len(heard)

    with pytest.raises(CancelledError), Batch("a study", Venue(workers=1, stop=stop)) as batch:
        batch.run(solve, "", [0])
    with Batch("a study", Venue(workers=1)) as batch:
        assert batch.run(solve, "", [0]) == [2]
    assert heard == [True, False]
