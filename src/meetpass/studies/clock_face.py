"""A clock-face pattern as the trains of one day."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from meetpass.document.entries import Section, Station, Stop, Track, Train
from meetpass.document.places import train_place
from meetpass.document.scenario import Scenario
from meetpass.document.timings import shifted
from meetpass.model.copies import repeat_closures
from meetpass.model.errors import NOWHERE, InputError, Key, Option, Place, plural
from meetpass.model.limits import MAX_CALLS, MAX_CONNECTIONS, MAX_TRAINS
from meetpass.model.times import format_clock, format_duration, round_up

_Closable = TypeVar("_Closable", Section, Station, Track)


def expand_pattern(pattern: Scenario, start: int, end: int) -> Scenario:
    """Every copy that leaves from ``start`` until before ``end``, in order of departure."""
    period = pattern.period
    if period is None:
        raise InputError(
            "there is none, so this is a day already.",
            place=NOWHERE.at("period"),
            fix=("Add ", Key("period", 60), "."),
        )
    if end <= start:
        raise InputError(
            f"the day ends at {format_clock(end)}, which is not after its start at "
            f"{format_clock(start)}.",
            place=Place(Option("end")),
            fix='Past midnight, hours go on, as in "25:30".',
        )
    journeys, leaves = pattern.instance.journeys, list(_departures(pattern))
    shifts = [range(round_up(start - time, period), end - time, period) for time in leaves]
    _check_size(pattern, shifts)

    def name(train: int | None, shift: int) -> str | None:
        if train is None or shift not in shifts[train]:
            return None
        return f"{pattern.trains[train].id}-{format_clock(leaves[train] + shift).replace(':', '')}"

    copies = sorted((leaves[n] + shift, n, shift) for n, own in enumerate(shifts) for shift in own)
    trains = tuple(
        replace(
            _move(pattern, n, shift, is_first=name(journeys[n].after, shift) is None),
            id=name(n, shift) or "",
            after=name(journeys[n].after, shift),
        )
        for _, n, shift in copies
    )
    # A connection joins two trains' own times, and so their copies with the same shift.
    connections = tuple(
        replace(entry, from_=feeder, to=onward)
        for entry, each in zip(pattern.connections, pattern.instance.connections, strict=True)
        for shift in shifts[each.feeder]
        if (feeder := name(each.feeder, shift)) and (onward := name(each.onward, shift))
    )
    # A train that is planned again may run late, so the closures go on past the last arrival.
    ends = (train.times[-1].comes for train in trains if train.times)
    last = max(ends, default=end + max(j.unhindered - j.ready for j in journeys)) + period
    sections = tuple(_close(section, period, start, last) for section in pattern.sections)
    stations = tuple(_close_station(station, period, start, last) for station in pattern.stations)
    day = replace(
        pattern,
        period=None,
        trains=trains,
        stations=stations,
        sections=sections,
        connections=connections,
        result=None,
    )
    return Scenario.from_dict(day.to_dict())


def _departures(pattern: Scenario) -> Iterator[int]:
    for position, journey in enumerate(pattern.instance.journeys):
        train = pattern.trains[position]
        if journey.free and not train.times:
            raise InputError(
                "its departure is free, and no minute has been chosen.",
                place=train_place(train, position),
                fix="Solve the pattern first.",
            )
        yield train.times[0].goes if train.times else journey.ready


def _check_size(pattern: Scenario, shifts: list[range]) -> None:
    count, instance = sum(map(len, shifts)), pattern.instance
    connections = sum(len(shifts[each.feeder]) for each in instance.connections)
    calls = sum(len(own) * len(j.calls) for own, j in zip(shifts, instance.journeys, strict=True))
    if not count:
        raise InputError("no train leaves in these hours.", fix="Give a longer day.")
    if count > MAX_TRAINS or calls > MAX_CALLS or connections > MAX_CONNECTIONS:
        raise InputError(
            f"every {format_duration(pattern.period or 0)}, these hours have "
            f"{plural(count, 'train')}, past the limit of {MAX_TRAINS:,} trains, "
            f"{MAX_CALLS:,} calls or {MAX_CONNECTIONS:,} connections.",
            fix="Give a shorter day.",
        )


def _move(pattern: Scenario, position: int, shift: int, is_first: bool) -> Train:
    """One copy of a train. It states its ``ready``, as the train before it may not run."""
    train, journey = pattern.trains[position], pattern.instance.journeys[position]

    def later(time: int | None) -> int | None:
        return None if time is None else max(0, time + shift)

    times, network = shifted(train.times, shift), pattern.instance.network
    if is_first and train.after and times:  # no vehicle has come in, so `entry` holds for it
        origin = network.stations[journey.calls[0].station]
        entered = origin.tracks_from(network.comes_by(journey.legs, 0))
        if all(origin.tracks[number].name != times[0].track for number in entered):
            times = (replace(times[0], track=None), *times[1:])
    stops = train.stops
    if any(call.not_before for call in journey.calls):
        stops = tuple(replace(s, not_before=later(s.not_before)) for s in _stops(pattern, position))
    return replace(
        train,
        ready=later(train.times[0].goes if journey.free else journey.ready),
        due=later(train.due),
        not_after=later(train.not_after),
        free_departure=False,
        stops=stops,
        times=times,
    )


def _class_stops(pattern: Scenario, train: Train) -> tuple[Stop, ...]:
    return () if train.class_ is None else pattern.classes[train.class_].stops or ()


def _stops(pattern: Scenario, position: int) -> Iterator[Stop]:
    """The train's stops as it would list them itself, where they are its class's."""
    train, calls = pattern.trains[position], pattern.instance.journeys[position].calls
    way = [pattern.stations[call.station].name for call in calls]
    for stop in _class_stops(pattern, train) if train.stops is None else train.stops:
        if stop.at in way[1:-1]:
            yield stop
        elif stop.at in way:
            yield Stop(at=stop.at, tracks=stop.tracks)


def _close_station(station: Station, period: int, start: int, end: int) -> Station:
    if isinstance(station.tracks, tuple):
        tracks = tuple(_close(track, period, start, end) for track in station.tracks)
        station = replace(station, tracks=tracks)
    return _close(station, period, start, end)


def _close(entry: _Closable, period: int, start: int, end: int) -> _Closable:
    closed = repeat_closures(entry.closed, period, start + 1, end)
    return replace(entry, closed=tuple((max(0, closes), opens) for closes, opens in closed))
