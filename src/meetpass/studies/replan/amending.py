"""The user's own document, amended: with closures, without cancelled trains, with limits eased."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Literal

from meetpass.checker import check_timetable
from meetpass.document.entries import Section, Stop, Timing, Train
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, plural, quote
from meetpass.model.times import format_clock, round_up
from meetpass.studies.replan.incidents import Closure, Incidents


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


def with_closures_in_effect(
    timetable: Scenario, incidents: Incidents, retimed: Collection[str], warnings: list[str]
) -> Scenario:
    """A closure begins only once the trains that entered before now allow it.

    One that the timetable had already can be put back only by a train that is ``retimed``.
    """
    index, everyone = timetable.line.index, {train.id for train in timetable.trains}
    keys: tuple[Literal["closed", "one_track"], ...] = ("closed", "one_track")
    own = [
        Closure(key, min(index[section.from_], index[section.to]), *interval)
        for section in timetable.sections
        for key in keys
        for interval in getattr(section, key)
    ]
    closures = []
    for closure in (*own, *incidents.closures):
        names = retimed if closure in own else everyone
        clear = _left_at(timetable, closure, incidents.now)
        closes, name = max((each for each in clear if each[1] in names), default=(0, ""))
        if closes > closure.closes:
            place = timetable.line.sections[closure.section].name
            warnings.append(
                f"{'One track of ' * (closure.key == 'one_track')}{place} cannot close at "
                f"{format_clock(closure.closes)}: {name} entered it before now, and holds it "
                f"until {format_clock(closes)}."
            )
        if closes < closure.opens:
            closures.append(replace(closure, closes=max(closes, closure.closes)))
    sections = tuple(replace(each, closed=(), one_track=()) for each in timetable.sections)
    return with_closures(replace(timetable, sections=sections), closures)


def _left_at(timetable: Scenario, closure: Closure, now: int) -> list[tuple[int, str]]:
    """Until when each train that entered before ``now`` stands in the way of a closure."""
    runs = sorted(
        (start.goes, end.comes, train.id)
        for train, journey in zip(timetable.trains, timetable.journeys, strict=True)
        for k, (start, end) in enumerate(pairwise(train.times))
        if start.goes < min(now, closure.opens) and journey.section(k) == closure.section
    )
    if closure.key == "closed":
        return [(leaves, name) for _, leaves, name in runs]
    gap = timetable.line.sections[closure.section].clearance
    held = [(enters, leaves + gap, name) for enters, leaves, name in runs]
    held = [run for run in held if run[1] > closure.closes]
    pairs = [(a, b) for a, b in combinations(held, 2) if b[0] < a[1]]
    return [(min(a[1], b[1]), run[2]) for a, b in pairs for run in (a, b)]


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
    conflicts = check_timetable(timetable.instance).conflicts
    if standing := [each for each in conflicts if each.rule != "limit"]:
        warnings.append(
            f"The timetable keeps {plural(len(standing), 'conflict')} from the past or among fixed "
            f"trains. The last: {standing[-1].message}"
        )
    for conflict in (each for each in conflicts if each.rule == "limit"):
        warnings.append(conflict.message)
        train, journey = trains[conflict.trains[0]], journeys[conflict.trains[0]]
        if conflict.at == train.to:
            trains[train.id] = replace(train, not_after=None)
        else:
            longest = _longest_wait(train.times, [call.dwell for call in journey.calls])
            trains[train.id] = replace(train, max_wait=round_up(longest, timetable.line.resolution))
    return replace(timetable, trains=tuple(trains.values()))


def _longest_wait(times: Sequence[Timing], dwells: Sequence[int]) -> int:
    return max(t.goes - t.comes - dwell for t, dwell in zip(times, dwells, strict=True))
