"""Finds the cell of the page's tables that each of a scenario's errors speaks of."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from meetpass.document import loading
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, quote

MOST_FAULTS = 10

Document = dict[str, Any]

_KEY = re.compile(r', (\w+)|: the key "(\w+)" is missing')
_NAMED = {"trains": ("train", "id"), "stations": ("station", "name")}


@dataclass(frozen=True)
class Fault:
    """``row`` is a position in the list ``table``, or the name of a class."""

    message: str
    table: str | None = None
    row: int | str | None = None
    key: str | None = None


def list_faults(data: Document, error: InputError) -> list[Fault]:
    """The fault that ``error`` tells of, then other values that are wrong in themselves."""
    faults, rest = [_locate(data, str(error))], copy.deepcopy(data)
    while len(faults) < MOST_FAULTS and _take_out(rest, faults[-1]):
        try:
            loading.load(Scenario, rest)
        except InputError as further:
            if not str(further).endswith("is missing. Add it."):
                faults.append(_locate(rest, str(further)))
                continue
        break
    return faults


def _take_out(data: Document, fault: Fault) -> bool:
    if fault.table is None:
        return False
    entry = data[fault.table] if fault.row is None else data[fault.table][fault.row]
    return isinstance(entry, dict) and entry.pop(fault.key, None) is not None


def _locate(data: Document, message: str) -> Fault:
    """Messages start with their place, as in 'train "F1", ready: '."""
    for place, table, row in _list_places(data):
        if message.startswith((f"{place},", f"{place}:")):
            match = _KEY.match(message, len(place))
            key = match and (match[1] or match[2])
            return Fault(message, table, row, "stops" if key == "stop" else key)
    return Fault(message)


def _list_places(data: Document) -> Iterator[tuple[str, str, int | str | None]]:
    if "rules" in data:
        yield "rules", "rules", None
    if isinstance(classes := data.get("classes"), dict):
        yield from ((f"class {quote(name)}", "classes", name) for name in classes)
    for table in ("stations", "sections", "trains"):
        entries = data.get(table)
        for row, entry in enumerate(entries if isinstance(entries, list) else ()):
            yield f"{table}, entry {row + 1}", table, row
            if isinstance(entry, dict):
                yield _name_entry(table, entry), table, row


def _name_entry(table: str, entry: Document) -> str:
    if table == "sections":
        return f"section {quote(entry.get('from'))} – {quote(entry.get('to'))}"
    noun, key = _NAMED[table]
    return f"{noun} {quote(entry.get(key))}"
