import csv
import io
from dataclasses import replace

import pytest

import meetpass
from meetpass.checker import check_timetable
from meetpass.document.entries import Timing
from meetpass.document.scenario import with_times
from meetpass.formats import render
from meetpass.model.objectives import value_of
from tests.formats.samples import complaint, example, read, with_everything
from tests.generate import random_scenario

HEADER = "train,station,arrival,departure\n"


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def met_at_the_loop():
    """Train 1 is at Middle from 08:10 until half a minute after train 2 comes in at 08:14."""
    one = [("West", None, 28800), ("Middle", 29400, 29670, "2"), ("East", 30390)]
    two = [("East", None, 28920), ("Middle", 29640, 29640, "1"), ("West", 30240)]
    return with_times(example("starter"), [tuple(Timing(*t) for t in way) for way in (one, two)])


def test_a_row_gives_the_times_the_wait_and_its_cause():
    data = render(met_at_the_loop(), "csv")
    assert data.startswith(b"\xef\xbb\xbftrain,class,station,km,arrival,departure,track,")
    row = list(rows_of(data)[1].values())
    assert row[:9] == ["1", "", "Middle", "10", "08:10:00", "08:14:30", "2", "wait", "4.5"]
    assert row[9].startswith("for 2")


def test_it_reads_back_with_the_same_times_loops_and_delay():
    notes = []
    again = read(render(met_at_the_loop(), "csv"), notes=notes)
    assert [t.times for t in again.trains] == [t.times for t in met_at_the_loop().trains]
    assert again.stations == met_at_the_loop().stations
    assert value_of(again.instance) == 4.5
    assert "no blocks, closures" in notes[0]


def test_text_is_never_a_formula_and_comes_back_as_it_was():
    timetable = with_everything()
    data = render(timetable, "csv")
    texts = [row[key] for row in rows_of(data) for key in ("train", "class", "station")]
    assert "'=1+1" in texts
    assert not any(text.startswith(tuple("=+-@")) for text in texts)
    assert [(t.id, t.times) for t in read(data).trains] == [
        (t.id, t.times) for t in timetable.trains
    ]


def test_trains_without_times_are_written_with_wishes():
    assert rows_of(render(example("starter"), "csv"))[2]["arrival"] == "08:22:00"
    assert rows_of(render(replace(example("starter"), trains=()), "csv")) == []


def test_a_clock_that_wraps_goes_on_past_24():
    timetable = read(HEADER + "1,A,,23:55\n1,B,00:05,\n")
    assert timetable.trains[0].times[1].arr == (24 * 60 + 5) * 60


def test_a_line_that_names_the_separator_is_not_taken_for_toml():
    assert len(read("sep=,\n" + HEADER + "1,A,,8:00\n1,B,8:10,\n").trains) == 1


def test_rows_out_of_order_are_named():
    assert "row 3, column C: 07:00 is before 08:00" in complaint(HEADER + "1,A,,8:00\n1,B,7:00,\n")


def test_the_double_track_and_margins_come_back():
    solved = meetpass.solve(example("valley"), workers=1)
    again = read(render(solved, "csv"))
    assert check_timetable(again.instance).ok
    assert [(s.double, s.headway) for s in again.line.sections] == [
        (s.double, s.headway) for s in solved.line.sections
    ]
    assert [s.crossing for s in again.line.stations] == [60, 60, 60, 120, 60]


@pytest.mark.parametrize("seed", range(25))
def test_what_solve_writes_passes_check(seed):
    try:
        solved = meetpass.solve(random_scenario(seed, fixed=False), workers=1, time_limit=1)
    except meetpass.NoTimetableError:
        pytest.skip("the generated limits cannot be kept")
    assert check_timetable(read(render(solved, "csv")).instance).conflicts == ()


def test_an_edited_time_is_checked_against_the_margins_in_the_file():
    timetable = met_at_the_loop()
    text = render(timetable, "csv").decode().replace("08:14:30", "08:14:10")
    (conflict,) = check_timetable(read(text).instance).conflicts
    assert (conflict.rule, conflict.missed_by) == ("opposing", 20)


def test_rows_that_disagree_about_a_section_are_refused():
    text = render(met_at_the_loop(), "csv").decode().replace(",1,3,0.5", ",2,3,0.5", 1)
    assert "differs from an earlier row's section_tracks" in complaint(text)


def test_the_loops_of_someone_elses_table_are_inferred():
    text = HEADER + "1,A,,8:00\n1,B,8:10,8:15\n1,C,8:25,\n2,C,,8:02\n2,B,8:12,8:13\n2,A,8:23,\n"
    assert check_timetable(read(text).instance).ok
    assert not check_timetable(read(text, halts=["B"]).instance).ok


def test_a_mistyped_train_is_not_dropped():
    assert '"l" has one row' in complaint(HEADER + "l,A,,8:00\n1,B,8:10,8:15\n1,C,8:25,\n")


def test_an_unknown_column_is_named():
    notes = []
    read(render(met_at_the_loop(), "csv").replace(b",cause,", b",driver,"), notes=notes)
    assert 'the column "driver" is not read' in notes[0]
