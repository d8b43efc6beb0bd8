"""The trains' events as the engine's, and the rules' links as its bounds, steps and links."""

from collections.abc import Sequence

from meetpass.engine import blueprint as engine
from meetpass.model.closures import list_station_closures
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.times import round_up
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import Link, arrival
from meetpass.rules.running import list_gates


class Events:
    """A train's events follow each other from ``origin[train]``, and so do a vehicle's trains.

    ``limits`` has the latest times that some rule sets, as opposed to the ``horizon``.
    """

    def __init__(self, book: RuleBook, blueprint: engine.Blueprint, horizon: int) -> None:
        self._book, self._instance, self._blueprint = book, book.instance, blueprint
        self._grid, self._horizon = blueprint.grid, horizon
        self.origin = [0] * len(book.instance.journeys)
        self.limits: dict[int, int] = {}
        self._set: set[int] = set()  # the events that cannot move
        self._between: list[tuple[int, Link]] = []

    def last(self, train: int) -> int:
        return self.origin[train] + arrival(len(self._instance.journeys[train].legs))

    def add(self, train: int) -> None:
        blueprint, journey = self._blueprint, self._instance.journeys[train]
        origin = self.origin[train] = len(blueprint.earliest)
        if journey.fixed:
            clock = self._instance.times[train].clock
            blueprint.add_events(clock, clock)
            self._set.update(range(origin, origin + len(clock)))
        else:
            count = 2 * len(journey.legs)
            blueprint.add_events([0] * count, [self._horizon] * count)
            self._add_gates(journey, origin)
        least, most = blueprint.least, blueprint.most
        if journey.after is not None:  # fixed trains may turn in less than no time
            is_fact = journey.fixed and self._instance.journeys[journey.after].fixed
            least[origin - 1] = min(0, clock[0] - blueprint.earliest[origin - 1]) if is_fact else 0
        for link in self._book.links(train):
            tail, head, shortest, longest, _, other = link
            if tail is None:
                self._bound(origin + head, shortest, longest)
            elif other is None and head == tail + 1:
                if shortest > least[origin + tail]:
                    least[origin + tail] = shortest
                if longest is not None and longest < most[origin + tail]:
                    most[origin + tail] = longest
            else:
                self._between.append((train, link))

    def finish(self) -> None:
        """Call it once every train is added."""
        if self._instance.now is not None:
            self._hold_past(self._instance.now)
        for train, link in self._between:
            assert link.tail is not None
            tail = self.origin[train if link.other is None else link.other] + link.tail
            head, least = self.origin[train] + link.head, self._blueprint.least
            if head in self._set and self._blueprint.earliest[head] < (self._instance.now or 0):
                continue  # it has left, whatever it should have waited for
            if is_step := head == tail + 1 and least[tail] != -engine.NEVER:
                least[tail] = max(least[tail], link.least)
            self._link(tail, head, link.least, is_step)
            if link.most is not None:
                self._link(head, tail, -link.most, False)

    def forbid(self, event: int) -> None:
        """Leave an event no time, and so the blueprint no timetable."""
        self._bound(event, 0, -1)

    def times_of(self, clocks: Sequence[Sequence[int]]) -> list[int]:
        """The time of each of the engine's events, given a clock for each train."""
        times = list(self._blueprint.earliest)
        for clock, origin in zip(clocks, self.origin, strict=True):
            times[origin : origin + len(clock)] = clock
        return times

    def _add_gates(self, journey: Journey, origin: int) -> None:
        brake, accelerate = journey.brake, journey.accelerate
        for k, is_gate in enumerate(list_gates(self._instance.network, journey)[1:-1], 1):
            if is_gate:
                call = journey.calls[k]
                matters = bool(accelerate or brake) or call.stand_tracks != call.pass_tracks
                gate = engine.Gate(origin + arrival(k), brake, accelerate, matters)
                self._blueprint.gates.append(gate)

    def _bound(self, event: int, earliest: int, latest: int | None) -> None:
        blueprint = self._blueprint
        if (earliest := round_up(earliest, self._grid)) > blueprint.earliest[event]:
            blueprint.earliest[event] = earliest
        if latest is not None:
            self.limits[event] = min(self.limits.get(event, latest), latest)
            blueprint.latest[event] = min(blueprint.latest[event], latest)

    def _link(self, tail: int, head: int, length: int, is_step: bool) -> None:
        """Beside an event that cannot move, and so may be off the grid, a link is a bound."""
        earliest = self._blueprint.earliest
        if tail in self._set and head in self._set:
            return
        if tail in self._set:
            self._bound(head, earliest[tail] + length, None)
        elif head in self._set:
            self._bound(tail, 0, earliest[head] - length)
        elif not is_step:
            self._blueprint.links.append(engine.Link(tail, head, length))

    def _hold_past(self, now: int) -> None:
        earliest, latest = self._blueprint.earliest, self._blueprint.latest
        instance, resumes = self._instance, round_up(now, self._grid)
        for journey, times, origin in zip(instance.journeys, instance.times, self.origin):  # noqa: B905
            for event, time in enumerate(() if journey.fixed else times.clock, origin):
                if time < now:
                    earliest[event] = latest[event] = time
                    self._set.add(event)
                elif earliest[event] < resumes:
                    earliest[event] = resumes


def find_horizon(instance: Instance) -> int:
    """Later than any event that is as early as its order allows: no path is longer than this."""
    network, journeys = instance.network, instance.journeys
    set_times = [0, instance.now or 0]
    set_times += [opens for s in network.sections for _, opens in s.closed + s.one_track]
    set_times += [each.opens for each in list_station_closures(network)]
    set_times += [t.clock[-1] for t, j in zip(instance.times, journeys, strict=True) if j.fixed]
    set_times += [max(journey.unhindered, journey.arrives_from) for journey in journeys]
    margin = 2 * (network.widest_margin + network.resolution)
    return (
        max(set_times)
        + sum(each.least for each in instance.connections)
        + sum(
            j.turn + j.unhindered - j.ready + len(j.calls) * (j.accelerate + j.brake + margin)
            for j in journeys
        )
    )
