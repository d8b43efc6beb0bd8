"""Writes a timetable as a feed, with a trip for each train."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from meetpass.document.entries import Feed, Train
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.gtfs.days import WEEKDAYS
from meetpass.formats.importers.gtfs.requirements import list_weekdays, require_facts
from meetpass.formats.importers.published.wording import listed
from meetpass.formats.options import Notify
from meetpass.model.errors import Command, InputError, Place, quote
from meetpass.model.journey import Journey
from meetpass.model.times import format_clock

Row = Sequence[object]
Trips = Sequence[tuple[Train, Journey]]
Route = tuple[str | None, str]  # a class, and where it runs

_ONLY = "1"  # the id of the agency, and of the service
_LONGEST_SHORT_NAME = 12
_EARLIER_DAY = re.compile(r" \((day|\d days) before\)")  # as the readers name such a train


def write_feed(timetable: Scenario, notify: Notify) -> dict[str, bytes]:
    feed = require_facts(timetable)
    _require_times(timetable)
    trips = _choose_trips(timetable, notify)
    used = sorted({call.station for _, journey in trips for call in journey.calls})
    stations = {position: timetable.stations[position] for position in used}
    mapped = {k: s for k, s in stations.items() if s.lat is not None and s.lon is not None}
    if unmapped := [station.name for k, station in stations.items() if k not in mapped]:
        notify(f"GTFS omits passing times at stations without `lat` and `lon`: {listed(unmapped)}.")
    ways = [_find_route(timetable, journey) for _, journey in trips]
    routes = {route: n for n, route in enumerate(dict.fromkeys(route for route, _ in ways), 1)}
    dates = [str(date).replace("-", "") for date in (feed.start, feed.end)]
    return {
        "agency.txt": _table(
            "agency_id agency_name agency_url agency_timezone",
            [(_ONLY, feed.agency, feed.url, feed.timezone)],
        ),
        "stops.txt": _table(
            "stop_id stop_name stop_lat stop_lon",
            [(k + 1, s.name, f"{s.lat:.6f}", f"{s.lon:.6f}") for k, s in mapped.items()],
        ),
        "routes.txt": _table(
            "route_id agency_id route_short_name route_long_name route_type",
            _list_routes(feed, routes),
        ),
        "trips.txt": _table(
            "route_id service_id trip_id trip_short_name trip_headsign direction_id block_id",
            _list_trips(timetable, trips, ways, routes),
        ),
        "stop_times.txt": _table(
            "trip_id arrival_time departure_time stop_id stop_sequence pickup_type drop_off_type "
            "timepoint",
            (row for row in _list_calls(trips) if row[3] - 1 in mapped),
        ),
        "calendar.txt": _table(
            f"service_id {' '.join(WEEKDAYS)} start_date end_date",
            [(_ONLY, *map(int, list_weekdays(feed)), *dates)],
        ),
    }


def _choose_trips(timetable: Scenario, notify: Notify) -> Trips:
    """What is left of an earlier day's train is no trip of this service day."""
    every = list(zip(timetable.trains, timetable.instance.journeys, strict=True))
    early = [t.id for t, _ in every if all(map(_EARLIER_DAY.search, t.id.split("+")))]
    if not 0 < len(early) < len(every):
        return every
    notify(f"GTFS omits trains that belong to an earlier service day: {listed(early)}.")
    return [(train, journey) for train, journey in every if train.id not in early]


def _require_times(timetable: Scenario) -> None:
    for train in timetable.trains:
        if not train.times:
            raise InputError(
                f"train {quote(train.id)} has no times, which GTFS needs.",
                fix=("Write the feed with ", Command("solve"), " instead."),
            )
        times = (time for timing in train.times for time in (timing.comes, timing.goes))
        if any(later < earlier for earlier, later in pairwise(times)):
            raise InputError(
                "its times go backwards, which GTFS does not allow.",
                place=Place(f"train {quote(train.id)}"),
                fix=(Command("check"), " shows where."),
            )


def _list_routes(feed: Feed, routes: dict[Route, int]) -> Iterator[Row]:
    for (name, line), number in routes.items():
        is_short = len(name or "") <= _LONGEST_SHORT_NAME
        names = (name, line) if is_short else (None, f"{name}: {line}")
        yield number, _ONLY, *names, feed.route_type


def _find_route(timetable: Scenario, journey: Journey) -> tuple[Route, int]:
    """A train's route, and its direction on it. On a single line, a class has one route."""
    stations, ends = timetable.stations, (journey.calls[0].station, journey.calls[-1].station)
    first, last = sorted(ends) if timetable.lines else (0, -1)
    is_back = ends[0] > ends[1] if ends[0] != ends[1] else journey.legs[0].direction < 0
    return (journey.class_, f"{stations[first].name} – {stations[last].name}"), int(is_back)


def _list_trips(
    timetable: Scenario, trips: Trips, ways: Sequence[tuple[Route, int]], routes: dict[Route, int]
) -> Iterator[Row]:
    pairs = zip(trips, ways, strict=True)
    for number, ((_, journey), (route, direction)) in enumerate(pairs, 1):
        is_alone = journey.after is None and journey.successor is None
        block = None if is_alone else journey.vehicle + 1
        headsign = timetable.stations[journey.calls[-1].station].name
        yield routes[route], _ONLY, number, journey.id, headsign, direction, block


def _list_calls(trips: Trips) -> Iterator[tuple[int, str, str, int, int, int, int, int]]:
    """A train that passes, or only waits, takes up and sets down nobody."""
    for number, (train, journey) in enumerate(trips, 1):
        for k, (timing, call) in enumerate(zip(train.times, journey.calls, strict=True), 1):
            arr, dep = (format_clock(time, full=True) for time in (timing.comes, timing.goes))
            closed = int(not call.booked)
            yield number, arr, dep, call.station + 1, k, closed, closed, int(not timing.estimated)


def _table(header: str, rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header.split())
    # GTFS allows no tab or line break in a field.
    writer.writerows(
        [" ".join(v.split()) if isinstance(v, str) else v for v in row] for row in rows
    )
    return text.getvalue().encode()
