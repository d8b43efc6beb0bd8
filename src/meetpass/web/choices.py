"""Words errors and notes by the page's own fields, and finds the choices that an error offers."""

from collections.abc import Mapping
from dataclasses import dataclass

from meetpass.model.errors import Choice, Command, InputError, Key, Option, Words, options_in, spell

# For each option of the dialog "Choose what to read": the name of its control, and its label.
_READING = {
    "date": ("date", "Date"),
    "day": ("day", "Timetable or weekday"),
    "route": ("route", "Route"),
    "between": ("between", "From and To"),
    "encoding": ("encoding", "Text encoding"),
    "columns": ("column", "Columns"),
    "tables": ("table", "Tables"),
    "free_stops": ("free-stops", "Let trains leave stops early"),
}
# What the command corrects by a flag or a key, the page corrects in its tables.
_IN_TABLES = {
    **dict.fromkeys(("loops", "halts", "line"), "the table under Stations"),
    **dict.fromkeys(("single", "double"), "the table under Sections"),
    **dict.fromkeys(("headway", "crossing", "clearance", "reuse"), "the fields under Rules"),
    "gtfs": "the fields under Rules",
    "lat": "a latitude",
    "lon": "a longitude (under Stations, All columns)",
}
_COMMANDS = {
    "check": "The list of conflicts",
    "example": "The start page",
    "expand": "“What if…”, “A whole day”",
    "solve": "“Solve”",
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


def find_choices(error: InputError) -> Choices | None:
    """What the dialog can ask for, if the error speaks of any of its options."""
    spoken = (each.name for each in options_in(error.words) if type(each) is Option)
    wanted = dict.fromkeys(_READING[name][0] for name in spoken if name in _READING)
    if not wanted:
        return None
    dates = sorted(str(each.option.value) for each in error.choices if each.option.name == "date")
    lines = [line for each in error.choices if (line := _as_line(each))]
    others = [each for each in error.choices if each.option.name != "date" and not _as_line(each)]
    message = name_fields(error.but(choices=others).words)
    return Choices(message, list(wanted), (dates[0], dates[-1]) if dates else None, lines)


def _as_line(choice: Choice) -> LineChoice | None:
    name, value = choice.option.name, choice.option.value
    if name == "between":
        return LineChoice(choice.label or " – ".join(value), choice.detail, ends=tuple(value))
    if name == "route":
        return LineChoice(f"Route {choice.label or value}", choice.detail, route=value)
    return None


def name_fields(words: Words) -> str:
    """The words as text, with the page's field for each option."""
    return spell(words, _as_field)


def _as_field(option: Option) -> str:
    name, value = option.name, option.value
    if isinstance(option, Command):
        return _COMMANDS.get(name, "“What if…”")
    if isinstance(option, Key):
        return _IN_TABLES.get(name, str(option))
    label = _READING[name][1] if name in _READING else name.replace("_", " ").strip().capitalize()
    field = _IN_TABLES.get(name, f"“{label}”")
    if isinstance(value, Mapping):
        value = [f"{key}={each}" for key, each in value.items()]
    if isinstance(value, list | tuple):
        value = ", ".join(map(str, value))
    return field if value is None or isinstance(value, bool) else f"{field} ({value})"
