"""Turns a scenario's trains into journeys, and refuses those that contradict the line."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from meetpass.document.entries import Train, TrainClass
from meetpass.document.vehicles import list_vehicles
from meetpass.document.way import check_times, find_way, index_stops, list_calls, running_times
from meetpass.model.errors import InputError, plural, quote, suggest
from meetpass.model.journey import Call, Journey
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK
from meetpass.model.line import Line
from meetpass.model.times import round_up

_NO_CLASS = TrainClass()


def build_journeys(
    line: Line, classes: Mapping[str, TrainClass], trains: Sequence[Train]
) -> tuple[Journey, ...]:
    """A journey for each train, in the same order."""
    for name, class_ in classes.items():
        _check_class(line, name, class_)
    builder = _Builder(line, classes, trains)
    for vehicle in list_vehicles(trains):
        for before, position, following in zip(
            [None, *vehicle], vehicle, [*vehicle[1:], None], strict=False
        ):
            builder.add(position, before, following, vehicle[0])
    return tuple(builder.journeys[position] for position in range(len(trains)))


def _check_class(line: Line, name: str, class_: TrainClass) -> None:
    place = f"class {quote(name)}"
    for key, runs in (("run", class_.run), ("run_back", class_.run_back)):
        if runs is not None and len(runs) != len(line.sections):
            raise InputError(
                f"{place}, {key}: it has {plural(len(runs), 'running time')}, but the line has "
                f"{plural(len(line.sections), 'section')}. Give one for each, in line order."
            )
    _refuse_run_with_speed(class_, place)
    index_stops(line, class_.stops or (), place)


def _refuse_run_with_speed(entry: Train | TrainClass, place: str) -> None:
    if entry.run is not None and entry.speed is not None:
        raise InputError(f"{place}: it has both `run` and `speed`. Keep one.")


class _Builder:
    """Builds journeys one by one, each after the train that it follows."""

    def __init__(
        self, line: Line, classes: Mapping[str, TrainClass], trains: Sequence[Train]
    ) -> None:
        self.line, self.classes, self.trains = line, classes, trains
        self.ways = [find_way(line, train) for train in trains]
        if (total := sum(map(len, self.ways))) > MAX_CALLS:
            raise InputError(
                f"trains: together they call at or pass {total:,} stations, past the limit of "
                f"{MAX_CALLS:,}. Split the scenario by days."
            )
        self.journeys: dict[int, Journey] = {}
        # Most trains repeat a few patterns, which are worked out once and shared.
        self.patterns: dict[object, tuple[tuple[Call, ...], tuple[int, ...]]] = {}

    def add(self, position: int, after: int | None, successor: int | None, vehicle: int) -> None:
        train, step = self.trains[position], self.line.resolution
        class_ = self._class_of(train)

        def setting(key: str, default: float | None = 0) -> Any:
            given = (getattr(train, key), getattr(class_, key), default)
            return next((value for value in given if value is not None), None)

        calls, runs = self._pattern(train, class_, self.ways[position])
        accelerate, brake, turn = (
            round_up(setting(key), step) for key in ("accelerate", "brake", "turn")
        )
        ready = round_up(train.ready or 0, step)
        free = train.free_departure
        if after is not None:
            self._check_turn(self.journeys[after], train, calls[0])
            if train.ready is None:
                ready = round_up(self.journeys[after].unhindered + turn, step)
                free = free or self.journeys[after].free
        unhindered = _unhindered_arrival(ready, calls, runs, accelerate, brake)
        if unhindered > MAX_CLOCK:
            raise InputError(
                f"train {quote(train.id)}: it would arrive past the limit of "
                f"{MAX_CLOCK // 3600:,} hours. Check its `ready` and its running times."
            )
        max_wait = setting("max_wait", None)
        self.journeys[position] = Journey(
            id=train.id,
            calls=calls,
            runs=runs,
            accelerate=accelerate,
            brake=brake,
            weight=setting("weight", 1),
            length=setting("length"),
            max_wait=None if max_wait is None else round_up(max_wait, step),
            not_after=train.not_after,
            fixed=train.fixed,
            ready=ready,
            unhindered=unhindered,
            due=unhindered if train.due is None else train.due,
            turn=turn,
            after=after,
            successor=successor,
            vehicle=vehicle,
            free=free and not train.fixed,
        )

    def _class_of(self, train: Train) -> TrainClass:
        if train.class_ is None:
            return _NO_CLASS
        if train.class_ not in self.classes:
            fix = suggest(train.class_, self.classes) if self.classes else "Add it to `classes`."
            raise InputError(
                f"train {quote(train.id)}, class: there is no class {quote(train.class_)}. {fix}"
            )
        return self.classes[train.class_]

    def _pattern(
        self, train: Train, class_: TrainClass, way: range
    ) -> tuple[tuple[Call, ...], tuple[int, ...]]:
        _refuse_run_with_speed(train, f"train {quote(train.id)}")
        check_times(self.line, way, train)
        own = (train.run, train.speed, train.length, train.dwell, train.stops)
        key = (train.class_, way, own, train.fixed and train.times)
        if key not in self.patterns:
            self.patterns[key] = (
                list_calls(self.line, way, train, class_),
                running_times(self.line, way, train, class_),
            )
        return self.patterns[key]

    def _check_turn(self, before: Journey, train: Train, origin: Call) -> None:
        place, end = f"train {quote(train.id)}, after", before.calls[-1]
        station = self.line.stations[end.station]
        if end.station != origin.station:
            raise InputError(
                f"{place}: {quote(before.id)} ends at {quote(station.name)}, but this train starts "
                f"at {quote(train.from_)}. Start it where its vehicle is."
            )
        shared = set(end.stand_tracks) & set(origin.stand_tracks)
        if station.tracks and not shared and not (train.fixed or before.fixed):
            raise InputError(
                f"{place}: no track at {quote(station.name)} suits both it and {quote(before.id)}, "
                "and a vehicle turns on one track. List a track that both may use."
            )


def _unhindered_arrival(
    ready: int, calls: Sequence[Call], runs: Sequence[int], accelerate: int, brake: int
) -> int:
    time = ready
    for (start, end), run in zip(pairwise(calls), runs, strict=True):
        time = max(time + start.dwell, start.not_before)
        time += run + accelerate * start.booked + brake * end.booked
    return time
