"""Between a train's ``times`` as its file lists them, by name, and as the instance holds them."""

from collections.abc import Sequence

from meetpass.document.calls import find_track
from meetpass.document.entries import Timing, Train
from meetpass.model.errors import NOWHERE, InputError, Place, quote
from meetpass.model.instance import Times
from meetpass.model.journey import Journey
from meetpass.model.network import Network, find_station
from meetpass.model.times import format_clock

_NO_TIMES = Times()


def to_times(network: Network, timings: Sequence[Timing]) -> Times:
    """The timings must cover a train's way."""
    if not timings:
        return _NO_TIMES
    clock = [time for timing in timings for time in (timing.arr, timing.dep) if time is not None]
    tracks = [None if each.track is None else _find_track(network, each) for each in timings]
    estimated = frozenset(k for k, timing in enumerate(timings) if timing.estimated)
    return Times(tuple(clock), tuple(tracks), estimated)


def _find_track(network: Network, timing: Timing) -> int:
    position, name = network.index[timing.at], timing.track or ""
    track = network.track_index[position].get(name)
    return find_track(network.stations[position], name, NOWHERE) if track is None else track


def to_timings(network: Network, journey: Journey, times: Times) -> tuple[Timing, ...]:
    clock, timings = (None, *times.clock, None), []
    for k, (call, track) in enumerate(zip(journey.calls, times.tracks, strict=False)):
        station = network.stations[call.station]
        name = None if track is None else station.tracks[track].name
        timings.append(
            Timing(station.name, clock[2 * k], clock[2 * k + 1], name, k in times.estimated)
        )
    return tuple(timings)


def shifted(timings: Sequence[Timing], by: int) -> tuple[Timing, ...]:
    def later(time: int | None) -> int | None:
        return None if time is None else time + by

    return tuple(Timing(t.at, later(t.arr), later(t.dep), t.track, t.estimated) for t in timings)


def check_timings(network: Network, way: Sequence[int], train: Train, owner: Place) -> None:
    """Refuse ``times`` that do not describe the train's way. Rules are the checker's job."""
    place = owner.at("times")
    if not train.times:
        raise InputError(
            "a fixed train needs them.", place=place, fix="Add them, or remove `fixed`."
        )
    if [network.index.get(timing.at) for timing in train.times] != way:
        for timing in train.times:
            find_station(network.index, timing.at, place)
        raise _wrong_stations([network.stations[each].name for each in way], train, place)
    previous, last = 0, len(way) - 1
    for k, (position, timing) in enumerate(zip(way, train.times, strict=True)):
        is_plain = 0 < k < last and not (timing.arr is None or timing.dep is None or train.fixed)
        for key, time, wanted, end in () if is_plain else _list_keys(timing, k, last):
            if time is None and not wanted:
                continue
            if time is None:
                problem = f"`{key}` is missing."
                fix = "A passing train has the same `arr` and `dep`."
            elif not wanted:
                problem, fix = f"a train has no `{key}` at its {end}.", "Remove it."
            elif train.fixed and time < previous:
                problem = f"`{key}` {format_clock(time)} is before {format_clock(previous)}."
                fix = 'Past midnight, hours go on, as in "24:05".'
            else:
                previous = time
                continue
            at = owner.at("times", f"times at {quote(timing.at)}").at(k, "").at(key, "")
            raise InputError(problem, place=at, fix=fix)
        if timing.track is not None and timing.track not in network.track_index[position]:
            find_track(network.stations[position], timing.track, place.at(k, "").at("track", ""))


def _list_keys(timing: Timing, k: int, last: int) -> list[tuple[str, int | None, bool, str]]:
    """Each key and its time, whether call ``k`` needs it, and the end of the way that does not."""
    return [("arr", timing.arr, k > 0, "origin"), ("dep", timing.dep, k < last, "destination")]


def _wrong_stations(names: Sequence[str], train: Train, place: Place) -> InputError:
    given = [timing.at for timing in train.times]
    wrong = next((a for a, b in zip(names, [*given, None], strict=False) if a != b), None)
    agree = next((k for k, (a, b) in enumerate(zip(names, given, strict=False)) if a != b), None)
    return InputError(
        f"{quote(wrong)} is missing or out of order."
        if wrong
        else f"{quote(given[len(names)])} comes after its destination.",
        place=place.at(min(len(names), len(given) - 1) if agree is None else agree, ""),
        fix=f"List every station from {quote(train.from_)} to {quote(train.to)} in order, "
        "or remove `times` and solve again.",
    )
