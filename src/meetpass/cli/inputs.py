"""How every command reads its inputs."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from meetpass.cli.terminal import note
from meetpass.model.errors import InputError, Option, Place, quote

if TYPE_CHECKING:
    from meetpass.formats import Item, Source


def _importing(*names: str, metavar: str | None = None, help: str) -> Any:
    return typer.Option(
        *names, metavar=metavar, help=help, rich_help_panel="Importing a published timetable"
    )


def _margin(between: str) -> Any:
    return _importing(metavar="MINUTES", help=f"The least time between {between}.")


@dataclass(frozen=True, kw_only=True)
class Reader:
    """Each field is a flag of every command that reads, and a field of ``ReadOptions``."""

    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The input's text encoding, such as cp1251. Default: detected."
        ),
    ] = None
    columns: Annotated[
        list[str] | None,
        typer.Option(
            "--column",
            metavar="HEADING=MEANING",
            help="Say what a table's column holds, by its heading or letter, or =ignore it.",
        ),
    ] = None
    date: Annotated[
        str | None, _importing(metavar="YYYY-MM-DD", help="The day to read from a GTFS feed.")
    ] = None
    day: Annotated[
        str | None,
        _importing(metavar="NAME", help="An OuDia timetable, or the weekday to read."),
    ] = None
    route: Annotated[
        str | None, _importing(metavar="NAME", help="Take this GTFS route or qETRC line.")
    ] = None
    tables: Annotated[
        list[int] | None,
        _importing("--table", metavar="N", help="Take this table of a printed timetable."),
    ] = None
    ends: Annotated[
        tuple[str, str] | None,
        _importing("--between", metavar="A B", help="Take only the way between two stations."),
    ] = None
    line: Annotated[
        str | None,
        _importing(
            metavar="FILE", help="Correct the import with this file's loops, track and lines."
        ),
    ] = None
    save_inferred: Annotated[
        str | None,
        _importing(metavar="FILE", help="Write all that was inferred, as a .toml for --line."),
    ] = None
    loops: Annotated[
        list[str] | None,
        _importing("--loop", metavar="NAME[=N]", help="This station has 2 tracks, or N."),
    ] = None
    halts: Annotated[
        list[str] | None, _importing("--halt", metavar="NAME", help="This station has one track.")
    ] = None
    double: Annotated[
        list[str] | None, _importing(metavar="A..B", help="This stretch, or all, is double track.")
    ] = None
    single: Annotated[
        list[str] | None, _importing(metavar="A..B", help="This stretch, or all, is single track.")
    ] = None
    headway: Annotated[str | None, _margin("following trains")] = None
    crossing: Annotated[str | None, _margin("opposing arrivals")] = None
    clearance: Annotated[str | None, _margin("opposing trains on a section")] = None
    reuse: Annotated[str | None, _margin("two trains on a station track")] = None
    free_stops: Annotated[
        bool, _importing("--free-stops", help="Let trains leave stops earlier than published.")
    ] = False

    def open(self, paths: Path | list[Path]) -> "Source":
        from meetpass.formats import ReadOptions, Source

        options = asdict(self)
        options["columns"] = dict(map(_split_column, self.columns or ()))
        return Source.from_paths(paths, ReadOptions(**options), note)

    def read(self, paths: Path | list[Path]) -> tuple["Item", "Source"]:
        """What the files hold, and the files too, for the writers that start from a copy."""
        from meetpass.formats import read_file

        source = self.open(paths)
        return read_file(source), source


def _split_column(flag: str) -> tuple[str, str]:
    heading, _, meaning = (part.strip() for part in flag.rpartition("="))
    if not heading or not meaning:
        raise InputError(
            f"{quote(flag)} is not HEADING=MEANING.",
            place=Place(Option("columns")),
            fix="Write one such as B=km.",
        )
    return heading, meaning


def with_reader(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the fields of ``Reader`` as flags, in place of the command's ``reader`` parameter."""
    flags = inspect.signature(Reader).parameters
    own = inspect.signature(command).parameters
    parameters = [*(each for each in own.values() if each.name != "reader"), *flags.values()]

    @functools.wraps(command)
    def run(**values: Any) -> None:
        command(reader=Reader(**{name: values.pop(name) for name in flags}), **values)

    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
