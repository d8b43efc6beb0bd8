"""Reads the blocks off a timetable."""

from typing import NamedTuple

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, quote
from meetpass.two_station.blocks import Block, Blocks, make_block
from meetpass.two_station.recognise import side_of


class _Visit(NamedTuple):
    comes: int
    goes: int
    side: int
    train: str


def decompose(timetable: Scenario) -> Blocks:
    """The blocks of a timetable on a line of two stations and a siding.

    Each train that stands at the siding must let only opposing trains by, and leave as the last
    of them passes. Trains that follow one another outside a wait make one block.
    """
    visits = sorted(_visits(timetable), reverse=True)
    blocks: list[Block] = []
    while visits:
        visit = visits.pop()
        if visit.goes > visit.comes:
            passing = []
            while visits and visits[-1].comes <= visit.goes:
                passing.append(visits.pop())
            _check_wait(visit, passing)
            blocks.append(make_block(1 - visit.side, len(passing), has_wait=True))
        elif blocks and blocks[-1].side == visit.side and not blocks[-1].has_wait:
            blocks[-1] = make_block(visit.side, blocks[-1].size + 1)
        else:
            blocks.append(make_block(visit.side, 1))
    return Blocks(blocks)


def _visits(timetable: Scenario) -> list[_Visit]:
    if len(timetable.stations) != 3:
        raise InputError(
            f"stations: this line has {len(timetable.stations)}, and blocks need three. "
            "Give a timetable for two stations with a siding between them."
        )
    visits = []
    for train, journey in zip(timetable.trains, timetable.journeys, strict=True):
        if len(train.times) != 3:
            raise InputError(
                f"train {quote(train.id)}, times: blocks need its times at all three stations. "
                "Run it from end to end, and solve the scenario first."
            )
        visits.append(_Visit(train.times[1].comes, train.times[1].goes, side_of(journey), train.id))
    return visits


def _check_wait(waiting: _Visit, passing: list[_Visit]) -> None:
    if not passing:
        fault = "it stands at the siding and lets no train by"
    elif other := next((visit for visit in passing if visit.goes > visit.comes), None):
        fault = f"{quote(other.train)} stands at the siding at the same time"
    elif other := next((visit for visit in passing if visit.side == waiting.side), None):
        fault = f"{quote(other.train)} overtakes it"
    elif passing[-1].comes != waiting.goes:
        fault = f"it stays on after {quote(passing[-1].train)} has passed"
    else:
        return
    raise InputError(
        f"train {quote(waiting.train)}: {fault}, so the timetable is not made of blocks. In a "
        "block, one train waits for opposing trains only, and leaves as the last of them passes."
    )
