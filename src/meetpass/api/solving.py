"""Solving and checking."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, overload

from meetpass.api.arguments import build_options, find_objective
from meetpass.api.files import FilePath, Input, Item, load, named_in_errors
from meetpass.document.entries import Objective
from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Report
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import InputError
from meetpass.timetable import Timetable, as_timetable

if TYPE_CHECKING:
    from meetpass.solver.options import Options, Progress


@overload
def solve(
    source: Scenario | Mapping[str, Any],
    *,
    objective: Objective | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
    stop: threading.Event | None = None,
) -> Timetable: ...
@overload
def solve(
    source: DisplibProblem,
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
    stop: threading.Event | None = None,
) -> DisplibSolution: ...
@overload
def solve(
    source: FilePath,
    *,
    objective: Objective | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
    stop: threading.Event | None = None,
) -> Timetable | Any: ...
def solve(
    source: Input,
    *,
    objective: Objective | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
    stop: threading.Event | None = None,
) -> Timetable | DisplibSolution:
    """Find the best conflict-free ``Timetable``, or a ``DisplibSolution`` for a DISPLIB problem.

    Args:
        source: A scenario, the path of its file, or its keys as a dictionary.
        objective: What to minimise, in place of the scenario's own objective.
        time_limit: Seconds for the whole solve, at most; 10 unless ``work`` is given.
        workers: How many cores to use; by default, all.
        seed: Picks the search's random choices.
        work: A limit on effort, with which a seed gives the same result on any machine.
        on_progress: Called with a ``Progress`` while the solve runs.
        stop: Set it, from any thread, to end the solve with the best timetable so far.

    Raises:
        InputError: The scenario or an argument is wrong.
        NoTimetableError: No timetable keeps the hard limits, or none was found in time.
    """
    if on_progress is not None and not callable(on_progress):
        raise TypeError(f"on_progress is a function, not {type(on_progress).__name__}")
    if stop is not None and not hasattr(stop, "is_set"):
        raise TypeError(f"stop is a threading.Event, not {type(stop).__name__}")
    options = build_options(time_limit, workers, seed, work)
    objective, item = find_objective(objective), load(source)
    with named_in_errors(source):
        return solve_item(item, objective, replace(options, on_progress=on_progress, stop=stop))


def check(source: Input, solution: DisplibSolution | FilePath | None = None) -> Report:
    """Find the conflicts in a timetable, or in the ``solution`` of a DISPLIB problem."""
    item, events = load(source), None if solution is None else load(solution)
    with named_in_errors(source if solution is None else solution):
        return check_item(item, events)


def solve_item(
    item: Item, objective: Objective | None, options: "Options"
) -> Timetable | DisplibSolution:
    """``solve``, once its input is read and its arguments are checked."""
    from meetpass import solver

    if isinstance(item, DisplibSolution):
        raise InputError("this is a DISPLIB solution.", fix="Solve its problem instead.")
    if isinstance(item, DisplibProblem):
        if objective is not None:
            raise InputError("a DISPLIB problem has its own objective.", fix="Do not name another.")
        return solver.solve_displib(item, options)
    if objective is not None and objective != item.objective:
        item = replace(item, objective=objective, result=None)
    return as_timetable(solver.solve_scenario(item, options))


def check_item(item: Item, solution: Item | None) -> Report:
    """``check``, once its inputs are read."""
    from meetpass import checker

    if isinstance(item, DisplibProblem) and isinstance(solution, DisplibSolution):
        return checker.check_displib(item, solution)
    if not isinstance(item, Scenario):
        raise InputError("to check DISPLIB, give the problem first and then its solution.")
    if solution is not None:
        raise InputError("a timetable is checked by itself.", fix="Leave out this second input.")
    return checker.check_timetable(item.instance)
