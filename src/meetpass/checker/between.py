"""The rules that keep two trains apart: opposing, following, block, crossing and one-track."""

from collections.abc import Iterator, Sequence
from itertools import product

from meetpass.checker.findings import Findings, Span, name_place
from meetpass.checker.movements import END, START, Movements, Spell
from meetpass.checker.wording import apart, during, short_of
from meetpass.model.line import Line
from meetpass.model.times import format_clock

_RUNNING = -1  # numbers a spell in a block; a layover has the vehicle's other train instead


def opposing(moves: Movements, findings: Findings) -> None:
    """On single track, a train enters at least ``clearance`` after an opposing one has left."""
    for position, section in enumerate(moves.line.sections):
        if section.double:
            continue
        margin, span = section.clearance, (position, position + 1)
        for earlier, later in moves.too_close(moves.runs[position], margin, findings, opposed=True):
            (_, leaves, first, _), (enters, _, second, _) = earlier, later
            gap = enters - leaves
            message = (
                f"{moves.ids[second]} enters {section.name} at {format_clock(enters)}, "
                f"{apart(gap)} {moves.ids[first]}, coming the other way, leaves it"
                f"{_clearance(margin, gap)}."
            )
            findings.add("opposing", [first, second], span, enters, margin - gap, message)


def following(moves: Movements, findings: Findings) -> None:
    """Trains in one direction enter and leave a section ``headway`` apart, in the same order."""
    for position, section in enumerate(moves.line.sections):
        margin, span = section.headway, (position, position + 1)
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
                    "following", [first, second], span, behind[edge], margin - gap, message
                )


def block(moves: Movements, findings: Findings) -> None:
    """A block holds one train at a time, or one each way on double track."""
    layovers: dict[int, list[Spell]] = {}
    for before, after, station in moves.turns():
        arrives, departs = moves.comes[before][-1], moves.goes[after][0]
        keeper = moves.keeper(before, after)
        if arrives <= departs:
            other = before if keeper == after else after
            layovers.setdefault(station, []).append((arrives, departs, keeper, other))
    for start, end in _blocks(moves.line):
        holds = _runs_through(moves, start, end)
        holds += [spell for halt in range(start + 1, end) for spell in layovers.get(halt, ())]
        holds.sort()
        for spells in _by_direction(moves, holds) if moves.line.sections[start].double else [holds]:
            _one_at_a_time(moves, findings, (start, end), spells)


def crossing(moves: Movements, findings: Findings) -> None:
    """Opposing trains arrive ``crossing`` apart at a station that single track touches."""
    for position, station in enumerate(moves.line.stations):
        touching = moves.line.sections[max(0, position - 1) : position + 1]
        if not station.crossing or all(section.double for section in touching):
            continue
        arrivals = [visit for visit in moves.visits[position] if visit[3] > 0]
        margin, span = station.crossing, (position, position)
        pairs = moves.too_close(arrivals, margin, findings, between=(START, START), opposed=True)
        for (earlier, _, first, _), (later, _, second, _) in pairs:
            gap = later - earlier
            message = (
                f"{moves.ids[second]} arrives at {station.name} at {format_clock(later)}, "
                f"{apart(gap)} {moves.ids[first]} does from the other side: "
                f"{short_of('crossing time', margin, gap)}."
            )
            findings.add("crossing", [first, second], span, later, margin - gap, message)


def one_track(moves: Movements, findings: Findings) -> None:
    """While one track of a double section is closed, the other holds one train at a time."""
    for position, section in enumerate(moves.line.sections):
        margin, span = section.clearance, (position, position + 1)
        for closes, opens in section.one_track:
            runs = [
                r for r in moves.runs[position] if r[START] < opens and closes < r[END] + margin
            ]
            for (_, leaves, first, _), (enters, _, second, _) in moves.too_close(
                runs, margin, findings
            ):
                gap = enters - leaves
                message = (
                    f"{moves.ids[second]} enters {section.name} at {format_clock(enters)}, "
                    f"{apart(gap)} {moves.ids[first]} leaves it, but only one track is open "
                    f"{during(closes, opens)}{_clearance(margin, gap)}."
                )
                missed_by = min(margin - gap, opens - enters)
                findings.add("closure", [first, second], span, enters, missed_by, message)


def _by_direction(moves: Movements, spells: Sequence[Spell]) -> list[list[Spell]]:
    return [[spell for spell in spells if moves.directions[spell[2]] == way] for way in (1, -1)]


def _clearance(margin: int, gap: int) -> str:
    return f": {short_of('clearance', margin, gap)}" if margin else ""


def _blocks(line: Line) -> Iterator[Span]:
    """Each block. Single-track block sections join at a halt that has no block post."""
    start = 0
    for end, station in enumerate(line.stations[1:], 1):
        touching = line.sections[end - 1 : end + 1]
        joins = len(touching) == 2 and all(each.block and not each.double for each in touching)
        if joins and station.is_halt and not station.block_post:
            continue
        if touching[0].block:
            yield start, end
        start = end


def _runs_through(moves: Movements, start: int, end: int) -> list[Spell]:
    """Each train's time in a block, with its stands at the halts inside."""
    held: dict[int, Spell] = {}
    for section in range(start, end):
        for enters, leaves, train, _ in moves.runs[section]:
            if so_far := held.get(train):
                enters, leaves = min(enters, so_far[START]), max(leaves, so_far[END])
            held[train] = (enters, leaves, train, _RUNNING)
    return list(held.values())


def _one_at_a_time(moves: Movements, findings: Findings, span: Span, holds: list[Spell]) -> None:
    sections = range(*span)
    margin = max(moves.line.sections[section].clearance for section in sections)
    runs = {spell[2]: spell for spell in holds if spell[3] == _RUNNING}
    for earlier, later in moves.too_close(holds, margin, findings):
        (_, leaves, first, _), (enters, _, second, _) = earlier, later
        if any(findings.has([first, second], (section, section + 1)) for section in sections):
            continue
        gap, turning = enters - leaves, earlier[3] != _RUNNING or later[3] != _RUNNING
        if turning:
            # A layover adds nothing to a clash that the vehicles' fixed trains have already.
            ours, theirs = (
                [runs[train] for train in spell[2:] if train != _RUNNING and moves.fixed[train]]
                for spell in (earlier, later)
            )
            if any(_gap(a, b) < margin for a, b in product(ours, theirs)):
                continue
        enters_it = "enters" if later[3] == _RUNNING else "starts to turn in"
        leaves_it = "leaves it" if earlier[3] == _RUNNING else "has turned in it"
        message = (
            f"{moves.ids[second]} {enters_it} the block {name_place(moves.line, span)} at "
            f"{format_clock(enters)}, {apart(gap)} {moves.ids[first]} {leaves_it}"
            f"{_clearance(margin, gap)}."
        )
        findings.add("block", [first, second], span, enters, margin - gap, message)


def _gap(a: Spell, b: Spell) -> int:
    return max(a[START] - b[END], b[START] - a[END])
