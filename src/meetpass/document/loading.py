"""Between plain data, as JSON and TOML hold it, and the frozen entries."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from meetpass.document.complaints import describe
from meetpass.model.errors import InputError, Place, quote
from meetpass.model.limits import MAX_CONNECTIONS, MAX_STATIONS, MAX_TRAINS
from meetpass.model.times import from_numpy

FORMAT = 1
_DEEPEST = 6  # tables and lists, one inside another, that a document has
_SHOWN_RULES = ("headway", "crossing", "clearance", "reuse", "block")
_LIMITS = {
    "trains": MAX_TRAINS,
    "stations": MAX_STATIONS,
    "lines": MAX_STATIONS,
    "connections": MAX_CONNECTIONS,
}

T = TypeVar("T")


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def load(kind: type[T], data: Mapping[str, Any]) -> T:
    """Check the keys and values of a document, and build its entries."""
    if not isinstance(data, Mapping):
        raise InputError(
            f"a scenario is a table with `stations` and `trains`, and this is {quote(data)}."
        )
    body = dict(data)
    version = body.pop("format", FORMAT)
    if isinstance(version, bool) or version != FORMAT:
        raise InputError(
            f"this release reads format {FORMAT}, not {quote(version)}.",
            place=Place().at("format"),
            fix=f"Write `format = {FORMAT}`, "
            "or upgrade meetpass if the file is from a later release.",
        )
    for key, limit in _LIMITS.items():
        if isinstance(entries := body.get(key), list | tuple) and len(entries) > limit:
            raise InputError(
                f"there are {len(entries):,}, past the limit of {limit:,}.",
                place=Place().at(key),
                fix="Split the scenario.",
            )
    with suppress(ValidationError):
        return cast(T, _adapter(kind).validate_python(body))  # type: ignore[arg-type]
    body = _without_numpy(body)  # only now, as it takes a walk through the whole
    try:
        built: T = _adapter(kind).validate_python(body)  # type: ignore[arg-type]
    except ValidationError as error:
        raise describe(error, kind, body) from None
    return built


def _without_numpy(value: Any, depth: int = 0) -> Any:
    value = from_numpy(value)
    if depth < _DEEPEST and isinstance(value, dict):
        return {key: _without_numpy(item, depth + 1) for key, item in value.items()}
    if depth < _DEEPEST and isinstance(value, list | tuple):
        return [_without_numpy(item, depth + 1) for item in value]
    return value


def dump(kind: type, scenario: Any) -> dict[str, Any]:
    """A document with the keys that were given, and those that a reader should always see."""
    adapter = _adapter(kind)
    data = adapter.dump_python(scenario, mode="json", by_alias=True, exclude_defaults=True)
    always = adapter.dump_python(scenario, mode="json", include={"objective", "rules", "result"})
    shown = {*_SHOWN_RULES, *data.get("rules", ())}
    always["rules"] = {key: value for key, value in always["rules"].items() if key in shown}
    result = always.pop("result")
    head = {key: data[key] for key in ("name", "source", "period") if key in data}
    data = {"format": FORMAT, **head, **always, **data, **always}
    data["trains"] = data.pop("trains", [])
    if data.pop("result", None):
        data["result"] = {key: value for key, value in result.items() if value is not None}
    return data
