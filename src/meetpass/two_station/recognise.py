"""Tells whether an instance is exactly a two-station problem. Names and order play no part.

A proof for the problem counts for the instance only if the two allow the same timetables, so
anything that the problem does not have is a reason to say no.
"""

from dataclasses import dataclass

from meetpass.model.closures import list_station_closures
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.network import Network, Section
from meetpass.two_station.parameters import Layout


@dataclass(frozen=True, slots=True)
class SidingLine:
    """Two stations and one siding, with the position of its loop among its tracks."""

    layout: Layout
    loop: int


@dataclass(frozen=True, slots=True)
class PlainLine:
    """Two stations and no siding. By side: the running time, and the least time between two
    departures in that direction."""

    runs: tuple[int, int]
    intervals: tuple[int, int]
    clearance: int


def side_of(journey: Journey) -> int:
    """0 for a train from the first station of the line, and 1 for one from the last."""
    return journey.legs[0].side


def recognise(instance: Instance) -> SidingLine | PlainLine | None:
    network, journeys = instance.network, instance.journeys
    ends = (network.stations[network.lines[0].stations[k]] for k in (0, -1))
    if (
        not journeys
        or instance.period is not None
        or len(network.stations) > 3
        or len(network.lines) > 1
        or instance.connections
        or instance.now is not None
        or any(station.tracks for station in ends)
        or any(track.entry is not None for each in network.stations for track in each.tracks)
        or list_station_closures(network)
        or any(each.block and each.follow != each.clearance for each in network.sections)
        or any(section.double or section.closed for section in network.sections)
        or not all(_runs_freely(journey, network) for journey in journeys)
    ):
        return None
    if len(network.stations) == 2:
        return _plain_line(network.sections[0], journeys)
    return _siding_line(network, journeys)


def _runs_freely(journey: Journey, network: Network) -> bool:
    """Whether a train runs from end to end, bound by nothing but its ``ready``."""
    return (
        len(journey.calls) == len(network.stations)
        and not any(call.booked for call in journey.calls[1:-1])
        and all(call.max_wait is None for call in journey.calls)
        and not journey.fixed
        and journey.after is None
        and journey.not_after is None
        and journey.leaves_by is None
        and not journey.arrives_from
        # The limit is on stays along the way, and a plain line has nowhere to stay.
        and (journey.max_wait is None or len(network.stations) == 2)
    )


def _plain_line(section: Section, journeys: tuple[Journey, ...]) -> PlainLine | None:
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


def _siding_line(network: Network, journeys: tuple[Journey, ...]) -> SidingLine | None:
    station = network.stations[network.lines[0].stations[1]]
    kinds = {
        (j.runs[:: j.legs[0].direction], j.calls[1].stand_tracks, j.accelerate + j.brake)
        for j in journeys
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
        or any(each.block or each.clearance or each.headway != tau for each in network.sections)
    ):
        return None
    return SidingLine(Layout((p1, p2), tau), loops[0])
