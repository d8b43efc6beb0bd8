"""A timetable's events, and the order in which its trains use each section, block and track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.studies.transitional import list_blocks


class Hold(NamedTuple):
    """A train has a place from event ``enter``, at ``start``, to event ``leave``, at ``end``."""

    start: int
    end: int
    train: int
    enter: int
    leave: int


def clock_of(times: Sequence[Timing]) -> list[int]:
    """A train's events: its departure, an arrival and a departure at each call, its arrival."""
    return [time for timing in times for time in (timing.arr, timing.dep) if time is not None]


def retimed(times: Sequence[Timing], clock: Sequence[int]) -> tuple[Timing, ...]:
    """The same stations and tracks, at the times of ``clock``."""
    ends = [None, *clock, None]
    return tuple(
        old if (old.arr, old.dep) == (arr, dep) else Timing(old.at, arr, dep, old.track)
        for old, arr, dep in zip(times, ends[::2], ends[1::2], strict=True)
    )


def with_tracks(timetable: Scenario) -> Scenario:
    """The timetable with a track named wherever a station has tracks."""
    stations = timetable.line.stations
    if all(
        timing.track is not None or not stations[call.station].tracks
        for train, journey in zip(timetable.trains, timetable.journeys, strict=True)
        for timing, call in zip(train.times, journey.calls, strict=True)
    ):
        return timetable
    from meetpass.solver import solve_scenario
    from meetpass.solver.options import Options

    facts = replace(timetable, trains=tuple(replace(t, fixed=True) for t in timetable.trains))
    chosen = solve_scenario(facts, Options(work=20_000, workers=1))
    return with_times(timetable, [train.times for train in chosen.trains], timetable.result)


class Precedence:
    """Train ``t`` leaves its call ``k`` at event ``origin[t] + 2k``, and arrives one event before.

    ``after[event]`` lists the events that must follow it, each with the least time between.
    ``runs[section]`` and ``arrivals[station]`` are in the timetable's order.
    """

    def __init__(self, timetable: Scenario) -> None:
        self.line, self.journeys = timetable.line, timetable.journeys
        self.directions = [journey.direction for journey in self.journeys]
        self.time: list[int] = []
        self.origin = []
        for train in timetable.trains:
            self.origin.append(len(self.time))
            self.time += clock_of(train.times)
        self.last = [o + 2 * len(j.runs) - 1 for o, j in zip(self.origin, self.journeys)]  # noqa: B905
        self.after: list[list[tuple[int, int]]] = [[] for _ in self.time]
        self.runs: list[list[Hold]] = [[] for _ in self.line.sections]
        self.arrivals: list[list[Hold]] = [[] for _ in self.line.stations]
        self._stays: dict[tuple[int, str | None], list[Hold]] = {}
        for position, train in enumerate(timetable.trains):
            self._enter(position, train.times)
        for holds in (*self.runs, *self.arrivals, *self._stays.values()):
            holds.sort()
        self._order_sections()
        self._order_blocks()
        for (station, _), stays in self._stays.items():
            self._one_at_a_time(stays, self.line.stations[station].reuse)

    def _hold(self, train: int, enter: int, leave: int) -> Hold:
        return Hold(self.time[enter], self.time[leave], train, enter, leave)

    def _enter(self, train: int, times: Sequence[Timing]) -> None:
        journey, origin, last = self.journeys[train], self.origin[train], self.last[train]
        for k, call in enumerate(journey.calls):
            comes, goes = max(origin, origin + 2 * k - 1), min(last, origin + 2 * k)
            if k:
                self.runs[journey.section(k - 1)].append(self._hold(train, comes - 1, comes))
                self.arrivals[call.station].append(self._hold(train, comes, comes))
            if comes == last and journey.successor is not None:
                goes = self.origin[journey.successor]
                self._link(
                    train, last, journey.successor, goes, self.journeys[journey.successor].turn
                )
            if self.line.stations[call.station].tracks and (k or journey.after is None):
                stays = self._stays.setdefault((call.station, times[k].track), [])
                stays.append(self._hold(train, comes, goes))

    def _link(self, first: int, earlier: int, second: int, later: int, gap: int) -> None:
        if self.journeys[first].fixed and self.journeys[second].fixed:  # facts may break a rule
            gap = min(gap, self.time[later] - self.time[earlier])
        self.after[earlier].append((later, gap))

    def _pairs(self, holds: Sequence[Hold], way: int = 0) -> Iterator[tuple[Hold, Hold]]:
        """Each hold after the last of another vehicle: going its ``way`` (1), against (-1), any."""
        passed: dict[int, list[Hold]] = {-1: [], 0: [], 1: []}
        journeys = self.journeys
        for hold in holds:
            direction, vehicle = self.directions[hold.train], journeys[hold.train].vehicle
            for earlier in reversed(passed[direction * way]):
                if journeys[earlier.train].vehicle != vehicle:
                    yield earlier, hold
                    break
            passed[direction * abs(way)].append(hold)

    def _one_at_a_time(self, holds: Sequence[Hold], gap: int, way: int = 0) -> None:
        for first, second in self._pairs(holds, way):
            self._link(first.train, first.leave, second.train, second.enter, gap)

    def _order_sections(self) -> None:
        for section, runs in zip(self.line.sections, self.runs, strict=True):
            if not section.double:
                self._one_at_a_time(runs, section.clearance, -1)
            for first, second in self._pairs(runs, 1):
                self._link(first.train, first.enter, second.train, second.enter, section.headway)
                self._link(first.train, first.leave, second.train, second.leave, section.headway)

    def _order_blocks(self) -> None:
        for block in dict.fromkeys(list_blocks(self.line)):
            sections = self.line.sections[block.start : block.stop]
            if not sections[0].block:
                continue
            events: dict[int, list[int]] = {}
            for run in (run for position in block for run in self.runs[position]):
                events.setdefault(run.train, []).extend((run.enter, run.leave))
            holds = []
            for train, inside in events.items():
                journey, leave = self.journeys[train], max(inside)
                if journey.successor is not None and journey.calls[-1].station in block[1:]:
                    leave = self.origin[journey.successor]
                holds.append(self._hold(train, min(inside), leave))
            clearance = max(section.clearance for section in sections)
            self._one_at_a_time(sorted(holds), clearance, int(sections[0].double))
