"""The rest of a disrupted day, as a scenario for the solver.

Each train is due at its published arrival and may leave no stop before its published time, so the
delay is the scenario's ``tardiness``.
"""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace

from meetpass.checker import check_timetable
from meetpass.document.entries import Rules, Section, Stop, Timing, Train
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.journey import Journey
from meetpass.model.times import round_up
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.precedence import clock_of, with_tracks
from meetpass.studies.replan.amending import with_closures, without
from meetpass.studies.replan.incidents import Incidents, Lateness
from meetpass.studies.transitional import Underway

Times = Sequence[tuple[Timing, ...]]


class Situation:
    """``document`` has the user's trains, less those cancelled, as they have run until now.

    ``scenario`` has those of them that still matter, and ``published`` their published times.
    """

    def __init__(self, timetable: Scenario, incidents: Incidents) -> None:
        self.incidents, self.plan = incidents, with_tracks(timetable)
        self.warnings: list[str] = []
        self._published = {train.id: train.times for train in self.plan.trains}
        self._late: dict[str, list[Lateness]] = {}
        for each in incidents.late:
            self._late.setdefault(timetable.trains[each.train].id, []).append(each)
        self._freed = {*self._late, *self._in_closures()}
        self._freed.update(timetable.trains[train].id for train in incidents.cancelled)
        self._grid = self._find_grid()
        so_far = self._so_far()
        self._freed.update(t.id for t in so_far.trains if t.times != self._published[t.id])
        self.document = without(so_far, incidents.cancelled, incidents.now, self.warnings)
        for position in incidents.cancelled:
            self._published_as_cut(timetable.trains[position].id)
        closed = with_closures(self.document, incidents.closures)
        self.scenario = self._underway(closed, incidents.now, self._live(closed))
        self.published = [self._published[train.id] for train in self.scenario.trains]

    def _in_closures(self) -> list[str]:
        """A train that is fixed must still give way to a closure."""
        if not self.incidents.closures or not any(train.fixed for train in self.plan.trains):
            return []
        closed = with_closures(self.plan, self.incidents.closures)
        conflicts = check_timetable(closed.instance).conflicts
        return [name for each in conflicts if each.rule == "closure" for name in each.trains]

    def _find_grid(self) -> int:
        """Times that were published off the grid could not be kept on it."""
        step = self.plan.line.resolution
        clocks = (clock_of(train.times) for train in self.plan.trains)
        return 1 if any(time % step for clock in clocks for time in clock) else step

    def _so_far(self) -> Scenario:
        """Where a train was late at a time now past, the trains have kept their order since."""
        plan, now = self.plan, self.incidents.now
        events = (clock_of(plan.trains[e.train].times)[e.event] for e in self.incidents.late)
        if (since := min(events, default=now)) >= now:
            return plan
        then = self._underway(plan, since, range(len(plan.trains)))
        return with_times(plan, PlannedOrder(then).run(now=since).times)

    def _published_as_cut(self, name: str) -> None:
        """A train that is cut short is due where it ends, with the time that it takes to stop."""
        for train, journey in zip(self.document.trains, self.document.journeys, strict=True):
            published, k = self._published[name], len(journey.runs)
            if train.id == name and k + 1 < len(published):
                position = [each.id for each in self.plan.trains].index(name)
                end = published[k]
                passed = not self.plan.journeys[position].calls[k].booked and end.goes == end.comes
                end = replace(end, arr=end.comes + journey.brake * passed, dep=None)
                self._published[name] = (*published[:k], end)

    def _live(self, timetable: Scenario) -> list[int]:
        """The trains of every vehicle but those that finished on time, and are in nobody's way."""
        over = self.incidents.now - timetable.line.widest_margin
        vehicles = {
            journey.vehicle
            for train, journey in zip(timetable.trains, timetable.journeys, strict=True)
            if train.times[-1].comes >= over or train.times != self._published[train.id]
        }
        return [train for train, j in enumerate(timetable.journeys) if j.vehicle in vehicles]

    def _underway(self, timetable: Scenario, now: int, trains: Collection[int]) -> Underway:
        """Every margin is spelt out, so that it stays as it was rounded even on a finer grid."""
        line = timetable.line
        stations = zip(timetable.stations, line.stations, strict=True)
        sections = zip(line.sections, line.stations, line.stations[1:], strict=False)
        return Underway(
            now=now,
            objective="tardiness",
            rules=Rules(resolution=self._grid),
            stations=tuple(replace(a, crossing=b.crossing, reuse=b.reuse) for a, b in stations),
            sections=tuple(
                Section(
                    from_=start.name,
                    to=end.name,
                    tracks=1 + section.double,
                    headway=section.headway,
                    clearance=section.clearance,
                    block=section.block,
                    closed=section.closed,
                    one_track=section.one_track,
                )
                for section, start, end in sections
            ),
            trains=tuple(self._train(timetable, position, now) for position in trains),
        )

    def _train(self, timetable: Scenario, position: int, now: int) -> Train:
        train, journey = timetable.trains[position], timetable.journeys[position]
        published, late = self._published[train.id], self._late.get(train.id, [])
        step = timetable.line.resolution
        lost = _slowed(late, step)
        held = _held(journey, published, late, lost, step)
        leaves = [timing.goes + held.get(k, 0) for k, timing in enumerate(published)]
        stops, waits = [], [0]
        for k, (call, timing) in enumerate(zip(journey.calls, train.times, strict=True)):
            stay, tracks = timing.goes - timing.comes, timetable.line.stations[call.station].tracks
            names = tuple(tracks[number].name for number in call.stand_tracks) or None
            if k in (0, len(journey.runs)):
                stops.append(Stop(at=timing.at, tracks=names))
            elif timing.goes < now and (call.booked or stay):
                stops.append(Stop(at=timing.at, dwell=stay))
            elif call.booked or k in held or (stay and timing.comes < now):
                earliest = max(call.not_before, leaves[k]) if call.booked or k in held else 0
                stops.append(
                    Stop(at=timing.at, dwell=call.dwell, not_before=earliest, tracks=names)
                )
                since = timing.comes if timing.comes < now else published[k].comes
                waits.append(max(earliest, now) - since - call.dwell)
        has_left = train.times[0].goes < now
        return Train(
            id=train.id,
            from_=train.from_,
            to=train.to,
            ready=train.times[0].goes if has_left else max(journey.ready, leaves[0]),
            due=published[-1].comes,
            not_after=None if train.times[-1].comes < now else journey.not_after,
            after=train.after,
            run=_runs(journey, train.times, published, lost, now),
            weight=journey.weight,
            length=journey.length,
            accelerate=journey.accelerate,
            brake=journey.brake,
            turn=0 if has_left else journey.turn,
            max_wait=None if journey.max_wait is None else max(journey.max_wait, *waits),
            stops=tuple(stops),
            fixed=train.fixed and train.id not in self._freed,
            times=train.times,
        )


def taken(journey: Journey, times: Sequence[Timing]) -> list[int]:
    """The running time that these times give each section, without starting and stopping."""
    stands = [c.booked or t.goes > t.comes for c, t in zip(journey.calls, times, strict=True)]
    return [
        end.comes - start.goes - journey.accelerate * stands[k] - journey.brake * stands[k + 1]
        for k, (start, end) in enumerate(itertools.pairwise(times))
    ]


def _slowed(late: Sequence[Lateness], step: int) -> dict[int, int]:
    """The time lost on each section: a late arrival, less what was already lost before."""
    lost, so_far = {}, 0
    for each in late:
        if each.event % 2 and each.seconds > so_far:
            lost[each.event // 2] = round_up(each.seconds - so_far, step)
        so_far = max(so_far, each.seconds)
    return lost


def _held(
    journey: Journey,
    published: Sequence[Timing],
    late: Sequence[Lateness],
    lost: dict[int, int],
    step: int,
) -> dict[int, int]:
    """How late the train leaves some calls. It makes up no time ahead of a late arrival."""
    held: dict[int, int] = {}
    for each in late:
        k = end = each.event // 2
        while not (journey.calls[k].booked or published[k].goes > published[k].comes):
            k -= 1
        since = sum(lost.get(section, 0) for section in range(k, end + each.event % 2))
        held[k] = max(held.get(k, 0), round_up(each.seconds, step) - since)
    return held


def _runs(
    journey: Journey,
    times: Sequence[Timing],
    published: Sequence[Timing],
    lost: dict[int, int],
    now: int,
) -> tuple[int, ...]:
    """A section that is behind took what it took. One ahead keeps any slack that was published."""
    actual, planned = taken(journey, times), taken(journey, published)
    return tuple(
        max(1, actual[k]) if times[k + 1].comes < now else max(run, planned[k]) + lost.get(k, 0)
        for k, run in enumerate(journey.runs)
    )
