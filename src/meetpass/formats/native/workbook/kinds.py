"""The kinds of cell: how each is read as a document's value, and spelt from one."""

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from meetpass.formats.tables import values
from meetpass.formats.tables.clock import read_clock, read_duration
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.formats.toml_syntax import parse_toml, spell_toml
from meetpass.model.errors import InputError, quote
from meetpass.model.times import format_clock, spell_duration

Spelt = str | float | None

ALL_STOPS = ("all", "все")
NO_STOPS = ("none", "нет", "-", "–", "—")

_INTERVALS = {"hourly": 60, "half-hourly": 30, "daily": 1440, "ежечасно": 60, "каждый час": 60}
_TRACKS = {"single": 1, "double": 2, "однопутный": 1, "двухпутный": 2}
_ANY = ("any", "любое")
_COMMA_BETWEEN = re.compile(r"(?<!\d),|,(?!\d)")


@dataclass(frozen=True, slots=True)
class Kind:
    """``style`` is how a worksheet formats the cell, and ``choices`` what it offers."""

    read: Callable[[Cell], Any]
    spell: Callable[[Any], Spelt] = lambda value: value
    style: Literal["text", "number", "clock"] = "number"
    choices: tuple[str, ...] = ()

    def read_once(self, cell: Cell) -> Any:
        """Text may give a list, which two entries must not share."""
        return self.read(cell) if self.style == "text" else cell.once(self.read)


def split_names(cell: Cell) -> list[str]:
    """Names between semicolons or on lines of their own. One that holds either is in quotes."""
    try:
        rows = list(csv.reader(cell.text.splitlines(True), delimiter=";", skipinitialspace=True))
    except csv.Error:
        raise cell.error("this is not a list.", "Put semicolons between its names.") from None
    return [name.strip() for row in rows for name in row if name.strip()]


def join_names(names: Iterable[str]) -> str:
    def guard(name: str) -> str:
        is_plain = name.isprintable() and not re.search('[;"]', name)
        if is_plain and fold(name) not in ALL_STOPS + NO_STOPS:
            return name
        return '"' + name.replace('"', '""') + '"'

    return "; ".join(map(guard, names))


def _split_values(cell: Cell) -> list[Cell]:
    """A list of numbers or times. A comma between two digits is a decimal one."""
    if not isinstance(cell.value, str):
        return [cell]
    text = _COMMA_BETWEEN.sub(";", cell.value)
    if ";" not in text and re.fullmatch(r"[\d\s.,:]+", text):
        has_many_commas = text.count(",") > 1 or re.search(r"[:.]\d+,\d|,\d+[:.]", text)
        text = re.sub(r"\s+" if re.search(r"\s", text) or not has_many_commas else ",", ";", text)
    return [replace(cell, value=part.strip()) for part in re.split("[;\n]", text) if part.strip()]


def _read_clock(cell: Cell) -> str:
    return format_clock(read_clock(cell))


def _read_duration(cell: Cell) -> int | float | str:
    return spell_duration(read_duration(cell))


def _read_interval(cell: Cell) -> int | float | str:
    word = _INTERVALS.get(fold(cell.text))
    return word or spell_duration(read_duration(cell, hours_are_usual=True))


def _read_closures(cell: Cell) -> list[list[str]]:
    closures = []
    for part in filter(str.strip, re.split(r"[;,\n]", cell.text)):
        ends = re.split(r"\s*(?:[-–—]|\bto\b|\bдо\b)\s*", part.strip())
        if len(ends) != 2:
            raise cell.error(f"{quote(part.strip())} is not a closure.", "Write it as 10:00-11:30.")
        closures.append([_read_clock(replace(cell, value=end)) for end in ends])
    return closures


def _read_other(cell: Cell) -> Any:
    try:
        return parse_toml(f"other = {{ {cell.text} }}")["other"]
    except InputError:
        raise cell.error(
            f"{quote(cell.text)} is not a list of keys.", "Write it as key = value, key = value."
        ) from None


def _number(units: dict[str, float] | None = None) -> Kind:
    return Kind(lambda cell: values.read_number(cell, units))


def choice(choices: tuple[str, ...]) -> Kind:
    return Kind(lambda cell: re.sub("[ _]", "-", fold(cell.text)), style="text", choices=choices)


TEXT = Kind(lambda cell: cell.text, style="text")
NAMES = Kind(split_names, join_names, "text")
NUMBER = _number()
KILOMETRES = _number(values.KILOMETRES)
METRES = _number(values.METRES)
SPEED = _number(values.SPEED)
COUNT = Kind(lambda cell: _TRACKS.get(fold(cell.text)) or values.read_count(cell))
TRACK_COUNT = Kind(lambda cell: _ANY[0] if fold(cell.text) in _ANY else COUNT.read(cell))
FLAG = Kind(values.read_flag, lambda flag: "yes" if flag else "no", choices=("yes", "no"))
CLOCK = Kind(_read_clock, style="clock")
CLOCKS = Kind(lambda cell: list(map(_read_clock, _split_values(cell))), "; ".join, "text")
CLOSURES = Kind(_read_closures, lambda pairs: "; ".join(map("-".join, pairs)), "text")
DURATION = Kind(_read_duration)
INTERVAL = Kind(_read_interval)
DURATIONS = Kind(
    lambda cell: [part.once(_read_duration) for part in _split_values(cell)],
    lambda durations: "; ".join(map(str, durations)),
    "text",
)
STOPS = Kind(split_names, lambda stops: join_names(s["at"] for s in stops) or NO_STOPS[0], "text")
OTHER = Kind(_read_other, lambda keys: spell_toml(keys)[2:-2], "text")
