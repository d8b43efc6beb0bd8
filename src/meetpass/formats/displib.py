"""Problems and solutions of DISPLIB, the public library of train dispatching problems."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from meetpass.formats.source import Source
from meetpass.formats.write_options import WriteOptions
from meetpass.model.displib import DelayCost, DisplibProblem, DisplibSolution, Event, Operation
from meetpass.model.errors import InputError, Place, plural, quote, suggest
from meetpass.model.limits import MAX_CALLS, MAX_TRAINS

MAX_NUMBER = 2**40  # sums of many such still fit in 64 bits

_OPERATION_KEYS = frozenset(("start_lb", "start_ub", "min_duration", "resources", "successors"))
_RESOURCE_KEYS = frozenset(("resource", "release_time"))
_COST_KEYS = frozenset(("type", "train", "operation", "threshold", "coeff", "increment"))
_EVENT_KEYS = frozenset(("time", "train", "operation"))

T = TypeVar("T")


def recognises(source: Source) -> bool:
    document = source.json
    if not isinstance(document, dict) or "stations" in document:
        return False
    trains = document.get("trains")
    return (
        _is_solution(document)
        or isinstance(document.get("objective"), list)
        or (isinstance(trains, list) and bool(trains) and isinstance(trains[0], list))
    )


def _is_solution(document: dict[str, Any]) -> bool:
    return "events" in document or "objective_value" in document


def read(source: Source) -> DisplibProblem | DisplibSolution:
    document = source.json
    return _read_solution(document) if _is_solution(document) else _read_problem(document)


def _read_problem(document: dict[str, Any]) -> DisplibProblem:
    _check_keys(document, frozenset(("trains", "objective")))
    listed = _list(document, "trains")
    size = sum(len(train) for train in listed if type(train) is list)
    for noun, count, limit in (
        ("trains", len(listed), MAX_TRAINS),
        ("operations", size, MAX_CALLS),
    ):
        if count > limit:
            raise InputError(f"there are {count:,} {noun}, past the limit of {limit:,}.")
    trains = _read_each(listed, "train", _read_train)
    costs = _read_each(_list(document, "objective"), "objective", lambda c: _read_cost(c, trains))
    return DisplibProblem(trains, costs)


def _read_each(entries: list[Any], noun: str, read_one: Callable[[Any], T]) -> tuple[T, ...]:
    """The place of an error is worked out only once there is one, which keeps reading fast."""
    done: list[T] = []
    try:
        for entry in entries:
            done.append(read_one(entry))
    except InputError as error:
        raise error.within(Place(f"{noun} {len(done)}")) from None
    return tuple(done)


def _read_train(entry: Any) -> tuple[Operation, ...]:
    if type(entry) is not list or not entry:
        raise InputError(f"{quote(entry)} is not a list of operations.", fix="Give at least one.")
    operations = _read_each(entry, "operation", _read_operation)
    last, reached = len(operations) - 1, {0}
    for position, operation in enumerate(operations):
        if position not in reached:
            raise InputError(
                "no operation leads to it, and only the first may be an entry.",
                place=Place(f"operation {position}"),
                fix="Add it to the `successors` of an earlier one.",
            )
        if not operation.successors and position != last:
            raise InputError(
                "it has no `successors`, and only the last may be an exit.",
                place=Place(f"operation {position}"),
                fix="Give it one.",
            )
        for successor in operation.successors:
            if type(successor) is not int or not position < successor <= last:
                raise InputError(
                    f"the successor {quote(successor)} is not a later operation of the train, "
                    f"whose last is {last}.",
                    place=Place(f"operation {position}"),
                    fix="Positions count from 0.",
                )
            reached.add(successor)
    return operations


def _read_operation(entry: Any) -> Operation:
    _check_keys(entry, _OPERATION_KEYS)
    return Operation(
        _number(entry, "start_lb", 0),
        None if entry.get("start_ub") is None else _number(entry, "start_ub"),
        _number(entry, "min_duration", 0),
        tuple(map(_read_resource, _list(entry, "resources"))) if "resources" in entry else (),
        tuple(_list(entry, "successors")),
    )


def _read_resource(entry: Any) -> tuple[str, int]:
    _check_keys(entry, _RESOURCE_KEYS)
    if type(name := entry.get("resource")) is not str:
        raise _wrong(entry, "resource", "a name. Write one in quotes.")
    return name, _number(entry, "release_time", 0)


def _read_cost(entry: Any, trains: tuple[tuple[Operation, ...], ...]) -> DelayCost:
    _check_keys(entry, _COST_KEYS)
    if entry.get("type") != "op_delay":
        raise _wrong(entry, "type", 'a kind of cost. Write "op_delay".')
    train, operation = _number(entry, "train"), _number(entry, "operation")
    if train >= len(trains):
        raise InputError(
            f"there is no train {train}: the problem has {plural(len(trains), 'train')}, "
            "counted from 0."
        )
    if operation >= len(trains[train]):
        raise InputError(
            f"there is no operation {operation}: train {train} has "
            f"{plural(len(trains[train]), 'operation')}, counted from 0."
        )
    terms = (_number(entry, key, 0) for key in ("threshold", "coeff", "increment"))
    return DelayCost(train, operation, *terms)


def _read_solution(document: dict[str, Any]) -> DisplibSolution:
    _check_keys(document, frozenset(("objective_value", "events")))
    value = document.get("objective_value")
    if value is not None and type(value) is not int:
        raise _wrong(document, "objective_value", "a whole number. Write one, or leave it out.")
    return DisplibSolution(value, _read_each(_list(document, "events"), "event", _read_event))


def _read_event(entry: Any) -> Event:
    _check_keys(entry, _EVENT_KEYS)
    return Event(_number(entry, "time"), _number(entry, "train"), _number(entry, "operation"))


def _check_keys(entry: Any, known: frozenset[str]) -> None:
    if type(entry) is not dict:
        raise InputError(f"{quote(entry)} is not a table.", fix="Write its keys between { and }.")
    if not known.issuperset(entry):
        key = next(key for key in entry if key not in known)
        raise InputError(f"unknown key {quote(key)}. {suggest(key, sorted(known))}")


def _number(entry: dict[str, Any], key: str, default: int | None = None) -> int:
    value = entry.get(key, default)
    if type(value) is int and 0 <= value <= MAX_NUMBER:
        return value
    raise _wrong(entry, key, f"a whole number from 0 to {MAX_NUMBER:,}. Write one, with no point.")


def _list(entry: dict[str, Any], key: str) -> list[Any]:
    if type(value := entry.get(key)) is list:
        return value
    raise _wrong(entry, key, "a list. Write its entries between [ and ].")


def _wrong(entry: dict[str, Any], key: str, wanted: str) -> InputError:
    if key not in entry:
        return InputError(f"the key {quote(key)} is missing.", fix="Add it.")
    return InputError(f"`{key}` is {quote(entry[key])}, which is not {wanted}")


def write(item: DisplibProblem | DisplibSolution, options: WriteOptions) -> bytes:
    if isinstance(item, DisplibProblem):
        trains = [list(map(_spell_operation, train)) for train in item.trains]
        document = {"trains": trains, "objective": list(map(_spell_cost, item.objective))}
        return (json.dumps(document, separators=(",", ":")) + "\n").encode()
    value = "" if item.value is None else f'"objective_value": {item.value}, '
    events = ",\n".join(
        f'  {{"time": {event.time}, "train": {event.train}, "operation": {event.operation}}}'
        for event in item.events
    )
    return f'{{{value}"events": [\n{events}\n]}}\n'.encode()


def _spell_operation(operation: Operation) -> dict[str, Any]:
    resources = [{"resource": name, "release_time": time} for name, time in operation.resources]
    return {
        "start_lb": operation.start_lb,
        **({} if operation.start_ub is None else {"start_ub": operation.start_ub}),
        "min_duration": operation.min_duration,
        "resources": resources,
        "successors": operation.successors,
    }


def _spell_cost(cost: DelayCost) -> dict[str, Any]:
    keys = ("train", "operation", "threshold", "coeff", "increment")
    return {"type": "op_delay", **{key: getattr(cost, key) for key in keys}}
