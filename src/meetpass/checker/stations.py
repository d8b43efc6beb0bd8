"""The closures of stations and of their tracks, and of the line through a halt."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from meetpass.checker.findings import Findings
from meetpass.checker.movements import Movements
from meetpass.checker.tracks import list_stays
from meetpass.checker.wording import during
from meetpass.model.closures import closures_during
from meetpass.model.network import Intervals, merge_intervals

# From when and until when a vehicle is there, the train that comes, and the one that leaves.
_Presence = tuple[int, int, int, int]


def closed_station(moves: Movements, findings: Findings) -> None:
    """No train is at a station, or on a halt's only track, strictly inside a closure."""
    for position, station in moves.stations:
        own = station.closed + (station.tracks[0].closed if station.is_halt else ())
        if own:
            _keep_away(moves, findings, position, merge_intervals(own), "it is closed")


def possession(moves: Movements, findings: Findings) -> None:
    """No train is at a halt with two or more sections while every one of them is closed."""
    for position, station in moves.stations:
        if not station.is_halt or len(station.sections) < 2:
            continue
        closed = [each for n in station.sections for each in moves.network.sections[n].closed]
        if not closed:
            continue
        changes = sorted(pair for closes, opens in closed for pair in ((closes, 1), (opens, -1)))
        counts = accumulate(change for _, change in changes)
        inside = tuple(
            (closes, opens)
            for ((closes, _), (opens, _)), count in zip(pairwise(changes), counts, strict=False)
            if count == len(station.sections)
        )
        _keep_away(moves, findings, position, inside, "the line through it is closed")


def closed_track(moves: Movements, findings: Findings) -> None:
    """At a loop, some track that a train may be on is open for the whole of its stay."""
    for position, station in moves.stations:
        if station.is_halt or not any(track.closed for track in station.tracks):
            continue
        for (train, k), stay in list_stays(moves, position).items():
            comes, goes = stay.comes, stay.frees - station.reuse
            onward = (
                moves.journeys[train].successor if k == len(moves.journeys[train].legs) else None
            )
            presence = comes, goes, train, train if onward is None else onward
            found = [closures_during(station.tracks[n].closed, comes, goes) for n in stay.tracks]
            if not all(found) or findings.is_past(comes):  # a train that is there already stays
                continue
            blamed, closure = min(
                (_blame(moves, presence, each) for each in found),
                key=lambda each: not moves.fixed[each[0]],
            )
            fault = "each track that it may use is closed for some of that time, one"
            if len(found) == 1:
                fault = f"track {station.tracks[stay.tracks[0]].name} is closed"
            _list(moves, findings, position, presence, blamed, closure, fault)


def _keep_away(
    moves: Movements, findings: Findings, position: int, closed: Intervals, fault: str
) -> None:
    for sets_out, presence in _presences(moves, position) if closed else ():
        found = closures_during(closed, *presence[:2])
        if found and not findings.is_past(sets_out):  # a train that is on its way cannot keep away
            _list(moves, findings, position, presence, *_blame(moves, presence, found), fault)


def _presences(moves: Movements, position: int) -> Iterator[tuple[int, _Presence]]:
    """Each visit and each layover, and when its vehicle set out for the station."""
    for comes, goes, train, k in moves.visits[position]:
        before, sets_out = moves.journeys[train].after, moves.goes[train][max(k - 1, 0)]
        if k == 0 and before is not None:
            sets_out, arrives = moves.goes[before][-2], moves.comes[before][-1]
            if arrives <= goes:
                yield sets_out, (arrives, goes, before, train)
        yield sets_out, (comes, goes, train, train)


def _blame(
    moves: Movements, presence: _Presence, closures: list[tuple[int, int]]
) -> tuple[int, tuple[int, int]]:
    """A fixed train answers for the closure that it turns in, and the other train for the rest."""
    comes, goes, before, after = presence
    keeper = moves.keeper(before, after)
    if moves.fixed[before] == moves.fixed[after]:
        return keeper, closures[0]
    time, fixed = (comes, before) if moves.fixed[before] else (goes, after)
    avoidable = (each for each in closures if not each[0] < time < each[1])
    return next(((keeper, each) for each in avoidable), (fixed, closures[0]))


def _list(
    moves: Movements,
    findings: Findings,
    position: int,
    presence: _Presence,
    train: int,
    closure: tuple[int, int],
    fault: str,
) -> None:
    (comes, goes, before, after), (closes, opens) = presence, closure
    message = (
        f"{moves.ids[train]} {'is' if before == after else 'turns'} at "
        f"{moves.network.stations[position].name} {during(comes, goes)}, but {fault} "
        f"{during(closes, opens)}."
    )
    missed_by = min(goes - closes, opens - comes)
    findings.add("closure", [train], position, max(comes, closes), missed_by, message)
