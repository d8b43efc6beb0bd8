"""A clock-face pattern as the trains of one day."""

from collections.abc import Iterator
from dataclasses import replace

from meetpass.document.entries import Section, Stop, Train
from meetpass.document.scenario import Scenario
from meetpass.document.timings import shifted
from meetpass.model.copies import repeat_closures
from meetpass.model.errors import InputError, plural, quote
from meetpass.model.limits import MAX_CALLS, MAX_TRAINS
from meetpass.model.times import format_clock, format_duration, round_up


def expand_pattern(pattern: Scenario, start: int, end: int) -> Scenario:
    """Every copy that leaves from ``start`` until before ``end``, in order of departure."""
    period = pattern.period
    if period is None:
        raise InputError("period: there is none, so this is a day already. Add `period = 60`.")
    if end <= start:
        raise InputError(
            f"the day ends at {format_clock(end)}, which is not after its start at "
            f'{format_clock(start)}. Past midnight, hours go on, as in "25:30".'
        )
    leaves = list(_departures(pattern))
    shifts = [range(round_up(start - time, period), end - time, period) for time in leaves]
    _check_size(pattern, shifts)

    def name(train: int | None, shift: int) -> str | None:
        if train is None or shift not in shifts[train]:
            return None
        return f"{pattern.trains[train].id}-{format_clock(leaves[train] + shift).replace(':', '')}"

    copies = sorted((leaves[n] + shift, n, shift) for n, own in enumerate(shifts) for shift in own)
    trains = tuple(
        replace(
            _move(pattern, n, shift),
            id=name(n, shift) or "",
            after=name(pattern.journeys[n].after, shift),
        )
        for _, n, shift in copies
    )
    # A train that is planned again may run late, so the closures go on past the last arrival.
    ends = (train.times[-1].comes for train in trains if train.times)
    last = max(ends, default=end + max(j.unhindered - j.ready for j in pattern.journeys)) + period
    sections = tuple(_close(section, period, start, last) for section in pattern.sections)
    day = replace(pattern, period=None, trains=trains, sections=sections, result=None)
    return Scenario.from_dict(day.to_dict())


def _departures(pattern: Scenario) -> Iterator[int]:
    for train, journey in zip(pattern.trains, pattern.journeys, strict=True):
        if journey.free and not train.times:
            raise InputError(
                f"train {quote(train.id)}: its departure is free, and no minute has been chosen. "
                "Solve the pattern first."
            )
        yield train.times[0].goes if train.times else journey.ready


def _check_size(pattern: Scenario, shifts: list[range]) -> None:
    count = sum(map(len, shifts))
    calls = sum(len(own) * len(j.calls) for own, j in zip(shifts, pattern.journeys, strict=True))
    if not count:
        raise InputError("no train leaves in these hours. Give a longer day.")
    if count > MAX_TRAINS or calls > MAX_CALLS:
        raise InputError(
            f"every {format_duration(pattern.period or 0)}, these hours have "
            f"{plural(count, 'train')}, past the limit of {MAX_TRAINS:,} trains or "
            f"{MAX_CALLS:,} calls. Give a shorter day."
        )


def _move(pattern: Scenario, position: int, shift: int) -> Train:
    """One copy of a train. It states its ``ready``, as the train before it may not run."""
    train, journey = pattern.trains[position], pattern.journeys[position]

    def later(time: int | None) -> int | None:
        return None if time is None else max(0, time + shift)

    stops = train.stops
    if any(call.not_before for call in journey.calls):
        stops = tuple(replace(s, not_before=later(s.not_before)) for s in _stops(pattern, position))
    return replace(
        train,
        ready=later(train.times[0].goes if journey.free else journey.ready),
        due=later(train.due),
        not_after=later(train.not_after),
        free_departure=False,
        stops=stops,
        times=shifted(train.times, shift),
    )


def _class_stops(pattern: Scenario, train: Train) -> tuple[Stop, ...]:
    return () if train.class_ is None else pattern.classes[train.class_].stops or ()


def _stops(pattern: Scenario, position: int) -> Iterator[Stop]:
    """The train's stops as it would list them itself, where they are its class's."""
    train, calls = pattern.trains[position], pattern.journeys[position].calls
    way = [pattern.stations[call.station].name for call in calls]
    for stop in _class_stops(pattern, train) if train.stops is None else train.stops:
        if stop.at in way[1:-1]:
            yield stop
        elif stop.at in way:
            yield Stop(at=stop.at, tracks=stop.tracks)


def _close(section: Section, period: int, start: int, end: int) -> Section:
    closed = repeat_closures(section.closed, period, start + 1, end)
    return replace(section, closed=tuple((max(0, closes), opens) for closes, opens in closed))
