"""Expands each service that repeats into its trains, and their connections with them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from meetpass.document.connections import connection_place
from meetpass.document.entries import Connection, Train
from meetpass.document.places import train_place
from meetpass.document.vehicles import index_trains
from meetpass.model.errors import InputError, Place, plural, quote
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK, MAX_CONNECTIONS, MAX_NAME_LENGTH, MAX_TRAINS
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

    def names(self, train_id: str, place: Place) -> list[str]:
        if self.number_step is None:
            times = (format_clock(self.first + slot * self.every) for slot in self.slots)
            return [f"{train_id}-{time.replace(':', '')}" for time in times]
        if not (match := _NUMBERED.fullmatch(train_id)):
            raise InputError(
                "`number_step` counts up the number in its id, and it has none.",
                place=place,
                fix="Give it one, such as 101.",
            )
        numbers = (int(match[2]) + slot * self.number_step for slot in self.slots)
        return [f"{match[1]}{number:0{len(match[2])}}{match[3]}" for number in numbers]


class Services:
    """``trains`` and ``connections``, with each service replaced by its own, in order of time."""

    def __init__(self, trains: tuple[Train, ...], connections: tuple[Connection, ...]) -> None:
        self.trains, self.connections = trains, connections
        self._written_at: dict[str | int, list[int]] = {}
        if not any(train.repeat for train in trains):
            return
        self._pairs = 0
        self._places = {id_: train_place(trains[n], n) for id_, n in index_trains(trains).items()}
        self._patterns = self._find_patterns()
        self._names = {id_: p.names(id_, self._places[id_]) for id_, p in self._patterns.items()}
        made = [(n, new) for n, train in enumerate(trains) for new in self._expand(train)]
        joined = [(n, new) for n, each in enumerate(connections) for new in self._pair(each, n)]
        self.trains = tuple(new for _, new in made)
        self.connections = tuple(new for _, new in joined)
        self._written_at = {"trains": [n for n, _ in made], "connections": [n for n, _ in joined]}

    @contextmanager
    def placed_as_written(self) -> Iterator[None]:
        """Lead the path of an error in an expanded entry back to the one that the user wrote."""
        try:
            yield
        except InputError as error:
            match error.path:
                case (key, int(position), *rest) if key in self._written_at:
                    path = (key, self._written_at[key][position], *rest)
                    raise error.but(place=Place(error.place.words, path)) from None
            raise

    def _find_patterns(self) -> dict[str, _Pattern]:
        """The pattern of each service, and of each train that repeats because it runs after one."""
        followers: dict[str | None, list[str]] = defaultdict(list)
        sizes = {train.id: len(train.times) + len(train.stops or ()) for train in self.trains}
        for train in self.trains:
            if train.repeat is None:
                followers[train.after].append(train.id)
        patterns: dict[str, _Pattern] = {}
        count, calls = len(self.trains), 0
        for service in (train for train in self.trains if train.repeat):
            place = self._places[service.id].at("repeat")
            pattern, family = _read_pattern(service, place), [service.id]
            for member in family:
                patterns[member] = pattern
                family += followers[member]
                count += len(pattern.slots) - 1
                calls += len(pattern.slots) * sizes[member]
            if count > MAX_TRAINS or calls > MAX_CALLS:
                raise _too_many(place)
        return patterns

    def _expand(self, train: Train) -> Iterator[Train]:
        if (pattern := self._patterns.get(train.id)) is None:
            yield train
            return
        place, before = self._places[train.id], self._list_predecessors(train)
        for slot, name, after in zip(pattern.slots, self._names[train.id], before, strict=True):
            if len(name) > MAX_NAME_LENGTH:
                raise InputError("its id is too long.", place=place, fix="Shorten it.")
            yield _move(replace(train, id=name, after=after), slot * pattern.every, place)

    def _list_predecessors(self, train: Train) -> Sequence[str | None]:
        """The ``after`` of each train of a service."""
        count, place = len(self._names[train.id]), self._places[train.id].at("after")
        if train.after is None:
            return [None] * count
        if (names := self._names.get(train.after)) is None:
            raise InputError(
                f"it repeats, and {quote(train.after)} is no service that does.",
                place=place,
                fix="Name one, or write the first train on its own.",
            )
        if train.repeat and self._patterns[train.after].service == train.id:
            return [None, *names[:-1]]  # a shuttle follows its own last return
        if len(names) != count:
            raise InputError(
                f"it makes {plural(count, 'train')}, and {quote(train.after)} "
                f"makes {len(names):,}.",
                place=place,
                fix="Give them as many, or remove its `repeat` so that it follows each one.",
            )
        return names

    def _pair(self, connection: Connection, position: int) -> list[Connection]:
        """Between two services, the first trains connect, then the second, and so on."""
        feeders, onward = (
            self._names.get(name, [name]) for name in (connection.from_, connection.to)
        )
        place = connection_place(connection, position)
        if len(feeders) != len(onward):
            raise InputError(
                f"{quote(connection.from_)} makes {plural(len(feeders), 'train')}, and "
                f"{quote(connection.to)} makes {len(onward):,}.",
                place=place,
                fix="Give them as many, or name single trains, such as "
                f"{quote(feeders[0])} and {quote(onward[0])}.",
            )
        self._pairs += len(feeders)
        if self._pairs > MAX_CONNECTIONS:
            problem = f"it takes the scenario past the limit of {MAX_CONNECTIONS:,} connections."
            raise InputError(problem, place=place, fix="Split the scenario by days.")
        return [replace(connection, from_=a, to=b) for a, b in zip(feeders, onward, strict=True)]


def _read_pattern(service: Train, place: Place) -> _Pattern:
    repeat, first = service.repeat, service.ready
    assert repeat is not None
    if first is None:
        raise InputError(
            "it needs `ready`, the time of its first train.", place=place, fix="Add it."
        )
    if repeat.until < first:
        raise InputError(
            f"{format_clock(repeat.until)} is before its first train at {format_clock(first)}.",
            place=place.at("until"),
            fix='Past midnight, hours go on, as in "25:30".',
        )
    times = range(first, repeat.until + 1, repeat.every)
    if len(times) > MAX_TRAINS + len(repeat.except_):
        raise _too_many(place)
    for time in repeat.except_:
        if time not in times:
            nearest = min(times, key=lambda each: abs(each - time))
            raise InputError(
                f"none of its trains is ready at {format_clock(time)}.",
                place=place.at("except"),
                fix=f"The nearest is at {format_clock(nearest)}.",
            )
    left_out = set(repeat.except_)
    slots = tuple(slot for slot, time in enumerate(times) if time not in left_out)
    if not slots:
        raise InputError(
            "it leaves no train.", place=place.at("except"), fix="Keep one, or remove the service."
        )
    return _Pattern(service.id, first, repeat.every, slots, repeat.number_step)


def _too_many(place: Place) -> InputError:
    return InputError(
        f"it takes the scenario past the limit of {MAX_TRAINS:,} trains or {MAX_CALLS:,} calls.",
        place=place,
        fix="Check `every`, which is in minutes.",
    )


def _move(train: Train, shift: int, place: Place) -> Train:
    """One train of a service, with every clock time later by ``shift``."""

    def later(time: int | None) -> int | None:
        if time is not None and time + shift > MAX_CLOCK:
            raise InputError(
                f"a time is past the limit of {MAX_CLOCK // 3600:,} hours.",
                place=place,
                fix="End its service sooner.",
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
