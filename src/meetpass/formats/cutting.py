"""Cuts a scenario down to some of its sections, with the part of every train that runs on them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from meetpass.document.entries import Connection, Line, Station, Stop, Train
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NOWHERE, InputError, Option, Place
from meetpass.model.names import find_ends
from meetpass.model.network import Network
from meetpass.model.unhindered import as_wished
from meetpass.model.ways import Wayfinder


class Ways:
    """Names the ways of a network's trains."""

    def __init__(self, network: Network) -> None:
        self._network, self._finder = network, Wayfinder(network)

    def via(self, names: Sequence[str]) -> tuple[str, ...]:
        """The fewest stations that a train must name to go by all of these."""
        way = [self._network.index[name] for name in names]
        via, first = [], 0
        while not self._is_shortest(way[first:]):
            good, bad = first + 1, len(way) - 1
            while bad - good > 1:
                middle = (good + bad) // 2
                is_good = self._is_shortest(way[first : middle + 1])
                good, bad = (middle, bad) if is_good else (good, middle)
            via.append(names[first := good])
        return tuple(via)

    def _is_shortest(self, way: list[int]) -> bool:
        if len(way) == 2 or len(set(way)) < len(way):
            return len(way) == 2
        try:
            legs = self._finder.through((way[0], way[-1]), NOWHERE)
        except InputError:  # two ways tie
            return False
        return self._network.stations_on(legs) == way


def way_between(scenario: Scenario, ends: tuple[str, str]) -> list[int]:
    """The stations on the shortest way between two that a user names."""
    network = scenario.instance.network
    pair = find_ends(ends, network.index, "between")
    way = Wayfinder(network).through(pair, Place(Option("between")), "place of one end")
    return network.stations_on(way)


class Part(NamedTuple):
    """A train's calls from the ``first`` to the ``last``, as a train of its own."""

    id: str
    first: int
    last: int


class Cut:
    """``scenario`` is what is left of the ``whole``, and ``parts`` what is left of each train.

    ``lines`` are the stations that are kept, line by line. One line is written as a plain one.
    The ends of the cut take any number of trains, unless their tracks are ``stated``.
    """

    def __init__(
        self, whole: Scenario, lines: Sequence[Sequence[int]], stated: Collection[str]
    ) -> None:
        self._whole, self._timetable = whole, as_wished(whole.instance)
        network = self._network = whole.instance.network
        self._names = [station.name for station in whole.stations]
        self._near: dict[int, dict[int, int]] = defaultdict(dict)  # the section to each neighbour
        for a, b in (pair for line in lines for pair in pairwise(line)):
            leg = network.leg_between(a, b)
            assert leg is not None
            self._near[a][b] = self._near[b][a] = leg.section
        self._kept = {section for near in self._near.values() for section in near.values()}
        ends = {self._names[station] for station, near in self._near.items() if len(near) == 1}
        self._open = ends.difference(stated)
        self._ids = {train.id for train in whole.trains}
        self._parts = [list(self._list_parts(train)) for train in range(len(whole.trains))]
        self.parts = dict(zip((train.id for train in whole.trains), self._parts, strict=True))
        self.left_out = [id_ for id_, parts in self.parts.items() if not parts]
        self.shortened = [
            journey.id
            for journey, parts in zip(whole.instance.journeys, self._parts, strict=True)
            if parts and parts[0].last - parts[0].first < len(journey.legs)
        ]
        railway = self._cut_railway(lines)
        self._ways = Ways(railway.instance.network)
        trains = (self._cut_train(k, part) for k, parts in enumerate(self._parts) for part in parts)
        connections = tuple(self._list_connections())
        self.scenario = replace(railway, trains=tuple(trains), connections=connections)

    def _cut_railway(self, lines: Sequence[Sequence[int]]) -> Scenario:
        whole, names, is_plain = self._whole, self._names, len(lines) == 1
        order = dict.fromkeys(station for line in lines for station in line)
        posts = self._list_posts(lines[0]) if is_plain else [None] * len(order)
        entries: dict[str, Line] = {}
        for number, line in enumerate(() if is_plain else lines, 1):
            name = f"{names[line[0]]} – {names[line[-1]]}"
            name += f" ({number})" * (name in entries)
            stations = tuple(names[station] for station in line)
            entries[name] = Line(name=name, stations=stations, km=self._measure(line))
        pairs = {(names[a], names[b]) for a, near in self._near.items() for b in near}
        joins = {station for line in lines for station in (line[0], line[-1])}
        return replace(
            whole,
            stations=tuple(map(self._cut_station, order, posts, (s in joins for s in order))),
            lines=tuple(entries.values()),
            sections=tuple(each for each in whole.sections if (each.from_, each.to) in pairs),
            classes={
                name: replace(each, run=None, run_back=None, stops=None)
                for name, each in whole.classes.items()
            },
            trains=(),
            connections=(),
            result=None,
        )

    def _measure(self, line: Sequence[int]) -> tuple[float, ...] | None:
        lengths = [self._network.sections[self._near[a][b]].km for a, b in pairwise(line)]
        kms = accumulate((length or Fraction() for length in lengths), initial=Fraction())
        return None if None in lengths else tuple(map(float, kms))

    def _list_posts(self, line: Sequence[int]) -> Sequence[float | None]:
        """The stations' own distances where they fit the line, and else those from its start."""
        posts = [self._whole.stations[station].km for station in line]
        given = [km for km in posts if km is not None]
        if given in (sorted(given), sorted(given)[::-1]) and given == posts:
            return posts
        return self._measure(line) or ([None] * len(line) if self._whole.lines else posts)

    def _cut_station(self, station: int, km: float | None, is_join: bool) -> Station:
        entry, near = self._whole.stations[station], self._near[station]
        first, second = (
            tuple(self._names[other] for other, section in near.items() if section in end)
            for end in self._network.stations[station].ends
        )
        is_usual = len(near) == 1 or (len(first) == len(second) == 1 and not is_join)
        tracks = None if entry.name in self._open else entry.tracks
        if isinstance(tracks, tuple):
            # An end is named by a neighbour that is left. With none, the track is open to both.
            named = {end: names[0] for end, names in enumerate((first, second)) if names}
            tracks = tuple(
                track if own.entry is None else replace(track, entry=named.get(own.entry))
                for track, own in zip(tracks, self._network.stations[station].tracks, strict=True)
            )
        return replace(entry, km=km, tracks=tracks, ends=None if is_usual else (first, second))

    def _list_parts(self, train: int) -> Iterator[Part]:
        journey, first, number = self._whole.instance.journeys[train], 0, 0
        for is_kept, legs in groupby(journey.legs, lambda leg: leg.section in self._kept):
            last = first + len(list(legs))
            if is_kept:
                id_, number = journey.id, number + 1
                while number > 1 and (id_ := f"{journey.id}/{number}") in self._ids:
                    number += 1
                self._ids.add(id_)
                yield Part(id_, first, last)
            first = last

    def _cut_train(self, position: int, part: Part) -> Train:
        """It joins the cut when its times say, or else when it would get there unhindered."""
        whole, (id_, first, last) = self._whole, part
        train, journey = whole.trains[position], whole.instance.journeys[position]
        names = [self._names[call.station] for call in journey.calls[first : last + 1]]
        runs = list(journey.runs[first:last])
        # At its new ends it stands, but its times are still those of a train that passes.
        for end, k, extra in ((0, first, journey.accelerate), (-1, last, journey.brake)):
            if not self._timetable.stands(position, k):
                runs[end] = max(self._network.resolution, runs[end] - extra)
        times = [
            replace(each, track=None) if each.at in self._open else each
            for each in train.times[first : last + 1]
        ]
        if times:
            times[0], times[-1] = replace(times[0], arr=None), replace(times[-1], dep=None)
        after = None
        if first == 0 and journey.after is not None:
            its_end = len(whole.instance.journeys[journey.after].legs)
            after = next((p.id for p in self._parts[journey.after] if p.last == its_end), None)
        ready = self._timetable.times[position].goes(first) if first else journey.ready
        class_, arrives = whole.classes.get(train.class_ or ""), last == len(journey.legs)
        stops = class_.stops if class_ and train.stops is None else train.stops
        return replace(
            train,
            id=id_,
            from_=names[0],
            to=names[-1],
            via=self._ways.via(names),
            ready=train.ready if first == 0 and (after or not train.after) else ready,
            due=train.due if arrives else None,
            not_after=train.not_after if arrives else None,
            after=after,
            turn=train.turn if after else None,
            run=tuple(runs),
            speed=None,
            stops=tuple(self._list_stops(stops or (), names)) or None,
            times=tuple(times),
        )

    def _list_stops(self, stops: Iterable[Stop], names: Sequence[str]) -> Iterator[Stop]:
        for stop in stops:
            tracks = None if stop.at in self._open else stop.tracks
            if stop.at in names[1:-1]:
                yield replace(stop, tracks=tracks)
            elif stop.at in names and tracks:
                yield Stop(at=stop.at, tracks=tracks)

    def _list_connections(self) -> Iterator[Connection]:
        whole = self._whole
        for entry, each in zip(whole.connections, whole.instance.connections, strict=True):
            feeders = [id_ for id_, a, b in self._parts[each.feeder] if a < each.feeder_call <= b]
            onward = [id_ for id_, a, b in self._parts[each.onward] if a <= each.onward_call < b]
            if feeders and onward:
                yield replace(entry, from_=feeders[0], to=onward[0])
