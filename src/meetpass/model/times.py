"""Durations and clock times: whole seconds inside, minutes and text outside."""

import datetime
import math
import re
import sys
from functools import lru_cache

from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_CLOCK, MAX_DURATION

DAY = 86_400
_KNOWN_CLOCKS = 1 << 14  # a large timetable names the same few thousand times over and over

_NUMBER = r"\d{1,12}(?:\.\d{1,20})?"
_DURATION = re.compile(
    rf"(?:({_NUMBER}) ?h)? ?(?:({_NUMBER}) ?m(?:in)?)? ?(?:({_NUMBER}) ?s(?:ec)?)?", re.IGNORECASE
)
_CLOCK = re.compile(r"(\d{1,12}):([0-5]\d)(?::([0-5]\d))?")


def from_numpy(value: object) -> object:
    """A NumPy number or array as Python's own. Any other value is left as it is."""
    numpy = sys.modules.get("numpy")  # whoever has such a value has imported it
    is_numpy = numpy and isinstance(value, numpy.number | numpy.bool_ | numpy.ndarray)
    return value.tolist() if is_numpy else value  # type: ignore[attr-defined]


def exact_seconds(value: object, shown: str | None = None) -> float:
    """A duration, given as minutes or as text with units, before it is rounded.

    An error quotes ``shown``, where the user wrote it otherwise.
    """
    seconds = math.nan
    if type(value) not in (int, float, str):
        value = from_numpy(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        seconds = max(-1, min(value, MAX_DURATION)) * 60
        if isinstance(value, float) and math.isnan(value):
            seconds = math.nan
    elif isinstance(value, str):
        text = value.strip().removeprefix("-")
        if re.fullmatch(_NUMBER, text):
            seconds = float(text) * 60
        elif text and (match := _DURATION.fullmatch(text)):
            hours, minutes, rest = (float(part or 0) for part in match.groups())
            seconds = hours * 3600 + minutes * 60 + rest
        if value.strip().startswith("-"):
            seconds = -seconds
    value = shown or value
    if math.isnan(seconds):
        raise InputError(
            f"{quote(value)} is not a duration.",
            fix='Write a number of minutes, or text with units such as "90s" or "7m30s".',
        )
    if seconds < 0:
        raise InputError(f"{quote(value)} is negative.", fix="Write a duration of zero or more.")
    if seconds > MAX_DURATION:
        raise InputError(f"{quote(value)} is past the limit of {MAX_DURATION // 3600:,} hours.")
    return seconds


def _plain_minutes(value: object) -> int:
    """The seconds in an ordinary number of minutes, as most durations are, or else zero."""
    if (type(value) is int or type(value) is float) and 0 < value * 60 <= MAX_DURATION:
        return math.floor(value * 60 + 0.5)
    return 0


def parse_duration(value: object, *, shown: str | None = None) -> int:
    """A duration, to the nearest second."""
    return _plain_minutes(value) or math.floor(exact_seconds(value, shown) + 0.5)


def parse_positive_duration(value: object) -> int:
    """A duration that lasts at least a second, such as a running time."""
    if seconds := _plain_minutes(value):
        return seconds
    if exact_seconds(value) == 0:
        raise InputError(f"{quote(value)} is too short.", fix='Write "1s" or more.')
    return max(1, parse_duration(value))


def parse_clock(value: object) -> int:
    """Seconds from 00:00 of the first day."""
    return _parse_known_clock(value) if type(value) is str else _parse_clock(value)


def _parse_clock(value: object) -> int:
    if isinstance(value, datetime.time) and not value.microsecond:  # TOML's unquoted time
        return value.hour * 3600 + value.minute * 60 + value.second
    text = value.strip() if isinstance(value, str) else ""
    if not (match := _CLOCK.fullmatch(text)):
        if _CLOCK.fullmatch(text.removeprefix("-")):
            raise InputError(f"{quote(value)} is negative.", fix='Write "00:00" or later.')
        raise InputError(
            f"{quote(value)} is not a clock time.",
            fix='Write "HH:MM" or "HH:MM:SS", such as "06:05"; hours go on past 24.',
        )
    hours, minutes, rest = (int(part or 0) for part in match.groups())
    seconds = hours * 3600 + minutes * 60 + rest
    if seconds > MAX_CLOCK:
        raise InputError(f"{quote(value)} is past the limit of {MAX_CLOCK // 3600:,} hours.")
    return seconds


_parse_known_clock = lru_cache(_KNOWN_CLOCKS)(_parse_clock)


def parse_date(value: object) -> datetime.date:
    """A day, written 2026-02-04 or 20260204."""
    try:
        return datetime.date.fromisoformat(str(value).strip())
    except ValueError:
        raise InputError(
            f"{quote(value)} is not a date.", fix='Write one such as "2026-02-04".'
        ) from None


def spell_duration(seconds: int) -> int | float | str:
    """A duration as a file holds it: minutes where they are exact and short, else text."""
    minutes, rest = divmod(seconds, 60)
    if rest == 0:
        return minutes
    if rest == 30:
        return seconds / 60
    return f"{minutes}m{rest}s" if minutes else f"{rest}s"


def format_clock(seconds: int, *, full: bool = False) -> str:
    """A clock time such as 06:05, with its seconds where it has some or ``full`` is set."""
    # Only an earlier copy of a clock-face train can begin on the day before.
    minutes, rest = divmod(seconds % DAY if seconds < 0 else seconds, 60)
    text = f"{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{rest:02}" if rest or full else text


def format_duration(seconds: int) -> str:
    """A duration in words: "6 min", "30 s", "7 min 30 s"."""
    minutes, rest = divmod(abs(seconds), 60)
    parts = [f"{minutes} min"] if minutes or not rest else []
    if rest:
        parts.append(f"{rest} s")
    return ("-" if seconds < 0 else "") + " ".join(parts)


def round_up(seconds: int, resolution: int) -> int:
    """The first multiple of ``resolution`` at or after ``seconds``."""
    return -(-seconds // resolution) * resolution
