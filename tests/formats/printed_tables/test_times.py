"""Clocks that wrap, clocks of twelve hours, and typing errors."""

import pytest

from tests.formats.printed_tables.layouts import calls_of
from tests.formats.printed_tables.printing import to_csv, turn
from tests.formats.samples import complaint, read


def table(*trains):
    """Trains 1, 2 ... from their times, which have spaces between them."""
    columns = [[number, *times.split()] for number, times in enumerate(trains, 1)]
    return to_csv(turn([["", "Alder", "Birch", "Cedar", "Damson"][: len(columns[0])], *columns]))


def times(*trains, notes=None):
    calls = calls_of(read(table(*trains), notes=notes))
    return [" ".join(each.values()) for each in calls.values()]


@pytest.mark.parametrize(
    "written",
    [
        *("23:55 00:05 00:15", "23:55 24:05 24:15", "11:55P 12:05A 12:15A"),
        *("11:55pm 12:05 12:15", "23:55 0:05+1 0:15+1", "2024-05-01T23:55 2024-05-02T00:05 0:15"),
    ],
)
def test_a_clock_that_wraps_goes_on_past_24(written):
    assert times(written) == ["23:55 24:05 24:15"]


def test_a_train_that_is_read_upwards_may_cross_midnight():
    assert times("00:15 00:05 23:55") == ["23:55 24:05 24:15"]


def test_a_train_after_midnight_belongs_to_the_day_that_it_is_listed_in():
    notes = []
    assert times("23:50 0:10", "0:30 0:50", notes=notes)[1] == "24:30 24:50"
    assert "2 at 00:30" in notes[0]
    assert times("0:30 0:50", "23:50 0:10")[0] == "00:30 00:50"


def test_twelve_hours_without_am_or_pm_go_by_the_order_of_trains():
    notes = []
    found = times("9:00 9:10", "12:50 1:05", "3:30 3:40", notes=notes)
    assert found == ["09:00 09:10", "12:50 13:05", "15:30 15:40"]
    assert "3 at 15:30" in notes[0]


def test_morning_trains_out_of_order_stay_in_the_morning():
    notes = []
    assert times("11:00 11:10", "6:00 6:10", notes=notes)[1] == "06:00 06:10"
    assert "24-hour clock" in notes[0]


def test_half_minutes_are_kept():
    train = read(table("08:00 08:10½/08:11 08:20:30")).trains[0]
    assert (train.stops[0].dwell, train.times[-1].arr % 60) == (30, 30)


def test_directions_may_differ():
    down, up = read(table("8:00 8:10", "9:14 9:00")).trains
    assert (down.run, up.run) == ((600,), (840,))


@pytest.mark.parametrize("written", ["8:00 8:00 8:10 8:20", "8:00 - 8:10 8:20"])
def test_a_time_that_is_missing_or_leaves_no_time_to_run_is_estimated(written):
    birch, cedar = read(table(written)).trains[0].times[1:3]
    assert birch.estimated
    assert 8 * 3600 < birch.dep < cedar.arr == 8 * 3600 + 600


@pytest.mark.parametrize(
    ("written", "slip"),
    [
        ("5:49P 5:59A 6:10P 6:20P", "5:59A"),
        ("5:49A 5:59P 6:10P 6:20P", "5:49A"),
        ("5:49P 5:59P 6:10P 6:20A", "6:20A"),
        ("17:49 5:59 18:10 18:20", "5:59"),
    ],
)
def test_a_time_that_is_twelve_hours_out_is_named_and_corrected(written, slip):
    notes = []
    assert times(written, notes=notes) == ["17:49 17:59 18:10 18:20"]
    assert f'train "1" has "{slip}"' in notes[0]


@pytest.mark.parametrize("slip", ["14:10", "16:10", "15:25", "1:10", "15:1O", "15:70", "15;10"])
def test_a_slip_between_good_times_is_named_and_estimated(slip):
    notes, text = [], table("13:00 13:10 13:20 13:30", f"15:00 {slip} 15:20 15:30")
    scenario = read(text, notes=notes)
    assert calls_of(scenario)["2"] == {0: "15:00", 1: "15:10", 2: "15:20", 3: "15:30"}
    assert scenario.trains[1].times[1].estimated
    assert f'row 3, column C: train "2" has "{slip}" at "Birch"' in notes[0]


@pytest.mark.parametrize(
    ("written", "place"),
    [
        ("16:00 15:10 15:20", "row 2"),
        ("15:00 15:10 14:20", "row 4"),
        ("15:00 15:10 15:2O", "row 4"),
    ],
)
def test_a_slip_at_either_end_is_refused(written, place):
    assert f'{place}, column C: train "2" has' in complaint(table("13:00 13:10 13:20", written))


@pytest.mark.parametrize(
    ("written", "slip"),
    [("14:00 15:10 15:20", "14:00"), ("15:00 15:10 16:20", "16:20"), ("15:00 - 14:20", "14:20")],
)
def test_a_slip_that_keeps_the_times_in_order_is_named(written, slip):
    notes = []
    read(table("12:00 12:10 12:20", "13:00 13:10 13:20", written), notes=notes)
    assert f'train "3" has "{slip}"' in notes[0]


def test_a_time_beside_no_station_is_refused():
    text = ",1,2\n,8:00,9:00\nBirch,8:10,9:10\nCedar,8:20,9:20"
    assert 'row 2, column B: the time "8:00" has no station' in complaint(text)
