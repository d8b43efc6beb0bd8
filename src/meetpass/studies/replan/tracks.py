"""Puts trains back on their published tracks, wherever their new times allow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from meetpass.model.closures import closures_during
from meetpass.model.instance import Instance
from meetpass.rules.book import Hold
from meetpass.rules.claims import LAYOVER, call_of
from meetpass.rules.fit import list_tracks
from meetpass.studies.replan.swaps import PublishedOrder, span_of

MAX_STEPS = 2000  # of the search in one busy period


@dataclass(slots=True)
class _Stay:
    """A vehicle's ``calls`` on one track: two where it turns. Its ``choices`` are best first."""

    comes: int
    frees: int
    vehicle: int
    calls: list[tuple[int, int]]
    choices: list[int]
    track: int | None
    published: int | None


def with_published_tracks(timetable: Instance, order: PublishedOrder) -> Instance:
    """The same times, with as few changes of track as a short search finds."""
    times, published = list(timetable.times), order.timetable
    stations = {
        call.station
        for journey, new, old in zip(timetable.journeys, times, published.times, strict=True)
        if new.tracks != old.tracks
        for call, ours, theirs in zip(journey.calls, new.tracks, old.tracks, strict=True)
        if ours != theirs
    }
    for station in stations:
        here = (_stay(timetable, published, hold) for hold in order.stays(station))
        for stays in _busy_periods(sorted(here, key=lambda stay: (stay.comes, stay.calls))):
            for stay, track in zip(stays, _choose(stays), strict=True):
                for train, k in stay.calls if track != stay.track else ():
                    times[train] = times[train].on_track(k, track)
    return timetable.with_times(times)


def _stay(timetable: Instance, published: Instance, hold: Hold) -> _Stay:
    journey, calls = timetable.journeys[hold.train], [(hold.train, call_of(hold.claim.leave))]
    if hold.claim.enter == LAYOVER and journey.after is not None:
        calls.insert(0, (journey.after, len(timetable.journeys[journey.after].legs)))
    fits = [list_tracks(timetable, *call)[timetable.stands(*call)] for call in calls]
    (train, k), (comes, goes) = calls[0], span_of(timetable, hold)
    track, old = timetable.times[train].tracks[k], published.times[train].tracks[k]
    choices = sorted((each for each in fits[0] if each in fits[-1]), key=lambda each: each != old)
    tracks = timetable.network.stations[timetable.journeys[train].calls[k].station].tracks
    choices = [
        n for n in choices if n == track or not closures_during(tracks[n].closed, comes, goes)
    ]
    return _Stay(comes, goes + hold.claim.gap, journey.vehicle, calls, choices, track, old)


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


def _list_rivals(stays: Sequence[_Stay]) -> list[list[int]]:
    """For each stay, those of other vehicles that are there when it comes."""
    rivals, present = [], list[int]()
    for position, stay in enumerate(stays):
        present = [each for each in present if stays[each].frees > stay.comes]
        rivals.append([each for each in present if stays[each].vehicle != stay.vehicle])
        present.append(position)
    return rivals


def _choose(stays: Sequence[_Stay]) -> Sequence[int | None]:
    """Depth first, and only down ways that change fewer tracks than the best so far."""
    best: Sequence[int | None] = [stay.track for stay in stays]
    fewest = sum(stay.track != stay.published for stay in stays)
    rivals = _list_rivals(stays) if fewest else []
    open_ways: list[tuple[int, tuple[int | None, ...]]] = [(0, ())]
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
        taken = {chosen[other] for other in rivals[len(chosen)]}
        free = [track for track in reversed(stay.choices) if track not in taken]
        open_ways += [(changes + (track != stay.published), (*chosen, track)) for track in free]
    return best
