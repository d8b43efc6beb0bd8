"""Fixed trains that crowd each other round the clock get their tracks before a search starts."""

from collections.abc import Mapping
from dataclasses import replace

from meetpass.checker.dial import Dial, Jam
from meetpass.checker.movements import Movements
from meetpass.checker.tracks import list_stays
from meetpass.model.instance import Instance, Times
from meetpass.model.unhindered import as_wished
from meetpass.solver.lowering.periodic import LoweredPattern


def lower_pattern(pattern: Instance) -> LoweredPattern:
    """It is not exact where other tracks for those trains might have suited the rest better."""
    pins = _settle_fixed(pattern)
    return LoweredPattern(_pinned(pattern, pins), is_exact=not pins)


def _pinned(pattern: Instance, pins: Mapping[tuple[int, int], int]) -> Instance:
    times, journeys = list(pattern.times), list(pattern.journeys)
    for (train, k), track in pins.items():
        journey, call = journeys[train], journeys[train].calls[k]
        if journey.fixed:
            times[train] = times[train].on_track(k, track)
        else:  # it shares the stay with a fixed train of its vehicle
            stands = (track,) if track in call.stand_tracks else ()
            call = replace(call, stand_tracks=stands, pass_tracks=(track,))
            journeys[train] = replace(
                journey, calls=(*journey.calls[:k], call, *journey.calls[k + 1 :])
            )
    return replace(pattern, times=tuple(times), journeys=tuple(journeys))


def _settle_fixed(pattern: Instance) -> Mapping[tuple[int, int], int]:
    """A track for each of those calls, given as a train and the number of its call."""
    assert pattern.period is not None
    pins: dict[tuple[int, int], int] = {}
    if not any(journey.fixed for journey in pattern.journeys):
        return pins
    trains = zip(pattern.journeys, pattern.times, strict=True)
    moves = Movements(as_wished(pattern.with_times(t if j.fixed else Times() for j, t in trains)))
    for position, station in enumerate(pattern.network.stations):
        stays = list_stays(moves, position) if len(station.tracks) > 1 else {}
        calls = {stay.fixed_part: call for call, stay in stays.items() if stay.fixed_part}
        for part in calls:
            part.fixed_part = part
        dial = Dial(list(calls), pattern.period)
        if isinstance(dial.assign(), Jam):
            pins.update((calls[part], track) for part, track in dial.share().items())
    return pins
