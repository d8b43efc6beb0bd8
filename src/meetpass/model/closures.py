"""The closures of stations and of their tracks."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple

from meetpass.model.network import Intervals, Network, merge_intervals


class StationClosure(NamedTuple):
    """With no ``track``, the whole station is closed."""

    station: int
    track: int | None
    closes: int
    opens: int

    def name_in(self, network: Network) -> str:
        station = network.stations[self.station]
        if self.track is None:
            return station.name
        return f"track {station.tracks[self.track].name} at {station.name}"


def list_station_closures(network: Network) -> list[StationClosure]:
    return [
        StationClosure(position, track, *interval)
        for position, station in enumerate(network.stations)
        for track, closed in (
            (None, station.closed),
            *enumerate(each.closed for each in station.tracks),
        )
        for interval in closed
    ]


def with_station_closures(network: Network, closures: Iterable[StationClosure]) -> Network:
    """The network with these in place of its own."""
    at: dict[tuple[int, int | None], list[tuple[int, int]]] = defaultdict(list)
    for station, track, closes, opens in closures:
        at[station, track].append((closes, opens))
    stations = list(network.stations)
    before = {each.station for each in list_station_closures(network)}
    for position in before | {station for station, _ in at}:
        tracks = tuple(
            replace(track, closed=merge_intervals(at[position, number]))
            for number, track in enumerate(stations[position].tracks)
        )
        closed = merge_intervals(at[position, None])
        stations[position] = replace(stations[position], tracks=tracks, closed=closed)
    return replace(network, stations=tuple(stations))


def closures_during(
    closed: Intervals, comes: int, goes: int, period: int | None = None
) -> list[tuple[int, int]]:
    """Those that a stay is strictly inside. With a period, the first copy of each that it is."""
    if period:
        laps = ((a, b, ((comes - b) // period + 1) * period) for a, b in closed)
        return [(a + shift, b + shift) for a, b, shift in laps if a + shift < goes]
    first = last = bisect_right(closed, comes, key=itemgetter(1))
    while last < len(closed) and closed[last][0] < goes:
        last += 1
    return list(closed[first:last])
