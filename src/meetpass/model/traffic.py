"""What happens in a timetable: who meets whom, and who waits where."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from meetpass.model.copies import Copies
from meetpass.model.instance import Instance


@dataclass(frozen=True, slots=True)
class Meet:
    """Two trains pass each other at a station, at ``time`` seconds from 00:00.

    ``trains`` has the one that came first, then the other. Either one leaves by the section that
    the other came from, or the second ``overtakes`` the first.
    """

    trains: tuple[str, str]
    at: str
    time: int
    overtakes: bool = False


@dataclass(frozen=True, slots=True)
class Wait:
    """A train stays ``duration`` seconds beyond ``start``, when it was free to leave.

    ``cause`` completes the sentence "F1 waits 6 min at Birch ...", as in "for L1".
    """

    train: str
    at: str
    start: int
    duration: int
    cause: str = ""


class _Visit(NamedTuple):
    comes: int
    goes: int
    direction: int  # only to settle ties
    id: str
    enters_by: int
    leaves_by: int


def list_meets(timetable: Instance) -> list[Meet]:
    """Every meet and overtaking at a station that both trains run through, in time order."""
    if timetable.period is not None:
        return _list_meets_once(Copies(timetable))
    visits: dict[int, list[_Visit]] = defaultdict(list)
    for times, journey in zip(timetable.times, timetable.journeys, strict=True):
        clock, legs = times.clock, journey.legs
        for k in range(1, len(clock) // 2):
            (enters_by, direction), leaves_by = legs[k - 1], legs[k].section
            visit = (clock[2 * k - 1], clock[2 * k], direction, journey.id, enters_by, leaves_by)
            visits[journey.calls[k].station].append(_Visit(*visit))
    meets = []
    for station, here in visits.items():
        name, present = timetable.network.stations[station].name, list[_Visit]()
        for new in sorted(here):
            present = [visit for visit in present if visit.goes >= new.comes]
            for old in present:
                crosses = old.leaves_by == new.enters_by or old.enters_by == new.leaves_by
                if crosses or (old.leaves_by == new.leaves_by and new.goes < old.goes):
                    meets.append(Meet((old.id, new.id), name, new.comes, not crosses))
            present.append(new)
    return sorted(meets, key=lambda meet: meet.time)


def _list_meets_once(copies: Copies) -> list[Meet]:
    """Each meet of a clock-face pattern, at the first time that it happens."""
    meets: dict[object, Meet] = {}
    for meet in list_meets(copies.lay_out(range(copies.reach + 1))):
        meets.setdefault((meet.trains, meet.at, meet.time % copies.period), meet)
    return list(meets.values())


def find_waits(
    timetable: Instance, trains: Iterable[int] | None = None
) -> Iterator[tuple[int, int, Wait]]:
    """Every stay beyond a train's ``ready``, ``dwell`` or ``not_before``, with train and call."""
    stations = timetable.network.stations
    for train in range(len(timetable.journeys)) if trains is None else trains:
        journey, clock = timetable.journeys[train], timetable.times[train].clock
        for k, (leaves, call) in enumerate(zip(clock[::2], journey.calls, strict=False)):
            if k:
                free = max(clock[2 * k - 1] + call.dwell, call.not_before)
            else:
                free = leaves if journey.free else journey.ready
            if leaves > free:
                yield train, k, Wait(journey.id, stations[call.station].name, free, leaves - free)


def list_waits(timetable: Instance) -> list[Wait]:
    """The waits in time order, without their causes."""
    return sorted((wait for _, _, wait in find_waits(timetable)), key=lambda wait: wait.start)
