"""What happens in a timetable: who meets whom, and who waits where."""

from collections import defaultdict
from dataclasses import dataclass

from meetpass.document.scenario import Scenario
from meetpass.model.copies import Copies


@dataclass(frozen=True, slots=True)
class Meet:
    """Two trains pass each other at a station, at ``time`` seconds from 00:00.

    ``trains`` has the one that came first, then the other, which either runs the opposite way or
    ``overtakes`` it.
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


def list_meets(timetable: Scenario) -> list[Meet]:
    """Every meet and overtaking at a station that both trains run through, in time order."""
    if timetable.period is not None:
        return _list_meets_once(Copies(timetable))
    visits: dict[str, list[tuple[int, int, int, str]]] = defaultdict(list)
    for train, journey in zip(timetable.trains, timetable.journeys, strict=True):
        for timing in train.times[1:-1]:
            visits[timing.at].append((timing.comes, timing.goes, journey.direction, train.id))
    meets = []
    for station, here in visits.items():
        present: list[tuple[int, int, str]] = []
        for comes, goes, direction, train_id in sorted(here):
            present = [visit for visit in present if visit[0] >= comes]
            for other_goes, other_direction, other in present:
                if other_direction != direction or goes < other_goes:
                    overtakes = other_direction == direction
                    meets.append(Meet((other, train_id), station, comes, overtakes))
            present.append((goes, direction, train_id))
    return sorted(meets, key=lambda meet: meet.time)


def _list_meets_once(copies: Copies) -> list[Meet]:
    """Each meet of a clock-face pattern, at the first time that it happens."""
    meets: dict[object, Meet] = {}
    for meet in list_meets(copies.lay_out(range(copies.reach + 1))):
        meets.setdefault((meet.trains, meet.at, meet.time % copies.period), meet)
    return list(meets.values())


def list_waits(timetable: Scenario) -> list[Wait]:
    """Every stay beyond a train's ``ready``, ``dwell`` or ``not_before``, without its cause."""
    waits = []
    for train, journey in zip(timetable.trains, timetable.journeys, strict=True):
        for timing, call in zip(train.times[:-1], journey.calls, strict=False):
            if timing.arr is None:
                free = timing.goes if journey.free else journey.ready
            else:
                free = max(timing.arr + call.dwell, call.not_before)
            if timing.goes > free:
                waits.append(Wait(train.id, timing.at, free, timing.goes - free))
    return sorted(waits, key=lambda wait: wait.start)
