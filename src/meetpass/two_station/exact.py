"""Solves an instance that is a two-station problem, with a proof."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from meetpass.model.instance import Instance, Objective, Times
from meetpass.model.journey import Journey
from meetpass.model.objectives import exact
from meetpass.two_station.closed_form import optimal_forms
from meetpass.two_station.passes import Passes, Visit, states_of
from meetpass.two_station.recognise import PlainLine, SidingLine, recognise, side_of
from meetpass.two_station.timetable import CLOSED_FORM

_Value = TypeVar("_Value")
_Queues = tuple[list[Journey], list[Journey]]


def solve_exactly(
    instance: Instance, should_stop: Callable[[], bool] = lambda: False
) -> tuple[list[Times], str] | None:
    """Optimal times for each train, with tracks, and the name of the method that proves them.

    None where the instance fits no method exactly, where it is too large for the one that it
    fits, or once ``should_stop``, which is asked often, says so.
    """
    line = recognise(instance)
    queues = _queues(instance) if line else None
    if not (line and queues):
        return None
    passes = Passes.on(line, _each(queues, lambda journey: journey.ready))
    together = len({journey.ready for journey in instance.journeys}) == 1
    if isinstance(line, SidingLine) and together and instance.objective == "makespan":
        states = list(states_of(optimal_forms(line.layout, *map(len, queues))[0]))
        method = CLOSED_FORM
    elif found := _run_programme(instance.objective, passes, queues, together, should_stop):
        states, method = found, "two-station dynamic programme"
    else:
        return None
    times = {}
    for visit in passes.visits(states):
        journey = queues[visit.side][visit.number]
        times[journey.id] = _times(line, passes, visit)
    return [times[journey.id] for journey in instance.journeys], method


def _queues(instance: Instance) -> _Queues | None:
    """The trains of each side in an order that some optimal timetable keeps, if one is known.

    Trains of a side differ only in their claims. Where the one that is ready sooner never has the
    weaker claim, giving it the earlier of two paths never costs more.
    """
    claim = _CLAIMS.get(instance.objective)
    if claim is None:
        return None
    queues: _Queues = ([], [])
    for journey in sorted(instance.journeys, key=lambda each: (each.ready, claim(each))):
        queues[side_of(journey)].append(journey)
    for queue in queues:
        for ahead, behind in pairwise(map(claim, queue)):
            if any(a > b for a, b in zip(ahead, behind, strict=True)):
                return None
    return queues


# The smaller each part, the stronger a train's claim to go first.
_CLAIMS: dict[Objective, Callable[[Journey], tuple[float, ...]]] = {
    "makespan": lambda journey: (),
    "max-lateness": lambda journey: (journey.due,),
    "delay": lambda journey: (-journey.weight,),
    "tardiness": lambda journey: (journey.due, -journey.weight),
}


def _run_programme(
    objective: Objective,
    passes: Passes,
    queues: _Queues,
    together: bool,
    should_stop: Callable[[], bool],
) -> list[int] | None:
    # Imported here, so that no other instance loads the kernel.
    from meetpass.two_station.programmes import OutOfReachError, Programmes

    due = _each(queues, lambda each: each.unhindered if objective == "delay" else each.due)
    weights = _each(queues, lambda journey: exact(journey.weight))
    try:
        programmes = Programmes(passes, should_stop)
        if objective == "makespan":
            return programmes.makespan()
        if objective == "max-lateness":
            return programmes.lateness_together(due) if together else programmes.lateness(due)
        if objective == "delay" and together:
            return programmes.delay_together(weights)
        return programmes.tardiness(due, weights)
    except OutOfReachError:
        return None


def _each(
    queues: _Queues, get: Callable[[Journey], _Value]
) -> tuple[Sequence[_Value], Sequence[_Value]]:
    return [get(journey) for journey in queues[0]], [get(journey) for journey in queues[1]]


def _times(line: SidingLine | PlainLine, passes: Passes, visit: Visit) -> Times:
    start, end = visit.comes - passes.leads[visit.side], visit.goes + passes.tails[visit.side]
    if isinstance(line, PlainLine):
        return Times.at((start, end))
    track = line.loop if visit.goes > visit.comes else 0
    return Times((start, visit.comes, visit.goes, end), (None, track, None))
