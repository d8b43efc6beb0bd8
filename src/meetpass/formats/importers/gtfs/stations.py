"""A feed's stops as stations, and their distances along a line."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import median

from meetpass.formats.importers.gtfs.files import Files, read_number
from meetpass.formats.importers.published import PublishedStation
from meetpass.formats.importers.published.network import distance
from meetpass.formats.importers.published.wording import listed
from meetpass.model.errors import InputError, quote

_ONE_STATION_KM = 0.5  # stops of one name that are this close are its platforms
_MOST_NAMESAKES = 50
_UNITS_KM = (1.0, 0.001, 1.609344, 0.0003048)
_USUAL_WINDING = 1.08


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
                    i for i in namesakes[place.name][-_MOST_NAMESAKES:] if self._is_at(i, place)
                )
                self._positions[root] = next(near, len(self.stations))
                if self._positions[root] == len(self.stations):
                    namesakes[place.name].append(len(self.stations))
                    self.stations.append(place)
                    ids.append(root)
            self._positions[stop] = self._positions[root]
        self._ids = ids

    def _is_at(self, station: int, place: PublishedStation) -> bool:
        return (distance(self.stations[station], place) or 0) <= _ONE_STATION_KM

    def station(self, stop: str) -> int:
        position = self._positions.get(stop)
        if position is None and (position := self._positions.get(stop.strip())) is None:
            raise InputError(f"the stop {quote(stop)} is not in stops.txt. Add it there.")
        return position

    def tell_apart(self, served: set[int]) -> None:
        """Give the served stations that share a name their ids, so that a flag can name one."""
        counts = Counter(self.stations[i].name for i in served)
        for i in served:
            if counts[name := self.stations[i].name] > 1:
                self.stations[i] = replace(self.stations[i], name=f"{name} ({self._ids[i]})")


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


def measure(
    line: Sequence[PublishedStation], travelled: Sequence[Sequence[float]]
) -> tuple[tuple[PublishedStation, ...], str]:
    """The stations with ``km``, and how they were found.

    ``travelled`` has each section's lengths by ``shape_dist_traveled``, whose unit a feed does
    not state. The straight distances give it away.
    """
    straight = [distance(a, b) for a, b in pairwise(line)]
    stated: Mapping[int, float] = {i: median(each) for i, each in enumerate(travelled) if each}
    lengths, method = straight, "their coordinates, in straight lines"
    if stated:
        ratios = [direct / length for i, length in stated.items() if (direct := straight[i])]
        unit = 0.001 if median(stated.values()) > 150 else 1.0
        if ratios:
            wanted = median(ratios) * _USUAL_WINDING
            unit = min(_UNITS_KM, key=lambda each: max(each / wanted, wanted / each))
        lengths = [stated[i] * unit if i in stated else km for i, km in enumerate(straight)]
        method = "shape_dist_traveled"
    known = [length for length in lengths if length is not None]
    if len(known) < len(lengths) or not 0 < sum(known) < 100_000:
        return tuple(line), "running time, since the feed has no distances"
    kms = accumulate(known, initial=0.0)
    return tuple(replace(s, km=round(km, 3)) for s, km in zip(line, kms, strict=True)), method
