"""``meetpass expand``."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import OutputCorridor, OutputFormat, OutputPaths, ShowAll
from meetpass.cli.outputs import Outputs
from meetpass.cli.studying import AsJson, as_json_bytes, read_line
from meetpass.cli.terminal import show, show_bytes
from meetpass.model.errors import InputError, Option


@with_reader
def expand(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", readable=False, help="A scenario with a period.")
    ],
    reader: Reader,
    start: Annotated[
        str, typer.Option(metavar="TIME", help="The first trains leave at this time or later.")
    ] = "00:00",
    end: Annotated[
        str, typer.Option(metavar="TIME", help="The last trains leave before this time.")
    ] = "24:00",
    output: OutputPaths = None,
    to: OutputFormat = None,
    corridor: OutputCorridor = None,
    as_json: AsJson = False,
    show_all: ShowAll = False,
) -> None:
    """Make a day's trains of a clock-face pattern."""
    from meetpass import api
    from meetpass.cli.views.clock_face import day_as_dict, describe_day
    from meetpass.timetable import as_timetable

    pattern, source = read_line(reader, file)
    outputs = Outputs(output, to, source, corridor)
    if as_json and outputs.takes_standard_output:
        raise InputError(
            (Option("json"), " takes standard output."),
            fix=("Name a file for the day with ", Option("output"), "."),
        )
    if any(path.exists() and file.exists() and path.samefile(file) for path in outputs.files):
        raise InputError(
            "the day would replace its pattern.", fix="Choose another name.", file=str(file)
        )
    with source.named_in_errors():
        day = api.expand(pattern, start, end)
    outputs.check(day)
    outputs.write(day)
    is_planned = all(train.times for train in pattern.trains)
    fleet = as_timetable(pattern).fleet if is_planned else None
    if as_json:
        show_bytes(as_json_bytes(day_as_dict(pattern, day, fleet)))
    else:
        stream = sys.stderr if outputs.takes_standard_output else sys.stdout
        show(describe_day(pattern, day, fleet, show_all), stream)
