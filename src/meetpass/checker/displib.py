"""The rules of DISPLIB, read off a solution. The order of its events is part of the answer."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from meetpass.model.conflicts import Conflict, Report
from meetpass.model.displib import DisplibProblem, DisplibSolution, Event


def check_displib(problem: DisplibProblem, solution: DisplibSolution) -> Report:
    """Every conflict in a solution. A wrong or missing objective value is only a note."""
    events = solution.events
    conflicts = list(_unknown(problem, events))
    if not conflicts:
        for rule in (_order, _route, _window, _duration, _resource):
            conflicts.extend(rule(problem, events))
    if conflicts:
        return Report(tuple(sorted(conflicts, key=lambda conflict: conflict.time)))
    value = displib_value(problem, events)
    if solution.value == value:
        return Report()
    stated = "no objective value" if solution.value is None else f"a value of {solution.value}"
    return Report(notes=(f"The solution states {stated}; its events cost {value}.",))


def displib_value(problem: DisplibProblem, events: Iterable[Event]) -> int:
    """The sum of the objective's components. An operation off the route costs nothing."""
    starts = {(event.train, event.operation): event.time for event in events}
    total = 0
    for cost in problem.objective:
        time = starts.get((cost.train, cost.operation))
        if time is not None and time >= cost.threshold:
            total += cost.coeff * (time - cost.threshold) + cost.increment
    return total


def _conflict(rule: str, event: Event, fault: str, missed_by: int | None = None) -> Conflict:
    at = f"operation {event.operation}"
    message = f"Train {event.train} starts {at} at {event.time}, {fault}."
    return Conflict(rule, (str(event.train),), at, event.time, message, missed_by)


def _with_previous(events: Sequence[Event]) -> Iterator[tuple[Event | None, Event]]:
    latest: dict[int, Event] = {}
    for event in events:
        yield latest.get(event.train), event
        latest[event.train] = event


def _unknown(problem: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """Every event names an operation of the problem."""
    for event in events:
        if not 0 <= event.train < len(problem.trains):
            yield _conflict("route", event, "but the problem has no such train")
        elif not 0 <= event.operation < len(problem.trains[event.train]):
            yield _conflict("route", event, "but it has no such operation")


def _order(_: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """Times never decrease along the list."""
    for before, event in pairwise(events):
        if (early := before.time - event.time) > 0:
            yield _conflict("order", event, f"but is listed after an event at {before.time}", early)


def _route(problem: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """Every train goes from its entry to its exit along ``successors``."""
    for previous, event in _with_previous(events):
        if previous is None:
            if event.operation != 0:
                yield _conflict("route", event, "but must begin with its entry, operation 0")
        elif event.operation not in problem.trains[event.train][previous.operation].successors:
            yield _conflict("route", event, f"which cannot follow operation {previous.operation}")
    last = {event.train: event for event in events}
    for train, operations in enumerate(problem.trains):
        if train not in last:
            yield Conflict(
                "route", (str(train),), "operation 0", 0, f"Train {train} has no events."
            )
        elif operations[last[train].operation].successors:
            yield _conflict("route", last[train], "and never reaches its exit")


def _window(problem: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """An operation starts between ``start_lb`` and ``start_ub``."""
    for event in events:
        operation = problem.trains[event.train][event.operation]
        earliest, latest = operation.start_lb, operation.start_ub
        if (early := earliest - event.time) > 0:
            yield _conflict("window", event, f"{early} before its start_lb of {earliest}", early)
        elif latest is not None and (late := event.time - latest) > 0:
            yield _conflict("window", event, f"{late} after its start_ub of {latest}", late)


def _duration(problem: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """An operation lasts at least its ``min_duration``."""
    for previous, event in _with_previous(events):
        if previous is not None:
            least = problem.trains[event.train][previous.operation].min_duration
            if (early := previous.time + least - event.time) > 0:
                fault = f"{early} before operation {previous.operation} has had its {least}"
                yield _conflict("duration", event, fault, early)


def _resource(problem: DisplibProblem, events: Sequence[Event]) -> Iterator[Conflict]:
    """A train takes a resource only once every other has left it and its release time is over."""
    holders: dict[str, set[int]] = defaultdict(set)
    releases: dict[str, dict[int, int]] = defaultdict(dict)
    listed: set[tuple[str, frozenset[int]]] = set()
    for previous, event in _with_previous(events):
        train, time, operations = event.train, event.time, problem.trains[event.train]
        for name, release in operations[previous.operation].resources if previous else ():
            holders[name].discard(train)
            releases[name][train] = max(releases[name].get(train, 0), time + release)
        for name, _ in operations[event.operation].resources:
            releases[name] = {other: end for other, end in releases[name].items() if end > time}
            for other in sorted({*holders[name], *releases[name]} - {train}):
                if (key := (name, frozenset((train, other)))) not in listed:
                    listed.add(key)
                    free = None if other in holders[name] else releases[name][other]
                    yield _taken_early(event, name, other, free)
            holders[name].add(train)


def _taken_early(event: Event, name: str, other: int, free: int | None) -> Conflict:
    missed_by = None if free is None else free - event.time
    fault = (
        f"before the event by which train {other} leaves it"
        if free is None
        else f"{missed_by} before train {other} releases it at {free}"
    )
    message = f"Train {event.train} takes {name} at {event.time}, {fault}."
    return Conflict(
        "resource", (str(other), str(event.train)), name, event.time, message, missed_by
    )
