"""What ``replan`` and ``insert`` share."""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from meetpass.cli.inputs import Reader
from meetpass.cli.outputs import Outputs
from meetpass.cli.studying import read_line, show_answer
from meetpass.cli.terminal import show
from meetpass.model.errors import InputError, Option, Place, quote

if TYPE_CHECKING:
    from meetpass.timetable import Timetable

TimetableFile = Annotated[
    Path, typer.Argument(metavar="FILE", readable=False, help="A timetable, as `solve` writes it.")
]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Use this many cores. Default: all.")
]
Work = Annotated[
    int | None,
    typer.Option(metavar="N", help="Limit the search by effort, so that a seed gives one result."),
]


def open_timetable(
    reader: Reader,
    file: Path,
    paths: list[Path] | None,
    to: str | None,
    corridor: str | None,
    as_json: bool,
) -> tuple["Timetable", Outputs]:
    """The timetable, and the outputs for a new one, which are checked before any work."""
    from meetpass.document.period import refuse_period
    from meetpass.timetable import as_timetable

    scenario, source = read_line(reader, file)
    with source.named_in_errors():
        refuse_period(scenario.period, "this command")
        timetable = as_timetable(scenario)
    outputs = Outputs(paths, to, source, corridor)
    if as_json and outputs.takes_standard_output:
        problem = (Option("json"), " and the timetable both want standard output.")
        raise InputError(problem, fix=("Give ", Option("output"), " a file."))
    outputs.check(timetable)
    outputs.options = replace(outputs.options, earlier=timetable)
    return timetable, outputs


def report(outputs: Outputs, answer: Any, as_json: bool, describe: Callable[[], list[str]]) -> None:
    """Print the answer, on standard error if the timetable takes standard output."""
    if outputs.takes_standard_output:
        show(describe(), sys.stderr)
    else:
        show_answer(answer, as_json, describe)


def split_times(option: str, text: str) -> tuple[str, str]:
    """Two clock times with a dash between them."""
    times = text.replace("–", "-").replace("..", "-").split("-")
    if len(times) != 2:
        fix = "Write them as 10:00-11:30."
        raise InputError(f"{quote(text)} is not two times.", place=Place(Option(option)), fix=fix)
    return times[0], times[1]
