"""The user's own document at the new times: with closures, less what is cancelled or missed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from meetpass.checker import check_timetable
from meetpass.document.entries import Section, Train
from meetpass.document.scenario import Scenario, with_closings, with_timetable
from meetpass.document.timings import to_timings
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import plural
from meetpass.model.instance import Instance
from meetpass.model.times import format_clock, format_duration, round_up
from meetpass.rules.book import RuleBook
from meetpass.solver.verdict import SolverFault
from meetpass.studies.replan.reopening import with_halts_open, with_stations_open
from meetpass.studies.replan.request import CLOSINGS, Closure
from meetpass.studies.replan.situation import Situation, with_closures


def amend(document: Scenario, situation: Situation, best: Instance) -> tuple[Scenario, list[str]]:
    """It passes ``check``, and comes with the warnings. ``best`` has the live trains."""
    plan, warnings = situation.plan, list(situation.warnings)
    new = dict(zip(situation.live, best.times, strict=True))
    day = situation.day.with_times(new.get(*each) for each in enumerate(situation.day.times))
    running = [train for train in range(len(day.times)) if train not in situation.gone]
    retimed = {day.journeys[n].id for n in running if day.times[n] != plan.times[n]}
    facts = [journey.id for journey in plan.journeys if journey.fixed and journey.id in retimed]
    warnings += [f"{name} is fixed, but cannot keep its times." for name in facts]
    sections = _sections(
        document, day.only(running) if situation.gone else day, situation, retimed, warnings
    )
    if facts or situation.request.cancelled:
        kept = set(day.connections)
        pairs = zip(document.connections, plan.connections, strict=True)
        amended = replace(
            document,
            trains=tuple(_train(document, plan, day, train) for train in running),
            sections=sections,
            connections=tuple(entry for entry, connection in pairs if connection in kept),
            result=None,
        )
    else:  # only times and closures change, so the trains need not be resolved again
        amended = with_timetable(document, day)
        if sections != document.sections:
            amended = with_closings(amended, sections)
    amended = with_stations_open(amended, retimed, warnings)
    caught = {journey.id for journey in day.journeys} if situation.request.closures else retimed
    amended = with_halts_open(amended, situation.request.now, caught, warnings)
    amended = _with_connections_eased(amended, warnings)
    conflicts = check_timetable(amended.instance).conflicts
    _refuse_clashes(amended, conflicts, situation.request.now)
    return _with_limits_eased(amended, conflicts, warnings), warnings


def _refuse_clashes(timetable: Scenario, conflicts: Sequence[Conflict], now: int) -> None:
    """A large day has been checked only around its changes until here."""
    fixed = {train.id for train in timetable.trains if train.fixed}
    for each in conflicts:
        is_ahead = each.time >= now and len(each.trains) > 1 and each.rule != "closure"
        if is_ahead and not fixed.issuperset(each.trains):
            raise SolverFault(each.message)


def _train(document: Scenario, plan: Instance, day: Instance, train: int) -> Train:
    journey, times, planned = day.journeys[train], day.times[train], plan.journeys[train]
    entry = document.trains[train]
    if times is not document.instance.times[train]:
        entry = replace(entry, times=to_timings(day.network, journey, times))
    if entry.fixed and times != plan.times[train]:
        entry = replace(entry, run=journey.runs, speed=None)
    if journey.after != planned.after:
        after = None if journey.after is None else day.journeys[journey.after].id
        entry = replace(entry, after=after, ready=journey.ready)
    return entry if journey.legs == planned.legs else _cut_short(entry)


def _cut_short(entry: Train) -> Train:
    """A train whose ``times`` end early, with the keys that go with them."""
    origin, *between, end = (timing.at for timing in entry.times)
    via, ahead = [], [origin, *between]
    for name in entry.via:
        if name not in ahead:
            break
        via.append(name)
        ahead = ahead[ahead.index(name) :]
    stops = entry.stops and tuple(
        stop if stop.at in between else replace(stop, dwell=None, not_before=None)
        for stop in entry.stops
        if stop.at in (origin, *between)
    )
    run = entry.run and entry.run[: len(between) + 1]
    return replace(entry, to=end, via=tuple(via), run=run, stops=stops, due=None, not_after=None)


def _sections(
    document: Scenario,
    day: Instance,
    situation: Situation,
    retimed: Collection[str],
    warnings: list[str],
) -> tuple[Section, ...]:
    """A closure begins only once the trains that entered before now allow it.

    One that the timetable had already can be put back only by a train that is ``retimed``.
    """
    network, request = day.network, situation.request
    positions = {frozenset((s.start, s.end)): n for n, s in enumerate(network.sections)}
    entries = {
        positions[frozenset(network.index[name] for name in (each.from_, each.to))]: each
        for each in document.sections
    }
    own = [
        Closure(key, section, *interval)
        for section, entry in entries.items()
        for key in CLOSINGS
        for interval in getattr(entry, key)
    ]
    entries = {n: replace(entry, closed=(), one_track=()) for n, entry in entries.items()}
    closures = [(each, retimed) for each in own]
    everyone = {journey.id for journey in day.journeys}
    closures += [(each, everyone) for each in request.closures]
    entered = _Entered(with_closures(day, request.closures), request.now if closures else 0)
    for closure, names in closures:
        section = network.sections[closure.section]
        clear = (each for each in entered.until(closure) if each[1] in names)
        closes, name = max(clear, default=(0, ""))
        if closes > closure.closes:
            warnings.append(
                f"{'One track of ' * (closure.key == 'one_track')}{section.name} cannot close at "
                f"{format_clock(closure.closes)}: {name} entered it before now, and holds it "
                f"until {format_clock(closes)}."
            )
        if closes < closure.opens:
            start, end = network.stations[section.start], network.stations[section.end]
            entry = entries.get(closure.section, Section(from_=start.name, to=end.name))
            intervals = (*getattr(entry, closure.key), (max(closes, closure.closes), closure.opens))
            entries[closure.section] = replace(entry, **{closure.key: intervals})  # type: ignore[arg-type]
    return tuple(entries.values())


class _Entered:
    """The holds that began before ``now`` on whatever closes, wholly or to all trains but one."""

    def __init__(self, day: Instance, now: int) -> None:
        book = RuleBook(day)
        self._holds = {
            (resource.sections, "closed" if resource.closed else "one_track"): [
                (hold.start, hold.end + hold.claim.gap, day.journeys[hold.train].id)
                for hold in book.holds(resource)
                if hold.start < now
            ]
            for resource in (book.claimants if now else ())
            if resource.closed or resource.during
        }

    def until(self, closure: Closure) -> Iterator[tuple[int, str]]:
        """Until when each train stands in the way of a closure."""
        holds = self._holds.get(((closure.section,), closure.key), ())
        inside = [each for each in holds if each[0] < closure.opens and closure.closes < each[1]]
        for group in combinations(inside, 1 if closure.key == "closed" else 2):
            if group[-1][0] < (ends := min(end for _, end, _ in group)):
                yield from ((ends, name) for _, _, name in group)


def _with_connections_eased(timetable: Scenario, warnings: list[str]) -> Scenario:
    instance, entries = timetable.instance, list(timetable.connections)
    for n, (entry, each) in enumerate(
        zip(timetable.connections, instance.connections, strict=True)
    ):
        leaves = instance.times[each.onward].goes(each.onward_call)
        wait = leaves - instance.times[each.feeder].comes(each.feeder_call)
        if each.most is not None and wait > each.most:
            entries[n] = replace(entry, max=wait)
            warnings.append(
                f"{entry.to} leaves {entry.at} at {format_clock(leaves)}, {format_duration(wait)} "
                f"after {entry.from_} arrives, {format_duration(wait - each.most)} over the "
                f"connection's limit of {format_duration(each.most)}."
            )
    is_same = tuple(entries) == timetable.connections
    return timetable if is_same else replace(timetable, connections=tuple(entries))


def _with_limits_eased(
    timetable: Scenario, conflicts: Sequence[Conflict], warnings: list[str]
) -> Scenario:
    instance, trains = timetable.instance, list(timetable.trains)
    if standing := [each for each in conflicts if each.rule != "limit"]:
        warnings.append(
            f"The timetable keeps {plural(len(standing), 'conflict')} from the past or among fixed "
            f"trains. The last: {standing[-1].message}"
        )
    if not (missed := [each.message for each in conflicts if each.rule == "limit"]):
        return timetable
    warnings += missed
    stations, step = list(timetable.stations), instance.network.resolution
    for n, (journey, times) in enumerate(zip(instance.journeys, instance.times, strict=True)):
        if journey.not_after is not None and times.clock[-1] > journey.not_after:
            trains[n] = replace(trains[n], not_after=None)
        waits = [times.goes(k) - times.comes(k) - c.dwell for k, c in enumerate(journey.calls)]
        if journey.max_wait is not None and max(waits) > journey.max_wait:
            trains[n] = replace(trains[n], max_wait=round_up(max(waits), step))
        for call, wait in zip(journey.calls, waits, strict=True):
            if call.max_wait is not None and wait > call.max_wait:
                longest = max(round_up(wait, step), stations[call.station].max_wait or 0)
                stations[call.station] = replace(stations[call.station], max_wait=longest)
    return replace(timetable, trains=tuple(trains), stations=tuple(stations))
