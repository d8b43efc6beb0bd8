"""How every command reads its inputs."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from meetpass.cli.terminal import note

if TYPE_CHECKING:
    from meetpass.formats import Item, Source


@dataclass(frozen=True, kw_only=True)
class Reader:
    """Each field is a flag of every command that reads, and a field of ``ReadOptions``."""

    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The input's text encoding, such as cp1251. Default: detected."
        ),
    ] = None

    def read(self, path: Path) -> tuple["Item", "Source"]:
        """What the file holds, and the file itself, for the writers that start from a copy."""
        from meetpass.formats import ReadOptions, Source, read_file

        source = Source.from_paths(path, ReadOptions(**asdict(self)), note)
        return read_file(source), source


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
