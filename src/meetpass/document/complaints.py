"""Rewords pydantic's findings as one message with the place, the value and the fix."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from meetpass.document import entries
from meetpass.model.errors import InputError, Place, quote, suggest

_ENTRY_UNDER: dict[str, type] = {
    "rules": entries.Rules,
    "stations": entries.Station,
    "tracks": entries.Track,
    "lines": entries.Line,
    "sections": entries.Section,
    "classes": entries.TrainClass,
    "trains": entries.Train,
    "repeat": entries.Repeat,
    "stops": entries.Stop,
    "times": entries.Timing,
    "connections": entries.Connection,
    "gtfs": entries.Feed,
    "result": entries.Result,
}
# What to call an entry of a list, and the key that names it.
_NAMED_BY = {
    "stations": ("station", "name"),
    "lines": ("line", "name"),
    "tracks": ("track", "name"),
    "trains": ("train", "id"),
    "stops": ("stop at", "at"),
    "times": ("times at", "at"),
}
_TABLE = ("is not a table.", "Write its keys between {{ and }}.")
_FIXES = {
    "bool_type": ("is not true or false.", "Write one of them, without quotes."),
    "dataclass_type": _TABLE,
    "dict_type": _TABLE,
    "finite_number": ("is not a finite number.", "Write one."),
    "float_type": ("is not a number.", "Write one, without quotes or units."),
    "greater_than": ("is too small.", "Write more than {gt:,.0f}."),
    "greater_than_equal": ("is too small.", "Write {ge:,.0f} or more."),
    "int_type": ("is not a whole number.", "Write one, without quotes."),
    "less_than_equal": ("is too large.", "Write {le:,.0f} or less."),
    "string_too_long": ("is past the limit of {max_length:,} characters.", "Shorten it."),
    "string_too_short": ("is empty.", "Write a name."),
    "string_type": ("is not text.", "Write it in quotes."),
    "string_unicode": ("is not valid Unicode.", "Type it again."),
    "too_long": ("has {actual_length} entries.", "Give at most {max_length:,}."),
    "too_short": ("is empty.", "List at least one, or leave the key out."),
    "tuple_type": ("is not a list.", "Write its entries between [ and ]."),
}
_TAGS = ("<count>", "<list>", "<any>", "<table>", "[key]")
_UNKNOWN_KEY = ("unexpected_keyword_argument", "extra_forbidden", "invalid_key")


def describe(error: ValidationError, root: type, data: Mapping[str, Any]) -> InputError:
    """The first finding. A misspelt key goes ahead of the missing key that it causes."""
    findings = error.errors(include_url=False)
    finding = findings[0]
    if finding["type"] == "missing":
        beside = (f for f in findings if f["loc"][:-1] == finding["loc"][:-1])
        finding = next((f for f in beside if f["type"] in _UNKNOWN_KEY), finding)
    named = path = [step for step in finding["loc"] if step not in _TAGS]
    if finding["type"] in _UNKNOWN_KEY:
        *named, key = path
        problem, fix = f"unknown key {quote(str(key))}.", _fix_key(str(key), root, named)
    elif "ends" in path[2:3] and finding["type"] in ("missing", "too_long", "tuple_type"):
        named, problem = path[:3], "it is not two lists of neighbours."
        fix = 'Write it as [["Alder", "Fir"], ["Cedar"]].'
    elif finding["type"] == "missing":
        *named, key = path
        problem, fix = f"the key {quote(key)} is missing.", "Add it."
        if isinstance(key, int):
            problem = f"{quote(finding['input'])} is not a pair."
            fix = 'Write it as ["10:00", "11:30"].'
    else:
        problem, fix = _fix_value(finding, path)
    return InputError(problem, place=Place(_name_place(named, data), tuple(path)), fix=fix)


def _keys(entry: type) -> list[str]:
    return [field.name.rstrip("_") for field in dataclasses.fields(entry)]


def _fix_key(key: str, root: type, path: Sequence[str | int]) -> str:
    keys = [step for i, step in enumerate(path) if not (i == 1 and path[0] == "classes")]
    under = next((step for step in reversed(keys) if isinstance(step, str)), None)
    known = ["format", *_keys(root)] if under is None else _keys(_ENTRY_UNDER[under])
    homes = [f"`{name}`" for name, entry in _ENTRY_UNDER.items() if key in _keys(entry)]
    if key in _keys(root):
        homes.insert(0, "the top level (in TOML, above the first [table])")
    if homes:
        return f"It belongs in {' or '.join(homes)}. {suggest(key, known)}"
    return suggest(key, known)


def _fix_value(finding: ErrorDetails, path: Sequence[str | int]) -> tuple[str, str]:
    context, value = finding.get("ctx", {}), finding["input"]
    if finding["type"] == "value_error":
        cause = context["error"]
        is_ours = isinstance(cause, InputError)
        return (cause.problem, cause.fix) if is_ours else (str(cause), "")
    if finding["type"] == "literal_error":
        choices = entries.OBJECTIVES if path[-1] == "objective" else ("optimal", "feasible")
        return f"there is no {path[-1]} {quote(value)}.", suggest(str(value), choices)
    if finding["type"] == "tuple_type" and ("closed" in path or "one_track" in path):
        return f"{quote(value)} is not a list of pairs.", 'Write it as [["10:00", "11:30"]].'
    if finding["type"] in _FIXES:
        problem, fix = (text.format(**context) for text in _FIXES[finding["type"]])
        if finding["type"] == "int_type" and path[0] == "stations":
            fix = 'Write one, without quotes, or "any", or a list of tracks.'
        return f"{quote(value)} {problem}", fix
    return f"{quote(value)} does not fit here.", f"{finding['msg']}."


def _name_place(path: Sequence[str | int], data: Any) -> str:
    """A path such as trains[3].stops[0] in the user's own names."""
    words: list[str] = []
    for depth, step in enumerate(path):
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(step, int) and words:
            words[-1] = _name_entry(words[-1], step, data)
        elif depth == 1 and path[0] == "classes":
            words[-1] = f"class {quote(step)}"
        else:
            words.append(str(step))
    return ", ".join(words)


def _name_entry(list_name: str, position: int, entry: Any) -> str:
    if isinstance(entry, Mapping):
        if list_name == "sections" and "from" in entry and "to" in entry:
            return f"section {quote(entry['from'])} – {quote(entry['to'])}"
        noun, key = _NAMED_BY.get(list_name, ("", ""))
        if noun and entry.get(key):
            return f"{noun} {quote(entry[key])}"
    return f"{list_name}, entry {position + 1}"
