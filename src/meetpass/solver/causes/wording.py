"""An obstacle in words that complete the sentence "F1 waits 6 min at Birch ..."."""

import math

from meetpass.document.scenario import Scenario
from meetpass.model.journey import Journey
from meetpass.model.line import LineStation
from meetpass.model.times import format_clock
from meetpass.solver.causes.obstacles import Obstacle


def word_cause(timetable: Scenario, train: int, call: int, obstacle: Obstacle) -> str:
    """Why ``train`` waits at ``call``, and why not at a loop nearer the obstacle."""
    cause = _word_obstacle(timetable, train, call, obstacle)
    journey = timetable.journeys[train]
    if loop := _short_loop(timetable, journey, call, obstacle):
        cause += (
            f"; at {journey.length:g} m it is too long for the loop at {loop.name} "
            f"({_longest_stand(loop):g} m)"
        )
    return cause


def _word_obstacle(timetable: Scenario, train: int, call: int, obstacle: Obstacle) -> str:
    stations, timing = timetable.line.stations, timetable.trains[train].times[obstacle.call]
    here = obstacle.call == call
    place = timing.at
    if obstacle.sections:
        place = (
            f"{stations[obstacle.sections.start].name} – {stations[obstacle.sections.stop].name}"
        )
    if obstacle.closed:
        closes, opens = map(format_clock, obstacle.closed)
        track = "one track of " if obstacle.rule == "one_track" else ""
        return f"for the closure of {track}{place} from {closes} to {opens}"
    if obstacle.other is None:
        return f"to keep its stay at {place} until {format_clock(timing.goes)} within max_wait"
    other = timetable.trains[obstacle.other]
    match obstacle.rule:
        case "turn":
            arrival = format_clock(other.times[-1].comes)
            return f"for its vehicle, which arrives as {other.id} at {arrival}"
        case "opposing" if here:
            return f"for {other.id}"
        case "opposing":
            return f"for {other.id} to clear {place}"
        case "one_track":
            return f"for {other.id} to clear {place}, which has one track closed"
        case "block":
            return f"for {other.id} to clear the block {place}"
        case "following":
            return f"for the headway behind {other.id}" + ("" if here else f" at {place}")
        case "crossing":
            return f"for {other.id} to arrive first at {place}"
        case _ if stations[timetable.line.index[place]].is_halt:
            return f"for {other.id} to clear {place}"
        case _:
            return f"for {other.id} to clear track {timing.track} at {place}"


def _short_loop(
    timetable: Scenario, journey: Journey, call: int, obstacle: Obstacle
) -> LineStation | None:
    """A loop where the train could have waited instead, or met the other, were it shorter."""
    stations = [timetable.line.stations[each.station] for each in journey.calls[:-1]]
    for station in reversed(stations[call + 1 : obstacle.call + 1]):
        if _is_too_short(station, journey):
            return station
    if obstacle.other is None or obstacle.rule not in ("opposing", "block"):
        return None
    # The other train came through the next loop. They could meet there if either one fitted.
    other = timetable.journeys[obstacle.other]
    loop = next((each for each in stations[obstacle.call + 1 :] if not each.is_halt), None)
    if loop is None or other.direction == journey.direction:
        return None
    came_through = any(c.station == timetable.line.index[loop.name] for c in other.calls[1:-1])
    neither_fits = _is_too_short(loop, journey) and _is_too_short(loop, other)
    return loop if came_through and neither_fits else None


def _is_too_short(station: LineStation, journey: Journey) -> bool:
    return len(station.tracks) > 1 and _longest_stand(station) < journey.length


def _longest_stand(station: LineStation) -> float:
    """The longest train that can stand there. Infinite where length is not what stops it."""
    lengths = (track.length for track in station.tracks if track.stop)
    return max((math.inf if each is None else each for each in lengths), default=math.inf)
