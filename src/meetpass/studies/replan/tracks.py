"""Puts trains back on their published tracks, wherever their new times allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from meetpass.document.scenario import Scenario, with_times
from meetpass.studies.replan.situation import Times

MAX_STEPS = 2000  # of the search in one busy period


@dataclass(slots=True)
class _Stay:
    """A vehicle's ``calls`` on one track: two where it turns. Its ``choices`` are best first."""

    comes: int
    frees: int
    vehicle: int
    calls: list[tuple[int, int]]
    choices: list[str]
    track: str
    published: str | None


def with_published_tracks(timetable: Scenario, published: Times, now: int) -> Scenario:
    """The same times, with as few changes of track as a short search finds."""
    times = [list(train.times) for train in timetable.trains]
    stations = {
        timetable.line.index[new.at]
        for ours, theirs in zip(times, published, strict=True)
        for new, old in zip(ours, theirs, strict=True)
        if new.track != old.track
    }
    for station in stations:
        for stays in _busy_periods(_list_stays(timetable, published, station, now)):
            for stay, track in zip(stays, _choose(stays), strict=True):
                for train, k in stay.calls if track != stay.track else ():
                    times[train][k] = replace(times[train][k], track=track)
    return with_times(timetable, [tuple(each) for each in times])


def _list_stays(timetable: Scenario, published: Times, position: int, now: int) -> list[_Stay]:
    station, stays = timetable.line.stations[position], []
    for train, journey in enumerate(timetable.journeys):
        k = (position - journey.calls[0].station) * journey.direction
        if not 0 <= k < len(journey.calls) or (k == 0 and journey.after is not None):
            continue
        call, timing = journey.calls[k], timetable.trains[train].times[k]
        calls, goes = [(train, k)], timing.goes
        fits = call.stand_tracks if call.booked or goes > timing.comes else call.pass_tracks
        is_settled = journey.fixed or timing.comes < now
        if k == len(journey.runs) and (after := journey.successor) is not None:
            onward = timetable.journeys[after]
            fits = tuple(number for number in fits if number in onward.calls[0].stand_tracks)
            calls.append((after, 0))
            goes, is_settled = timetable.trains[after].times[0].goes, is_settled or onward.fixed
        track, old = timing.track or "", published[train][k].track
        names = [track] if is_settled else [station.tracks[number].name for number in fits]
        names.sort(key=lambda name: name != old)
        frees = goes + station.reuse
        stays.append(_Stay(timing.comes, frees, journey.vehicle, calls, names, track, old))
    return sorted(stays, key=lambda stay: stay.comes)


def _busy_periods(stays: Sequence[_Stay]) -> Iterator[list[_Stay]]:
    period: list[_Stay] = []
    empty = 0
    for stay in stays:
        if period and stay.comes >= empty:
            yield period
            period = []
        period.append(stay)
        empty = max(empty, stay.frees)
    yield period


def _choose(stays: Sequence[_Stay]) -> Sequence[str]:
    """Depth first, and only down ways that change fewer tracks than the best so far."""
    best: Sequence[str] = [stay.track for stay in stays]
    fewest = sum(stay.track != stay.published for stay in stays)
    open_ways: list[tuple[int, tuple[str, ...]]] = [(0, ())]
    for _ in range(MAX_STEPS + len(stays)):
        if not open_ways:
            break
        changes, chosen = open_ways.pop()
        if changes >= fewest:
            continue
        if len(chosen) == len(stays):
            best, fewest = chosen, changes
            continue
        stay = stays[len(chosen)]
        taken = {
            track
            for other, track in zip(stays, chosen, strict=False)
            if other.frees > stay.comes and other.vehicle != stay.vehicle
        }
        free = [track for track in reversed(stay.choices) if track not in taken]
        open_ways += [(changes + (track != stay.published), (*chosen, track)) for track in free]
    return best
