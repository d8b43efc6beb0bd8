"""The day's trips, as published trains."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import itemgetter
from statistics import median
from typing import NamedTuple

from meetpass.formats.importers.gtfs.files import Files, read_number, read_time, read_whole
from meetpass.formats.importers.gtfs.routes import Route
from meetpass.formats.importers.gtfs.stations import Stops
from meetpass.formats.importers.gtfs.survey import Outline
from meetpass.formats.importers.published import PublishedCall, PublishedStation, PublishedTrain
from meetpass.formats.importers.published.hops import distance
from meetpass.formats.importers.published.wording import make_unique
from meetpass.model.errors import AnyOf, InputError, Option
from meetpass.model.limits import MAX_CALLS, MAX_TRAINS
from meetpass.model.times import DAY, format_clock

_LONGEST_LAYOVER = 3600  # after that, a vehicle may well have left the line
_SAME_VEHICLE = ("4", "5")  # transfer types: riders stay aboard, or must alight
_UNITS_KM = (1.0, 0.001, 1.609344, 0.0003048)
_USUAL_WINDING = 1.08
_FURTHEST = 20_000  # km
_CALL_COLUMNS = (
    "arrival_time departure_time pickup_type drop_off_type timepoint shape_dist_traveled"
)


@dataclass(slots=True, eq=False)
class Trip:
    """``starts`` are its departures, if it runs at a frequency. Its vehicle ``follows`` trips."""

    name: str
    route: Route
    days: tuple[int, ...]
    block: str
    calls: list[PublishedCall] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    kind: str = ""
    follows: list["Trip"] = field(default_factory=list)


class _Run(NamedTuple):
    start: int
    end: int
    trip: Trip
    day: int
    train: PublishedTrain


def read_trips(
    files: Files, stops: Stops, routes: Mapping[str, Route], outlines: Mapping[str, Outline]
) -> list[Trip]:
    if len(outlines) > MAX_TRAINS or sum(len(o.calls) for o in outlines.values()) > 8 * MAX_CALLS:
        raise _too_many()
    trips = {}
    with files.rows("trips.txt", "trip_id", "trip_short_name block_id", outlines) as rows:
        for trip, name, block in rows:
            route, days, _ = outlines[trip.strip()]
            trips[trip.strip()] = Trip(name.strip(), routes[route], days, block.strip())
    # A short name is the train's number in most feeds, but its kind in some.
    names = Counter((t.name, day) for t in trips.values() for day in t.days if t.name)
    are_numbers = 2 * len(names) > names.total()
    for id_, each in trips.items():
        each.kind = "" if are_numbers else each.name
        each.name = each.name if are_numbers and each.name else id_
    _read_calls(files, stops, trips)
    if files.has("frequencies.txt"):
        _read_frequencies(files, trips)
    if files.has("transfers.txt"):
        with files.rows("transfers.txt", "", "from_trip_id to_trip_id transfer_type") as rows:
            for before, after, kind in (map(str.strip, row) for row in rows):
                if kind in _SAME_VEHICLE and before in trips and after in trips:
                    trips[after].follows.append(trips[before])
    return list(trips.values())


def _read_calls(files: Files, stops: Stops, trips: Mapping[str, Trip]) -> None:
    found = defaultdict(list)
    with files.rows(
        "stop_times.txt", "trip_id stop_sequence stop_id", _CALL_COLUMNS, trips
    ) as rows:
        for trip, sequence, stop, arr, dep, on, off, exact, travelled in rows:
            call = PublishedCall(
                stops.station(stop),
                read_time(arr),
                read_time(dep),
                stops=not on.strip() == off.strip() == "1",
                estimated=exact.strip() == "0",
                km=read_number(travelled, "shape_dist_traveled"),
            )
            found[trip.strip()].append((read_whole(sequence, "stop_sequence"), call))
    for trip, calls in found.items():
        trips[trip].calls = [call for _, call in sorted(calls, key=itemgetter(0))]


def _read_frequencies(files: Files, trips: Mapping[str, Trip]) -> None:
    total = 0
    with files.rows("frequencies.txt", "trip_id start_time end_time headway_secs") as rows:
        for trip, first, last, headway in rows:
            if trip.strip() in trips:
                start, end = read_time(first), read_time(last)
                every = read_whole(headway, "headway_secs")
                if start is None or end is None or end < start or not every:
                    raise InputError(
                        "a frequency needs a start_time, a later end_time and a headway_secs "
                        "above 0.",
                        fix="Past midnight, hours go on, as in 25:30:00.",
                    )
                starts = range(start, max(end, start + 1), every)
                if (total := total + len(starts)) > MAX_TRAINS:
                    raise _too_many()
                trips[trip.strip()].starts += starts


def _too_many() -> InputError:
    return InputError(
        f"the day's trips are past the limit of {MAX_TRAINS:,} trains or {MAX_CALLS:,} calls.",
        fix=("Choose a part of the network with ", AnyOf(map(Option, ("between", "route"))), "."),
    )


def list_trains(trips: list[Trip], routes: Container[str]) -> list[PublishedTrain]:
    """In order of departure, each after a trip that is linked to it, or else by its block.

    Those of the ``routes`` are chosen.
    """
    every = (run for trip in trips for run in _list_runs(trip, trip.route.id in routes))
    runs = sorted(every, key=itemgetter(0))
    trains: list[PublishedTrain] = []
    linked = {before for trip in trips for before in trip.follows}
    # When each vehicle comes free, and from which train: by the linked trip, or by the block.
    free: dict[object, list[tuple[int, str]]] = defaultdict(list)
    ids = make_unique(run.train.id for run in runs)
    for (start, end, trip, day, train), id_ in zip(runs, ids, strict=True):
        block = (trip.block, day) if trip.block and not trip.starts else None
        longest = DAY - 1 if trip.follows else _LONGEST_LAYOVER
        pools = [free[before] for before in trip.follows] or [free[block]]
        ready = ((each, p) for p in pools for each in p if 0 <= start - each[0] <= longest)
        vehicle, pool = max(ready, key=itemgetter(0), default=(None, []))
        if vehicle:
            pool.remove(vehicle)
        trains.append(replace(train, id=id_, after=vehicle[1] if vehicle else None))
        if block:
            free[block] = [] if trip in linked else [(end, id_)]
        if trip in linked:
            free[trip].append((end, id_))
    return trains


def _list_runs(trip: Trip, is_chosen: bool) -> Iterator[_Run]:
    """Each run of the trip that reaches into the day."""
    times = [time for call in trip.calls for time in (call.arr, call.dep) if time is not None]
    leaves = trip.calls[0].dep if trip.calls else None
    first = leaves if leaves is not None else times[0] if times else 0
    last = max(times, default=0)
    for day in trip.days:
        for start in trip.starts or [first]:
            shift = start - first - day * DAY
            if day and last + shift <= 0:
                continue
            name = f"{trip.name} {format_clock(start)}" if trip.starts else trip.name
            name += ("", " (day before)", f" ({day} days before)")[min(day, 2)]
            calls = tuple(_shifted(call, shift) for call in trip.calls)
            train = PublishedTrain(
                name,
                calls,
                trip.route.short_name or trip.kind or None,
                chosen=is_chosen,
                early=day > 0,
            )
            yield _Run(first + shift, last + shift, trip, day, train)


def _shifted(call: PublishedCall, shift: int) -> PublishedCall:
    arr, dep = (None if time is None else time + shift for time in (call.arr, call.dep))
    return replace(call, arr=arr, dep=dep) if shift else call


def measure(trips: Sequence[Trip], stations: Sequence[PublishedStation]) -> str:
    """Turn the calls' ``shape_dist_traveled`` into km, and say what spaces the stations.

    A feed does not state its unit. The straight distances give it away.
    """
    hops = {
        (a.station, b.station): b.km - a.km
        for trip in trips
        for a, b in pairwise(trip.calls)
        if a.km is not None and b.km is not None and b.km > a.km
    }
    if not hops:
        return "their coordinates, in straight lines"
    unit = 0.001 if median(hops.values()) > 150 else 1.0
    straight = ((distance(stations[a], stations[b]), length) for (a, b), length in hops.items())
    if ratios := [direct / length for direct, length in straight if direct]:
        wanted = median(ratios) * _USUAL_WINDING
        unit = min(_UNITS_KM, key=lambda each: max(each / wanted, wanted / each))
    for trip in trips:
        kms = (
            None if c.km is None or abs(c.km * unit) > _FURTHEST else c.km * unit
            for c in trip.calls
        )
        trip.calls = [replace(call, km=km) for call, km in zip(trip.calls, kms, strict=True)]
    return "shape_dist_traveled"
