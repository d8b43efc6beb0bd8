"""Expands each service that repeats into its trains."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from meetpass.document.entries import Train
from meetpass.model.errors import InputError, plural, quote
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK, MAX_NAME_LENGTH, MAX_TRAINS
from meetpass.model.times import format_clock

_NUMBERED = re.compile(r"(.*?)([0-9]{1,18})([^0-9]*)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class _Pattern:
    """When a service runs. Each of its ``slots`` is a count of intervals from ``first``."""

    service: str
    first: int
    every: int
    slots: tuple[int, ...]
    number_step: int | None

    def name(self, train_id: str, slot: int) -> str:
        if self.number_step is None:
            return f"{train_id}-{format_clock(self.first + slot * self.every).replace(':', '')}"
        if not (match := _NUMBERED.fullmatch(train_id)):
            raise InputError(
                f"train {quote(train_id)}: `number_step` counts up the number in its id, and it "
                "has none. Give it one, such as 101."
            )
        number = int(match[2]) + slot * self.number_step
        return f"{match[1]}{number:0{len(match[2])}}{match[3]}"


def expand_repeats(trains: Sequence[Train]) -> tuple[Train, ...]:
    """The trains, with each service replaced by its own, in order of time."""
    patterns = _find_patterns(trains)
    expanded: list[Train] = []
    for train in trains:
        if (pattern := patterns.get(train.id)) is None:
            expanded.append(train)
            continue
        before = _list_predecessors(train, patterns)
        for slot, after in zip(pattern.slots, before, strict=True):
            name = pattern.name(train.id, slot)
            if len(name) > MAX_NAME_LENGTH:
                raise InputError(f"train {quote(train.id)}: its id is too long. Shorten it.")
            expanded.append(_move(replace(train, id=name, after=after), slot * pattern.every))
    return tuple(expanded)


def _find_patterns(trains: Sequence[Train]) -> dict[str, _Pattern]:
    """The pattern of each service, and of each train that repeats because it runs after one."""
    followers: dict[str | None, list[str]] = defaultdict(list)
    sizes: dict[str, int] = {}
    for train in trains:
        if train.id in sizes:
            raise InputError(f"trains: the id {quote(train.id)} is used twice. Give each its own.")
        sizes[train.id] = len(train.times) + len(train.stops or ())
        if train.repeat is None:
            followers[train.after].append(train.id)
    patterns: dict[str, _Pattern] = {}
    count, calls = len(trains), 0
    for service in (train for train in trains if train.repeat):
        pattern, family = _read_pattern(service), [service.id]
        for member in family:
            patterns[member] = pattern
            family += followers[member]
            count += len(pattern.slots) - 1
            calls += len(pattern.slots) * sizes[member]
        if count > MAX_TRAINS or calls > MAX_CALLS:
            raise _too_many(service)
    return patterns


def _read_pattern(service: Train) -> _Pattern:
    repeat, first, place = service.repeat, service.ready, f"train {quote(service.id)}, repeat"
    assert repeat is not None
    if first is None:
        raise InputError(f"{place}: it needs `ready`, the time of its first train. Add it.")
    if repeat.until < first:
        raise InputError(
            f"{place}, until: {format_clock(repeat.until)} is before its first train at "
            f'{format_clock(first)}. Past midnight, hours go on, as in "25:30".'
        )
    times = range(first, repeat.until + 1, repeat.every)
    if len(times) > MAX_TRAINS + len(repeat.except_):
        raise _too_many(service)
    for time in repeat.except_:
        if time not in times:
            nearest = min(times, key=lambda each: abs(each - time))
            raise InputError(
                f"{place}, except: none of its trains is ready at {format_clock(time)}. "
                f"The nearest is at {format_clock(nearest)}."
            )
    left_out = set(repeat.except_)
    slots = tuple(slot for slot, time in enumerate(times) if time not in left_out)
    if not slots:
        raise InputError(f"{place}, except: it leaves no train. Keep one, or remove the service.")
    return _Pattern(service.id, first, repeat.every, slots, repeat.number_step)


def _too_many(service: Train) -> InputError:
    return InputError(
        f"train {quote(service.id)}, repeat: it takes the scenario past the limit of "
        f"{MAX_TRAINS:,} trains or {MAX_CALLS:,} calls. Check `every`, which is in minutes."
    )


def _list_predecessors(train: Train, patterns: dict[str, _Pattern]) -> Sequence[str | None]:
    """The ``after`` of each train of a service."""
    own = patterns[train.id]
    if train.after is None:
        return [None] * len(own.slots)
    if (other := patterns.get(train.after)) is None:
        raise InputError(
            f"train {quote(train.id)}, after: it repeats, and {quote(train.after)} is no service "
            "that does. Name one, or write the first train on its own."
        )
    names = [other.name(train.after, slot) for slot in other.slots]
    if train.repeat and other.service == train.id:  # a shuttle follows its own last return
        return [None, *names[:-1]]
    if len(names) != len(own.slots):
        raise InputError(
            f"train {quote(train.id)}, after: it makes {plural(len(own.slots), 'train')}, and "
            f"{quote(train.after)} makes {len(names):,}. Give them as many, or remove its `repeat` "
            "so that it follows each one."
        )
    return names


def _move(train: Train, shift: int) -> Train:
    """One train of a service, with every clock time later by ``shift``."""

    def later(time: int | None) -> int | None:
        if time is not None and time + shift > MAX_CLOCK:
            raise InputError(
                f"train {quote(train.id)}: a time is past the limit of {MAX_CLOCK // 3600:,} "
                "hours. End its service sooner."
            )
        return None if time is None else time + shift

    stops = train.stops and tuple(replace(s, not_before=later(s.not_before)) for s in train.stops)
    return replace(
        train,
        repeat=None,
        ready=later(train.ready),
        due=later(train.due),
        not_after=later(train.not_after),
        stops=stops,
        times=tuple(replace(t, arr=later(t.arr), dep=later(t.dep)) for t in train.times),
    )
