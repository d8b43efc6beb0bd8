"""A feed's stops as stations."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.formats.importers.gtfs.files import Files, read_number
from meetpass.formats.importers.published import PublishedStation, PublishedTrain
from meetpass.formats.importers.published.hops import distance
from meetpass.formats.importers.published.wording import listed
from meetpass.model.errors import InputError, quote
from meetpass.model.names import plain

_ONE_STATION_KM = 0.5  # stops of one name that are this close are its platforms
_MOST_NAMESAKES = 50
_SPOT_DIGITS = 4  # of a degree, which is about ten metres


class Stops:
    """``stations`` has each station once, however many platforms it has."""

    def __init__(self, files: Files) -> None:
        places, parents = _read_stops(files)
        self.stations: list[PublishedStation] = []
        self._positions: dict[str, int] = {}
        namesakes: dict[str, list[int]] = defaultdict(list)
        ids = []
        for stop in places:
            root = stop
            for _ in range(2):  # a boarding area, its platform, their station
                root = parents[root] if parents.get(root) in places else root
            if root not in self._positions:
                place = places[root]
                if place.lat is None:
                    place = replace(places[stop], name=place.name)
                near = (
                    i
                    for i in namesakes[plain(place.name)][-_MOST_NAMESAKES:]
                    if self._is_at(i, place)
                )
                self._positions[root] = next(near, len(self.stations))
                if self._positions[root] == len(self.stations):
                    namesakes[plain(place.name)].append(len(self.stations))
                    self.stations.append(place)
                    ids.append(root)
            self._positions[stop] = self._positions[root]
        self._ids, self._twins = ids, dict[int, int]()

    def _is_at(self, station: int, place: PublishedStation) -> bool:
        return (distance(self.stations[station], place) or 0) <= _ONE_STATION_KM

    def station(self, stop: str) -> int:
        position = self._positions.get(stop)
        if position is None and (position := self._positions.get(stop.strip())) is None:
            raise InputError(f"the stop {quote(stop)} is not in stops.txt.", fix="Add it there.")
        return position

    def same(self, station: int) -> int:
        """The station that stands for this one, which may be listed twice."""
        return self._twins.get(station, station)

    def identify(self, patterns: Collection[Sequence[int]]) -> None:
        """Join the stations that are listed twice, and tell other namesakes apart by their ids.

        Two with one name, or at one spot, are one if they share a neighbour and no train has both.
        """
        near, apart = defaultdict(set), set()
        for pattern in patterns:
            for a, b in pairwise(pattern):
                near[a].add(b)
                near[b].add(a)
        keys = {s: (plain(self.stations[s].name), _spot(self.stations[s])) for s in near}
        for pattern in patterns:
            counts = Counter(key for station in set(pattern) for key in keys[station])
            apart |= {key for key, count in counts.items() if count > 1}
        for neighbours in near.values():
            firsts: dict[object, int] = {}
            for station in sorted(neighbours):
                for key in (key for key in keys[station] if key and key not in apart):
                    first, twin = sorted(map(self.same, (firsts.setdefault(key, station), station)))
                    self._twins |= {s: first for s, to in self._twins.items() if to == twin}
                    self._twins |= {twin: first} if twin != first else {}
        self._positions = {stop: self.same(station) for stop, station in self._positions.items()}
        served = set(map(self.same, near))
        namesakes = Counter(self.stations[i].name for i in served)
        for i in served:
            if namesakes[name := self.stations[i].name] > 1:
                self.stations[i] = replace(self.stations[i], name=f"{name} ({self._ids[i]})")

    def only_served(
        self, trains: Sequence[PublishedTrain]
    ) -> tuple[tuple[PublishedStation, ...], tuple[PublishedTrain, ...]]:
        """The stations at which these trains call, and the trains with their new positions."""
        served = sorted({call.station for train in trains for call in train.calls})
        new = {old: position for position, old in enumerate(served)}
        return tuple(self.stations[station] for station in served), tuple(
            replace(train, calls=tuple(replace(c, station=new[c.station]) for c in train.calls))
            for train in trains
        )


def _spot(station: PublishedStation) -> tuple[float, float] | None:
    if station.lat is None or station.lon is None:
        return None
    return round(station.lat, _SPOT_DIGITS), round(station.lon, _SPOT_DIGITS)


def _read_stops(files: Files) -> tuple[dict[str, PublishedStation], dict[str, str]]:
    places, parents, misplaced = {}, {}, []
    with files.rows("stops.txt", "stop_id", "stop_name stop_lat stop_lon parent_station") as rows:
        for row in rows:
            stop, name, north, east, parent = (" ".join(value.split()) for value in row)
            try:
                lat, lon = read_number(north, "stop_lat", 90), read_number(east, "stop_lon", 180)
            except InputError:  # one stop that is far from the line must not cost the whole feed
                lat = lon = None
                misplaced.append(name or stop)
            if lat is None or lon is None or lat == lon == 0:
                lat = lon = None
            places[row[0].strip()] = PublishedStation(name or stop, lat=lat, lon=lon)
            if parent:
                parents[row[0].strip()] = row[-1].strip()
    if misplaced:
        files.source.note(f"coordinates that are not degrees are not used: {listed(misplaced)}.")
    return places, parents
