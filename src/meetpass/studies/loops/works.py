"""The things that can be built, and the scenario once they are."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Literal

from meetpass.document.entries import Section, Station, Timing, Track, Train, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, quote
from meetpass.model.journey import Journey
from meetpass.model.times import format_duration, round_up

Kind = Literal["loop", "lengthen", "double"]


@dataclass(frozen=True, slots=True)
class Work:
    """One thing to build at ``place``, which is a station's name or two of them.

    A loop with a ``km`` is a new station of that name, and double track runs ``between`` two.
    """

    kind: Kind
    place: str
    km: float | None = None
    length: float | None = None
    between: tuple[str, str] | None = None

    def __str__(self) -> str:
        if self.kind == "lengthen":
            return f"lengthen {self.place} to {self.length:g} m"
        return f"loop at {self.place}" if self.kind == "loop" else f"double {self.place}"


def build(scenario: Scenario, works: Iterable[Work]) -> Scenario:
    """The scenario on the changed line. Its trains keep their running times and any ``times``."""
    for work in works:
        if work.between is not None:
            scenario = _double(scenario, *work.between)
        elif work.km is not None:
            scenario = _new_station(scenario, work.place, work.km, work.length)
        else:
            scenario = _change_station(scenario, work)
    return replace(scenario, result=None)


def section_at(scenario: Scenario, km: float) -> int | None:
    """The position of the section that has this km strictly inside it."""
    for position, (a, b) in enumerate(pairwise(each.km for each in scenario.stations)):
        if a is not None and b is not None and min(a, b) < km < max(a, b):
            return position
    return None


def _change_station(scenario: Scenario, work: Work) -> Scenario:
    position = scenario.line.index[work.place]
    station, own = scenario.stations[position], scenario.line.stations[position].tracks
    tracks = tuple(Track(name=t.name, stop=t.stop, length=t.length) for t in own)
    if work.kind == "loop":
        taken = {track.name for track in tracks}
        name = next(str(n) for n in count(len(tracks) + 1) if str(n) not in taken)
        tracks = (*tracks, Track(name=name, length=work.length))
    else:
        tracks = tuple(
            track if track.length is None else replace(track, length=max(track.length, length))
            for track in tracks
            for length in [work.length or 0]
        )
    stations = list(scenario.stations)
    stations[position] = replace(station, tracks=tracks)
    return replace(scenario, stations=tuple(stations))


def _take_section(scenario: Scenario, position: int) -> tuple[Section, list[Section]]:
    """The entry for a section, in line order, and the entries for the others."""
    start, end = (each.name for each in scenario.stations[position : position + 2])
    others = [each for each in scenario.sections if {each.from_, each.to} != {start, end}]
    own = [each for each in scenario.sections if {each.from_, each.to} == {start, end}]
    return replace(own[0], from_=start, to=end) if own else Section(from_=start, to=end), others


def _double(scenario: Scenario, start: str, end: str) -> Scenario:
    index = scenario.line.index
    for position in range(index[start], index[end]):
        section, others = _take_section(scenario, position)
        scenario = replace(scenario, sections=(*others, replace(section, tracks=2)))
    return scenario


def _new_station(scenario: Scenario, name: str, km: float, length: float | None) -> Scenario:
    position = section_at(scenario, km)
    assert position is not None
    before, after = scenario.stations[position : position + 2]
    assert before.km is not None
    assert after.km is not None
    cut = _Cut(name, position, (km - before.km) / (after.km - before.km), scenario.line.resolution)
    section, others = _take_section(scenario, position)
    stations = list(scenario.stations)
    stations.insert(position + 1, Station(name=name, km=km, tracks=2, length=length))
    pairs = zip(scenario.trains, scenario.journeys, strict=True)
    return replace(
        scenario,
        stations=tuple(stations),
        sections=(*others, replace(section, to=name), replace(section, from_=name)),
        classes={key: cut.of_class(each) for key, each in scenario.classes.items()},
        trains=tuple(
            cut.of_train(train, journey, scenario.classes.get(train.class_ or "", TrainClass()))
            for train, journey in pairs
        ),
    )


@dataclass(frozen=True, slots=True)
class _Cut:
    """A new station at ``share`` of the way along a section. Running times split by distance."""

    name: str
    section: int
    share: float
    grid: int

    def of_class(self, class_: TrainClass) -> TrainClass:
        run, back = (
            self._split(runs, self.section, 1) if isinstance(runs, tuple) else runs
            for runs in (class_.run, class_.run_back)
        )
        return replace(class_, run=run, run_back=back)

    def of_train(self, train: Train, journey: Journey, class_: TrainClass) -> Train:
        k = (self.section - journey.section(0)) * journey.direction
        if k not in range(len(journey.runs)):
            return train
        # At a `speed`, the two parts would each round up, and a new loop would slow the train.
        if train.run or train.speed or class_.speed:
            train = replace(train, run=self._split(journey.runs, k, journey.direction), speed=None)
        if not train.times:
            return train
        leaves, arrives = train.times[k].goes, train.times[k + 1].comes
        if train.run or class_.run:
            stood = journey.calls[k].booked or leaves > train.times[k].comes
            first = self._split(journey.runs, k, journey.direction)[k] + journey.accelerate * stood
        else:
            first = self._split([arrives - leaves], 0, journey.direction)[0]
        passes = max(leaves, min(leaves + first, arrives - 1))
        passing = Timing(self.name, passes, passes)
        return replace(train, times=(*train.times[: k + 1], passing, *train.times[k + 1 :]))

    def _split(self, runs: Sequence[int], k: int, direction: int) -> tuple[int, ...]:
        steps = round_up(runs[k], self.grid) // self.grid
        if steps < 2:
            raise InputError(
                f"{quote(self.name)}: a running time of {format_duration(runs[k])} is too short "
                "to split there. Choose another section, or a finer `resolution`."
            )
        near = min(max(1, round(steps * self.share)), steps - 1)
        parts = (near * self.grid, (steps - near) * self.grid)[::direction]
        return (*runs[:k], *parts, *runs[k + 1 :])
