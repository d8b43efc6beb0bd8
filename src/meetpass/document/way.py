"""The stations that a train runs through, and what it must and may do at each."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from meetpass.document.entries import Stop, Train, TrainClass
from meetpass.model.errors import InputError, plural, quote, suggest
from meetpass.model.journey import Call
from meetpass.model.limits import MAX_DURATION
from meetpass.model.line import Line, LineStation, find_station
from meetpass.model.times import format_clock, round_up


def find_way(line: Line, train: Train) -> range:
    """The positions of the stations from a train's origin to its destination."""
    origin = find_station(line.index, train.from_, f"train {quote(train.id)}, from")
    destination = find_station(line.index, train.to, f"train {quote(train.id)}, to")
    if origin == destination:
        raise InputError(
            f"train {quote(train.id)}: it runs from {quote(train.from_)} to the same station. "
            "Write a round trip as two trains, joined by `after`."
        )
    step = 1 if destination > origin else -1
    return range(origin, destination + step, step)


def running_times(line: Line, way: range, train: Train, class_: TrainClass) -> tuple[int, ...]:
    """The time for each section on the way, from the train itself or else from its class."""
    place = f"train {quote(train.id)}"
    by_line = class_.run_back if way.step < 0 and class_.run_back else class_.run
    runs: Sequence[int]
    if train.run is not None:
        runs = train.run
        if len(runs) != len(way) - 1:
            raise InputError(
                f"{place}, run: it has {plural(len(runs), 'running time')}, but the way from "
                f"{quote(train.from_)} to {quote(train.to)} has {plural(len(way) - 1, 'section')}. "
                "Give one for each, in the train's own order."
            )
    elif train.speed is None and by_line:
        runs = [by_line[min(pair)] for pair in pairwise(way)]
    elif speed := train.speed or class_.speed:
        stations = [line.stations[position] for position in way]
        runs = [_time_at_speed(a, b, speed, place) for a, b in pairwise(stations)]
    elif train.fixed:
        # Facts are not put on the grid, or the train would seem to outrun its own times.
        return tuple(max(1, b.comes - a.goes) for a, b in pairwise(train.times))
    else:
        raise InputError(
            f"{place}: it has no running times. Give `run` or `speed`, on it or on its class."
        )
    return tuple(round_up(run, line.resolution) for run in runs)


def _time_at_speed(start: LineStation, end: LineStation, speed: float, place: str) -> int:
    for station in (start, end):
        if station.km is None:
            raise InputError(
                f"{place}: its `speed` needs distances, and {quote(station.name)} has no `km`. "
                "Add one, or give `run` instead."
            )
    # In decimals, as typed: 12.4 - 5.4 is a hair over 7 in floating point, and would round up.
    distance = abs(Fraction(str(end.km)) - Fraction(str(start.km)))
    seconds = math.ceil(distance * 3600 / Fraction(str(speed)))
    if seconds > MAX_DURATION:
        raise InputError(
            f"{place}: at a `speed` of {speed:g}, the run to {quote(end.name)} is past the limit "
            f"of {MAX_DURATION // 3600:,} hours. Give the speed in km/h."
        )
    return max(1, seconds)


def list_calls(line: Line, way: range, train: Train, class_: TrainClass) -> tuple[Call, ...]:
    """A call for each station on the way, with the tracks that the train fits there."""
    stops = _stops_by_station(line, way, train, class_)
    length = class_.length or 0 if train.length is None else train.length
    usual_dwell = class_.dwell or 0 if train.dwell is None else train.dwell
    calls = []
    for position in way:
        station, stop = line.stations[position], stops.get(position)
        at_end = position in (way[0], way[-1])
        stand = tuple(
            number
            for number, track in enumerate(station.tracks)
            if track.stop and (track.length is None or length <= track.length)
        )
        passing = stand if 0 in stand or not station.tracks else (0, *stand)
        if stop and stop.tracks:
            place = f"train {quote(train.id)}, stop at {quote(stop.at)}, tracks"
            listed = {find_track(station, name, place) for name in stop.tracks}
            stand = tuple(number for number in stand if number in listed)
        booked = at_end or stop is not None
        if booked and not stand and not train.fixed:
            _refuse_stand(station, train, stop, length)
        dwell = not_before = 0
        if stop and not at_end:
            dwell = round_up(usual_dwell if stop.dwell is None else stop.dwell, line.resolution)
            not_before = round_up(stop.not_before or 0, line.resolution)
        calls.append(Call(position, booked, dwell, not_before, stand, passing))
    return tuple(calls)


def find_track(station: LineStation, name: str, place: str) -> int:
    """The position of the track that a file names at ``place``."""
    names = [track.name for track in station.tracks]
    if name in names:
        return names.index(name)
    fix = suggest(name, names) if names else "Give the station `tracks`, or name none here."
    raise InputError(f"{place}: {quote(station.name)} has no track {quote(name)}. {fix}")


def _stops_by_station(line: Line, way: range, train: Train, class_: TrainClass) -> dict[int, Stop]:
    if train.stops is None:
        return {line.index[stop.at]: stop for stop in class_.stops or ()}
    stops = index_stops(line, train.stops, f"train {quote(train.id)}")
    for position, stop in stops.items():
        if position not in way:
            fault = (
                f"it is not on the way from {quote(train.from_)} to {quote(train.to)}. "
                "Remove the stop, or run the train further."
            )
        elif position in (way[0], way[-1]) and (stop.dwell or stop.not_before):
            fault = (
                "the train starts or ends there, so `dwell` and `not_before` have no meaning. "
                "Use `ready` for its departure, or `turn` for a layover."
            )
        else:
            continue
        raise InputError(f"train {quote(train.id)}, stop at {quote(stop.at)}: {fault}")
    return stops


def index_stops(line: Line, stops: Sequence[Stop], owner: str) -> dict[int, Stop]:
    """The stops of a train or a class, by the position of their station."""
    by_station: dict[int, Stop] = {}
    place = f"{owner}, stops"
    for stop in stops:
        position = find_station(line.index, stop.at, place)
        if position in by_station:
            raise InputError(f"{place}: {quote(stop.at)} is listed twice. Keep one.")
        by_station[position] = stop
    return by_station


def _refuse_stand(station: LineStation, train: Train, stop: Stop | None, length: float) -> None:
    listed = [t for t in station.tracks if not (stop and stop.tracks) or t.name in stop.tracks]
    lengths = [t.length for t in listed if t.stop] if station.tracks else [station.length]
    which = "listed track" if stop and stop.tracks else "track"
    if not lengths:
        reason = f"every {which} there has `stop = false`. Allow stops on one"
    elif (longest := max(math.inf if each is None else each for each in lengths)) < length:
        reason = (
            f"it is {length:g} m long, and the longest {which} to stand on is {longest:g} m. "
            "Shorten the train, lengthen a track"
        )
    else:
        return
    raise InputError(
        f"train {quote(train.id)}: it cannot stand at {quote(station.name)}: {reason}, "
        "or let the train stand elsewhere."
    )


def check_times(line: Line, way: range, train: Train) -> None:
    """Refuse ``times`` that do not describe the train's way. Rules are the checker's job."""
    place = f"train {quote(train.id)}, times"
    if not train.times:
        if train.fixed:
            raise InputError(f"{place}: a fixed train needs them. Add them, or remove `fixed`.")
        return
    if [find_station(line.index, timing.at, place) for timing in train.times] != list(way):
        names = [line.stations[position].name for position in way]
        given = [timing.at for timing in train.times]
        wrong = next((a for a, b in zip(names, [*given, None], strict=False) if a != b), None)
        fault = (
            f"{quote(wrong)} is missing or out of order"
            if wrong
            else f"{quote(given[len(names)])} comes after its destination"
        )
        raise InputError(
            f"{place}: {fault}. List every station from {quote(train.from_)} to "
            f"{quote(train.to)} in order, or remove `times` and solve again."
        )
    previous = 0
    for position, timing in zip(way, train.times, strict=True):
        station = line.stations[position]
        for key, time, wanted, end in (
            ("arr", timing.arr, position != way[0], "origin"),
            ("dep", timing.dep, position != way[-1], "destination"),
        ):
            if time is None and not wanted:
                continue
            if time is None:
                fault = f"`{key}` is missing. A passing train has the same `arr` and `dep`."
            elif not wanted:
                fault = f"a train has no `{key}` at its {end}. Remove it."
            elif train.fixed and time < previous:
                fault = (
                    f"`{key}` {format_clock(time)} is before {format_clock(previous)}. "
                    'Past midnight, hours go on, as in "24:05".'
                )
            else:
                previous = time
                continue
            raise InputError(f"{place} at {quote(timing.at)}: {fault}")
        if timing.track is not None and all(t.name != timing.track for t in station.tracks):
            find_track(station, timing.track, place)
