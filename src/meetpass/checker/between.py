"""The rules that keep two trains apart: on a section and at a station, and that connect them."""

from collections.abc import Sequence
from itertools import product
from operator import itemgetter

from meetpass.checker.findings import Findings
from meetpass.checker.movements import END, START, Movements, Spell
from meetpass.checker.wording import apart, clearance, during, short_of
from meetpass.model.times import format_clock, format_duration


def opposing(moves: Movements, findings: Findings) -> None:
    """On single track, a train enters at least ``clearance`` after an opposing one has left."""
    for position, section in enumerate(moves.network.sections):
        if section.double:
            continue
        margin, where = section.clearance, (position,)
        pairs = moves.too_close(moves.runs[position], margin, findings, side=moves.direction)
        for earlier, later in pairs:
            (_, leaves, first, _), (enters, _, second, _) = earlier, later
            gap = enters - leaves
            message = (
                f"{moves.ids[second]} enters {section.name} at {format_clock(enters)}, "
                f"{apart(gap)} {moves.ids[first]}, coming the other way, leaves it"
                f"{clearance(margin, gap)}."
            )
            findings.add("opposing", [first, second], where, enters, margin - gap, message)


def following(moves: Movements, findings: Findings) -> None:
    """Trains in one direction enter and leave a section ``headway`` apart, in the same order."""
    for position, section in enumerate(moves.network.sections):
        margin, where = section.headway, (position,)
        for runs, edge in product(_by_direction(moves, moves.runs[position]), (START, END)):
            for ahead, behind in moves.too_close(runs, margin, findings, between=(edge, edge)):
                gaps = (behind[START] - ahead[START], behind[END] - ahead[END])
                if gaps[edge] > min(gaps):
                    continue  # it is listed at the tighter end
                first, second, gap = ahead[2], behind[2], gaps[edge]
                verb = ("enters", "leaves")[edge]
                fault = short_of("headway", margin, gap) if gap >= 0 else "it overtakes on the way"
                message = (
                    f"{moves.ids[second]} {verb} {section.name} at {format_clock(behind[edge])}, "
                    f"{apart(gap)} {moves.ids[first]} does: {fault}."
                )
                findings.add(
                    "following", [first, second], where, behind[edge], margin - gap, message
                )


def crossing(moves: Movements, findings: Findings) -> None:
    """Trains arrive by different ends ``crossing`` apart, where single track touches a station."""
    for position, station in enumerate(moves.network.stations):
        margin = station.crossing
        if not margin or all(moves.network.sections[each].double for each in station.sections):
            continue
        arrivals = [
            (comes, comes, train, moves.journeys[train].legs[k - 1].section in station.ends[0])
            for comes, _, train, k in moves.visits[position]
            if k > 0
        ]
        pairs = moves.too_close(arrivals, margin, findings, side=itemgetter(3))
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
    for position, station in enumerate(moves.network.stations):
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


def connection(moves: Movements, findings: Findings) -> None:
    """A train leaves from ``min`` to ``max`` after the one that feeds it has arrived."""
    for each in moves.connections:
        leaves = moves.goes[each.onward][each.onward_call]
        gap = leaves - moves.comes[each.feeder][each.feeder_call]
        if gap < each.least:
            missed_by, fault = each.least - gap, short_of("connection", each.least, gap)
        elif each.most is not None and gap > each.most:
            missed_by = gap - each.most
            fault = (
                f"{format_duration(missed_by)} over the connection's {format_duration(each.most)}"
            )
        else:
            continue
        position = moves.journeys[each.onward].calls[each.onward_call].station
        message = (
            f"{moves.ids[each.onward]} leaves {moves.network.stations[position].name} at "
            f"{format_clock(leaves)}, {apart(gap)} {moves.ids[each.feeder]} arrives: {fault}."
        )
        findings.add("connection", [each.feeder, each.onward], position, leaves, missed_by, message)


def one_track(moves: Movements, findings: Findings) -> None:
    """While one track of a double section is closed, the other holds one train at a time."""
    for position, section in enumerate(moves.network.sections):
        margin, where = section.clearance, (position,)
        for closes, opens in section.one_track:
            runs = [
                r for r in moves.runs[position] if r[START] < opens and closes < r[END] + margin
            ]
            for (_, leaves, first, _), (enters, _, second, _) in moves.too_close(
                runs, margin, findings
            ):
                if findings.is_past(enters):
                    continue
                gap = enters - leaves
                message = (
                    f"{moves.ids[second]} enters {section.name} at {format_clock(enters)}, "
                    f"{apart(gap)} {moves.ids[first]} leaves it, but only one track is open "
                    f"{during(closes, opens)}{clearance(margin, gap)}."
                )
                missed_by = min(margin - gap, opens - enters)
                findings.add("closure", [first, second], where, enters, missed_by, message)


def _by_direction(moves: Movements, spells: Sequence[Spell]) -> list[list[Spell]]:
    return [[spell for spell in spells if moves.direction(spell) == way] for way in (1, -1)]


def _move(moves: Movements, move: Spell, position: int) -> str:
    stations, section = moves.network.stations, moves.network.sections[move[3] // 2]
    here, there = stations[position].name, stations[section.start + section.end - position].name
    train = moves.ids[move[2]]
    return (
        f"{train} enters {here} from {there}"
        if move[3] % 2
        else f"{train} leaves {here} for {there}"
    )
