"""Tells whether a scenario is exactly a two-station problem. Names and order play no part.

A proof for the problem counts for the scenario only if the two allow the same timetables, so
anything that the problem does not have is a reason to say no.
"""

from dataclasses import dataclass

from meetpass.document.scenario import Scenario
from meetpass.model.journey import Journey
from meetpass.model.line import Line, LineSection
from meetpass.two_station.parameters import Layout


@dataclass(frozen=True, slots=True)
class SidingLine:
    """Two stations and one siding, with the names of its two tracks."""

    layout: Layout
    main: str
    loop: str


@dataclass(frozen=True, slots=True)
class PlainLine:
    """Two stations and no siding. By side: the running time, and the least time between two
    departures in that direction."""

    runs: tuple[int, int]
    intervals: tuple[int, int]
    clearance: int


def side_of(journey: Journey) -> int:
    """0 for a train from the first station of the line, and 1 for one from the last."""
    return int(journey.direction < 0)


def recognise(scenario: Scenario) -> SidingLine | PlainLine | None:
    line, journeys = scenario.line, scenario.journeys
    if (
        not journeys
        or scenario.period is not None
        or len(line.stations) > 3
        or line.stations[0].tracks
        or line.stations[-1].tracks
        or any(section.double or section.closed for section in line.sections)
        or not all(_runs_freely(journey, line) for journey in journeys)
    ):
        return None
    if len(line.stations) == 2:
        return _plain_line(line.sections[0], journeys)
    return _siding_line(line, journeys)


def _runs_freely(journey: Journey, line: Line) -> bool:
    """Whether a train runs from end to end, bound by nothing but its ``ready``."""
    return (
        len(journey.calls) == len(line.stations)
        and not any(call.booked for call in journey.calls[1:-1])
        and not journey.fixed
        and journey.after is None
        and journey.not_after is None
        # The limit is on stays along the way, and a plain line has nowhere to stay.
        and (journey.max_wait is None or len(line.stations) == 2)
    )


def _plain_line(section: LineSection, journeys: tuple[Journey, ...]) -> PlainLine | None:
    kinds = {(side_of(j), j.runs[0] + j.accelerate + j.brake) for j in journeys}
    by_side = dict(kinds)
    if len(by_side) < len(kinds):
        return None
    first, second = (by_side.get(side) or by_side[1 - side] for side in (0, 1))
    # A longer headway would reach past an opposing train to the one before it.
    if len(by_side) == 2 and section.headway > first + second + 2 * section.clearance:
        return None
    forward, back = (
        max(section.headway, run + section.clearance if section.block else 0)
        for run in (first, second)
    )
    return PlainLine((first, second), (forward, back), section.clearance)


def _siding_line(line: Line, journeys: tuple[Journey, ...]) -> SidingLine | None:
    station = line.stations[1]
    kinds = {
        (j.runs[:: j.direction], j.calls[1].stand_tracks, j.accelerate + j.brake) for j in journeys
    }
    if len(kinds) > 1:
        return None
    (p1, p2), loops, supplements = kinds.pop()
    tau = station.crossing
    if (
        supplements
        or len(loops) != 1
        or loops == (0,)  # the main is the only other track that a train may pass on
        or station.reuse != tau
        or tau > min(p1, p2)
        or any(each.block or each.clearance or each.headway != tau for each in line.sections)
    ):
        return None
    return SidingLine(Layout((p1, p2), tau), station.tracks[0].name, station.tracks[loops[0]].name)
