"""Fills a timetable with further trains of a class, a pair at a time, and moves none of its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from meetpass import solver
from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.document.vehicles import list_vehicles
from meetpass.solver.options import Options
from meetpass.studies.capacity.specimens import Pair

# In the first sweep the newest pairs stay loose, so that their meets can move to suit the next.
# The second looks for gaps that the first has left.
LOOSE_PAIRS = (2, 0)
STEP_WORK = 1000

Window = tuple[int, int]


def fit_pairs(
    timetable: Scenario, pair: Pair, window: Window, seed: int, give_up: Callable[[], bool]
) -> tuple[Scenario, bool]:
    """The timetable with further pairs at its end, and whether it was filled before ``give_up``."""
    options = Options(work=STEP_WORK, workers=1, seed=seed)
    for loose_pairs in LOOSE_PAIRS:
        added: list[Train] = []
        for _ in _sweep(timetable, pair, window, options, loose_pairs, added):
            if give_up():
                return _with(timetable, added), False
        timetable = _with(timetable, added)
    return timetable, True


def _with(timetable: Scenario, added: Sequence[Train]) -> Scenario:
    trains = (*timetable.trains, *(replace(t, ready=t.times[0].dep) for t in added))
    return replace(timetable, trains=trains, result=None)


def _sweep(
    timetable: Scenario,
    pair: Pair,
    window: Window,
    options: Options,
    loose_pairs: int,
    added: list[Train],
) -> Iterator[None]:
    """Put pairs in ``added``, each behind the last, until one is too late. Yields before each."""
    line, (opens, closes) = timetable.line, window
    margin = max(
        *(max(each.headway, each.clearance) for each in line.sections),
        *(max(each.crossing, each.reuse) for each in line.stations),
    )
    facts = [replace(train, fixed=True) for train in timetable.trains]
    vehicles = [[facts[n] for n in vehicle] for vehicle in list_vehicles(facts)]
    taken = {train.id for train in facts}
    ids = (name for n in count(1) if (name := f"extra {n}") not in taken)
    while True:
        yield
        ready = [train.times[0].goes for train in added[-2:]] or [opens, opens]
        new = [
            replace(each.train, id=next(ids), ready=time, weight=1)
            for each, time in zip(pair, ready, strict=True)
        ]
        settled = max(0, len(added) - 2 * loose_pairs)
        loose = [*added[settled:], *new]
        others = [*vehicles, *([replace(train, fixed=True)] for train in added[:settled])]
        since = min(train.ready or 0 for train in loose)
        near = _running(others, since - margin, closes + margin)
        trial = replace(timetable, trains=(*near, *loose), objective="delay", result=None)
        # The window's end is no hard limit, as the solver would stop to explain a miss.
        placed = solver.solve_scenario(trial, options).trains[len(near) :]
        if any(train.times[-1].comes > closes for train in placed):
            return
        added[settled:] = placed


def _running(vehicles: Sequence[Sequence[Train]], since: int, until: int) -> list[Train]:
    return [
        train
        for vehicle in vehicles
        if max(each.times[-1].comes for each in vehicle) >= since
        and min(each.times[0].goes for each in vehicle) <= until
        for train in vehicle
    ]
