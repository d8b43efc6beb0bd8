"""The values in a line table: positions, loops and double track."""

import re

from meetpass.formats.tables.sheet import Cell, fold
from meetpass.formats.tables.values import (
    KILOMETRES,
    plain_text,
    read_count,
    read_flag,
    read_number,
)
from meetpass.model.errors import InputError, Option, quote
from meetpass.model.limits import MAX_TRACKS

_CHAINS_IN_A_MILE = 80
_LOOP = re.compile(
    r"p|.*\b(?:loop|siding|crossing)|ja|oui|s[iíì]|tak|ano|da|разъезд|рзд\.?|[○〇◯有]"
)
_NO_LOOP = re.compile(
    r"halt|flag stop|none|no .*|nein|non|nei|nej|nie|ne|nu|[×無]|"
    r"остановочный пункт|о\.? ?п\.?|платформа"
)
DOUBLE = re.compile(r"d|dbl|double.*|двухпут.*|zweigleisig|複線")
SINGLE = re.compile(r"s|single.*|однопут.*|eingleisig|単線")


def is_blank(cell: Cell) -> bool:
    return re.fullmatch(r"[-–—]*|n/a", fold(cell.text)) is not None


def read_position(cell: Cell) -> float:
    """Kilometres, also as 12+400, or as miles and chains."""
    text = plain_text(cell)
    if match := re.fullmatch(r"(?:km ?|k)?(\d{1,6}) ?\+ ?(\d{3})", text):
        return float(f"{match[1]}.{match[2]}")
    if match := re.fullmatch(r"(\d{1,4}) ?m ?(\d\d?) ?ch?", text):
        return round((int(match[1]) + int(match[2]) / _CHAINS_IN_A_MILE) * KILOMETRES["mi"], 3)
    return round(read_number(cell, KILOMETRES), 3 if cell.unit == "mi" else 6)


def read_tracks(cell: Cell, *, counts_loops: bool) -> int:
    """A station's tracks, from their number, its number of loops, or a yes or a no."""
    word = fold(cell.text)
    if _NO_LOOP.fullmatch(word):
        return 1
    if _LOOP.fullmatch(word):
        return 2
    if word[:1].isdigit():
        tracks = max(1, read_count(cell) + counts_loops)
        if tracks > (20 if counts_loops else MAX_TRACKS):
            raise cell.error(
                f"{quote(cell.text)} is too many tracks.",
                (
                    "If it is the loop's length, say so with ",
                    Option("columns", {"HEADING": "length"}),
                    ".",
                ),
            )
        return tracks
    try:
        return 1 + read_flag(cell)
    except InputError:
        raise cell.error(
            f"{quote(cell.text)} does not say whether there is a loop.",
            "Write yes, no or a number.",
        ) from None


def read_kind(cell: Cell) -> int | None:
    """A station's tracks, if the word for its kind tells. A Russian "станция" always has a loop."""
    word = fold(cell.text)
    if _NO_LOOP.fullmatch(word):
        return 1
    return 2 if _LOOP.fullmatch(word) or word.rstrip(".") in ("станция", "ст") else None


def read_double(cell: Cell, *, is_count: bool) -> bool:
    """Whether a section is double, from its number of tracks or a yes or a no."""
    word = fold(cell.text)
    if DOUBLE.fullmatch(word) or SINGLE.fullmatch(word):
        return bool(DOUBLE.fullmatch(word))
    if word == "2" or (is_count and word[:1].isdigit()):
        if (tracks := read_count(cell)) not in (1, 2):
            raise cell.error(
                f"a section has one track or two, not {quote(cell.text)}.", "Write 1 or 2."
            )
        return tracks == 2
    return read_flag(cell)
