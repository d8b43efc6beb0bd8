"""A first pass over ``stop_times.txt``, which keeps only where each trip calls."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from meetpass.formats.importers.gtfs.files import Files, read_whole
from meetpass.formats.importers.gtfs.routes import Route
from meetpass.formats.importers.gtfs.stations import Stops
from meetpass.formats.importers.published.network import Pattern
from meetpass.model.errors import InputError, quote


class Outline(NamedTuple):
    """What trips have in common. A million trips share a few thousand, and so fit in memory.

    ``days`` says how many days before the chosen one they run. ``calls`` is packed pairs of a
    stop's sequence number and its station.
    """

    route: str
    days: tuple[int, ...]
    calls: bytes = b""

    @property
    def pattern(self) -> Pattern:
        numbers = array("I", self.calls)
        calls = sorted(zip(numbers[::2], numbers[1::2], strict=True))
        return tuple(station for station, _ in groupby(station for _, station in calls))


def list_trips(files: Files, routes: Mapping[str, Route]) -> Iterator[tuple[str, Route, str]]:
    """Each trip's id, route and service."""
    with files.rows("trips.txt", "trip_id route_id service_id") as rows:
        for trip, route_id, service in rows:
            if (route := routes.get(route_id.strip())) is None:
                raise InputError(f"the route {quote(route_id)} is not in routes.txt. Add it there.")
            yield trip.strip(), route, service.strip()


def add_calls(files: Files, stops: Stops, trips: dict[str, Outline]) -> None:
    """Fill in each trip's ``calls``. Its rows need not be together, nor in order."""
    shared: dict[Outline, Outline] = {}
    sequences: dict[str, int] = {}
    with files.rows("stop_times.txt", "trip_id stop_sequence stop_id") as rows:
        for trip, own in groupby(rows, itemgetter(0)):
            if (before := trips.get(trip := trip.strip())) is None:
                continue
            numbers = array("I")
            for _, sequence, stop in own:
                if (number := sequences.get(sequence)) is None:
                    number = read_whole(sequence, "stop_sequence")
                    if len(sequences) < 10_000:
                        sequences[sequence] = number
                numbers.append(number)
                numbers.append(stops.station(stop))
            outline = Outline(before.route, before.days, before.calls + numbers.tobytes())
            trips[trip] = outline if before.calls else shared.setdefault(outline, outline)


class Survey:
    """The patterns of the trips that run on the chosen day itself."""

    def __init__(self, trips: Mapping[str, Outline]) -> None:
        self.trips = trips
        self._counts: Counter[tuple[str, Pattern]] = Counter()
        for outline, count in Counter(trips.values()).items():
            if 0 in outline.days:
                self._counts[outline.route, outline.pattern] += count

    def patterns(self, routes: Collection[str] | None = None) -> Counter[Pattern]:
        patterns: Counter[Pattern] = Counter()
        for (route, pattern), count in self._counts.items():
            if len(pattern) > 1 and (routes is None or route in routes):
                patterns[pattern] += count
        return patterns

    def busiest_routes(self) -> list[tuple[str, int]]:
        routes: Counter[str] = Counter()
        for (route, _), count in self._counts.items():
            routes[route] += count
        return routes.most_common()

    def calling_at(self, stations: Collection[int]) -> dict[str, Outline]:
        wanted = set(stations)
        return {
            trip: outline
            for trip, outline in self.trips.items()
            if not wanted.isdisjoint(array("I", outline.calls)[1::2])
        }
