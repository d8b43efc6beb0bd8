"""The user's own document, amended: with closures, without cancelled trains, with limits eased."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import combinations

from meetpass.checker import check_timetable
from meetpass.model.entries import Section, Stop, Timing, Train
from meetpass.model.errors import InputError, quote
from meetpass.model.scenario import Scenario
from meetpass.model.times import format_clock, round_up
from meetpass.studies.replan.incidents import Closure


def with_closures(scenario: Scenario, closures: Iterable[Closure]) -> Scenario:
    """The scenario with these closures as well as its own."""
    index, names = scenario.line.index, [station.name for station in scenario.stations]
    sections = {min(index[each.from_], index[each.to]): each for each in scenario.sections}
    for closure in closures:
        at, interval = closure.section, (closure.closes, closure.opens)
        section = sections.get(at, Section(from_=names[at], to=names[at + 1]))
        if closure.key == "closed":
            sections[at] = replace(section, closed=(*section.closed, interval))
        else:
            sections[at] = replace(section, one_track=(*section.one_track, interval))
    return replace(scenario, sections=tuple(sections.values()))


def in_effect(
    timetable: Scenario, closures: Iterable[Closure], now: int, warnings: list[str]
) -> list[Closure]:
    """The closures, each begun only once the trains that entered before ``now`` allow it."""
    begun = []
    for closure in closures:
        section = timetable.line.sections[closure.section]
        runs = [
            (start.goes, end.comes, train.id)
            for train, journey in zip(timetable.trains, timetable.journeys, strict=True)
            for k, (start, end) in enumerate(zip(train.times, train.times[1:], strict=False))
            if start.goes < min(now, closure.opens) and journey.section(k) == closure.section
        ]
        clear = [(leaves, name) for _, leaves, name in runs]
        if closure.key == "one_track":
            held = [(a, b + section.clearance, name) for a, b, name in sorted(runs)]
            held = [run for run in held if run[1] > closure.closes]
            clear = [min(a[1:], b[1:]) for a, b in combinations(held, 2) if b[0] < a[1]]
        closes, name = max(clear, default=(0, ""))
        if closes > closure.closes:
            what = section.name if closure.key == "closed" else f"One track of {section.name}"
            warnings.append(
                f"{what} can close only at {format_clock(closes)}, not "
                f"{format_clock(closure.closes)}: {name} entered it before now."
            )
        if closes < closure.opens:
            begun.append(replace(closure, closes=max(closes, closure.closes)))
    return begun


def without(
    timetable: Scenario, cancelled: Collection[int], now: int, warnings: list[str]
) -> Scenario:
    """The timetable without the cancelled trains. One that has left ends as soon as it can."""
    trains, journeys = list(timetable.trains), timetable.journeys
    if not cancelled:
        return timetable
    gone = {train for train in cancelled if trains[train].times[0].goes >= now}
    for position in sorted(set(cancelled) - gone):
        trains[position] = _cut_short(timetable, position, now)
    for position, journey in enumerate(journeys):
        before, train = journey.after, trains[position]
        if position in gone or before is None or before not in cancelled:
            continue
        while before in gone:
            before = journeys[before].after
        after = None
        if before is not None and trains[before].to == train.from_:
            # Where tracks are few, a vehicle that waits for hours would block the station.
            has_room = not timetable.line.stations[journey.calls[0].station].tracks
            after = trains[before].id if has_room or before == journey.after else None
        if after is None:
            warnings.append(
                f"{train.id} needs a vehicle at {train.from_}, as {train.after} is cancelled. "
                "It is planned as if it had one."
            )
        trains[position] = replace(train, after=after, ready=journey.ready)
    kept = tuple(train for position, train in enumerate(trains) if position not in gone)
    return replace(timetable, trains=kept)


def _cut_short(timetable: Scenario, position: int, now: int) -> Train:
    train, journey = timetable.trains[position], timetable.journeys[position]
    stations = timetable.line.stations
    if train.times[-1].comes < now:
        raise InputError(
            f"cancel: {quote(train.id)} reached {quote(train.to)} at "
            f"{format_clock(train.times[-1].comes)}, before now. Leave it out."
        )
    for k, (call, timing) in enumerate(zip(journey.calls, train.times, strict=True)):
        if timing.goes >= now and k < len(journey.runs) and (call.stand_tracks or call.booked):
            break
    else:
        return train
    names = [stations[call.station].tracks[number].name for number in call.stand_tracks]
    stood = call.booked or timing.goes > timing.comes
    arrival = timing.comes + journey.brake * (not stood)
    end = Timing(
        timing.at, arrival, None, timing.track if stood or timing.track in names else names[0]
    )
    stops = train.stops
    if stops is not None:
        passed = {each.at for each in train.times[:k]}
        stops = tuple(stop for stop in stops if stop.at in passed)
    else:
        stops = tuple(
            Stop(at=each.at, dwell=c.dwell or None, not_before=c.not_before or None)
            for c, each in zip(journey.calls[1:k], train.times[1:k], strict=True)
            if c.booked
        )
    run = train.run and train.run[:k]
    times = (*train.times[:k], end)
    return replace(train, to=end.at, run=run, stops=stops, times=times, due=None, not_after=None)


def with_limits_eased(timetable: Scenario, warnings: list[str]) -> Scenario:
    """The timetable without the limits that it misses, so that it passes ``check``."""
    trains = {train.id: train for train in timetable.trains}
    journeys = {journey.id: journey for journey in timetable.journeys}
    for conflict in check_timetable(timetable).conflicts:
        warnings.append(conflict.message)
        if conflict.rule != "limit":
            continue
        train, journey = trains[conflict.trains[0]], journeys[conflict.trains[0]]
        if conflict.at == train.to:
            trains[train.id] = replace(train, not_after=None)
        else:
            longest = _longest_wait(train.times, [call.dwell for call in journey.calls])
            trains[train.id] = replace(train, max_wait=round_up(longest, timetable.line.resolution))
    return replace(timetable, trains=tuple(trains.values()))


def _longest_wait(times: Sequence[Timing], dwells: Sequence[int]) -> int:
    return max(t.goes - t.comes - dwell for t, dwell in zip(times, dwells, strict=True))
