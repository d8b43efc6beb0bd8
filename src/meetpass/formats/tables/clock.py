"""Clock times and durations, as people and spreadsheets write them. Both come back as seconds."""

import datetime
import math
import re

from meetpass.formats.tables.sheet import Cell, column_letters
from meetpass.formats.tables.values import number_and_unit, plain_text
from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import DAY, parse_duration

_CLOCK = re.compile(
    r"(?:1899-12-3[01][ t])?(\d{1,7})(?: ?[:hч] ?|[.-])([0-5]\d)(?:[:.]([0-5]\d)(?:[.,]0+)?|(\.5))?"
    r" ?(?:([ap])\.?(?: ?m\.?)?)?"
)
_WHOLE_HOUR = re.compile(r"(\d\d?)()()() ?([ap])\.? ?m\.?")
_FOUR_DIGITS = re.compile(r"([0-2]\d)([0-5]\d)()()()")
_DAY_FRACTION = r"[01][.,]\d{3,}"
_COLONS = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_UNIT_WORDS = (
    (r"hours?|hrs?|час(?:а|ов)?|ч", "h"),
    (r"minutes?|mins|минуты?|мин|м|['′]", "m"),
    (r"seconds?|secs|секунды?|сек|с|\"", "s"),
)
_SECONDS_IN = {"": 60, "min": 60, "m": 60, "s": 1, "h": 3600}


def read_clock(cell: Cell) -> int:
    """Seconds from 00:00. Hours go on past 24."""
    seconds = find_clock(cell)
    if seconds is None:
        raise cell.error(
            f"{quote(cell.text)} is not a clock time.",
            "Write one such as 06:05 or 06:05:30, with no date; hours go on past 24.",
        )
    return seconds


def find_clock(cell: Cell) -> int | None:
    """The clock time in a cell, or ``None`` if it holds something else."""
    seconds = _typed_seconds(cell)
    if seconds is None and isinstance(cell.value, str):
        seconds = _text_seconds(cell)
    if seconds is None:
        seconds = _fraction_seconds(cell)
    return seconds if seconds is not None and 0 <= seconds <= MAX_CLOCK else None


def _typed_seconds(cell: Cell) -> int | None:
    """The seconds in a cell that the spreadsheet holds as a time."""
    value = cell.value
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date(1899, 12, 31), value)
    if isinstance(value, datetime.date) and value.year == 1904:  # a workbook may count from then
        value = datetime.datetime.fromisoformat(str(value)) - datetime.datetime(1904, 1, 1)
    if isinstance(value, datetime.date) and value.year <= 1900:
        # A time past 24:00 comes back as a date in the first days of the spreadsheet's calendar.
        if not isinstance(value, datetime.datetime):
            value = datetime.datetime.combine(value, datetime.time())
        value = value.replace(tzinfo=None) - datetime.datetime(1899, 12, 31)
        value += datetime.timedelta(days=value.days == -1 or value.days >= 60)
    return round(value.total_seconds()) if isinstance(value, datetime.timedelta) else None


def _text_seconds(cell: Cell) -> int | None:
    text = plain_text(cell)
    match = _CLOCK.fullmatch(text) or _WHOLE_HOUR.fullmatch(text) or _FOUR_DIGITS.fullmatch(text)
    if not match:
        return None
    if re.fullmatch(r"[01]\.\d\d", text) and cell.sheet.has_text(_DAY_FRACTION):
        return None
    hours = int(match[1])
    if match[5]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (match[5] == "p")
    return hours * 3600 + int(match[2] or 0) * 60 + (30 if match[4] else int(match[3] or 0))


def _fraction_seconds(cell: Cell) -> int | None:
    """A fraction of a day. 6.05 or 7 is not taken for one: it is more likely a slip for 6:05."""
    text = cell.text.replace(",", ".")
    if not re.fullmatch(r"[01](?:\.\d+)?|\d\.\d{3,}|\d\.\d+e-0?\d", text, re.IGNORECASE):
        return None
    could_be_hours = re.fullmatch(r"1(?:\.[0-5]\d?)?", text)
    if could_be_hours and not cell.sheet.has_text(_DAY_FRACTION):
        return None
    return round(float(text) * DAY)


def read_duration(cell: Cell, *, hours_are_usual: bool = False) -> int:
    """A number of minutes (or of its heading's unit), text with units, or a time such as 7:30.

    7:30 is minutes and seconds, unless hours are usual for this kind of value.
    """
    text = plain_text(cell)
    if (seconds := _typed_seconds(cell)) is not None:
        return _typed_duration(cell, seconds, hours_are_usual)
    if match := _COLONS.fullmatch(text):
        if match[3]:
            return _checked(cell, f"{match[1]}h{match[2]}m{match[3]}s")
        return _two_part_duration(cell, int(match[1]), int(match[2]), hours_are_usual)
    number, unit = number_and_unit(cell)
    if math.isnan(number):
        for words, letter in _UNIT_WORDS:
            text = re.sub(rf"(?<=\d) ?(?:{words})(?![^\W\d])\.?", letter, text)
        return _checked(cell, text.replace(",", "."))
    if _is_day_fraction(number) or (":" in unit and 0 <= number < 1):
        return round(number * DAY)
    if unit not in _SECONDS_IN:
        raise cell.error(f"{quote(cell.text)} cannot be in {unit} here.", "Write it as 7m30s, say.")
    return _checked(cell, number * _SECONDS_IN[unit] / 60)


def _is_day_fraction(number: float) -> bool:
    """Whether it is a few seconds, and not whole ones, as minutes, but whole seconds as days."""
    return (
        0 < number < 0.1
        and abs(number * DAY - round(number * DAY)) < 0.05
        and abs(number * 60 - round(number * 60)) > 0.005
        and number != round(number, 3)
    )


def _typed_duration(cell: Cell, seconds: int, hours_are_usual: bool) -> int:
    """A spreadsheet takes a typed 7:30 for seven and a half hours, and 0:30 for half an hour."""
    has_seconds = cell.sheet.has_text(r"\d+:\d\d:(?!00)\d\d", cell.column)
    has_hours = cell.sheet.has_text(r"0*[1-9]\d*:\d\d:00|.* day.*|190[04]-.*", cell.column)
    if hours_are_usual or has_seconds or not has_hours or cell.unit.startswith("h"):
        return _checked(cell, seconds / 60)
    return _two_part_duration(cell, *divmod(seconds // 60, 60), hours_are_usual)


def _two_part_duration(cell: Cell, first: int, second: int, hours_are_usual: bool) -> int:
    long, short = first * 3600 + second * 60, first * 60 + second
    if cell.unit in ("h", "h:mm", "m:ss") or not long:
        return long if cell.unit.startswith("h") else short
    if hours_are_usual or not cell.sheet.has_text(r"0*[1-9]\d*:\d\d(:00)?", cell.column):
        raise cell.error(
            f"{quote(cell.text)} could be hours and minutes or minutes and seconds.",
            f"Write {long // 60} (minutes) or {short}s, or end the heading in (h:mm) or (m:ss).",
        )
    note = (
        f"{cell.place}: {first}:{second:02} and the like in column {column_letters(cell.column)} "
        "are read as minutes and seconds. If they are hours, end the heading in (h:mm)."
    )
    cell.sheet.once(("m:ss", cell.column), lambda: cell.sheet.source.note(note))
    return short


def _checked(cell: Cell, value: str | float) -> int:
    try:
        return parse_duration(value, shown=cell.text)
    except InputError as error:
        raise cell.locate(error) from None
