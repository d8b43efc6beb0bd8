"""The rest of a disrupted day, as an instance for the solver.

Each train is due at its published arrival and may leave no stop before its published time, so the
delay is the instance's ``tardiness``.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from meetpass.checker import check_timetable
from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Call, Journey
from meetpass.model.network import merge_intervals
from meetpass.model.times import round_up
from meetpass.rules.book import RuleBook
from meetpass.rules.running import list_slack, list_stands
from meetpass.solver.verdict import own_conflicts
from meetpass.studies.parts import list_trains, revised, with_tracks
from meetpass.studies.planned_order import PlannedOrder
from meetpass.studies.replan.cancelling import Cancelling, ended_at
from meetpass.studies.replan.request import Closure, Lateness, Request


class Situation:
    """``day`` has the ``plan``'s trains as they have run until now, some cut short or ``gone``.

    ``instance`` has the ``live`` ones, which still matter, and ``published`` their published times.
    """

    def __init__(self, timetable: Instance, request: Request) -> None:
        self.request, self.plan = request, with_tracks(timetable)
        self._published = list(self.plan.times)
        self._late: dict[int, list[Lateness]] = defaultdict(list)
        for each in request.late:
            self._late[each.train].append(each)
        self._freed = {*self._late, *self._in_closures(), *request.cancelled}
        so_far = self._so_far()
        if so_far is not self.plan:
            self._freed.update(n for n, old in enumerate(self._published) if so_far.times[n] != old)
        cancelling = Cancelling(so_far, request.cancelled, request.now)
        self.day, self.gone, self.warnings = cancelling.day, cancelling.gone, cancelling.warnings
        for train in request.cancelled:
            journey, k = self.plan.journeys[train], len(self.day.journeys[train].legs)
            self._published[train] = ended_at(k, journey, self._published[train])
        self.live = self._find_live()
        closed = with_closures(self.day, request.closures)
        self.instance = self._underway(closed, request.now, self.live)
        self.published = [self._published[train] for train in self.live]

    def _in_closures(self) -> list[int]:
        """A train that is fixed must still give way to a closure."""
        fixed = {j.id: train for train, j in enumerate(self.plan.journeys) if j.fixed}
        if not self.request.closures or not fixed:
            return []
        conflicts = check_timetable(with_closures(self.plan, self.request.closures)).conflicts
        names = (name for each in conflicts if each.rule == "closure" for name in each.trains)
        return [fixed[name] for name in names if name in fixed]

    def _so_far(self) -> Instance:
        """Where a train was late at a time now past, the trains have kept their order since."""
        plan, now = self.plan, self.request.now
        times = (plan.times[each.train].clock[each.event] for each in self.request.late)
        if (since := min(times, default=now)) >= now:
            return plan
        then = self._underway(plan, since, range(len(plan.journeys)))
        kept = PlannedOrder(then).run(disturbed=list_trains(then, own_conflicts(then)))
        return plan.with_times(kept.timetable.times)

    def _find_live(self) -> list[int]:
        """Every vehicle but those that finished on time, and the trains that they link to."""
        day, over = self.day, self.request.now - self.day.network.widest_margin

        def matters(train: int) -> bool:
            is_over = day.times[train].clock[-1] < over
            is_as_published = day.times[train] == self._published[train]
            return train not in self.gone and not (is_over and is_as_published)

        live = {train for trains in day.vehicles() if any(map(matters, trains)) for train in trains}
        if len(live) + len(self.gone) < len(day.journeys):
            links = (link for links in map(RuleBook(day).links_to_others, live) for link in links)
            live |= {link.other for link in links if link.other is not None}
        return sorted(live)

    def _underway(self, day: Instance, now: int, trains: Sequence[int]) -> Instance:
        """Times that were published off the grid could not be kept on it, so then there is none."""
        grid = day.network.resolution
        if grid > 1 and any(math.gcd(*times.clock) % grid for times in self.plan.times):
            grid = 1
        journeys = list(day.journeys)
        for train in trains:
            journeys[train] = self._journey(day, train, now, grid)
        network = (
            day.network if grid == day.network.resolution else replace(day.network, resolution=1)
        )
        return replace(
            day, network=network, journeys=tuple(journeys), objective="tardiness", now=now
        ).only(trains)

    def _journey(self, day: Instance, train: int, now: int, grid: int) -> Journey:
        journey, times, published = day.journeys[train], day.times[train], self._published[train]
        late = [each for each in self._late.get(train, ()) if each.event < len(times.clock)]
        lost = _slowed(late, day.network.resolution)
        held = _held(journey, published, late, lost, day.network.resolution)
        calls, waits, clock = list(journey.calls), [0], times.clock
        for k, call in enumerate(calls[1:-1], 1):
            comes, goes, is_timed = clock[2 * k - 1], clock[2 * k], call.booked or k in held
            if goes < now and (call.booked or goes > comes):
                calls[k] = _booked(call, max(0, goes - comes), 0)
            elif is_timed or (comes < goes and comes < now):
                earliest = max(call.not_before, published.goes(k) + held.get(k, 0)) * is_timed
                if (call.booked, call.not_before) != (True, earliest):
                    calls[k] = _booked(call, call.dwell, earliest)
                if journey.max_wait is None and call.max_wait is None:
                    continue
                since = comes if comes < now else published.comes(k)
                waits.append(round_up(max(earliest, now) - since - call.dwell, grid))
                if call.max_wait is not None and waits[-1] > call.max_wait:
                    calls[k] = replace(calls[k], max_wait=waits[-1])
        for k, (call, track) in enumerate(zip(calls, published.tracks, strict=True)):
            if call.booked and track is not None and not call.stand_tracks:
                calls[k] = replace(call, stand_tracks=(track,))  # a fact, though it does not fit
        leaves, has_left = published.clock[0] + held.get(0, 0), times.clock[0] < now
        return revised(
            journey,
            calls=tuple(calls),
            runs=_runs(journey, times, published, lost, now),
            ready=times.clock[0] if has_left else max(journey.ready, leaves),
            due=published.clock[-1],
            not_after=None if times.clock[-1] < now else journey.not_after,
            turn=0 if has_left else journey.turn,
            max_wait=None if journey.max_wait is None else max(journey.max_wait, *waits),
            fixed=journey.fixed and train not in self._freed,
            free=False,
        )


def with_closures(instance: Instance, closures: Sequence[Closure]) -> Instance:
    """The instance with these closures as well as its own."""
    if not closures:
        return instance
    sections = list(instance.network.sections)
    for each in closures:
        section = sections[each.section]
        intervals = merge_intervals([*getattr(section, each.key), (each.closes, each.opens)])
        sections[each.section] = replace(section, **{each.key: intervals})  # type: ignore[arg-type]
    return replace(instance, network=replace(instance.network, sections=tuple(sections)))


def _booked(call: Call, dwell: int, not_before: int) -> Call:
    tracks = call.stand_tracks, call.pass_tracks
    return Call(call.station, True, dwell, not_before, *tracks, call.max_wait)


def _slowed(late: Sequence[Lateness], step: int) -> dict[int, int]:
    """The time lost on each leg: a late arrival, less what was already lost before."""
    lost, so_far = {}, 0
    for each in late:
        if each.event % 2 and each.seconds > so_far:
            lost[each.event // 2] = round_up(each.seconds - so_far, step)
        so_far = max(so_far, each.seconds)
    return lost


def _held(
    journey: Journey, published: Times, late: Sequence[Lateness], lost: dict[int, int], step: int
) -> dict[int, int]:
    """How late the train leaves some calls. It makes up no time ahead of a late arrival."""
    held: dict[int, int] = {}
    for each in late:
        stands, end = list_stands(journey, published), each.event // 2
        k = next(k for k in range(end, -1, -1) if stands[k])
        since = sum(lost.get(leg, 0) for leg in range(k, end + each.event % 2))
        held[k] = max(held.get(k, 0), round_up(each.seconds, step) - since)
    return held


def _runs(
    journey: Journey, times: Times, published: Times, lost: dict[int, int], now: int
) -> tuple[int, ...]:
    """A leg that is behind took what it took. One ahead keeps any slack that was published."""
    actual = list_slack(journey, times)
    planned = actual if published is times else list_slack(journey, published)
    if not (lost or any(actual) or any(planned)):
        return journey.runs
    return tuple(
        max(1, run + actual[k])
        if times.comes(k + 1) < now
        else run + max(0, planned[k]) + lost.get(k, 0)
        for k, run in enumerate(journey.runs)
    )
