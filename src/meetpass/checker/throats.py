"""The rules at the two ends of a station: crossing and junction."""

from functools import partial

from meetpass.checker.findings import Findings
from meetpass.checker.movements import START, Movements, Spell
from meetpass.checker.wording import apart, short_of
from meetpass.model.network import Station
from meetpass.model.times import format_clock


def crossing(moves: Movements, findings: Findings) -> None:
    """Trains arrive by different ends ``crossing`` apart, where single track touches a station."""
    for position, station in moves.stations:
        margin = station.crossing
        if not margin or all(moves.network.sections[each].double for each in station.sections):
            continue
        arrivals = [visit for visit in moves.visits[position] if visit[3] > 0]
        end = partial(_comes_by, moves, station)
        pairs = moves.too_close(arrivals, margin, findings, between=(START, START), side=end)
        for (earlier, _, first, _), (later, _, second, _) in pairs:
            gap = later - earlier
            message = (
                f"{moves.ids[second]} arrives at {station.name} at {format_clock(later)}, "
                f"{apart(gap)} {moves.ids[first]} does from the other side: "
                f"{short_of('crossing time', margin, gap)}."
            )
            findings.add("crossing", [first, second], position, later, margin - gap, message)


def junction(moves: Movements, findings: Findings) -> None:
    """Moves through one end of a station, over different sections, are ``junction`` apart."""
    for position, station in moves.stations:
        margin = station.junction
        for end in (end for end in station.ends if margin and len(end) > 1):
            through = sorted(
                (run[edge], run[edge], run[2], 2 * section + edge)
                for section in end
                for run in moves.runs[section]
                for edge in [int(moves.journeys[run[2]].calls[run[3]].station != position)]
            )
            for earlier, later in moves.too_close(
                through, margin, findings, side=lambda move: move[3] // 2
            ):
                gap, trains = later[START] - earlier[START], [earlier[2], later[2]]
                message = (
                    f"{_move(moves, later, position)} at {format_clock(later[START])}, "
                    f"{apart(gap)} {_move(moves, earlier, position)}: "
                    f"{short_of('junction time', margin, gap)}."
                )
                findings.add("junction", trains, position, later[START], margin - gap, message)


def _comes_by(moves: Movements, station: Station, visit: Spell) -> int:
    return moves.journeys[visit[2]].legs[visit[3] - 1].section in station.ends[0]


def _move(moves: Movements, move: Spell, position: int) -> str:
    stations, section = moves.network.stations, moves.network.sections[move[3] // 2]
    here, there = stations[position].name, stations[section.start + section.end - position].name
    train = moves.ids[move[2]]
    return (
        f"{train} enters {here} from {there}"
        if move[3] % 2
        else f"{train} leaves {here} for {there}"
    )


THROAT_RULES = (crossing, junction)
