"""The trains that stand for a class: one each way, over a whole corridor."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from meetpass.document.calls import list_calls
from meetpass.document.entries import Stop, Train, TrainClass
from meetpass.document.running import running_times
from meetpass.document.scenario import Scenario
from meetpass.model.errors import NOWHERE, InputError, Key, Place, quote
from meetpass.model.journey import Journey
from meetpass.model.network import Leg
from meetpass.model.times import round_up
from meetpass.model.unhindered import unhindered_clock
from meetpass.model.ways import Way
from meetpass.studies.capacity.paths import name_ends, reverse


class Specimen(NamedTuple):
    """A train as a file would list it, but for its ``via``, and its journey from 00:00."""

    train: Train
    journey: Journey


Pair = tuple[Specimen, Specimen]  # along the way, and back


class Specimens:
    """A class is given by its name, and None stands for the trains that have none."""

    def __init__(self, scenario: Scenario) -> None:
        self._classes, self._network = scenario.classes, scenario.instance.network
        self._journeys = scenario.instance.journeys
        self._runs: dict[Leg, list[tuple[int, int]]] = defaultdict(list)
        for train, journey in enumerate(self._journeys):
            for leg, run in zip(journey.legs, journey.runs, strict=True):
                self._runs[leg].append((train, run))

    def traffic(self, way: Way) -> tuple[int, int]:
        """How many times a train runs over one of its single sections, and over any of them."""
        runs = [len(self._runs[leg]) + len(self._runs[leg.back]) for leg in way]
        is_single = (not self._network.sections[leg.section].double for leg in way)
        return sum(compress(runs, is_single)), sum(runs)

    def choose(self, way: Way, name: str | None) -> Pair:
        """Those of the class of that name, or else of the slowest that runs all the way."""
        if name is not None:
            return self.of_class(way, name)
        pairs = []
        for each in (*self._classes, None):
            with suppress(InputError):  # it has running times for only part of the way
                pairs.append(self.of_class(way, each))
        if not pairs:
            return self._like_trains(way, None, any_class=True)
        return max(pairs, key=lambda pair: sum(each.journey.unhindered for each in pair))

    def of_class(self, way: Way, name: str | None) -> Pair:
        if name is not None:
            with suppress(InputError):  # it has no running times of its own there
                out, back = (self._build(w, name, self._classes[name]) for w in (way, reverse(way)))
                return out, back
        return self._like_trains(way, name)

    def _like_trains(self, way: Way, name: str | None, any_class: bool = False) -> Pair:
        """For trains with running times of their own: the slowest over each section."""
        network, journeys = self._network, self._journeys
        runs = {
            leg: [(n, run) for n, run in self._runs[leg] if any_class or journeys[n].class_ == name]
            for leg in (*way, *reverse(way))
        }
        if leg := next((leg for leg in way if not runs[leg] and not runs[leg.back]), None):
            owner = "no class or train" if name is None else "no train"
            raise InputError(
                f"{owner} has a running time for {network.sections[leg.section].name}.",
                place=NOWHERE if name is None else Place(f"class {quote(name)}", ("classes", name)),
                fix=("Give a class ", Key("run"), " or ", Key("speed"), "."),
            )
        covered = Counter(train for each in runs.values() for train, _ in each)

        def specimen(legs: Way) -> Specimen:
            along = {train for leg in legs for train, _ in runs[leg]}
            model = journeys[
                max(
                    sorted(covered),
                    key=lambda n: (
                        covered[n],
                        n in along,
                        journeys[n].unhindered - journeys[n].ready,
                    ),
                )
            ]
            dwells = {call.station: call.dwell for call in model.calls[1:-1] if call.booked}
            halts = [each for each in network.stations_on(legs)[1:-1] if each in dwells]
            alike = replace(
                TrainClass() if name is None else self._classes[name],
                stops=tuple(Stop(at=network.stations[s].name, dwell=dwells[s]) for s in halts),
                length=model.length,
                accelerate=model.accelerate,
                brake=model.brake,
            )
            slowest = tuple(max(run for _, run in runs[leg] or runs[leg.back]) for leg in legs)
            return self._build(legs, name, alike, slowest)

        return specimen(way), specimen(reverse(way))

    def _build(
        self, way: Way, name: str | None, class_: TrainClass, runs: tuple[int, ...] | None = None
    ) -> Specimen:
        network, ends = self._network, name_ends(self._network, way)
        between = {network.stations[each].name for each in network.stations_on(way)[1:-1]}
        stops = tuple(
            replace(stop, not_before=None, dwell=stop.dwell if stop.at in between else None)
            for stop in class_.stops or ()
            if stop.at in between or stop.at in ends
        )
        keys = {key: getattr(class_, key) for key in ("dwell", "length", "accelerate", "brake")}
        train = Train(id="", class_=name, from_=ends[0], to=ends[1], stops=stops, run=runs, **keys)
        runs = running_times(network, way, train, class_, NOWHERE)
        # As a fixed train, which is not refused where it cannot stand: the periods still hold.
        calls = list_calls(network, way, replace(train, fixed=True), class_, NOWHERE)
        accelerate, brake, max_wait = (
            round_up(each or 0, network.resolution)
            for each in (class_.accelerate, class_.brake, class_.max_wait)
        )
        arrives = unhindered_clock(0, calls, runs, accelerate, brake)[-1]
        journey = Journey(
            id="",
            calls=calls,
            legs=way,
            runs=runs,
            accelerate=accelerate,
            brake=brake,
            weight=1,
            length=class_.length or 0,
            max_wait=None if class_.max_wait is None else max_wait,
            not_after=None,
            fixed=False,
            ready=0,
            unhindered=arrives,
            due=arrives,
            turn=0,
            after=None,
            successor=None,
            vehicle=0,
            class_=name,
        )
        return Specimen(replace(train, run=runs, weight=1), journey)
