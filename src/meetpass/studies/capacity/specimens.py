"""The trains that stand for a class: one each way, over the whole line."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from meetpass.document.calls import list_calls
from meetpass.document.entries import Stop, Train, TrainClass
from meetpass.document.places import train_place
from meetpass.document.running import running_times
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.journey import Call, Journey
from meetpass.model.network import Leg
from meetpass.model.times import round_up


@dataclass(frozen=True, slots=True)
class Specimen:
    """``train`` needs no class. ``calls`` and ``runs`` are in line order, whichever way it runs."""

    train: Train
    direction: int
    calls: tuple[Call, ...]
    runs: tuple[int, ...]
    accelerate: int
    brake: int

    @property
    def duration(self) -> int:
        stands = sum(call.booked for call in self.calls) - 1
        dwells = sum(call.dwell for call in self.calls)
        return sum(self.runs) + dwells + stands * (self.accelerate + self.brake)


Pair = tuple[Specimen, Specimen]  # in line order, and against it


def choose_pair(scenario: Scenario, name: str | None) -> tuple[str | None, Pair]:
    """The class of that name, or else the slowest. None stands for trains without a class."""
    if name is not None:
        if name not in scenario.classes:
            raise InputError(f"there is no class {quote(name)}. {suggest(name, scenario.classes)}")
        return name, _pair_of(scenario, name)
    pairs: list[tuple[str | None, Pair]] = []
    for each in (*scenario.classes, None):
        try:
            pairs.append((each, _pair_of(scenario, each)))
        except InputError:  # it has running times for only part of the line
            continue
    if not pairs:
        return None, _pair_like(scenario, None, scenario.journeys)
    return max(pairs, key=lambda named: sum(each.duration for each in named[1]))


def _pair_of(scenario: Scenario, name: str | None) -> Pair:
    class_ = TrainClass() if name is None else scenario.classes[name]
    if class_.run is None and class_.speed is None:
        pairs = zip(scenario.trains, scenario.journeys, strict=True)
        return _pair_like(scenario, name, [j for train, j in pairs if train.class_ == name])
    return _specimen(scenario, name, class_, 1), _specimen(scenario, name, class_, -1)


def _pair_like(scenario: Scenario, name: str | None, journeys: Sequence[Journey]) -> Pair:
    """For trains with running times of their own: the slowest over each section."""
    line = scenario.line
    slowest: dict[tuple[int, int], int] = {}
    for journey in journeys:
        for k, run in enumerate(journey.runs):
            key = (journey.section(k), journey.direction)
            slowest[key] = max(run, slowest.get(key, 0))

    def specimen(direction: int) -> Specimen:
        runs = []
        for position, section in enumerate(line.sections):
            if not (run := slowest.get((position, direction), slowest.get((position, -direction)))):
                owner = "no class or train" if name is None else f"class {quote(name)}: no train"
                raise InputError(
                    f"{owner} has a running time for {section.name}. Give a class `run` or `speed`."
                )
            runs.append(run)
        model = max(
            journeys, key=lambda j: (len(j.runs), j.direction == direction, j.unhindered - j.ready)
        )
        stops = tuple(
            Stop(at=line.stations[call.station].name, dwell=call.dwell)
            for call in model.calls[1:-1]
            if call.booked
        )
        alike = TrainClass(
            run=tuple(runs),
            stops=stops,
            length=model.length,
            accelerate=model.accelerate,
            brake=model.brake,
        )
        return _specimen(scenario, name, alike, direction)

    return specimen(1), specimen(-1)


def _specimen(scenario: Scenario, name: str | None, class_: TrainClass, direction: int) -> Specimen:
    line = scenario.line
    way = range(len(line.stations))[::direction]
    ends = line.stations[way[0]].name, line.stations[way[-1]].name
    stops = tuple(
        Stop(at=stop.at, tracks=stop.tracks) if stop.at in ends else replace(stop, not_before=None)
        for stop in class_.stops or ()
    )
    train = Train(
        id=name or "",
        class_=name,
        from_=ends[0],
        to=ends[1],
        stops=stops,
        dwell=class_.dwell,
        length=class_.length,
        accelerate=class_.accelerate,
        brake=class_.brake,
    )
    legs = tuple(Leg(s, direction) for s in range(len(line.sections))[::direction])
    runs = running_times(line, legs, train, class_, train_place(train, 0))
    # As a fixed train, which is not refused where it cannot stand: the periods hold all the same.
    calls = list_calls(line, legs, replace(train, fixed=True), class_, train_place(train, 0))
    return Specimen(
        replace(train, run=runs),
        direction,
        calls[::direction],
        runs[::direction],
        round_up(class_.accelerate or 0, line.resolution),
        round_up(class_.brake or 0, line.resolution),
    )
