"""``meetpass capacity``."""

from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import ShowAll
from meetpass.cli.outputs import Outputs
from meetpass.cli.studying import (
    AnswerFiles,
    AnswerPaths,
    AsJson,
    LineFile,
    Seed,
    read_line,
    show_answer,
)
from meetpass.cli.terminal import note


@with_reader
def capacity(
    file: LineFile,
    reader: Reader,
    class_: Annotated[
        str | None,
        typer.Option("--class", metavar="NAME", help="Count in this class. Default: the slowest."),
    ] = None,
    corridor: Annotated[
        str | None,
        typer.Option(
            metavar="LINE|A..B",
            help="Study this line of a network, or the way from A to B. Default: every line.",
        ),
    ] = None,
    maintenance: Annotated[
        str, typer.Option(metavar="MINUTES", help="The part of each day without trains.")
    ] = "0",
    reliability: Annotated[
        float, typer.Option(metavar="SHARE", help="Rely on this share of the rest, such as 0.9.")
    ] = 1,
    group: Annotated[
        int, typer.Option(metavar="K", help="Also count with trains in groups of this many.")
    ] = 2,
    window: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="FROM TO", help="Study these hours. Default: the first day."),
    ] = None,
    further: Annotated[bool, typer.Option(help="Fill the timetable with further trains.")] = True,
    timetable: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="OUT", readable=False, help="Write that full timetable, or draw its graph."
        ),
    ] = None,
    output: AnswerPaths = None,
    as_json: AsJson = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop after this long. Default: 30.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Solve FILE on this many cores. Default: all.")
    ] = None,
    work: Annotated[
        int | None, typer.Option(metavar="N", help="Solve FILE with this effort. Default: 100000.")
    ] = None,
    seed: Seed = 0,
    show_all: ShowAll = False,
) -> None:
    """Find how many trains a line can take."""
    from meetpass import api
    from meetpass.api.arguments import wrong
    from meetpass.cli.views.capacity import describe

    scenario, source = read_line(reader, file)
    files, timetables = AnswerFiles(output, file), Outputs(timetable, None, source, corridor)
    if timetables.takes_standard_output:
        raise wrong("timetable", "standard output takes the answer.", "Name a file.")
    timetables.check(scenario)
    answer = api.capacity(
        scenario,
        class_=class_,
        corridor=corridor,
        maintenance=maintenance,
        reliability=reliability,
        group=group,
        window=window,
        further=further,
        time_limit=time_limit,
        workers=workers,
        seed=seed,
        work=work,
    )
    show_answer(answer, as_json, lambda: describe(answer, show_all))
    for message in answer.notes:
        note(message)
    files.write(answer)
    if answer.timetable is not None:
        timetables.write(answer.timetable)
    elif timetable:
        raise typer.Exit(1)
