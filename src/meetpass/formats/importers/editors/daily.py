"""An editor's day repeats, with no mark for midnight. A scenario's day has a start and an end."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from meetpass.document.entries import Section
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.document import Closure, Days, Document, clock_gap
from meetpass.formats.importers.published import PublishedTrain
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.source import Source
from meetpass.model.times import DAY

_NIGHT_ENDS = 5 * 3600
_LEAST_PAUSE = 600  # longer than any usual margin between trains

Span = tuple[int, int]


def lay_out_day(
    parts: Sequence[tuple[PublishedTrain, Days]], period: int, source: Source
) -> tuple[list[PublishedTrain], set[str]]:
    """The day's trains, and the ids of those that must keep their times.

    The day starts while the line is empty, so that no conflict spans two days. If it never is, or
    the nights differ, it starts at midnight, among the trains of the days around it.
    """
    today = [(train, _span(train, period)) for train, days in parts if days.today]
    spans = [span for _, span in today if span]
    timed = [(train, days, span) for train, days in parts if (span := _span(train, period))]
    start = _find_start(spans, period)
    if start is not None and not any(_differs(days, s, start, period) for _, days, s in timed):
        return [
            _moved(t, -((s[0] - start) // period) * period) if s else t for t, s in today
        ], set()
    end = max((span[1] for span in spans), default=0) + _LEAST_PAUSE
    others = [(t, days, -period) for t, days, s in timed if days.before and s[1] > period]
    # Where a train runs on both days, this day's run stands for the next.
    others += [
        (train, days, period)
        for train, days, span in timed
        if days.after and not days.today and span[0] + period < end
    ]
    copies = [_on_another_day(*other) for other in others]
    ids = dict.fromkeys(train.id for train, _, _ in others)
    if ids:
        why = "the line is never empty" if start is None else "its nights differ"
        source.note(
            f"{why}, so trains that reach into this day from the one before or after are read too, "
            f"and keep their times: {listed(ids)}."
        )
    return [*(train for train, _ in today), *copies], {*ids, *(train.id for train in copies)}


def _differs(days: Days, span: Span, start: int, period: int) -> bool:
    """Whether a day that begins at ``start`` would have the train wrongly, or lack it."""
    return (
        (span[0] < start and days.today != days.after)
        or (span[0] >= start + period and days.today != days.before)
        or (span[1] > period and days.before and not days.today)
    )


def _span(train: PublishedTrain, period: int) -> Span | None:
    times = [time for call in train.calls for time in (call.arr, call.dep) if time is not None]
    length = sum(clock_gap(a, b) if period == DAY else b - a for a, b in pairwise(times))
    return (times[0], times[0] + length) if length > 0 else None


def _find_start(spans: Sequence[Span], period: int) -> int | None:
    """The end of the longest pause at night, or else of the longest of all."""
    ordered = sorted((start % period, start % period + end - start) for start, end in spans)
    busy_until = max((end for _, end in ordered), default=0) - period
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


def _on_another_day(train: PublishedTrain, days: Days, seconds: int) -> PublishedTrain:
    calls = tuple(replace(call, key=None) for call in _moved(train, seconds).calls)
    return PublishedTrain(train.id + " (day before)" * days.today, calls, train.class_)


def fix_trains(scenario: Scenario, ids: Collection[str]) -> Scenario:
    if not ids:
        return scenario
    trains = (replace(t, fixed=True) if t.id in ids else t for t in scenario.trains)
    return replace(scenario, trains=tuple(trains))


def close_sections(scenario: Scenario, document: Document[Any], source: Source) -> Scenario:
    """Close single-track sections on every day that the trains may reach."""
    if not (closures := document.closures):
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
        repeats = (span for c in here for span in _repeat(c, last, document.period))
        closed = sorted({*section.closed, *repeats})
        if (section := replace(section, closed=tuple(closed))) != usual:
            sections.append(section)
    if unused:
        places = sorted({" – ".join(sorted(closure.stations)) for closure in unused})
        source.note(
            "maintenance windows close only single-track sections of the line, so those on "
            f"{listed(places)} are not used."
        )
    return replace(scenario, sections=tuple(sections))


def _repeat(closure: Closure, last: int, period: int) -> Iterator[Span]:
    for midnight in range(-period, min(last, 7 * max(DAY, period)) + period, period):
        if closure.end + midnight > 0:
            yield max(0, closure.start + midnight), closure.end + midnight
