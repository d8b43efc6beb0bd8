"""What a train graph shows, in seconds and stations. Every renderer starts from this."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from meetpass.document.entries import Result, Timing
from meetpass.document.scenario import Scenario, with_wishes
from meetpass.draw import spacing
from meetpass.draw.palette import CLASS_COLOURS
from meetpass.draw.text import clean
from meetpass.model.conflicts import Conflict
from meetpass.model.errors import plural
from meetpass.model.network import Network
from meetpass.model.objectives import value_of
from meetpass.model.times import format_clock, format_duration
from meetpass.model.traffic import Meet, Wait, list_waits

Band = tuple[str, int, int]
"""A labelled span of time above the graph: label, start, end."""


@dataclass(frozen=True, slots=True)
class Group:
    """Trains that are drawn alike: a class, or a direction where there are no classes."""

    name: str
    number: int

    @property
    def colour(self) -> str:
        return CLASS_COLOURS[self.number % len(CLASS_COLOURS)]


@dataclass(frozen=True, slots=True)
class Thread:
    """A train's line through ``points`` of time and station. It is ``wished`` if it has no times.

    ``turns_from`` is when its vehicle arrived at its origin, if another train brought it.
    """

    id: str
    group: Group
    times: tuple[Timing, ...]
    points: tuple[tuple[int, int], ...]
    wished: bool
    turns_from: int | None
    shift: int = 0  # how much later it is than the train itself, if it is a clock-face copy

    @property
    def start(self) -> int:
        return min(self.points)[0]

    @property
    def end(self) -> int:
        return max(self.points)[0]

    @property
    def direction(self) -> int:
        """1 down the graph, -1 up it."""
        return 1 if self.points[-1][1] > self.points[0][1] else -1

    def describe(self) -> str:
        first, last = self.times[0], self.times[-1]
        leaves, arrives = format_clock(first.goes), format_clock(last.comes)
        return f"{self.id} ({self.group.name}): {first.at} {leaves} → {last.at} {arrives}"


@dataclass(frozen=True, slots=True)
class Mark:
    """Where a conflict is drawn. ``place`` is a station's position, or a fraction between two."""

    time: float
    place: float
    conflict: Conflict


@dataclass(frozen=True, slots=True)
class Graph:
    """``by_km`` and ``by_time`` put each station between 0 and 1."""

    title: str
    facts: tuple[str, ...]
    line: Network
    by_km: list[float] | None
    by_time: list[float]
    groups: tuple[Group, ...]
    threads: dict[str, Thread]
    waits: tuple[Wait, ...]
    marks: tuple[Mark, ...]
    bands: tuple[Band, ...]
    repeats: tuple[Thread, ...] = ()  # the trains of a clock-face pattern, in other periods

    @property
    def shares(self) -> list[float]:
        return self.by_km or self.by_time

    def repeated_waits(self) -> Iterator[Wait]:
        shifts: dict[str, list[int]] = {}
        for thread in self.repeats:
            shifts.setdefault(thread.id, []).append(thread.shift)
        for wait in self.waits:
            yield from (replace(wait, start=wait.start + by) for by in shifts.get(wait.train, ()))


def build_graph(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    bands: Sequence[Band] = (),
) -> Graph:
    """Without ``waits``, they are read off the times and have no causes."""
    threads = list_threads(timetable)
    by_time = spacing.by_running_time(timetable)
    if waits is None:
        waits = list_waits(timetable.instance)
    graph = Graph(
        clean(timetable.name).strip() or _ends(timetable.line),
        _facts(timetable, threads, conflicts),
        timetable.line,
        spacing.by_distance(timetable, by_time),
        by_time,
        tuple(sorted({thread.group for thread in threads.values()}, key=lambda g: g.number)),
        threads,
        tuple(waits),
        tuple(
            mark_conflict(each, timetable.line, [threads[t] for t in each.trains if t in threads])
            for each in conflicts
        ),
        tuple(bands),
    )
    if timetable.period is None:
        return graph
    from meetpass.draw.repeats import with_repeats  # it builds on this module

    return with_repeats(graph, timetable)


def list_threads(timetable: Scenario) -> dict[str, Thread]:
    """Each train's line by its id."""
    times = [train.times for train in with_wishes(timetable).trains]
    threads = {}
    for train, journey, own, group in zip(
        timetable.trains, timetable.journeys, times, _groups(timetable), strict=True
    ):
        points = tuple(
            (time, call.station)
            for timing, call in zip(own, journey.calls, strict=True)
            for time in dict.fromkeys((timing.comes, timing.goes))
        )
        turns_from = None if journey.after is None else times[journey.after][-1].comes
        threads[train.id] = Thread(train.id, group, own, points, not train.times, turns_from)
    return threads


def describe_wait(wait: Wait) -> str:
    return f"{wait.train} waits {format_duration(wait.duration)} at {wait.at} {wait.cause}".strip()


def describe_meet(meet: Meet) -> str:
    first, second = meet.trains
    who = f"{second} overtakes {first}" if meet.overtakes else f"{first} meets {second}"
    return f"{who} at {meet.at}"


def _groups(timetable: Scenario) -> list[Group]:
    used = {train.class_ for train in timetable.trains}
    if used == {None} or (len(used) == 1 and len(timetable.classes) == 1):
        stations = timetable.line.stations
        prefix = "".join(f"{name} " for name in timetable.classes if name in used)
        directions = sorted({journey.direction for journey in timetable.journeys}, reverse=True)
        ways = {
            direction: Group(f"{prefix}towards {stations[::direction][-1].name}", number)
            for number, direction in enumerate(directions)
        }
        return [ways[journey.direction] for journey in timetable.journeys]
    names = [name for name in (*timetable.classes, None) if name in used]
    groups = {name: Group(name or "no class", number) for number, name in enumerate(names)}
    return [groups[train.class_] for train in timetable.trains]


def _ends(line: Network) -> str:
    return clean(f"{line.stations[0].name} – {line.stations[-1].name}")


def _facts(
    timetable: Scenario, threads: dict[str, Thread], conflicts: Sequence[Conflict]
) -> tuple[str, ...]:
    facts = [plural(len(threads), "train")]
    if wished := Counter(thread.wished for thread in threads.values())[True]:
        some = "" if wished == len(threads) else f"{wished:,} "
        facts.append(f"{some}drawn as wished, not yet planned")
    elif (result := timetable.result) and _still_holds(result, timetable):
        facts += _describe_result(result, any(j.weight != 1 for j in timetable.journeys))
    if conflicts:
        facts.append(plural(len(conflicts), "conflict"))
    return tuple(facts)


def _still_holds(result: Result, timetable: Scenario) -> bool:
    """Times edited since the solve leave a result that is no longer theirs."""
    close = abs(value_of(timetable.instance) - result.value) < 0.006  # a file may give two decimals
    return close and result.objective == timetable.objective


def _describe_result(result: Result, has_weights: bool) -> list[str]:
    def amount(value: float) -> str:
        number = f"{value:,.2f}".rstrip("0").rstrip(".")
        return number if result.objective == "late-trains" else f"{number} min"

    status: str = result.status
    if status != "optimal" and result.bound:
        status += f", lower bound {amount(result.bound)}"
    weighted = has_weights and result.objective in ("delay", "tardiness", "late-trains")
    return [f"{'weighted ' * weighted}{result.objective} {amount(result.value)}", status]


def mark_conflict(conflict: Conflict, line: Network, involved: Sequence[Thread]) -> Mark:
    """On the crossing of two trains' lines if there is one, else on the train at that time."""
    first, last = sorted(conflict.span or _find_place(conflict.at, line))
    if first == last:
        return Mark(conflict.time, first, conflict)
    for section in range(first, last):
        runs = [run for thread in involved if (run := _run_over(thread, section))]
        if runs and conflict.rule == "running":
            return Mark(sum(runs[0]) / 2, section + 0.5, conflict)
        if len(runs) == 2:
            (top, bottom), (other_top, other_bottom) = runs
            above, below = top - other_top, bottom - other_bottom
            if above * below < 0:
                share = above / (above - below)
                return Mark(top + share * (bottom - top), section + share, conflict)
    for thread in involved:
        for (start, here), (end, there) in pairwise(thread.points):
            inside = first <= min(here, there) and max(here, there) <= last
            if inside and start < conflict.time < end and conflict.rule != "following":
                place = here + (there - here) * (conflict.time - start) / (end - start)
                return Mark(conflict.time, place, conflict)
    for thread in involved:
        for time, station in thread.points:
            if time == conflict.time and first <= station <= last:
                return Mark(time, station, conflict)
    return Mark(conflict.time, (first + last) / 2, conflict)


def _find_place(name: str, line: Network) -> tuple[int, int]:
    if name in line.index:
        return line.index[name], line.index[name]
    spans = ((i, i + 1) for i, section in enumerate(line.sections) if section.name == name)
    return next(spans, (0, len(line.sections)))


def _run_over(thread: Thread, section: int) -> tuple[int, int] | None:
    """When the train is at the section's first station, and when at its second."""
    for (start, here), (end, there) in pairwise(thread.points):
        if here != there and min(here, there) == section:
            return (start, end) if here < there else (end, start)
    return None
