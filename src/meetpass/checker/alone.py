"""The rules that a train can break alone: ready, limit, running and closure."""

from bisect import bisect_right
from itertools import count
from operator import itemgetter, sub

from meetpass.checker.findings import Findings
from meetpass.checker.movements import Movements
from meetpass.checker.wording import during
from meetpass.model.times import format_clock, format_duration


def ready(moves: Movements, findings: Findings) -> None:
    """A train leaves no earlier than its ``ready``, ``dwell`` and ``not_before`` allow."""
    early = (
        (train, k)
        for train, j in enumerate(moves.journeys)
        for k, call, comes, goes in zip(count(), j.calls, moves.comes[train], moves.goes[train])
        if goes < comes + call.dwell or goes < call.not_before or (k == 0 and goes < j.ready)
    )
    for position, (comes, goes, train, k) in moves.in_order(early):
        station = moves.network.stations[position]
        journey = moves.journeys[train]
        call = journey.calls[k]
        if k == 0 and goes < journey.ready:
            free, event = journey.ready, "it is ready"
        elif goes < call.not_before and call.not_before >= comes + call.dwell:
            free, event = call.not_before, "its booked departure"
        else:
            free = comes + call.dwell
            event = f"its {format_duration(call.dwell)} stop ends" if call.dwell else "it comes"
        message = (
            f"{journey.id} leaves {station.name} at {format_clock(goes)}, "
            f"{format_duration(free - goes)} before {event} at {format_clock(free)}."
        )
        findings.add("ready", [train], position, goes, free - goes, message)


def limit(moves: Movements, findings: Findings) -> None:
    """A train arrives by ``not_after``, and stays nowhere beyond ``dwell`` + ``max_wait``."""
    for train, journey in enumerate(moves.journeys):
        comes, goes = moves.comes[train], moves.goes[train]
        if journey.not_after is not None and (late := comes[-1] - journey.not_after) > 0:
            end = journey.calls[-1].station
            message = (
                f"{journey.id} reaches {moves.network.stations[end].name} at "
                f"{format_clock(comes[-1])}, {format_duration(late)} after its limit of "
                f"{format_clock(journey.not_after)}."
            )
            findings.add("limit", [train], end, comes[-1], late, message)
        for k, call in enumerate(journey.calls):
            if journey.max_wait is None and call.max_wait is None:
                continue
            arr, dep = comes[k], goes[k]
            wait = min(each for each in (journey.max_wait, call.max_wait) if each is not None)
            longest, at = call.dwell + wait, call.station
            if (over := dep - arr - longest) > 0:
                whose = "its limit" if wait == journey.max_wait else "the station's limit"
                message = (
                    f"{journey.id} stands at {moves.network.stations[at].name} {during(arr, dep)}, "
                    f"{format_duration(over)} over {whose} of {format_duration(longest)}."
                )
                findings.add("limit", [train], at, arr + longest, over, message)


def running(moves: Movements, findings: Findings) -> None:
    """A section takes its running time, plus ``accelerate`` and ``brake`` next to a stand."""
    for train, journey in enumerate(moves.journeys):
        comes, goes = moves.comes[train], moves.goes[train]
        stood, has_supplements = True, journey.accelerate or journey.brake
        if not has_supplements and tuple(map(sub, comes[1:], goes)) == journey.runs:
            continue
        for k, run in enumerate(journey.runs):
            stands = moves.stands(train, k + 1)
            needed = run + journey.accelerate * stood + journey.brake * stands
            taken, stood = comes[k + 1] - goes[k], stands
            if taken == needed:
                continue
            section = journey.legs[k].section
            included = ", with starting and stopping" if needed > run else ""
            message = (
                f"{journey.id} runs {moves.network.sections[section].name} "
                f"{during(goes[k], comes[k + 1])}, {format_duration(abs(taken - needed))} "
                f"{'slower' if taken > needed else 'faster'} than the {format_duration(needed)} "
                f"that it needs{included}."
            )
            if taken > needed:
                findings.note(message)
            else:
                findings.add("running", [train], (section,), goes[k], needed - taken, message)


def closure(moves: Movements, findings: Findings) -> None:
    """No train is on a section strictly inside a ``closed`` interval."""
    for position, section in moves.sections:
        for enters, leaves, train, _ in moves.runs[position] if section.closed else ():
            upcoming = bisect_right(section.closed, enters, key=itemgetter(1))
            if upcoming == len(section.closed) or leaves <= section.closed[upcoming][0]:
                continue
            if findings.is_past(enters):  # a train that is on a section when it closes finishes it
                continue
            closes, opens = section.closed[upcoming]
            missed_by = min(leaves - closes, opens - enters)
            fix = "later" if missed_by == opens - enters else "earlier"
            message = (
                f"{moves.ids[train]} is on {section.name} {during(enters, leaves)}, but it is "
                f"closed {during(closes, opens)}; {format_duration(missed_by)} {fix} clears it."
            )
            findings.add("closure", [train], (position,), max(enters, closes), missed_by, message)
