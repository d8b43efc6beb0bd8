"""Turns a scenario's trains into journeys, and refuses those that contradict the network."""

from collections.abc import Mapping, Sequence
from functools import cache

from meetpass.document.calls import Fits, find_way, index_stops, list_calls, setting
from meetpass.document.entries import Train, TrainClass
from meetpass.document.places import named_place, train_place
from meetpass.document.running import check_class_runs, running_times
from meetpass.document.timings import check_timings
from meetpass.document.vehicles import list_vehicles
from meetpass.model.errors import InputError, Place, quote, suggest
from meetpass.model.journey import Call, Journey
from meetpass.model.limits import MAX_CALLS, MAX_CLOCK
from meetpass.model.network import Network
from meetpass.model.times import round_up
from meetpass.model.unhindered import unhindered_clock
from meetpass.model.ways import Way, Wayfinder

_NO_CLASS = TrainClass()


def build_journeys(
    network: Network, classes: Mapping[str, TrainClass], trains: Sequence[Train]
) -> tuple[Journey, ...]:
    """A journey for each train, in the same order."""
    for name, class_ in classes.items():
        place = named_place("class", name, "classes", name)
        check_class_runs(network, class_, place)
        index_stops(network, class_.stops or (), place)
    builder = _Builder(network, classes, trains)
    for vehicle in list_vehicles(trains):
        for before, position, following in zip(
            [None, *vehicle], vehicle, [*vehicle[1:], None], strict=False
        ):
            builder.add(position, before, following, vehicle[0])
    return tuple(builder.journeys[position] for position in range(len(trains)))


def _find_ways(network: Network, trains: Sequence[Train]) -> list[Way]:
    wayfinder, total = Wayfinder(network), 0
    known: dict[object, Way] = {}
    ways = []
    for position, train in enumerate(trains):
        if (key := (train.from_, train.via, train.to)) not in known:
            known[key] = find_way(network, wayfinder, train, train_place(train, position))
        ways.append(known[key])
        if (total := total + len(ways[-1]) + 1) > MAX_CALLS:
            raise InputError(
                f"the first {position + 1:,} call at or pass {total:,} stations, past the limit of "
                f"{MAX_CALLS:,}.",
                place=Place().at("trains"),
                fix="Split the scenario by days.",
            )
    return ways


class _Builder:
    """Builds journeys one by one, each after the train that it follows."""

    def __init__(
        self, network: Network, classes: Mapping[str, TrainClass], trains: Sequence[Train]
    ) -> None:
        self.network, self.classes, self.trains = network, classes, trains
        self.ways, self.fits = _find_ways(network, trains), Fits(network)
        self.stations_on = cache(network.stations_on)
        self.journeys: dict[int, Journey] = {}
        # Most trains repeat a few patterns, which are worked out once and shared.
        self.patterns: dict[object, tuple[tuple[Call, ...], tuple[int, ...]]] = {}

    def add(self, position: int, after: int | None, successor: int | None, vehicle: int) -> None:
        train, way, step = self.trains[position], self.ways[position], self.network.resolution
        place = train_place(train, position)
        class_ = self._class_of(train, place)
        calls, runs = self._pattern(train, class_, way, place)
        accelerate, brake, turn = (
            round_up(setting(key, train, class_), step) for key in ("accelerate", "brake", "turn")
        )
        ready = round_up(train.ready or 0, step)
        free = train.free_departure
        if after is not None:
            self._check_turn(self.journeys[after], train, calls[0], place.at("after"))
            if train.ready is None:
                ready = round_up(self.journeys[after].unhindered + turn, step)
                free = free or self.journeys[after].free
        unhindered = unhindered_clock(ready, calls, runs, accelerate, brake)[-1]
        if unhindered > MAX_CLOCK:
            raise InputError(
                f"it would arrive past the limit of {MAX_CLOCK // 3600:,} hours.",
                place=place,
                fix="Check its `ready` and its running times.",
            )
        max_wait = setting("max_wait", train, class_, None)
        self.journeys[position] = Journey(
            id=train.id,
            calls=calls,
            legs=way,
            runs=runs,
            accelerate=accelerate,
            brake=brake,
            weight=setting("weight", train, class_, 1),
            length=setting("length", train, class_),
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
            class_=train.class_,
            free=free and not train.fixed,
        )

    def _class_of(self, train: Train, place: Place) -> TrainClass:
        if train.class_ is None:
            return _NO_CLASS
        if train.class_ not in self.classes:
            fix = suggest(train.class_, self.classes) if self.classes else "Add it to `classes`."
            raise InputError(
                f"there is no class {quote(train.class_)}.", place=place.at("class"), fix=fix
            )
        return self.classes[train.class_]

    def _pattern(
        self, train: Train, class_: TrainClass, way: Way, place: Place
    ) -> tuple[tuple[Call, ...], tuple[int, ...]]:
        if train.times or train.fixed:
            check_timings(self.network, self.stations_on(way), train, place)
        own = (train.run, train.speed, train.length, train.dwell, train.reverse, train.stops)
        key = (train.class_, id(way), own, train.after is None, train.fixed and train.times)
        if (pattern := self.patterns.get(key)) is None:
            pattern = self.patterns[key] = (
                list_calls(self.network, way, train, class_, place, self.fits),
                running_times(self.network, way, train, class_, place),
            )
        return pattern

    def _check_turn(self, before: Journey, train: Train, origin: Call, place: Place) -> None:
        end = before.calls[-1]
        station = self.network.stations[end.station]
        if end.station != origin.station:
            raise InputError(
                f"{quote(before.id)} ends at {quote(station.name)}, but this train starts "
                f"at {quote(train.from_)}.",
                place=place,
                fix="Start it where its vehicle is.",
            )
        shared = set(end.stand_tracks) & set(origin.stand_tracks)
        if station.tracks and not shared and not (train.fixed or before.fixed):
            raise InputError(
                f"no track at {quote(station.name)} suits both it and {quote(before.id)}, "
                "and a vehicle turns on one track.",
                place=place,
                fix="List a track that both may use.",
            )
