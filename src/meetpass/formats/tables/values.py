"""Numbers and flags, as people and spreadsheets write them."""

import math
import re
import unicodedata

from meetpass.formats.tables.headings import UNIT_OF
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.model.errors import quote

# How many of the first unit each other unit is.
KILOMETRES = {"km": 1, "m": 0.001, "mi": 1.609344}
METRES = {"m": 1, "km": 1000, "ft": 0.3048}
SPEED = {"km/h": 1, "mph": 1.609344}

_WITH_UNIT = re.compile(r"([-+]?[\d.,' ]*\d[.,]?(?:e[-+]?\d{1,3})?) ?([^\W\d][\w/]*)?\.?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_ONE_MARK = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_YES = frozenset(("yes", "y", "true", "1", "x", "+", "✓", "✔", "да", "д", "истина", "есть", "х"))
_NO = frozenset(("no", "n", "false", "0", "-", "–", "—", "нет", "н", "ложь"))


def plain_text(cell: Cell) -> str:
    """The text of a number or a time, in ASCII digits and lower case."""
    text = re.sub(r"(?<=\d)\s*½", ".5", cell.text).replace("½", "0.5").replace("−", "-")
    return " ".join(unicodedata.normalize("NFKC", text[:200]).lower().split()).lstrip("'")


def read_number(cell: Cell, units: dict[str, float] | None = None) -> float:
    """A number with a decimal point or comma, in the first of ``units`` whichever it names."""
    number, unit = number_and_unit(cell)
    if math.isnan(number):
        is_date = not isinstance(cell.value, str | float | int)
        fix = "The spreadsheet took it for a date or a time: type it again." if is_date else ""
        raise cell.error(f"{quote(cell.text)} is not a number.", fix or "Write one, such as 12.4.")
    if unit and unit not in (units or ()):
        fix = f"Give it in {next(iter(units))}." if units else "Write a plain number."
        raise cell.error(f"{quote(cell.text)} cannot be in {unit} here.", fix)
    return round(number * units[unit], 9) if units and unit and units[unit] != 1 else number


def number_and_unit(cell: Cell) -> tuple[float, str]:
    """NaN where the cell holds no number. The unit is the cell's own, or else its heading's."""
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        return float(cell.value) if math.isfinite(cell.value) else math.nan, cell.unit
    match = _WITH_UNIT.fullmatch(plain_text(cell))
    if not match or (match[2] and match[2] not in UNIT_OF):
        return math.nan, ""
    digits = match[1]
    if (grouped := _GROUPED.fullmatch(digits)) and not _is_decimal(cell, digits):
        digits = digits.replace(grouped[1], "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        number = math.nan
    return number if math.isfinite(number) else math.nan, UNIT_OF.get(match[2], cell.unit)


def _is_decimal(cell: Cell, digits: str) -> bool:
    """Whether the mark in 1,250 or 1.250 is a decimal one, going by the sheet's other numbers."""
    if not (match := _ONE_MARK.fullmatch(digits)):
        return False
    points, commas = (
        cell.sheet.has_text(rf"-?(?:\d+{mark}(?:\d\d?|\d{{4,}})|0{mark}\d+)")
        for mark in (r"\.", ",")
    )
    if points != commas:
        return match[1] == ("." if points else ",")
    if not points and match[1] == ("," if cell.sheet.delimiter == ";" else "."):
        return True
    whole, part = digits.split(match[1])
    raise cell.error(
        f"{quote(cell.text)} could have a decimal mark or a thousands separator.",
        f"Write {whole}{part} or {whole}{match[1]}{part}0.",
    )


def read_count(cell: Cell) -> int:
    number = read_number(cell)
    if not number.is_integer():
        raise cell.error(f"{quote(cell.text)} is not a whole number.", "Write one.")
    return int(number)


def read_flag(cell: Cell) -> bool:
    word = fold(cell.text)
    if word not in _YES and word not in _NO:
        raise cell.error(f"{quote(cell.text)} is not yes or no.", "Write one of them.")
    return word in _YES
