"""The rules that keep two trains apart on a section: opposing, following and one-track."""

from itertools import product

from meetpass.checker.findings import Findings
from meetpass.checker.movements import END, START, Movements
from meetpass.checker.wording import apart, clearance, during, short_of
from meetpass.model.network import Leg
from meetpass.model.times import format_clock


def opposing(moves: Movements, findings: Findings) -> None:
    """On single track, a train enters at least ``clearance`` after an opposing one has left."""
    for position, section in moves.sections:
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
    for position, section in moves.sections:
        margin, where = section.headway, (position,)
        for direction, edge in product((1, -1), (START, END)):
            runs = moves.one_way.get(Leg(position, direction), ())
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


def one_track(moves: Movements, findings: Findings) -> None:
    """While one track of a double section is closed, the other holds one train at a time."""
    for position, section in moves.sections:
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
