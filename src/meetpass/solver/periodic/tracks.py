"""Gives a pattern's trains the same tracks in every period, or finds a choice to branch on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from meetpass.checker.dial import Dial, Jam
from meetpass.checker.movements import Movements
from meetpass.checker.tracks import list_stays
from meetpass.model.instance import Instance, Times
from meetpass.model.unhindered import as_wished
from meetpass.rules.fit import list_tracks

# A track's position for some calls, each given as a train and the number of its call.
Pins = Mapping[tuple[int, int], int]


@dataclass(frozen=True, slots=True)
class Choice:
    """Every timetable has a ``call`` on one of these ``tracks``."""

    call: tuple[int, int]
    tracks: tuple[int, ...]


def pinned(pattern: Instance, pins: Pins) -> Instance:
    """The pattern with each of some calls held to one track."""
    times, journeys = list(pattern.times), list(pattern.journeys)
    for (train, k), track in pins.items():
        journey, call = journeys[train], journeys[train].calls[k]
        if journey.fixed:
            times[train] = times[train].on_track(k, track)
        else:
            stands = (track,) if track in call.stand_tracks else ()
            call = replace(call, stand_tracks=stands, pass_tracks=(track,))
            journeys[train] = replace(
                journey, calls=(*journey.calls[:k], call, *journey.calls[k + 1 :])
            )
    return replace(pattern, times=tuple(times), journeys=tuple(journeys))


def settle_fixed(pattern: Instance) -> tuple[Pins, bool]:
    """Tracks for fixed trains where they crowd each other, and whether no other would do."""
    assert pattern.period is not None
    pins: dict[tuple[int, int], int] = {}
    moves, is_forced = Movements(as_wished(_without_tracks(pattern, pattern))), True
    for position, station in enumerate(pattern.network.stations):
        stays = list_stays(moves, position) if len(station.tracks) > 1 else {}
        calls = {stay.fixed_part: call for call, stay in stays.items() if stay.fixed_part}
        for part in calls:
            part.fixed_part = part
        dial = Dial(list(calls), pattern.period)
        if isinstance(dial.assign(), Jam):
            is_forced = False
            pins.update((calls[part], track) for part, track in dial.share().items())
    return pins, is_forced


def assign_tracks(pattern: Instance, timetable: Instance) -> Instance | Choice | None:
    """The timetable with tracks that hold in every period, as near its own as can be.

    Failing that, a choice that is still open where there are none, if there is one.
    """
    assert pattern.period is not None
    moves = Movements(_without_tracks(pattern, timetable))
    times = list(timetable.times)
    for position, station in enumerate(pattern.network.stations):
        if len(station.tracks) < 2:
            continue
        stays = list_stays(moves, position)
        for (train, k), stay in stays.items():
            own = times[train].tracks[k]
            stay.tracks = tuple(sorted(stay.tracks, key=lambda track: track != own))
        tracks = Dial(list(stays.values()), pattern.period).assign()
        if isinstance(tracks, Jam):
            jammed = [call for call, stay in stays.items() if stay in tracks.stays]
            choices = (Choice(call, list_tracks(pattern, *call)[0]) for call in jammed)
            return next((choice for choice in choices if len(choice.tracks) > 1), None)
        for (train, k), stay in stays.items():
            calls, onward = [(train, k)], pattern.journeys[train].successor
            if (
                k == len(pattern.journeys[train].legs)
                and onward is not None
                and (onward, 0) not in stays
            ):
                calls.append((onward, 0))
            for each, call in calls:
                times[each] = times[each].on_track(call, tracks[stay])
    return pattern.with_times(times)


def _without_tracks(pattern: Instance, timetable: Instance) -> Instance:
    """The timetable's times, with no tracks but those that the pattern's fixed trains name."""
    trains = zip(pattern.journeys, pattern.times, timetable.times, strict=True)
    return pattern.with_times(own if j.fixed else Times.at(new.clock) for j, own, new in trains)
