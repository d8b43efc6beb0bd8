"""The paths of one train among others that cannot move.

The solver answers one question: how early can the train arrive, if it leaves no earlier than this?
Everything else is a bisection over that. A path is listed if no other leaves as late and arrives as
early, and two are distinct if the train has another place in the order on some section.
"""

import itertools
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace

from meetpass.document.entries import Timing, Train
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NoTimetableError
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import round_up
from meetpass.solver.options import Options
from meetpass.studies.attempts import attempt
from meetpass.studies.insert.request import Window
from meetpass.studies.parts import list_spans, only, worked_out

Times = tuple[Timing, ...]

_ONE_TRAIN = Options(workers=1)


@dataclass(frozen=True, slots=True)
class Slot:
    """A path, and the first and last departure at which it can be run with the same meets."""

    times: Times
    first: int
    last: int


class Finder:
    def __init__(self, timetable: Scenario, train: Train, window: Window) -> None:
        self.timetable, self.train, self.window = timetable, train, window
        self.step = timetable.line.resolution
        self.journey = replace(timetable, trains=(train,)).journeys[0]
        self.quickest = sum(self.journey.runs) + sum(
            call.dwell + self.journey.brake + self.journey.accelerate
            for call in self.journey.calls[1:]
            if call.booked
        )
        self.facts = worked_out(
            replace(timetable, trains=tuple(replace(t, fixed=True) for t in timetable.trains)),
            timetable.line,
            [replace(journey, fixed=True) for journey in timetable.journeys],
        )
        self._spans = list_spans(timetable)
        self._found: dict[int, Times] = {}

    def slots(self) -> Iterator[Slot]:
        """Best first: by earliest arrival or, in a window for arrival, by latest departure."""
        order = _Order(self.timetable, self.journey.direction)
        current: Slot | None = None
        seen = set()
        for slot in self._backwards(order) if self.window.by_arrival else self._forwards(order):
            if (places := order.places(slot.times)) not in seen:
                if current:
                    yield current
                current = slot
                seen.add(places)
            elif current and _joins(current, slot, self.step):
                first, last = min(current.first, slot.first), max(current.last, slot.last)
                current = replace(current, first=first, last=last)
        if current:
            yield current

    def _forwards(self, order: "_Order") -> Iterator[Slot]:
        ready, last = round_up(self.window.opens, self.step), self.window.closes
        while ready <= last and (times := self.earliest(ready)):
            times = self.latest(times[-1].comes, times[0].goes) or times
            leaves = times[0].goes
            ready = leaves + self._slide(times, min(order.room(times, 1), last - leaves), 1)
            yield Slot(times, leaves, ready)
            ready += self.step

    def _backwards(self, order: "_Order") -> Iterator[Slot]:
        due = self.window.closes
        while due >= self.window.opens and (times := self.latest(due, 0)):
            leaves, arrives = times[0].goes, times[-1].comes
            room = min(order.room(times, -1), arrives - self.window.opens, leaves)
            slide = self._slide(times, room, -1)
            yield Slot(times, leaves - slide, leaves)
            due = arrives - slide - 1

    def latest(self, due: int, ready: int) -> Times | None:
        """The path that leaves last, from ``ready`` on, of those that arrive by ``due``."""

        last = min(due - self.quickest, MAX_CLOCK if self.window.by_arrival else self.window.closes)
        too_late, stride = last // self.step * self.step + self.step, self.step
        while too_late > ready:
            time = max(ready, too_late - stride)
            if best := self.earliest(time, due):
                break
            too_late, stride = time, max(4 * stride, round_up(self.quickest // 8, self.step))
        else:
            return None
        while (gap := (too_late - best[0].goes) // self.step) > 1:
            time = best[0].goes + gap // 2 * self.step
            if later := self.earliest(time, due):
                best = later
            else:
                too_late = time
        return best

    def _slide(self, times: Times, room: int, sign: int) -> int:
        """How far, within ``room``, the path can move and still be the best at its departure."""

        def fails(steps: int) -> bool:
            shift = sign * steps * self.step
            ends = (times[0].goes + shift, times[-1].comes + shift)
            moved = self.earliest(*ends)
            return moved is None or (moved[0].goes, moved[-1].comes) != ends

        most = room // self.step
        if most < 1 or fails(1):
            return 0
        return self.step * (bisect_left(range(1, most), True, key=fails) if fails(most) else most)

    def earliest(self, ready: int, due: int = MAX_CLOCK) -> Times | None:
        """The path that arrives first, and by ``due``, of those that leave from ``ready`` on."""
        if times := self._found.get(ready):
            return times if times[-1].comes <= due else None
        start = ready
        if self.window.by_arrival:
            start, due = max(ready, self.window.opens - self.quickest), min(due, self.window.closes)
        if ready + self.quickest > due or ready > self.window.closes:
            return None
        # Most paths are found among the few trains of the next hours, which is much quicker.
        for limit in sorted({due, *(min(due, start + n * self.quickest) for n in (3, 12))}):
            if times := self.among(self.around(ready, limit), ready, limit):
                self._found[ready] = times
                return times
        return None

    def around(self, start: int, end: int) -> Scenario:
        """The other trains that can be in the way between these times, as facts."""
        near = [n for n, (first, last) in enumerate(self._spans) if first <= end and start <= last]
        return only(self.facts, near)

    def among(self, facts: Scenario, ready: int, due: int) -> Times | None:
        """The earliest arrival among some of the timetable's trains and closures."""
        train = replace(self.train, ready=ready, not_after=due, weight=1)
        try:
            return attempt(self.with_train(facts, train), _ONE_TRAIN).trains[-1].times
        except NoTimetableError:
            return None

    def with_train(self, facts: Scenario, train: Train) -> Scenario:
        alone = replace(facts, trains=(train,))
        journey = replace(alone.journeys[0], vehicle=len(facts.trains))
        scenario = replace(facts, trains=(*facts.trains, train), objective="delay", result=None)
        return worked_out(self.window.apply(scenario), facts.line, [*facts.journeys, journey])


def _joins(one: Slot, other: Slot, step: int) -> bool:
    def length(slot: Slot) -> int:
        return slot.times[-1].comes - slot.times[0].goes

    touches = step in (other.first - one.last, one.first - other.last)
    return touches and length(one) == length(other)


class _Order:
    """What happens at each station, and who enters each section, in time order."""

    def __init__(self, timetable: Scenario, direction: int) -> None:
        self.line = line = timetable.line
        self.events: list[list[int]] = [[] for _ in line.stations]
        self.entries: list[list[int]] = [[] for _ in line.sections]
        for position, section in enumerate(line.sections):
            for interval in (*section.closed, *section.one_track):
                self.events[position] += interval
                self.events[position + 1] += interval
            self.entries[position] += [closes for closes, _ in section.closed]
        for other, journey in zip(timetable.trains, timetable.journeys, strict=True):
            for call, timing in zip(journey.calls, other.times, strict=True):
                self.events[call.station] += (timing.comes, timing.goes)
            for k, timing in enumerate(other.times[:-1]):
                section = line.sections[journey.section(k)]
                is_shared = any(a <= timing.goes < b for a, b in section.one_track)
                if journey.direction == direction or not section.double or is_shared:
                    self.entries[journey.section(k)].append(timing.goes)
        for times in (*self.events, *self.entries):
            times.sort()

    def places(self, times: Times) -> tuple[int, ...]:
        """How many trains and closures come before the path, on each of its sections."""
        index = self.line.index
        return tuple(
            bisect_left(self.entries[min(index[start.at], index[end.at])], start.goes)
            for start, end in itertools.pairwise(times)
        )

    def room(self, times: Times, sign: int) -> int:
        """How far the path can move before anything else happens first at one of its stations."""
        room = MAX_CLOCK
        for timing in times:
            events = self.events[self.line.index[timing.at]]
            for time in (timing.comes, timing.goes):
                at = bisect_left(events, time) if sign > 0 else bisect_right(events, time) - 1
                if 0 <= at < len(events):
                    room = min(room, abs(events[at] - time))
        return room
