"""A first pass over ``stop_times.txt``, which keeps only where each trip calls."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from meetpass.formats.importers.gtfs.files import Files, read_whole
from meetpass.formats.importers.gtfs.routes import Route
from meetpass.formats.importers.gtfs.stations import Stops
from meetpass.formats.importers.published.hops import distance
from meetpass.formats.importers.published.track import Length, Track
from meetpass.model.errors import InputError, quote
from meetpass.model.names import find_ends

_WHOLE_CALLS = 200_000  # up to here, a part is cut from the whole network


class Outline(NamedTuple):
    """What trips have in common. A million trips share a few thousand, and so fit in memory.

    ``days`` says how many days before the chosen one they run. ``calls`` is packed pairs of a
    stop's sequence number and its station.
    """

    route: str
    days: tuple[int, ...]
    calls: bytes = b""

    @property
    def pattern(self) -> tuple[int, ...]:
        numbers = array("I", self.calls)
        calls = sorted(zip(numbers[::2], numbers[1::2], strict=True))
        return tuple(station for station, _ in groupby(station for _, station in calls))


def list_trips(
    files: Files, routes: Mapping[str, Route], railways: Collection[str]
) -> Iterator[tuple[str, str | None, str]]:
    """Each trip's id, its route if it is a train, and its service."""
    with files.rows("trips.txt", "trip_id route_id service_id", "trip_route_type") as rows:
        for trip, route_id, service, kind in rows:
            if (route := routes.get(route_id.strip())) is None:
                problem = f"the route {quote(route_id)} is not in routes.txt."
                raise InputError(problem, fix="Add it there.")
            is_train = route.id in railways
            if kind.strip() and (own := read_whole(kind, "trip_route_type")) != route.type:
                is_train = route._replace(type=own).on_rails
            yield trip.strip(), route.id if is_train else None, service.strip()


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


def narrow(
    trips: dict[str, Outline],
    stops: Stops,
    routes: Collection[str] | None,
    ends: tuple[str, str] | None,
) -> dict[str, Outline]:
    """Of a very large day, only the trips that call on the routes or the way that is wanted."""
    counts = Counter(trips.values())
    calls = sum(len(outline.calls) // 8 * count for outline, count in counts.items())
    if calls <= _WHOLE_CALLS or (routes is None and ends is None):
        return trips
    patterns = {outline: [stops.same(s) for s in outline.pattern] for outline in counts}
    own = [
        pattern for outline, pattern in patterns.items() if not routes or outline.route in routes
    ]
    wanted = {station for pattern in own for station in pattern}
    if ends is not None:
        track, served = Track(), sorted(wanted)
        for a, b in {hop for pattern in own for hop in pairwise(pattern)}:
            # Long hops cost extra, so that the way goes by the stopping trains' stations.
            km = distance(stops.stations[a], stops.stations[b]) or 1
            track.add(a, b, Length(0, km, km**1.5))
        start, end = find_ends(ends, (stops.stations[s].name for s in served), "between")
        wanted = {served[start], served[end], *track.way(served[start], served[end])}
    near = {outline for outline, pattern in patterns.items() if not wanted.isdisjoint(pattern)}
    return {trip: outline for trip, outline in trips.items() if outline in near}
