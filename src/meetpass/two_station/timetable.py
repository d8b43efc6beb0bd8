"""A sequence of blocks as a scenario with its timetable, in whole seconds."""

import math
from fractions import Fraction

from meetpass.document.entries import Result, Rules, Station, Timing, Track, Train, TrainClass
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_CLOCK, MAX_DURATION, MAX_TRAINS
from meetpass.two_station.blocks import Blocks
from meetpass.two_station.closed_form import makespan, optimal_forms
from meetpass.two_station.parameters import Layout, spell
from meetpass.two_station.trains import SidingTrain, SidingTrains

CLOSED_FORM = "two-station closed form"

_ENDS = ("Station 1", "Station 2")
_SIDING = Station(name="Siding", tracks=(Track(name="main", stop=False), Track(name="loop")))
_CLASSES = ("from station 1", "from station 2")


def in_seconds(p1: Fraction, p2: Fraction, tau: Fraction) -> Layout:
    """The nearest layout that a file can hold. Rounding keeps tau within both running times."""
    first, second, interval = (max(1, math.floor(m * 60 + Fraction(1, 2))) for m in (p1, p2, tau))
    return Layout((first, second), interval)


def rounding_note(p1: Fraction, p2: Fraction, tau: Fraction) -> str:
    """What ``in_seconds`` changes, if anything."""
    layout = in_seconds(p1, p2, tau)
    given = {"p1": p1, "p2": p2, "tau": tau}
    changes = [
        f"{name} = {spell(minutes)} min became {seconds} s"
        for (name, minutes), seconds in zip(given.items(), (*layout.runs, layout.tau), strict=True)
        if minutes * 60 != seconds
    ]
    if not changes:
        return ""
    return (
        f"The timetable is rounded to whole seconds: {', '.join(changes)}. "
        "Its times and its result are those of the rounded problem."
    )


def build_timetable(layout: Layout, blocks: Blocks, note: str) -> Scenario:
    """The blocks' earliest schedule on a layout in seconds, with the optimum as its bound."""
    value = makespan(layout, blocks)
    _check_limits(layout, blocks, value)
    bound = makespan(layout, optimal_forms(layout, *blocks.counts)[0])
    trains = sorted(SidingTrains(layout, 1, blocks), key=lambda train: train.origin)
    return Scenario(
        name="Two stations, one siding",
        source=f"Composed of the blocks {blocks}. {note}".strip() if blocks else note,
        objective="makespan",
        rules=Rules(headway=layout.tau, crossing=layout.tau, clearance=0, reuse=layout.tau),
        stations=(Station(name=_ENDS[0]), _SIDING, Station(name=_ENDS[1])),
        classes={name: TrainClass(run=layout.runs) for name in _CLASSES},
        trains=tuple(_train(layout, train) for train in trains),
        result=Result(
            objective="makespan",
            value=value / 60,
            bound=bound / 60,
            status="optimal" if value == bound else "feasible",
            method=CLOSED_FORM if value == bound else "two-station blocks, as given",
        ),
    )


def _check_limits(layout: Layout, blocks: Blocks, end: int) -> None:
    if (count := sum(blocks.counts)) > MAX_TRAINS:
        fault = f"{count:,} trains are past the limit of {MAX_TRAINS:,}. Give fewer trains"
    elif max(layout.runs) > MAX_DURATION:
        fault = f"a running time is past the limit of {MAX_DURATION // 3600:,} hours. Shorten it"
    elif end > MAX_CLOCK:
        fault = f"it ends past the limit of {MAX_CLOCK // 3600:,} hours. Give fewer trains"
    else:
        return
    raise InputError(f"timetable: {fault}, or list the schedule without writing a timetable.")


def _train(layout: Layout, train: SidingTrain) -> Train:
    side = train.origin - 1
    origin, destination = _ENDS[side], _ENDS[1 - side]
    comes = int(train.departure) + layout.runs[side]
    return Train(
        id=train.id,
        class_=_CLASSES[side],
        from_=origin,
        to=destination,
        times=(
            Timing(origin, dep=int(train.departure)),
            Timing(_SIDING.name, comes, comes + int(train.wait), "loop" if train.wait else "main"),
            Timing(destination, arr=int(train.arrival)),
        ),
    )
