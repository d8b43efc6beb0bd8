"""What has changed, as orders that a dispatcher can give."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import format_clock, format_duration
from meetpass.solver.causes import explain_waits
from meetpass.studies.replan.situation import Situation, Times, taken
from meetpass.studies.replan.swaps import list_swaps


@dataclass(frozen=True, slots=True)
class Order:
    """One instruction about ``trains``, ``at`` a place. It must be given by ``time`` seconds."""

    kind: Literal["cancel", "meet", "sequence", "hold", "track"]
    trains: tuple[str, ...]
    at: str
    time: int
    message: str

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"trains": list(self.trains), "time": format_clock(self.time)}


def list_orders(situation: Situation, timetable: Scenario) -> list[Order]:
    """In time order. ``timetable`` has the trains of the situation's scenario."""
    published, now = situation.published, situation.incidents.now
    orders = [*_cancellations(situation)]
    for first, second in list_swaps(timetable, published):
        order = _Pair(timetable, published, first, second).order()
        orders.append(replace(order, time=max(now, order.time)))
    orders += _holds(situation, timetable)
    for train, journey, old in zip(timetable.trains, timetable.journeys, published, strict=True):
        for k, (new, was) in enumerate(zip(train.times, old, strict=True)):
            if new.track != was.track and new.comes >= now and (k or journey.after is None):
                message = f"{train.id} takes track {new.track} at {new.at}, not {was.track}"
                orders.append(Order("track", (train.id,), new.at, new.comes, message))
    return sorted(orders, key=lambda order: order.time)


def _cancellations(situation: Situation) -> Iterator[Order]:
    running = {train.id: train for train in situation.document.trains}
    for position in sorted(situation.incidents.cancelled):
        train, now = situation.plan.trains[position], situation.incidents.now
        if (cut := running.get(train.id)) is None:
            time = max(now, train.times[0].goes)
            yield Order("cancel", (train.id,), train.from_, time, f"{train.id} is cancelled")
        else:
            fate = f"not {train.to}" if cut.to != train.to else "as it can stop nowhere before"
            time = max(now, cut.times[-1].comes)
            yield Order("cancel", (train.id,), cut.to, time, f"{train.id} ends at {cut.to}, {fate}")


def _holds(situation: Situation, timetable: Scenario) -> Iterator[Order]:
    """Each wait at which a train falls further behind, at a station or outside one."""
    published = {t.id: old for t, old in zip(timetable.trains, situation.published, strict=True)}
    times = {train.id: train.times for train in timetable.trains}
    for wait in explain_waits(timetable.instance):
        old = next(timing for timing in published[wait.train] if timing.at == wait.at)
        until, now = wait.start + wait.duration, situation.incidents.now
        new = next(timing for timing in times[wait.train] if timing.at == wait.at)
        brought = 0 if new.arr is None else max(0, new.comes - old.comes)
        if until > now and until - old.goes > brought:
            message = f"{wait.train} waits at {wait.at} until {format_clock(until)} {wait.cause}"
            yield Order("hold", (wait.train,), wait.at, max(now, wait.start), message.rstrip())
    for train, journey in zip(timetable.trains, situation.scenario.journeys, strict=True):
        runs = zip(train.times[1:], taken(journey, train.times), journey.runs, strict=True)
        for end, run, needed in runs:
            if run > needed and not journey.fixed:
                message = f"{train.id} is held outside {end.at} for {format_duration(run - needed)}"
                yield Order("hold", (train.id,), end.at, end.comes - run + needed, message)


class _Pair:
    """Two trains that have swapped, over the stations that they share, in the first one's order."""

    def __init__(self, timetable: Scenario, published: Times, first: int, second: int) -> None:
        self.ids = (timetable.trains[first].id, timetable.trains[second].id)
        self.opposed = timetable.journeys[first].direction != timetable.journeys[second].direction
        self.new = _side_by_side(timetable.trains[first].times, timetable.trains[second].times)
        self.old = _side_by_side(published[first], published[second])

    def order(self) -> Order:
        return self._meet() if self.opposed else self._sequence()

    def _meet(self) -> Order:
        (new, time), (old, planned) = self._meeting(self.new), self._meeting(self.old)
        a, b = self.ids
        if new:
            instead = f", not {old.removeprefix('at ') if new.startswith('at ') else old}"
            message = f"{a} now meets {b} {new}{instead if old and old != new else ''}"
            return Order("meet", self.ids, new.partition(" ")[2], min(time, planned), message)
        ends = [self.new[0][0].at, self.new[-1][0].at]
        time, leads = self.new[0][0].goes, self.new[0][0].goes < self.new[0][1].comes
        if not leads:
            a, b, ends, time = b, a, ends[::-1], self.new[-1][1].goes
        instead = f", instead of meeting it {old}" if old else ""
        message = f"{a} now goes before {b} from {ends[0]} to {ends[1]}{instead}"
        return Order("meet", (a, b), ends[0], time, message)

    @staticmethod
    def _meeting(shared: Sequence[tuple[Timing, Timing]]) -> tuple[str, int]:
        """Where opposing trains pass each other, if they do, and when the first is there."""
        for k, (ours, theirs) in enumerate(shared):
            if ours.comes <= theirs.goes and theirs.comes <= ours.goes:
                return f"at {ours.at}", min(ours.comes, theirs.comes)
            if ours.comes > theirs.goes:
                if k == 0:
                    break
                before = shared[k - 1][0]
                return f"between {before.at} and {ours.at}", min(before.goes, theirs.goes)
        return "", MAX_CLOCK

    def _sequence(self) -> Order:
        new, old = self._leaders(self.new), self._leaders(self.old)
        k = next(k for k, pair in enumerate(zip(new, old, strict=True)) if pair[0] != pair[1])
        leader, other = self.ids[new[k]], self.ids[1 - new[k]]
        at, time = self.new[k][0].at, self.new[k][new[k]].goes
        then = range(k + 1, len(new))
        if k and new[k] == new[k - 1]:  # the other was to overtake here
            later = next((self.new[n][0].at for n in then if new[n] != new[k]), None)
            message = f"{other} no longer overtakes {leader} at {at}"
            if later:
                message = f"{other} now overtakes {leader} at {later}, not {at}"
        elif k:
            planned = next((self.new[n][0].at for n in then if old[n] != old[k]), None)
            message = f"{leader} now overtakes {other} at {at}" + f", not {planned}" * bool(planned)
        else:
            later = next((self.new[n][0].at for n in then if new[n] != new[k]), None)
            message = f"{leader} now leaves {at} before {other}"
            message += f", which overtakes it at {later}" * bool(later)
        return Order("sequence", (leader, other), at, time, message)

    @staticmethod
    def _leaders(shared: Sequence[tuple[Timing, Timing]]) -> list[int]:
        """On each section, 0 where the first train is ahead, else 1."""
        return [
            int((start[1].goes, end[1].comes) < (start[0].goes, end[0].comes))
            for start, end in itertools.pairwise(shared)
        ]


def _side_by_side(ours: Sequence[Timing], theirs: Sequence[Timing]) -> list[tuple[Timing, Timing]]:
    by_station = {timing.at: timing for timing in theirs}
    return [(timing, by_station[timing.at]) for timing in ours if timing.at in by_station]
