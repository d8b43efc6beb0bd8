"""An editor's day repeats, with no mark for midnight. A scenario's day has a start and an end."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.document.entries import Section
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.document import Closure, clock_gap
from meetpass.formats.importers.published import PublishedTrain
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.times import DAY

_NIGHT_ENDS = 5 * 3600
_LEAST_PAUSE = 600  # longer than any usual margin between trains

Span = tuple[int, int]


def lay_out_day(
    trains: Sequence[PublishedTrain], source: Source
) -> tuple[list[PublishedTrain], set[str]]:
    """Start the day while the line is empty, so that no conflict spans two days.

    If it never is, the trains that run over midnight are there twice, and their ids are returned.
    """
    spans = [_span(train) for train in trains]
    start = _find_start([span for span in spans if span])
    pairs = list(zip(trains, spans, strict=True))
    if start is not None:
        return [_moved(t, DAY) if span and span[0] < start else t for t, span in pairs], set()
    overnight = [train for train, span in pairs if span and span[0] < DAY < span[1]]
    if overnight:
        source.note(
            "the line is never empty, so trains that run over midnight keep their times, and "
            f"appear at both ends of the day: {listed(train.id for train in overnight)}."
        )
    return [*trains, *map(_day_before, overnight)], {train.id for train in overnight}


def _span(train: PublishedTrain) -> Span | None:
    times = [time for call in train.calls for time in (call.arr, call.dep) if time is not None]
    length = sum(clock_gap(a, b) for a, b in pairwise(times))
    return (times[0], times[0] + length) if length > 0 else None


def _find_start(spans: Sequence[Span]) -> int | None:
    """The end of the longest pause at night, or else of the longest of all."""
    ordered = sorted((start % DAY, start % DAY + end - start) for start, end in spans)
    busy_until = max((end for _, end in ordered), default=0) - DAY
    pauses = []
    for start, end in ordered:
        if start - busy_until >= _LEAST_PAUSE:
            pauses.append((busy_until < _NIGHT_ENDS, start - busy_until, start))
        busy_until = max(busy_until, end)
    return max(pauses)[-1] if pauses else None


def _moved(train: PublishedTrain, seconds: int) -> PublishedTrain:
    calls = (
        replace(
            call,
            arr=None if call.arr is None else call.arr + seconds,
            dep=None if call.dep is None else call.dep + seconds,
        )
        for call in train.calls
    )
    return replace(train, calls=tuple(calls))


def _day_before(train: PublishedTrain) -> PublishedTrain:
    calls = tuple(replace(call, key=None) for call in _moved(train, -DAY).calls)
    return PublishedTrain(f"{train.id} (day before)", calls, train.class_)


def fix_trains(scenario: Scenario, ids: Collection[str]) -> Scenario:
    if not ids:
        return scenario
    trains = (replace(t, fixed=True) if t.id in ids else t for t in scenario.trains)
    return replace(scenario, trains=tuple(trains))


def close_sections(scenario: Scenario, closures: Sequence[Closure], source: Source) -> Scenario:
    """Close single-track sections on every day that the trains may reach."""
    if not closures:
        return scenario
    given = {frozenset((section.from_, section.to)): section for section in scenario.sections}
    last = max((train.times[-1].comes for train in scenario.trains), default=0)
    sections, unused = [], set(closures)
    for each in scenario.instance.network.sections:
        a, b = (scenario.stations[end].name for end in (each.start, each.end))
        usual = Section(from_=a, to=b)
        section = given.get(frozenset((a, b)), usual)
        here = {c for c in closures if c.stations == {a, b} and section.tracks == 1}
        unused -= here
        closed = sorted({*section.closed, *(span for c in here for span in _repeat(c, last))})
        if (section := replace(section, closed=tuple(closed))) != usual:
            sections.append(section)
    if unused:
        places = sorted({" – ".join(sorted(closure.stations)) for closure in unused})
        source.note(
            "maintenance windows close only single-track sections of the line, so those on "
            f"{listed(places)} are not used."
        )
    return replace(scenario, sections=tuple(sections))


def _repeat(closure: Closure, last: int) -> Iterator[Span]:
    for midnight in range(-DAY, min(last, 7 * DAY) + DAY, DAY):
        if closure.end + midnight > 0:
            yield max(0, closure.start + midnight), closure.end + midnight
