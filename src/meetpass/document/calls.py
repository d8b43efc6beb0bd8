"""The stations that a train runs through, and what it must and may do at each."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import zip_longest
from typing import Any, NamedTuple

from meetpass.document.entries import Stop, Train, TrainClass
from meetpass.model.errors import InputError, Place, quote, suggest
from meetpass.model.journey import Call
from meetpass.model.network import Leg, Network, Station, find_station
from meetpass.model.times import round_up
from meetpass.model.ways import Way, Wayfinder


def setting(key: str, train: Train, class_: TrainClass, default: float | None = 0) -> Any:
    """A key of the train, or else of its class."""
    if (value := getattr(train, key)) is None:
        value = getattr(class_, key)
    return default if value is None else value


def find_way(network: Network, wayfinder: Wayfinder, train: Train, place: Place) -> Way:
    """The legs from a train's origin, by each station of its ``via``, to its destination."""
    named = (("from", train.from_), *(("via", name) for name in train.via), ("to", train.to))
    stations = [find_station(network.index, name, place.at(key)) for key, name in named]
    if way := wayfinder.through(stations, place):
        return way
    raise InputError(
        f"it runs from {quote(train.from_)} to the same station.",
        place=place,
        fix="Write a round trip as two trains, joined by `after`, or say where it turns in `via`.",
    )


class _Fit(NamedTuple):
    """What a way and a train's length allow at a station: the ``call`` if it has no stop there."""

    call: Call
    entered: int  # how many of the tracks it can enter
    reverses: bool


class Fits:
    """The tracks that trains fit along their ways. Many trains share each way and length."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.along, self._at = cache(self._list_along), cache(self._find)

    def _list_along(self, way: Way, length: float, has_after: bool) -> list[_Fit]:
        # A train with `after` starts on its vehicle's track, whichever way that came in.
        first = None if has_after else self.network.comes_by(way, 0)
        return [
            self._fit(self.network.leaves(way[0]), first, length, True, False),
            *(self._at(comes, goes, length) for comes, goes in zip_longest(way, way[1:])),
        ]

    def _find(self, comes: Leg, goes: Leg | None, length: float) -> _Fit:
        position = self.network.reaches(comes)
        station = self.network.stations[position]
        end = station.end_of(comes.section)
        reverses = goes is not None and station.end_of(goes.section) == end
        return self._fit(position, end, length, goes is None, reverses)

    def _fit(
        self, position: int, end: int | None, length: float, at_end: bool, reverses: bool
    ) -> _Fit:
        station = self.network.stations[position]
        entered = station.tracks_from(end)
        stand = tuple(
            number
            for number in entered
            for track in [station.tracks[number]]
            if track.stop and (track.length is None or length <= track.length)
        )
        passing = tuple(dict.fromkeys((*entered[:1], *stand)))
        max_wait = None if at_end else station.max_wait
        call = Call(position, at_end or reverses, 0, 0, stand, passing, max_wait)
        return _Fit(call, len(entered), reverses)


def list_calls(
    network: Network,
    way: Way,
    train: Train,
    class_: TrainClass,
    place: Place,
    fits: Fits | None = None,
) -> tuple[Call, ...]:
    """A call for each station on the way, with the tracks that the train fits there."""
    fits, step = fits or Fits(network), network.resolution
    length, usual_dwell, reverse = (
        setting(key, train, class_) for key in ("length", "dwell", "reverse")
    )
    along = fits.along(way, length, bool(train.after))
    stops = _stops_by_station(network, [fit.call.station for fit in along], train, class_, place)
    calls = []
    for k, (call, entered, reverses) in enumerate(along):
        position, stand, passing = call.station, call.stand_tracks, call.pass_tracks
        station, stop = network.stations[position], stops.get(position)
        if not (stop or call.booked) and entered == len(station.tracks):
            calls.append(call)
            continue
        if stop and stop.tracks:
            at = _stop_place(place, train, stop).at("tracks")
            listed = {find_track(station, name, at) for name in stop.tracks}
            stand = tuple(number for number in stand if number in listed)
        dwell = not_before = 0
        if stop and 0 < k < len(way):
            dwell = usual_dwell if stop.dwell is None else stop.dwell
            not_before = round_up(stop.not_before or 0, step)
        dwell = round_up(max(dwell, reverse) if reverses else dwell, step)
        booked = call.booked or stop is not None
        if entered < len(station.tracks) and not train.fixed:
            if not (stand if booked else passing):
                _refuse_entry(network, way, k, bool(entered), place)
        elif booked and not stand and not train.fixed:
            _refuse_stand(station, stop, length, "reverse" if reverses else "stand", place)
        calls.append(Call(position, booked, dwell, not_before, stand, passing, call.max_wait))
    return tuple(calls)


def find_track(station: Station, name: str, place: Place) -> int:
    """The position of the track that a file names at ``place``."""
    names = [track.name for track in station.tracks]
    if name in names:
        return names.index(name)
    fix = suggest(name, names) if names else "Give the station `tracks`, or name none here."
    raise InputError(f"{quote(station.name)} has no track {quote(name)}.", place=place, fix=fix)


def index_stops(network: Network, stops: Sequence[Stop], owner: Place) -> dict[int, Stop]:
    """The stops of a train or a class, by the position of their station."""
    by_station: dict[int, Stop] = {}
    for number, stop in enumerate(stops):
        if (position := network.index.get(stop.at)) is None or position in by_station:
            place = owner.at("stops").at(number, "")
            find_station(network.index, stop.at, place)
            raise InputError(f"{quote(stop.at)} is listed twice.", place=place, fix="Keep one.")
        by_station[position] = stop
    return by_station


def _stop_place(owner: Place, train: Train, stop: Stop) -> Place:
    place = owner.at("stops", f"stop at {quote(stop.at)}")
    return place.at(train.stops.index(stop), "") if train.stops else place


def _stops_by_station(
    network: Network, stations: Sequence[int], train: Train, class_: TrainClass, place: Place
) -> dict[int, Stop]:
    if train.stops is None:
        return {network.index[stop.at]: stop for stop in class_.stops or ()}
    stops, between = index_stops(network, train.stops, place), set(stations[1:-1])
    for position, stop in stops.items():
        if position in between:
            continue
        if position not in (stations[0], stations[-1]):
            problem = f"it is not on the way from {quote(train.from_)} to {quote(train.to)}."
            fix = "Remove the stop, or run the train further."
            if len(network.lines) > 1:
                fix = "Remove the stop, or name the station in `via` too."
        elif stop.dwell or stop.not_before:
            problem = "the train starts or ends there, so `dwell` and `not_before` have no meaning."
            fix = "Use `ready` for its departure, or `turn` for a layover."
        else:
            continue
        raise InputError(problem, place=_stop_place(place, train, stop), fix=fix)
    return stops


def _refuse_entry(network: Network, way: Way, k: int, has_some: bool, place: Place) -> None:
    stations = [network.stations[each].name for each in network.stations_on(way)]
    verb, side = "enter", f"from {quote(stations[k - 1])}"
    if not k:
        verb, side = "start at", f"towards {quote(stations[1])}"
    which = "that it may stand on " * has_some
    raise InputError(
        f"it cannot {verb} {quote(stations[k])} {side}: every track {which}there has its `entry` "
        "at the other end.",
        place=place,
        fix="Remove `entry` from one" + ("." if k else ", or bring its vehicle in with `after`."),
    )


def _refuse_stand(
    station: Station, stop: Stop | None, length: float, verb: str, place: Place
) -> None:
    listed = [t for t in station.tracks if not (stop and stop.tracks) or t.name in stop.tracks]
    lengths = [t.length for t in listed if t.stop] if station.tracks else [station.length]
    which = "listed track" if stop and stop.tracks else "track"
    if not lengths:
        reason, fix = f"every {which} there has `stop = false`", "Allow stops on one"
    elif (longest := max(math.inf if each is None else each for each in lengths)) < length:
        reason = f"it is {length:g} m long, and the longest {which} to stand on is {longest:g} m"
        fix = "Shorten the train, lengthen a track"
    else:
        return
    raise InputError(
        f"it cannot {verb} at {quote(station.name)}: {reason}.",
        place=place,
        fix=f"{fix}, or let the train {verb} elsewhere.",
    )
