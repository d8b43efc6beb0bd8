"""A scenario with a new loop on open line. Running times split by distance, and keep their sum."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from meetpass.document import entries
from meetpass.document.entries import Section, Station, Timing, Train, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, Key, Place, quote
from meetpass.model.journey import Journey
from meetpass.model.network import Line
from meetpass.model.times import format_duration, round_up

T = TypeVar("T")

_Runs = tuple[int, ...] | Mapping[str, tuple[int, ...]] | None


def section_at(line: Line, km: float) -> tuple[int, float] | None:
    """The section that has this km strictly inside it, and the share of it that comes before."""
    for section, (a, b) in zip(line.sections, pairwise(line.km), strict=True):
        if a is not None and b is not None and min(a, b) < km < max(a, b):
            return section, (km - a) / (b - a)
    return None


def with_station(
    scenario: Scenario, name: str, line: str, km: float, length: float | None
) -> Scenario:
    cut = _Cut(scenario, name, line, km)
    before, after = (scenario.stations[each] for each in cut.line.stations[cut.k : cut.k + 2])
    ends = {before.name, after.name}

    def between(a: float | None, b: float | None) -> float | None:
        return None if a is None or b is None else round(a + (b - a) * cut.share, 6)

    def rejoined(station: Station) -> Station:
        if station.name not in ends:
            return station
        if isinstance(station.tracks, tuple):
            tracks = (replace(t, entry=name) if t.entry in ends else t for t in station.tracks)
            station = replace(station, tracks=tuple(tracks))
        if station.ends is None:
            return station
        near, far = (tuple(name if each in ends else each for each in end) for end in station.ends)
        return replace(station, ends=(near, far))

    def lengthened(entry: entries.Line) -> entries.Line:
        stations = _inserted(entry.stations, cut.k + 1, name)
        return replace(entry, stations=stations, km=entry.km and _inserted(entry.km, cut.k + 1, km))

    station = Station(
        name=name,
        km=None if any(each.name == line and each.km for each in scenario.lines) else km,
        tracks=2,
        length=length,
        lat=between(before.lat, after.lat),
        lon=between(before.lon, after.lon),
    )
    sections = {frozenset((each.from_, each.to)): each for each in scenario.sections}
    old = sections.pop(frozenset(ends), Section(from_="", to=""))
    halves = replace(old, from_=before.name, to=name), replace(old, from_=name, to=after.name)
    stations = tuple(map(rejoined, scenario.stations))
    return replace(
        scenario,
        stations=_inserted(stations, cut.line.stations[cut.k] + 1, station),
        lines=tuple(lengthened(each) if each.name == line else each for each in scenario.lines),
        sections=(*sections.values(), *halves),
        classes={key: cut.of_class(each) for key, each in scenario.classes.items()},
        trains=tuple(map(cut.of_train, scenario.trains, scenario.instance.journeys)),
    )


def _inserted(items: Sequence[T], position: int, item: T) -> tuple[T, ...]:
    return (*items[:position], item, *items[position:])


class _Cut:
    """A new station at ``share`` of the way along section ``k`` of a ``line``."""

    def __init__(self, scenario: Scenario, name: str, line: str, km: float) -> None:
        network = self._network = scenario.instance.network
        self._name, self._classes = name, scenario.classes
        self.line = next(each for each in network.lines if each.name == line)
        found = section_at(self.line, km)
        assert found is not None
        self._section, self.share = found
        self.k = self._section - self.line.sections.start
        # Without km, the shortest way has the fewest sections, and one more could change it.
        is_measured = all(section.km is not None for section in network.sections)
        self._needs_via = len(network.lines) > 1 and not is_measured

    def of_class(self, class_: TrainClass) -> TrainClass:
        def split(runs: _Runs) -> _Runs:
            if not isinstance(runs, Mapping):
                return runs and self._split(runs, self.k, 1)
            name = self.line.name
            return {**runs, name: self._split(runs[name], self.k, 1)} if name in runs else runs

        return replace(class_, run=split(class_.run), run_back=split(class_.run_back))

    def of_train(self, train: Train, journey: Journey) -> Train:
        over = [k for k, leg in enumerate(journey.legs) if leg.section == self._section]
        if not over:
            return train
        class_ = self._classes.get(train.class_ or "", TrainClass())
        # At a `speed`, the two parts would each round up, and a new loop would slow the train.
        has_own = bool(train.run or train.speed or class_.speed)
        runs, times = journey.runs, train.times
        for k in reversed(over):
            direction = journey.legs[k].direction
            runs = self._split(runs, k, direction) if has_own or class_.run else runs
            if times:
                leaves, arrives = times[k].goes, times[k + 1].comes
                if has_own or class_.run:
                    stood = journey.calls[k].booked or leaves > times[k].comes
                    first = runs[k] + journey.accelerate * stood
                else:
                    first = self._split([arrives - leaves], 0, direction)[0]
                passes = max(leaves, min(leaves + first, arrives - 1))
                passing = Timing(self._name, passes, passes, estimated=train.fixed)
                times = _inserted(times, k + 1, passing)
        via = self._via(train, journey) if self._needs_via else train.via
        return replace(train, run=runs if has_own else None, speed=None, via=via, times=times)

    def _via(self, train: Train, journey: Journey) -> tuple[str, ...]:
        """The train's ``via``, with the new station wherever it goes through that."""
        via, ahead = [], list(train.via)
        for call, leg in zip(journey.calls, journey.legs, strict=False):
            while ahead and ahead[0] == self._network.stations[call.station].name:
                via.append(ahead.pop(0))
            if leg.section == self._section:
                via.append(self._name)
        return (*via, *ahead)

    def _split(self, runs: Sequence[int], k: int, direction: int) -> tuple[int, ...]:
        grid = self._network.resolution
        steps = round_up(runs[k], grid) // grid
        if steps < 2:
            raise InputError(
                f"a running time of {format_duration(runs[k])} is too short to split there.",
                place=Place(quote(self._name)),
                fix=("Choose another section, or a finer ", Key("resolution"), "."),
            )
        near = min(max(1, round(steps * self.share)), steps - 1)
        parts = (near * grid, (steps - near) * grid)[::direction]
        return (*runs[:k], *parts, *runs[k + 1 :])
