"""Finds the cell of the page's tables that each of a scenario's errors speaks of."""

import copy
from dataclasses import dataclass
from typing import Any

from meetpass.document import loading
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.web.choices import name_fields

MOST_FAULTS = 10

Document = dict[str, Any]

_WITHOUT_ROWS = ("rules", "gtfs")


@dataclass(frozen=True)
class Fault:
    """``row`` is a position in the list ``table``, or the name of a class."""

    message: str
    table: str | None = None
    row: int | str | None = None
    key: str | None = None


def list_faults(data: Document, error: InputError) -> list[Fault]:
    """The fault that ``error`` tells of, then other values that are wrong in themselves."""
    faults, rest = [_locate(error)], copy.deepcopy(data)
    while len(faults) < MOST_FAULTS and (entry := _holder(rest, faults[-1])):
        del entry[faults[-1].key]
        try:
            loading.load(Scenario, rest)
            break
        except InputError as further:
            fault = _locate(further)
        if fault.key is not None and not _holder(rest, fault):
            break  # a key is missing, perhaps the one that was just taken out
        faults.append(fault)
    return faults


def _locate(error: InputError) -> Fault:
    message = name_fields(error.words)
    match error.path:
        case (str(table), *keys) if table in _WITHOUT_ROWS:
            row = None
        case (str(table), row, *keys):
            pass
        case _:
            return Fault(message)
    return Fault(message, table, row, str(keys[0]) if keys else None)


def _holder(data: Any, fault: Fault) -> dict[Any, Any] | None:
    """The entry that has the key at fault."""
    try:
        entry = data[fault.table] if fault.row is None else data[fault.table][fault.row]
    except (LookupError, TypeError):
        return None
    return entry if isinstance(entry, dict) and fault.key in entry else None
