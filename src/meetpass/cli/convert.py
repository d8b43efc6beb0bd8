"""``meetpass convert``."""

from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import OutputCorridor, OutputFormat, OutputPaths
from meetpass.cli.outputs import Outputs
from meetpass.model.errors import InputError


@with_reader
def convert(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", readable=False, help="Any input, or the tables of one timetable."
        ),
    ],
    reader: Reader,
    output: OutputPaths = None,
    to: OutputFormat = None,
    corridor: OutputCorridor = None,
) -> None:
    """Write a file in another format, or draw its train graph."""
    if not output and to is None:
        raise InputError(
            "there is nothing to write.", fix="Name a file with -o, or a format with --to."
        )
    item, source = reader.read(files)
    outputs = Outputs(output, to, source, corridor)
    outputs.check(item)
    outputs.write(item)
