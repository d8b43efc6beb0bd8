"""Gives a pattern's trains the same tracks in every period, or finds a choice to branch on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from meetpass.checker.dial import Dial, Jam
from meetpass.checker.movements import Movements
from meetpass.checker.tracks import list_stays
from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.unhindered import as_wished

# A track's position for some calls, each given as a train and the number of its call.
Pins = Mapping[tuple[int, int], int]


@dataclass(frozen=True, slots=True)
class Choice:
    """Every timetable has a ``call`` on one of these ``tracks``."""

    call: tuple[int, int]
    tracks: tuple[int, ...]


def pinned(pattern: Scenario, pins: Pins) -> Scenario:
    """The pattern with each of some calls held to one track."""
    times, journeys = [list(train.times) for train in pattern.trains], list(pattern.journeys)
    for (train, k), track in pins.items():
        journey, call = journeys[train], journeys[train].calls[k]
        if journey.fixed:
            name = pattern.line.stations[call.station].tracks[track].name
            times[train][k] = replace(times[train][k], track=name)
        else:
            stands = (track,) if track in call.stand_tracks else ()
            call = replace(call, stand_tracks=stands, pass_tracks=(track,))
            journeys[train] = replace(
                journey, calls=(*journey.calls[:k], call, *journey.calls[k + 1 :])
            )
    narrowed = with_times(pattern, [tuple(each) for each in times])
    vars(narrowed).update(journeys=tuple(journeys))
    return narrowed


def settle_fixed(pattern: Scenario) -> tuple[Pins, bool]:
    """Tracks for fixed trains where they crowd each other, and whether no other would do."""
    assert pattern.period is not None
    pins: dict[tuple[int, int], int] = {}
    moves, is_forced = Movements(as_wished(_without_tracks(pattern, pattern))), True
    for position, station in enumerate(pattern.line.stations):
        stays = list_stays(moves, position) if len(station.tracks) > 1 else {}
        calls = {stay.fixed_part: call for call, stay in stays.items() if stay.fixed_part}
        for part in calls:
            part.fixed_part = part
        dial = Dial(list(calls), pattern.period)
        if isinstance(dial.assign(), Jam):
            is_forced = False
            pins.update((calls[part], track) for part, track in dial.share().items())
    return pins, is_forced


def assign_tracks(pattern: Scenario, timetable: Scenario) -> Scenario | Choice | None:
    """The timetable with tracks that hold in every period, as near its own as can be.

    Failing that, a choice that is still open where there are none, if there is one.
    """
    assert pattern.period is not None
    moves = Movements(_without_tracks(pattern, timetable))
    times = [list(train.times) for train in timetable.trains]
    for position, station in enumerate(pattern.line.stations):
        if len(station.tracks) < 2:
            continue
        names, stays = [track.name for track in station.tracks], list_stays(moves, position)
        for (train, k), stay in stays.items():
            own = times[train][k].track
            stay.tracks = tuple(sorted(stay.tracks, key=lambda track: names[track] != own))
        tracks = Dial(list(stays.values()), pattern.period).assign()
        if isinstance(tracks, Jam):
            jammed = [call for call, stay in stays.items() if stay in tracks.stays]
            choices = (_choice(pattern, call) for call in jammed)
            return next((choice for choice in choices if len(choice.tracks) > 1), None)
        for (train, k), stay in stays.items():
            calls, onward = [(train, k)], pattern.journeys[train].successor
            if k == len(times[train]) - 1 and onward is not None and (onward, 0) not in stays:
                calls.append((onward, 0))
            for each, call in calls:
                times[each][call] = replace(times[each][call], track=names[tracks[stay]])
    return with_times(pattern, [tuple(each) for each in times])


def _choice(pattern: Scenario, call: tuple[int, int]) -> Choice:
    train, k = call
    journey = pattern.journeys[train]
    place = journey.calls[k]
    if not journey.fixed:
        return Choice(call, place.stand_tracks if place.booked else place.pass_tracks)
    timing = pattern.trains[train].times[k]
    if timing.track is not None:
        return Choice(call, ())
    tracks = place.stand_tracks if place.booked or timing.goes > timing.comes else place.pass_tracks
    return Choice(call, tracks or tuple(range(len(pattern.line.stations[place.station].tracks))))


def _without_tracks(pattern: Scenario, timetable: Scenario) -> Scenario:
    """The timetable's times, with no tracks but those that the pattern's fixed trains name."""
    times = [
        own.times if own.fixed else tuple(Timing(t.at, t.arr, t.dep) for t in train.times)
        for own, train in zip(pattern.trains, timetable.trains, strict=True)
    ]
    return with_times(pattern, times)
