"""What bars a train, in words that complete the sentence "F1 waits 6 min at Birch ..."."""

import math

from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.network import Station
from meetpass.rules.claims import Obstacle, Sharing
from meetpass.solver.causes.obstacles import Bar


def word_cause(timetable: Instance, train: int, call: int, bar: Bar) -> str:
    """Why ``train`` waits at ``call``, and why not at a loop nearer the obstacle."""
    journey, track = timetable.journeys[train], timetable.times[train].tracks[bar.call]
    station = timetable.network.stations[journey.calls[bar.call].station]
    obstacle = Obstacle(
        at=station.name,
        is_here=bar.call == call,
        place=bar.resource.name if bar.resource else station.name,
        track=None if track is None or station.is_halt else station.tracks[track].name,
        other=None if bar.other is None else timetable.journeys[bar.other].id,
        interval=bar.interval,
        is_late=bar.is_late,
    )
    cause = bar.rule.cause(obstacle)
    if loop := _short_loop(timetable, journey, call, bar):
        cause += (
            f"; at {journey.length:g} m it is too long for the loop at {loop.name} "
            f"({_longest_stand(loop):g} m)"
        )
    return cause


def _short_loop(timetable: Instance, journey: Journey, call: int, bar: Bar) -> Station | None:
    """A loop where the train could have waited instead, or met the other, were it shorter."""
    stations = [timetable.network.stations[each.station] for each in journey.calls[:-1]]
    for station in reversed(stations[call + 1 : bar.call + 1]):
        if _is_too_short(station, journey):
            return station
    held = bar.resource
    if bar.other is None or not (held and held.sections) or held.sharing is Sharing.ORDER:
        return None
    # The other train came through the next loop. They could meet there if either one fitted.
    other = timetable.journeys[bar.other]
    k = next((k for k in range(bar.call + 1, len(stations)) if not stations[k].is_halt), None)
    if k is None or held.during or journey.legs[k - 1].back not in other.legs[1:]:
        return None
    return stations[k] if all(_is_too_short(stations[k], j) for j in (journey, other)) else None


def _is_too_short(station: Station, journey: Journey) -> bool:
    return len(station.tracks) > 1 and _longest_stand(station) < journey.length


def _longest_stand(station: Station) -> float:
    """The longest train that can stand there. Infinite where length is not what stops it."""
    lengths = (track.length for track in station.tracks if track.stop)
    return max((math.inf if each is None else each for each in lengths), default=math.inf)
