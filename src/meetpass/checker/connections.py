"""The rule between a train and the one that feeds it."""

from meetpass.checker.findings import Findings
from meetpass.checker.movements import Movements
from meetpass.checker.wording import apart, short_of
from meetpass.model.times import format_clock, format_duration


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
