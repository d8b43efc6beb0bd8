import csv
import io
from dataclasses import replace

from meetpass.formats import render
from meetpass.model.entries import Timing
from meetpass.model.objectives import value_of
from meetpass.model.scenario import with_times
from tests.formats.samples import complaint, example, read, with_everything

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
    assert value_of(again) == 4.5
    assert "no rules" in notes[0]


def test_text_is_never_a_formula_and_comes_back_as_it_was():
    timetable = with_everything()
    data = render(timetable, "csv")
    texts = [row[key] for row in rows_of(data) for key in ("train", "class", "station")]
    assert "'=1+1" in texts
    assert not any(text.startswith(tuple("=+-@")) for text in texts)
    assert [(t.id, t.times) for t in read(data).trains] == [
        (t.id, t.times) for t in timetable.trains
    ]


def test_trains_without_times_are_written_as_wished():
    assert rows_of(render(example("starter"), "csv"))[2]["arrival"] == "08:22:00"
    assert rows_of(render(replace(example("starter"), trains=()), "csv")) == []


def test_a_clock_that_wraps_goes_on_past_24():
    timetable = read(HEADER + "1,A,,23:55\n1,B,00:05,\n")
    assert timetable.trains[0].times[1].arr == (24 * 60 + 5) * 60


def test_a_line_that_names_the_separator_is_not_taken_for_toml():
    assert len(read("sep=,\n" + HEADER + "1,A,,8:00\n1,B,8:10,\n").trains) == 1


def test_rows_out_of_order_are_named():
    assert "row 3, column C: 07:00 is before 08:00" in complaint(HEADER + "1,A,,8:00\n1,B,7:00,\n")
