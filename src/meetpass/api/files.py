"""Reading and writing, and the loading of whatever a caller gives as a ``source``."""

import datetime
import inspect
import os
import tomllib
import traceback
import warnings
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, TypeAlias

from meetpass import formats
from meetpass.document.period import refuse_period
from meetpass.document.scenario import Scenario
from meetpass.formats.importers.editors.origin import origin_of
from meetpass.model.displib import DisplibProblem, DisplibSolution
from meetpass.model.errors import InputError
from meetpass.timetable import Timetable, as_timetable

FilePath: TypeAlias = str | os.PathLike[str]
Item: TypeAlias = Scenario | DisplibProblem | DisplibSolution
Input: TypeAlias = Item | Mapping[str, Any] | FilePath

_PACKAGE = Path(__file__).parents[1]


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
    save_inferred: FilePath | None = None,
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
        save_inferred=save_inferred,
    )
    paths = list(map(_as_path, path)) if isinstance(path, list | tuple) else _as_path(path)
    item = formats.read_file(paths, options, _warn)
    if isinstance(item, Scenario) and item.trains and all(train.times for train in item.trains):
        return as_timetable(item)
    return item


def write(
    item: Item,
    path: FilePath,
    *,
    to: str | None = None,
    original: Scenario | FilePath | None = None,
    corridor: str | Sequence[str] | None = None,
) -> None:
    """Write a file, whole or not at all, in the format ``to`` or else that of its extension.

    A timetable editor's format is written as a copy of the file that the timetable was read from.
    Where it has been rebuilt since, give that file, or what ``read`` made of it, as ``original``.
    On a network, ``corridor`` chooses what is drawn: a line's name, or the stations of a way.
    """
    if not isinstance(item, Item):
        raise TypeError(f"write takes a scenario and then a path, not {type(item).__name__}")
    if isinstance(original, Scenario):
        source = origin_of(original)
    else:
        source = None if original is None else formats.Source.from_paths(_as_path(original))
    options = formats.WriteOptions(original=source, corridor=corridor, notify=_warn)
    formats.write_file(item, _as_path(path), to, options)


def convert(source: Input, path: FilePath, *, to: str | None = None) -> None:
    """Read any format, and write it to ``path`` as any format or picture."""
    write(load(source), path, to=to)


def example(name: str) -> Scenario:
    """A scenario that comes with meetpass. ``meetpass example`` lists their names."""
    from meetpass.examples import example_text

    return Scenario.from_dict(tomllib.loads(example_text(name)))


def load(source: Input) -> Item:
    if isinstance(source, Item):
        return source
    return Scenario.from_dict(source) if isinstance(source, Mapping) else read(source)


def as_scenario(item: Item) -> Scenario:
    if not isinstance(item, Scenario):
        raise InputError("DISPLIB has no stations or clock times to study.", fix="Give a scenario.")
    return item


def load_scenario(source: Input) -> Scenario:
    item = load(source)
    with named_in_errors(source):
        return as_scenario(item)


def load_timetable(source: Input, job: str) -> Timetable:
    scenario = load_scenario(source)
    with named_in_errors(source):
        refuse_period(scenario.period, job)
        return as_timetable(scenario)


def named_in_errors(source: Input) -> AbstractContextManager[None]:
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
