"""Turns what a reader says of the command's flags into choices that the page can offer."""

import re
from dataclasses import dataclass

_ARGUMENT = r'"((?:[^"\\]|\\.)*)"'
_BETWEEN = re.compile(rf"^  --between {_ARGUMENT} {_ARGUMENT}(?:  \((.*)\))?$", re.MULTILINE)
_ROUTE = re.compile(rf"^  --route {_ARGUMENT}(?:  \((.*)\))?$", re.MULTILINE)
_DATES = re.compile(r"trains run (?:from|on) (\d{4}-\d\d-\d\d)(?: to (\d{4}-\d\d-\d\d))?")
_FLAGS = {
    "date": "Date",
    "day": "Timetable or weekday",
    "route": "Route",
    "between": "From and To",
    "encoding": "Text encoding",
    "column": "Columns",
    "table": "Tables",
    "free-stops": "Let trains leave stops early",
}
_FLAG = re.compile(rf"--({'|'.join(_FLAGS)})\b(?: YYYY-MM-DD)?")
# What the command corrects by a flag or a key, the page corrects in its tables.
_PLACES = {
    r"with --(?:loop|halt)(?:,? (?:or )?--(?:halt|line))*(?=[.,;])": "under Stations",
    r"with --(?:single|double)(?: or --(?:single|double))?(?=[.,;])": "under Sections",
    r"with --(?:headway|crossing|clearance|reuse)(?:, --\w+)*(?=[.,;])": "under Rules",
    r"with --line(?=[.,;])": "under Stations",
    r"Give your own values in gtfs = \{.*\}": "Fill that in under Rules.",
    r"`lat` and `lon` for": "a latitude and longitude, under Stations, All columns, for",
    r"`meetpass expand`": "“What if…”, “A whole day”",
}


@dataclass(frozen=True)
class LineChoice:
    """A line of a network, by its two ``ends`` or by its ``route``."""

    label: str
    detail: str = ""
    ends: tuple[str, str] | None = None
    route: str | None = None


@dataclass(frozen=True)
class Choices:
    """Why the files cannot be read as they are. ``dates`` are the first and last that will do."""

    message: str
    wanted: list[str]
    dates: tuple[str, str] | None
    lines: list[LineChoice]


def find_choices(message: str) -> Choices | None:
    """The choices that an error offers, if it offers any."""
    if not (wanted := list(dict.fromkeys(_FLAG.findall(message)))):
        return None
    lines = []
    for first, last, detail in _BETWEEN.findall(message):
        ends = (_unescape(first), _unescape(last))
        lines.append(LineChoice(" – ".join(ends), detail, ends=ends))
    for route, detail in _ROUTE.findall(message):
        name, _, trips = detail.rpartition(", ")
        lines.append(LineChoice(f"Route {name or _unescape(route)}", trips, route=_unescape(route)))
    if lines:
        message = re.sub(r",? by any two stations:$", ".", message.partition("\n")[0])
    dates = _DATES.search(message)
    span = (dates[1], dates[2] or dates[1]) if dates else None
    return Choices(name_fields(message.replace(" with --date YYYY-MM-DD", "")), wanted, span, lines)


def name_fields(message: str) -> str:
    """The message with the page's field in place of each flag."""
    for pattern, words in _PLACES.items():
        message = re.sub(pattern, words, message)
    return _FLAG.sub(lambda match: f"“{_FLAGS[match[1]]}”", message)


def _unescape(argument: str) -> str:
    return re.sub(r"\\(.)", r"\1", argument)
