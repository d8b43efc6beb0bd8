"""The shortest way from one station to another."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import pairwise

from meetpass.model.errors import InputError, Option, Place, quote
from meetpass.model.network import Leg, Network

Way = tuple[Leg, ...]

_PER_KM = 10**9  # lengths are added as whole numbers, so that equal ways tie
_MAX_NAMED = 8
_MAX_KEPT = 500_000  # stations, over all the searches that are kept

_Search = tuple[dict[int, int], dict[int, Leg], list[tuple[int, int, Leg]]]


class Wayfinder:
    """Shortest is by km where every line has them, and else by the number of sections."""

    def __init__(self, network: Network) -> None:
        self._network = network
        is_measured = all(section.km is not None for section in network.sections)
        lengths = [int((s.km or 0) * _PER_KM) if is_measured else 1 for s in network.sections]
        self._onward = [
            [(leg, network.reaches(leg), lengths[leg.section]) for leg in network.legs_from(each)]
            for each in range(len(network.stations))
        ]
        self._found: dict[tuple[int, int], Way] = {}
        self._searches: dict[int, _Search] = {}  # by origin, to go on with for the next goal

    def through(self, stations: Sequence[int], place: Place, via: str | Option = "`via`") -> Way:
        """From each station to the next. An error at ``place`` asks for ``via`` if two ways tie."""
        for pair in pairwise(stations):
            if pair not in self._found:
                self._found[pair] = self._shortest(*pair, place, via)
        if len(stations) == 2:
            return self._found[stations[0], stations[1]]
        return tuple(leg for pair in pairwise(stations) for leg in self._found[pair])

    def _shortest(self, origin: int, goal: int, place: Place, via: str | Option) -> Way:
        distance, came_by = self._spread(origin, goal)
        ends = " to ".join(quote(self._network.stations[each].name) for each in (origin, goal))
        if goal not in distance:
            raise InputError(
                f"no line leads from {ends}.", place=place, fix="Join them under `lines`."
            )
        way = self._back_from(goal, came_by)
        for k, leg in enumerate(way):
            station = self._network.reaches(leg)
            for (section, direction), before, length in self._onward[station]:
                is_other = section != leg.section and came_by.get(before) != (section, direction)
                if is_other and distance.get(before) == distance[station] - length:
                    other = (*self._back_from(before, came_by), Leg(section, -direction))
                    if leg not in other:  # or it only doubles back over a section of no length
                        raise InputError(
                            f"two ways from {ends} are equally short: "
                            f"{self._spell(way)}, and {self._spell(other + way[k + 1 :])}.",
                            place=place,
                            fix=("Name a station on one of them in ", via, "."),
                        )
        return way

    def _spread(self, origin: int, goal: int) -> tuple[dict[int, int], dict[int, Leg]]:
        """The distance of each station as far as the goal or further, and the leg into it."""
        if (search := self._searches.pop(origin, None)) is None:
            search = {}, {}, [(0, origin, Leg(-1, 0))]
        distance, came_by, queue = self._searches[origin] = search
        if len(self._searches) * len(self._onward) > _MAX_KEPT:
            del self._searches[next(iter(self._searches))]
        while queue and queue[0][0] <= distance.get(goal, queue[0][0]):
            so_far, station, leg = heappop(queue)
            if station in distance:
                continue
            distance[station] = so_far
            if station != origin:
                came_by[station] = leg
            for onward, neighbour, length in self._onward[station]:
                if neighbour not in distance:
                    heappush(queue, (so_far + length, neighbour, onward))
        return distance, came_by

    def _back_from(self, station: int, came_by: dict[int, Leg]) -> Way:
        legs = []
        while station in came_by:
            legs.append(came_by[station])
            station = self._network.leaves(legs[-1])
        return tuple(reversed(legs))

    def _spell(self, way: Way) -> str:
        """A long way is told by its ends and the stations next to junctions."""
        stations = [self._network.stations[each] for each in self._network.stations_on(way)]
        if len(stations) > _MAX_NAMED:
            forks = (b for a, b in pairwise(stations[:-1]) if len(a.sections) > 2)
            stations = list(dict.fromkeys([*stations[:2], *forks, stations[-1]]))
        return " – ".join(station.name for station in stations)
