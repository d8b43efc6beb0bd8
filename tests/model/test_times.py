"""Durations and clock times, read and written."""

import datetime

import pytest

from meetpass.model import times


@pytest.mark.parametrize(
    ("value", "seconds"),
    [(3, 180), (0.5, 30), (4.1, 246), ("90s", 90), ("7m30s", 450), ("1h", 3600), ("2 min", 120)],
)
def test_duration(value, seconds):
    assert times.parse_duration(value) == seconds


def test_running_time_is_at_least_a_second():
    assert times.parse_positive_duration(0.001) == 1


@pytest.mark.parametrize(
    ("value", "seconds"),
    [("06:05", 21_900), ("6:05:30", 21_930), ("25:00", 90_000), (datetime.time(6, 5), 21_900)],
)
def test_clock(value, seconds):
    assert times.parse_clock(value) == seconds


def test_every_second_survives_being_written():
    for seconds in range(0, 200_000, 97):
        assert times.parse_duration(times.spell_duration(seconds)) == seconds
        assert times.parse_clock(times.format_clock(seconds)) == seconds


def test_duration_in_words():
    words = [times.format_duration(seconds) for seconds in (0, 30, 450, -360)]
    assert words == ["0 min", "30 s", "7 min 30 s", "-6 min"]
