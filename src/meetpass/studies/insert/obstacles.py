"""Why a window has no path: a set of trains and closures that shuts it, with none to spare."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from meetpass.document.entries import Train
from meetpass.document.network import build_network
from meetpass.document.scenario import Scenario
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.insert.finder import Finder
from meetpass.studies.parts import only, worked_out


class _Closure(NamedTuple):
    entry: int  # of the file's sections
    is_whole: bool
    interval: tuple[int, int]


def list_obstacles(finder: Finder) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The ids of the trains in the way, and a phrase for each of those and each closure."""
    window = finder.window
    ready, due = (0, window.closes) if window.by_arrival else (window.opens, MAX_CLOCK)
    others = finder.around(ready, due)
    parts: list[Train | _Closure] = [
        _Closure(entry, is_whole, interval)
        for entry, section in enumerate(others.sections)
        for is_whole, intervals in ((True, section.closed), (False, section.one_track))
        for interval in intervals
    ]
    # The last go first, so that closures and the trains nearest to the window get the blame.
    parts += sorted(others.trains, key=lambda train: abs(train.times[0].goes - window.opens))
    size = 2 * len(parts)
    while size > 1:
        size = (size + 1) // 2
        for start in reversed(range(0, len(parts), size)):
            rest = parts[:start] + parts[start + size :]
            if finder.among(_only(others, rest), ready, due) is None:
                parts = rest
    trains = sorted((p for p in parts if isinstance(p, Train)), key=lambda t: t.times[0].goes)
    phrases = [_describe_closure(others, part) for part in parts if isinstance(part, _Closure)]
    phrases += map(_describe_train, trains)
    return tuple(train.id for train in trains), tuple(phrases or [_describe_window(finder)])


def _only(timetable: Scenario, parts: Sequence[Train | _Closure]) -> Scenario:
    closures = [part for part in parts if isinstance(part, _Closure)]
    sections = tuple(
        replace(
            section,
            closed=tuple(c.interval for c in closures if c.entry == entry and c.is_whole),
            one_track=tuple(c.interval for c in closures if c.entry == entry and not c.is_whole),
        )
        for entry, section in enumerate(timetable.sections)
    )
    ids = {part.id for part in parts if isinstance(part, Train)}
    some = only(timetable, [n for n, train in enumerate(timetable.trains) if train.id in ids])
    line = build_network(timetable.rules, timetable.stations, timetable.lines, sections)
    return worked_out(replace(some, sections=sections), line, some.journeys)


def _describe_closure(timetable: Scenario, closure: _Closure) -> str:
    section, (closes, opens) = (
        timetable.sections[closure.entry],
        map(format_clock, closure.interval),
    )
    track = "" if closure.is_whole else "one track of "
    return f"the closure of {track}{section.from_} – {section.to} from {closes} to {opens}"


def _describe_train(train: Train) -> str:
    leaves, arrives = format_clock(train.times[0].goes), format_clock(train.times[-1].comes)
    return f"{train.id}, from {train.from_} at {leaves} to {train.to} at {arrives}"


def _describe_window(finder: Finder) -> str:
    """With nothing in its way, the train misses the window even on an empty line."""
    if finder.window.by_arrival and finder.journey.unhindered > finder.window.closes:
        return f"its own running: it cannot arrive before {format_clock(finder.journey.unhindered)}"
    return (
        f"the timetable's grid of {format_duration(finder.step)}, which has no time in the window"
    )
