"""Published trains as legs: runs in one direction, with times that only go forward."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from meetpass.formats.importers.published.timetable import (
    PublishedCall,
    PublishedTimetable,
    PublishedTrain,
)
from meetpass.formats.importers.published.wording import listed, make_unique
from meetpass.formats.options import Notify
from meetpass.model.errors import plural
from meetpass.model.times import DAY, format_clock


@dataclass(slots=True)
class Visit:
    """A leg at a station. ``arr`` and ``dep`` mean nothing until it is ``timed`` or estimated.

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
    keys: list[Hashable] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Leg:
    """A run in one direction. A ``fixed`` one set out on the day before."""

    id: str
    class_: str | None
    visits: list[Visit]
    after: "Leg | None" = None
    fixed: bool = False

    @property
    def direction(self) -> int:
        return 1 if self.visits[-1].station > self.visits[0].station else -1

    def index(self, station: int) -> int | None:
        """Where a station is in ``visits``, once they cover the whole way."""
        k = (station - self.visits[0].station) * self.direction
        return k if 0 <= k < len(self.visits) else None


def station_names(published: PublishedTimetable) -> list[str]:
    names = (" ".join(station.name.split()) for station in published.stations)
    return make_unique(name or f"Station {i}" for i, name in enumerate(names, 1))


def list_legs(published: PublishedTimetable, notify: Notify) -> list[Leg]:
    """A leg for each train, or several where it reverses. Each has its own id."""
    names, trains = station_names(published), published.trains
    ids = make_unique(train.id.strip() or f"Train {i}" for i, train in enumerate(trains, 1))
    doubts: list[str] = []
    by_train = [
        _split(id_, train.class_, _list_visits(train, names, doubts))
        for id_, train in zip(ids, trains, strict=True)
    ]
    _join_vehicles(trains, by_train)
    legs = [leg for own in by_train for leg in own]
    for leg, id_ in zip(legs, make_unique(leg.id for leg in legs), strict=True):
        leg.id = id_
    if doubts:
        notify(f"times that are out of order are not used: {listed(doubts)}. Correct the file.")
    if idle := [id_ for id_, own in zip(ids, by_train, strict=True) if not own]:
        notify(
            f"left out {plural(len(idle), 'train')} without times at two stations: {listed(idle)}."
        )
    if turning := [id_ for id_, own in zip(ids, by_train, strict=True) if len(own) > 1]:
        notify(
            f"a train that reverses is one train each way, joined by `after`: {listed(turning)}."
        )
    return legs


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


def _split(id_: str, class_: str | None, visits: list[Visit]) -> list[Leg]:
    legs: list[Leg] = []
    for number, way in enumerate(_one_way_runs(visits), 1):
        first, last = replace(way[0]), replace(way[-1])
        first.arr, last.dep = first.dep, last.arr
        first.open_arrival = last.open_arrival = False
        name = id_ if number == 1 else f"{id_}/{number}"
        legs.append(Leg(name, class_, [first, *way[1:-1], last], legs[-1] if legs else None))
    return legs


def _one_way_runs(visits: list[Visit]) -> Iterator[list[Visit]]:
    start = 0
    for k in range(1, len(visits)):
        before, here = visits[k - 1].station, visits[k].station
        if k + 1 == len(visits) or (here - before) * (visits[k + 1].station - here) < 0:
            if not visits[k].timed:  # it turns with no time given: halfway between those that are
                after = next(visit for visit in visits[k:] if visit.timed)
                earlier = next(visit for visit in reversed(visits[:k]) if visit.timed)
                time = earlier.dep + (after.arr - earlier.dep) // 120 * 60
                visits[k] = replace(visits[k], arr=time, dep=time, timed=True, estimated=True)
            yield visits[start : k + 1]
            start = k


def _join_vehicles(trains: Sequence[PublishedTrain], by_train: Sequence[list[Leg]]) -> None:
    """Keep each ``after`` whose train ends where, and before, the next one starts."""
    last_legs = {train.id: own[-1] for train, own in zip(trains, by_train, strict=True) if own}
    for train, own in zip(trains, by_train, strict=True):
        if own and train.after is not None and (before := last_legs.get(train.after)):
            end, start = before.visits[-1], own[0].visits[0]
            if end.station == start.station and before.visits[0].dep < end.arr <= start.dep:
                own[0].after = last_legs.pop(train.after)


def start_at_midnight(legs: Sequence[Leg]) -> list[Leg]:
    """Cut what runs before 00:00. A train that is then under way has its times fixed."""
    kept = [leg for leg in legs if leg.visits[-1].arr > 0]
    for leg in kept:
        if leg.after and leg.after.visits[-1].arr <= 0:
            leg.after = None
        if leg.visits[0].dep < 0:
            del leg.visits[: next(k for k, visit in enumerate(leg.visits) if visit.arr > 0) - 1]
            first, leg.fixed = leg.visits[0], True
            first.estimated |= first.dep < 0
            first.arr = first.dep = max(0, first.dep)
            for visit in leg.visits:
                visit.timed = True
    return kept
