"""Published trains as workings: runs over the track, in times that only go forward."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from meetpass.formats.importers.published.timetable import PublishedCall, PublishedTrain
from meetpass.formats.importers.published.wording import Remark, make_unique
from meetpass.model.errors import plural
from meetpass.model.times import DAY, format_clock

_LITTLE_LONGER = 60


@dataclass(slots=True)
class Visit:
    """A working at a station. ``arr`` and ``dep`` mean nothing until it is ``timed`` or estimated.

    ``published`` is the departure in the file. An ``open_arrival`` is not in the file.
    """

    station: int
    arr: int = 0
    dep: int = 0
    timed: bool = False
    stops: bool = False
    estimated: bool = False
    open_arrival: bool = False
    published: int | None = None
    km: float | None = None
    keys: list[Hashable] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Working:
    """The published ``train``, or a part of it. A ``fixed`` one set out on the day before."""

    id: str
    train: PublishedTrain
    visits: list[Visit]
    after: "Working | None" = None
    fixed: bool = False
    carries: list["Working"] = field(default_factory=list)  # those that run all their way with it

    def part(self, first: int, last: int, id_: str, after: "Working | None" = None) -> "Working":
        """From one timed visit to another."""
        start, end = replace(self.visits[first]), replace(self.visits[last])
        start.arr, end.dep = start.dep, end.arr
        start.open_arrival = end.open_arrival = False
        return Working(id_, self.train, [start, *self.visits[first + 1 : last], end], after)

    def shares_vehicle(self, other: "Working") -> bool:
        return other is self or other.after is self or self.after is other


def list_workings(
    trains: Sequence[PublishedTrain], names: Sequence[str], remarks: list[Remark]
) -> list[Working]:
    """One for each train that has times at two stations, with its published calls only."""
    ids = make_unique(train.id.strip() or f"Train {i}" for i, train in enumerate(trains, 1))
    doubts: list[str] = []
    workings = [
        Working(id_, train, _list_visits(train, names, doubts))
        for id_, train in zip(ids, trains, strict=True)
    ]
    idle = [working.id for working in workings if len(working.visits) < 2]
    remarks += [
        Remark("times that are out of order are not used", doubts, "Correct the file."),
        Remark(f"left out {plural(len(idle), 'train')} without times at two stations", idle),
    ]
    return [working for working in workings if len(working.visits) > 1]


def _list_visits(train: PublishedTrain, names: Sequence[str], doubts: list[str]) -> list[Visit]:
    """From the first timed call to the last, with calls in a row at one station as one."""
    visits: list[Visit] = []
    for call, times in zip(train.calls, _unwrap(train, names, doubts), strict=True):
        if not visits or visits[-1].station != call.station:
            visits.append(Visit(call.station))
        _merge(visits[-1], call, times)
    timed = [k for k, visit in enumerate(visits) if visit.timed]
    return visits[timed[0] : timed[-1] + 1] if timed else []


def _merge(visit: Visit, call: PublishedCall, times: list[int]) -> None:
    visit.stops |= call.stops
    visit.km = call.km
    if call.key is not None:
        visit.keys.append(call.key)
    if times:
        if not visit.timed:
            visit.arr, visit.open_arrival = times[0], call.arr is None
        visit.dep, visit.timed, visit.estimated = times[-1], True, call.estimated
        visit.published = visit.dep


def _unwrap(train: PublishedTrain, names: Sequence[str], doubts: list[str]) -> list[list[int]]:
    """Each call's times, going on past 24:00 where the clock wraps."""
    given = [
        (k, time)
        for k, call in enumerate(train.calls)
        for time in (call.arr, call.dep)
        if time is not None
    ]
    times: list[list[int]] = [[] for _ in train.calls]
    last = None
    for n, (k, time) in enumerate(given):
        following = next((later for call, later in given[n + 1 : n + 3] if call > k), None)
        if last is not None:
            step = _forward(last, time)
            # One slip must not move the rest of the train to another day, or out of order.
            onward = None if following is None else _forward(last, following)
            if step < 0 or (onward is not None and 0 <= onward < step - 3600):
                at = names[train.calls[k].station]
                doubts.append(f"{train.id} at {at} ({format_clock(time % DAY)})")
                continue
            time = last + step
        times[k].append(time)
        last = time
    return times


def _forward(last: int, time: int) -> int:
    """The seconds from one time to the next. A step back of over half a day is past midnight."""
    step = time - last
    return step if step >= -DAY // 2 else (step + DAY // 2) % DAY - DAY // 2


def put_on_track(
    workings: Sequence[Working],
    way: Callable[[int, int], Sequence[int]],
    is_plain: bool,
    remarks: list[Remark],
) -> list[Working]:
    """Give each a visit at every station on its ``way``.

    One that comes back becomes a working each way, on a line or where its stops demand it.
    """
    by_train = []
    for working in workings:
        visits = working.visits[:1]
        for a, b in pairwise(working.visits):
            visits += [*map(Visit, way(a.station, b.station)[1:-1]), b]
        working.visits, parts = visits, list[Working]()
        ends = _find_turns(visits) if is_plain or _stops_differ(visits) else (0, len(visits) - 1)
        for number, (first, last) in enumerate(pairwise(ends), 1):
            id_ = working.id if number == 1 else f"{working.id}/{number}"
            parts.append(working.part(first, last, id_, parts[-1] if parts else None))
        by_train.append(parts)
    _join_vehicles(by_train)
    turning = [parts[0] for parts in by_train if len(parts) > 1]
    text = "a train that comes back is one each way, joined by `after`"
    remarks.append(Remark(text, [each.id for each in turning], "", [w.train for w in turning]))
    return [part for parts in by_train for part in parts]


def _stops_differ(visits: Sequence[Visit]) -> bool:
    """Whether one stop cannot stand for all the calls at a station, as it must in one train."""
    stands = defaultdict(list)
    for visit in visits[1:-1]:
        stands[visit.station].append(visit.dep - visit.arr)
    stops = (stands[visit.station] for visit in visits[1:-1] if visit.stops)
    return any(max(each[1:], default=0) > min(each) + _LITTLE_LONGER for each in stops)


def _find_turns(visits: list[Visit]) -> Iterator[int]:
    """The first and last visit, and each after which the train would be at a station again."""
    yield 0
    seen = {visits[0].station}
    for k, (visit, following) in enumerate(pairwise(visits)):
        if following.station in seen:
            if not visit.timed:  # it turns with no time given: halfway between those that are
                after = next(each for each in visits[k:] if each.timed)
                earlier = next(each for each in reversed(visits[:k]) if each.timed)
                visit.arr = visit.dep = earlier.dep + (after.arr - earlier.dep) // 120 * 60
                visit.timed = visit.estimated = True
            yield k
            seen = {visit.station}
        seen.add(following.station)
    yield len(visits) - 1


def _join_vehicles(by_train: Sequence[list[Working]]) -> None:
    """Keep each ``after`` whose train ends where, and before, the next one starts."""
    last_parts = {parts[-1].train.id: parts[-1] for parts in by_train}
    for first, *_ in by_train:
        if first.train.after is not None and (before := last_parts.get(first.train.after)):
            end, start = before.visits[-1], first.visits[0]
            if end.station == start.station and before.visits[0].dep < end.arr <= start.dep:
                first.after = last_parts.pop(first.train.after)


def start_at_midnight(workings: Sequence[Working]) -> list[Working]:
    """Cut what runs before 00:00. A train that is then under way has its times fixed."""
    kept = [working for working in workings if working.visits[-1].arr > 0]
    for working in kept:
        if working.after and working.after.visits[-1].arr <= 0:
            working.after = None
        if working.visits[0].dep < 0:
            del working.visits[
                : next(k for k, visit in enumerate(working.visits) if visit.arr > 0) - 1
            ]
            first, working.fixed = working.visits[0], True
            first.estimated |= first.dep < 0
            first.arr = first.dep = max(0, first.dep)
            for visit in working.visits:
                visit.timed = True
    return kept
