"""The jobs of the ``meetpass`` command, as plain functions."""

import datetime
import inspect
import numbers
import os
import threading
import tomllib
import traceback
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from meetpass import formats
from meetpass.document.entries import OBJECTIVES, Objective
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.origin import origin_of, with_origin
from meetpass.model.conflicts import Report
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import InputError, quote, suggest
from meetpass.timetable import Timetable, as_timetable

if TYPE_CHECKING:
    from meetpass.solver.options import Options, Progress

FilePath: TypeAlias = str | os.PathLike[str]
Item: TypeAlias = Scenario | DisplibProblem | DisplibSolution
Input: TypeAlias = Item | Mapping[str, Any] | FilePath

MAX_SECONDS = 10**8
MAX_WORKERS = 1024
MAX_WORK = 10**12
MAX_SEED = 2**63 - 1

_PACKAGE = Path(__file__).parent


# A file's content decides what comes back. `Scenario | Any` lets typed code use the usual result
# as it is, and still narrow to a DISPLIB type with `isinstance`.
def read(
    path: FilePath | list[FilePath],
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    tables: Sequence[int] | None = None,
    date: datetime.date | str | None = None,
    day: str | None = None,
    route: str | None = None,
    between: tuple[str, str] | None = None,
    line: FilePath | None = None,
    loops: Sequence[str] | None = None,
    halts: Sequence[str] | None = None,
    double: Sequence[str] | None = None,
    single: Sequence[str] | None = None,
    headway: float | str | None = None,
    crossing: float | str | None = None,
    clearance: float | str | None = None,
    reuse: float | str | None = None,
    free_stops: bool = False,
) -> Scenario | Any:
    """Read a file of any format, which is recognised by its content, or a list of tables.

    Returns a ``Scenario``, which is a ``Timetable`` where every train has times, or else a
    ``DisplibProblem`` or a ``DisplibSolution``. Raises ``InputError`` for a wrong file.
    A guess, such as that of an ``encoding`` that is not given, comes as a warning.
    The other options are for a published timetable, and mean what the command's flags do.
    """
    options = formats.ReadOptions(
        encoding=encoding,
        columns=columns or {},
        tables=tables,
        date=date,
        day=day,
        route=route,
        ends=between,
        line=line,
        loops=loops,
        halts=halts,
        double=double,
        single=single,
        headway=headway,
        crossing=crossing,
        clearance=clearance,
        reuse=reuse,
        free_stops=free_stops,
    )
    paths = list(map(_as_path, path)) if isinstance(path, list | tuple) else _as_path(path)
    item = formats.read_file(paths, options, _warn)
    if isinstance(item, Scenario) and item.trains and all(train.times for train in item.trains):
        return with_origin(as_timetable(item), origin_of(item))
    return item


def write(
    item: Item,
    path: FilePath,
    *,
    to: str | None = None,
    original: Scenario | FilePath | None = None,
) -> None:
    """Write a file, whole or not at all, in the format ``to`` or else that of its extension.

    A timetable editor's format is written as a copy of the file that the timetable was read from.
    Where it has been rebuilt since, give that file, or what ``read`` made of it, as ``original``.
    """
    if not isinstance(item, Item):
        raise TypeError(f"write takes a scenario and then a path, not {type(item).__name__}")
    if isinstance(original, Scenario):
        source = origin_of(original)
    else:
        source = None if original is None else formats.Source.from_paths(_as_path(original))
    formats.write_file(
        item, _as_path(path), to, formats.WriteOptions(original=source, notify=_warn)
    )


def convert(source: Input, path: FilePath, *, to: str | None = None) -> None:
    """Read any format, and write it to ``path`` as any format or picture."""
    write(_load(source), path, to=to)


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
    objective, item = find_objective(objective), _load(source)
    with _named_in_errors(source):
        return solve_item(item, objective, replace(options, on_progress=on_progress, stop=stop))


def check(source: Input, solution: DisplibSolution | FilePath | None = None) -> Report:
    """Find the conflicts in a timetable, or in the ``solution`` of a DISPLIB problem."""
    item, events = _load(source), None if solution is None else _load(solution)
    with _named_in_errors(source if solution is None else solution):
        return check_item(item, events)


def example(name: str) -> Scenario:
    """A scenario that comes with meetpass. ``meetpass example`` lists their names."""
    from meetpass.examples import example_text

    return Scenario.from_dict(tomllib.loads(example_text(name)))


def solve_item(
    item: Item, objective: Objective | None, options: "Options"
) -> Timetable | DisplibSolution:
    """``solve``, once its input is read and its arguments are checked."""
    from meetpass import solver

    if isinstance(item, DisplibSolution):
        raise InputError("this is a DISPLIB solution. Solve its problem instead.")
    if isinstance(item, DisplibProblem):
        if objective is not None:
            raise InputError("a DISPLIB problem has its own objective. Do not name another.")
        return solver.solve_displib(item, options)
    origin = origin_of(item)
    if objective is not None and objective != item.objective:
        item = replace(item, objective=objective, result=None)
    return with_origin(as_timetable(solver.solve_scenario(item, options)), origin)


def check_item(item: Item, solution: Item | None) -> Report:
    """``check``, once its inputs are read."""
    from meetpass import checker

    if isinstance(item, DisplibProblem) and isinstance(solution, DisplibSolution):
        return checker.check_displib(item, solution)
    if not isinstance(item, Scenario):
        raise InputError("to check DISPLIB, give the problem first and then its solution.")
    if solution is not None:
        raise InputError("a timetable is checked by itself. Leave out this second input.")
    return checker.check_timetable(item)


def find_objective(name: str | None) -> Objective | None:
    """The objective of that name, or ``InputError``."""
    if name is None or name in OBJECTIVES:
        return name
    raise InputError(f"there is no objective {quote(name)}. {suggest(str(name), OBJECTIVES)}")


def build_options(time_limit: object, workers: object, seed: object, work: object) -> "Options":
    """The limits of a solve, or ``InputError``."""
    from meetpass.solver.options import Options

    return Options(
        time_limit=None if time_limit is None else _seconds(time_limit),
        workers=None if workers is None else _whole_number("workers", workers, 1, MAX_WORKERS),
        seed=_whole_number("seed", seed, 0, MAX_SEED),
        work=None if work is None else _whole_number("work", work, 1, MAX_WORK),
    )


def _load(source: Input) -> Item:
    if isinstance(source, Item):
        return source
    return Scenario.from_dict(source) if isinstance(source, Mapping) else read(source)


def _named_in_errors(source: Input) -> AbstractContextManager[None]:
    if isinstance(source, str | os.PathLike):
        return formats.Source(os.fspath(source)).named_in_errors()
    return nullcontext()


def _as_path(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"expected the path of a file, not {type(path).__name__}")
    return os.fsdecode(path)


def _warn(note: str) -> None:
    """Point at the line from which the package was called."""
    files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(inspect.currentframe()))
    own = [depth for depth, name in enumerate(files, 1) if Path(name).is_relative_to(_PACKAGE)]
    warnings.warn(note, stacklevel=max(own, default=1) + 1)


def _seconds(value: Any) -> float:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and 0 <= value <= MAX_SECONDS:
        return float(value)
    raise InputError(
        f"time limit: {quote(value)} is not a number of seconds from 0 to {MAX_SECONDS:,}."
    )


def _whole_number(name: str, value: Any, least: int, most: int) -> int:
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if is_whole and least <= value <= most:
        return int(value)
    raise InputError(f"{name}: {quote(value)} is not a whole number from {least} to {most:,}.")
