"""The paths of one train among others that cannot move.

The solver answers one question: how early can the train arrive, if it leaves no earlier than this?
Everything else is a bisection over that. A path is listed if no other leaves as late and arrives as
early, and two are distinct if the train has another place in the order on some section, or if a
train at a junction comes between them.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Journey
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import round_up
from meetpass.rules.book import Hold, RuleBook, least_gaps
from meetpass.rules.claims import Resource
from meetpass.solver.clock import Clock
from meetpass.solver.options import DEFAULT_TIME_LIMIT, Options
from meetpass.studies.insert.request import Window
from meetpass.studies.parts import as_facts, attempt, during, list_spans, revised

Places = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Slot:
    """A path, and the first and last departure at which it can be run with the same meets."""

    times: Times
    first: int
    last: int


class Finder:
    """``facts`` has those of the timetable's trains that claim something that the new one does.

    Once the ``clock`` is up it finds no further path, and ``is_cut_short``.
    """

    def __init__(self, timetable: Instance, journey: Journey, window: Window, clock: Clock) -> None:
        self.clock, self.is_cut_short = clock, False
        self.journey, self.window, self.step = journey, window, timetable.network.resolution
        self.quickest = sum(journey.runs) + sum(
            call.dwell + journey.brake + journey.accelerate
            for call in journey.calls[1:]
            if call.booked
        )
        book = RuleBook(timetable)
        wanted = {claim.resource for claim in book.along(journey.legs)}
        rivals = [
            train
            for train, other in enumerate(timetable.journeys)
            if any(claim.resource in wanted for claim in book.along(other.legs))
        ]
        self.facts = replace(as_facts(timetable.only(rivals)), objective="delay")
        self._spans = list_spans(self.facts)
        self._found: dict[int, Times] = {}

    def slots(self) -> Iterator[Slot]:
        """Best first: by earliest arrival or, in a window for arrival, by latest departure."""
        order = _Order(self.facts, self.journey)
        current: Slot | None = None
        seen: dict[Places, set[Places]] = {}
        for slot in self._backwards(order) if self.window.by_arrival else self._forwards(order):
            on_sections, at_junctions = order.places(slot.times)
            if current and on_sections in seen and _joins(current, slot, self.step):
                first, last = min(current.first, slot.first), max(current.last, slot.last)
                current = replace(current, first=first, last=last)
            elif at_junctions not in seen.get(on_sections, ()):
                if current:
                    yield current
                current = slot
            seen.setdefault(on_sections, set()).add(at_junctions)
        if current:
            yield current

    def _forwards(self, order: "_Order") -> Iterator[Slot]:
        ready, last = round_up(self.window.opens, self.step), self.window.closes
        while ready <= last and (times := self.earliest(ready)):
            times = self.latest(times.clock[-1], times.clock[0]) or times
            leaves = times.clock[0]
            ready = leaves + self._slide(times, min(order.room(times, 1), last - leaves), 1)
            yield Slot(times, leaves, ready)
            ready += self.step

    def _backwards(self, order: "_Order") -> Iterator[Slot]:
        due = self.window.closes
        while due >= self.window.opens and (times := self.latest(due, 0)):
            leaves, arrives = times.clock[0], times.clock[-1]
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
        while (gap := (too_late - best.clock[0]) // self.step) > 1:
            time = best.clock[0] + gap // 2 * self.step
            if later := self.earliest(time, due):
                best = later
            else:
                too_late = time
        return best

    def _slide(self, times: Times, room: int, sign: int) -> int:
        """How far, within ``room``, the path can move and still be the best at its departure."""

        def fails(steps: int) -> bool:
            shift = sign * steps * self.step
            ends = (times.clock[0] + shift, times.clock[-1] + shift)
            moved = self.earliest(*ends)
            return moved is None or (moved.clock[0], moved.clock[-1]) != ends

        most = room // self.step
        if most < 1 or fails(1):
            return 0
        return self.step * (bisect_left(range(1, most), True, key=fails) if fails(most) else most)

    def earliest(self, ready: int, due: int = MAX_CLOCK) -> Times | None:
        """The path that arrives first, and by ``due``, of those that leave from ``ready`` on."""
        if times := self._found.get(ready):
            return times if times.clock[-1] <= due else None
        start = ready
        if self.window.by_arrival:
            start, due = max(ready, self.window.opens - self.quickest), min(due, self.window.closes)
        if ready + self.quickest > due or ready > self.window.closes:
            return None
        # Most paths are found among the few trains of the next hours, which is much quicker.
        for limit in sorted({due, *(min(due, start + n * self.quickest) for n in (3, 12))}):
            if self.gives_up():
                break
            if times := self.among(self.around(ready, limit), ready, limit):
                self._found[ready] = times
                return times
        return None

    def gives_up(self) -> bool:
        self.is_cut_short |= self.clock.is_up()
        return self.is_cut_short

    def around(self, start: int, end: int) -> Instance:
        """The facts that can be in the way between these times."""
        return self.facts.only(during(self._spans, start, end))

    def among(self, facts: Instance, ready: int, due: int) -> Times | None:
        """The earliest arrival among some of the timetable's trains and closures."""
        journey = revised(self.journey, ready=round_up(ready, self.step), not_after=due, weight=1)
        left = self.clock.share()
        seconds = min(left.time_limit or DEFAULT_TIME_LIMIT, DEFAULT_TIME_LIMIT)
        options = Options(workers=1, time_limit=seconds, stop=left.stop)
        try:
            found = attempt(facts.with_train(self.window.apply(journey), Times()), options)
        except NoTimetableError as error:
            self.is_cut_short |= not error.proved and self.clock.has_spent(0.5)
            return None
        return found.timetable.times[-1]


def _joins(one: Slot, other: Slot, step: int) -> bool:
    def length(slot: Slot) -> int:
        return slot.times.clock[-1] - slot.times.clock[0]

    touches = step in (other.first - one.last, one.first - other.last)
    return touches and length(one) == length(other)


class _Order:
    """For each claim of the new train: when its rivals enter, and when anything happens there."""

    def __init__(self, timetable: Instance, journey: Journey) -> None:
        book = RuleBook(timetable)
        holds: dict[Resource, list[Hold]] = defaultdict(list)
        for (resource, _), queue in book.queues().items():
            holds[resource] += queue
        self._entries: tuple[list[tuple[int, list[int]]], ...] = ([], [])
        happenings: dict[int, set[int]] = defaultdict(set)
        for claim in book.along(journey.legs):
            resource, stations = claim.resource, timetable.network.stations
            rivals = [hold for hold in holds[resource] if least_gaps(hold.claim, claim)]
            spans = (*(hold[:2] for hold in rivals), *resource.closed, *resource.during)
            for track in () if resource.station is None else stations[resource.station].tracks:
                spans += track.closed
            for event in (claim.enter, claim.leave):
                happenings[event].update(*spans)
            if resource.during:
                rivals = [h for h in rivals if any(a <= h.start < b for a, b in resource.during)]
            if resource.station is None or len(stations[resource.station].sections) > 2:
                entries = sorted([hold.start for hold in rivals] + [a for a, _ in resource.closed])
                self._entries[resource.station is not None].append((claim.enter, entries))
        self._happenings = {event: sorted(times) for event, times in happenings.items()}

    def places(self, times: Times) -> list[Places]:
        """How many trains and closures come before the path: on its sections, and at junctions."""
        return [
            tuple(bisect_left(entries, times.clock[event]) for event, entries in kind)
            for kind in self._entries
        ]

    def room(self, times: Times, sign: int) -> int:
        """How far the path can move before anything else happens first on what it claims."""
        room = MAX_CLOCK
        for event, others in self._happenings.items():
            time = times.clock[event]
            at = bisect_left(others, time) if sign > 0 else bisect_right(others, time) - 1
            if 0 <= at < len(others):
                room = min(room, abs(others[at] - time))
        return room
