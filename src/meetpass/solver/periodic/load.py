"""Sums that show at once that a period is too short, and by how much."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from meetpass.checker.wording import join
from meetpass.document.scenario import Scenario
from meetpass.model.journey import Journey
from meetpass.model.line import Line
from meetpass.model.times import format_duration
from meetpass.solver.causes.releases import list_blocks

MAX_NAMED = 8


@dataclass(frozen=True, slots=True)
class Load:
    """``trains`` need a place for so many ``seconds`` a period. ``text`` leads up to that."""

    seconds: int
    trains: Sequence[Journey]
    text: str
    remedy: str


def explain_overload(pattern: Scenario) -> str | None:
    """Why no timetable exists, where some place is needed for longer than the period."""
    assert pattern.period is not None
    line, journeys = pattern.line, [journey for journey in pattern.journeys if not journey.fixed]
    loads = (
        load for each in (_pairs, _blocks, _headways, _stands) for load in each(line, journeys)
    )
    worst = max(loads, key=lambda load: load.seconds, default=None)
    if worst is None or worst.seconds <= pattern.period:
        return None
    share = f"{_minutes(worst.seconds)} minutes of every {_minutes(pattern.period)}"
    return (
        f"{no_timetable(pattern)}. "
        f"{worst.text} {share} ({name_trains(worst.trains)}). {worst.remedy}, or "
        f"lengthen the period to {format_duration(worst.seconds)} or more."
    )


def no_timetable(pattern: Scenario) -> str:
    return f"no timetable exists with a period of {format_duration(pattern.period or 0)}"


def name_trains(journeys: Sequence[Journey]) -> str:
    names = [journey.id for journey in journeys]
    if len(names) > MAX_NAMED:
        names[MAX_NAMED - 1 :] = [f"{len(names) - MAX_NAMED + 1:,} more"]
    return join(names)


def _minutes(seconds: int) -> str:
    return f"{seconds / 60:.2f}".rstrip("0").rstrip(".")


def place_name(line: Line, sections: range) -> str:
    return f"{line.stations[sections.start].name} – {line.stations[sections.stop].name}"


def time_on(journey: Journey, sections: range) -> int:
    """The least time from entering some sections to leaving them; 0 if it does not enter."""
    inside = [k for k in range(len(journey.runs)) if journey.section(k) in sections]
    calls = journey.calls
    return sum(calls[k].dwell for k in inside[1:]) + sum(
        journey.runs[k] + journey.accelerate * calls[k].booked + journey.brake * calls[k + 1].booked
        for k in inside
    )


def _covers(journey: Journey, sections: range) -> bool:
    low, high = sorted((journey.calls[0].station, journey.calls[-1].station))
    return low <= sections.start and sections.stop <= high


def _margins(journeys: Sequence[Journey], margin: int) -> int:
    """One for each train, unless two share a vehicle, which keeps no margin from itself."""
    return margin * len(journeys) * (len({each.vehicle for each in journeys}) == len(journeys))


def _stretches(line: Line) -> Iterator[range]:
    """Each single-track section, and each run of them with nowhere to meet."""
    single = [position for position, section in enumerate(line.sections) if not section.double]
    yield from (range(position, position + 1) for position in single)
    ends = [
        position
        for position, station in enumerate(line.stations)
        if not (station.is_halt and position in single and position - 1 in single)
    ]
    yield from (range(start, end) for start, end in pairwise(ends) if end - start > 1)


def _pairs(line: Line, journeys: Sequence[Journey]) -> Iterator[Load]:
    for stretch in _stretches(line):
        through = [journey for journey in journeys if _covers(journey, stretch)]
        through.sort(key=lambda journey: -time_on(journey, stretch))
        slowest = ([each for each in through if each.direction == way][:2] for way in (1, -1))
        clearances = line.sections[stretch[0]].clearance + line.sections[stretch[-1]].clearance
        for pair in product(*slowest):
            seconds = sum(time_on(each, stretch) for each in pair) + _margins(pair, clearances) // 2
            text = f"On {place_name(line, stretch)}, where trains cannot meet, a pair needs"
            yield Load(seconds, pair, text, "Add a loop there, run faster")


def _blocks(line: Line, journeys: Sequence[Journey]) -> Iterator[Load]:
    for block in dict.fromkeys(list_blocks(line)):
        section = line.sections[block.start]
        if not section.block:
            continue
        clearance = max(line.sections[position].clearance for position in block)
        for ways in [(1,), (-1,)] if section.double else [(1, -1)]:
            users = [each for each in journeys if each.direction in ways and time_on(each, block)]
            seconds = sum(time_on(each, block) for each in users) + _margins(users, clearance)
            text = (
                f"The block {place_name(line, block)} holds one train at a time, and is needed for"
            )
            yield Load(seconds, users, text, "Divide the block, run fewer trains")


def _headways(line: Line, journeys: Sequence[Journey]) -> Iterator[Load]:
    for (position, section), way in product(enumerate(line.sections), (1, -1)):
        here = range(position, position + 1)
        users = [each for each in journeys if each.direction == way and _covers(each, here)]
        text = f"On {section.name}, the headways in one direction take"
        yield Load(_margins(users, section.headway), users, text, "Run fewer trains")


def _stands(line: Line, journeys: Sequence[Journey]) -> Iterator[Load]:
    for journey in journeys:
        stays = [journey.turn * (journey.after is not None), *(c.dwell for c in journey.calls[1:])]
        for call, stay in zip(journey.calls, stays, strict=True):
            if stay and (station := line.stations[call.station]).tracks:
                text = f"At {station.name}, one train needs its track for"
                yield Load(stay + station.reuse, [journey], text, "Shorten its stand")
