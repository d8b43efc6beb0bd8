"""``meetpass loops``."""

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
    Cluster,
    EachTimeLimit,
    LineFile,
    Processes,
    Seed,
    progress_bar,
    read_line,
    show_answer,
)
from meetpass.cli.terminal import note


@with_reader
def loops(
    file: LineFile,
    reader: Reader,
    add: Annotated[int, typer.Option(metavar="N", help="Build this many together.")] = 1,
    at: Annotated[
        list[str] | None,
        typer.Option(
            metavar="PLACE",
            help='Compare this station, km, "LINE km N" or section A..B. Repeat it. '
            "Default: the halts.",
        ),
    ] = None,
    build: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WHAT", help="Compare loop, lengthen or double. Repeat it. Default: loop."
        ),
    ] = None,
    corridor: Annotated[
        str | None,
        typer.Option(
            metavar="LINE|A..B", help="Compare every site on this line of a network, or this way."
        ),
    ] = None,
    length: Annotated[
        float | None,
        typer.Option(metavar="METRES", help="The length of each new or lengthened loop."),
    ] = None,
    objective: Annotated[
        str | None, typer.Option(metavar="NAME", help="Rank by this, not by the file's objective.")
    ] = None,
    best: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="OUT", readable=False, help="Write the scenario with the best option built."
        ),
    ] = None,
    output: AnswerPaths = None,
    as_json: AsJson = False,
    runs: Annotated[
        int, typer.Option(metavar="N", help="Show the spread over this many seeds.")
    ] = 3,
    work: Annotated[
        int | None, typer.Option(metavar="N", help="The effort for each option. Default: 50000.")
    ] = None,
    time_limit: EachTimeLimit = None,
    seed: Seed = 0,
    workers: Processes = None,
    cluster: Cluster = None,
    show_all: ShowAll = False,
) -> None:
    """Rank where to build a loop or double the track.

    After Ctrl-C, the same command resumes.
    """
    from meetpass import api
    from meetpass.api.arguments import find_objective, wrong
    from meetpass.cli.views.loops import describe

    scenario, _ = read_line(reader, file)
    files, scenarios = AnswerFiles(output, file), Outputs(best, None)
    if scenarios.takes_standard_output:
        raise wrong("best", "standard output takes the answer.", "Name a file.")
    scenarios.check(scenario)
    with progress_bar() as on_progress:
        answer = api.loops(
            scenario,
            add=add,
            at=at or (),
            build=build or (),
            corridor=corridor,
            length=length,
            objective=find_objective(objective),
            runs=runs,
            time_limit=time_limit,
            work=work,
            seed=seed,
            workers=workers,
            cluster=cluster,
            on_progress=on_progress,
        )
    show_answer(answer, as_json, lambda: describe(answer, show_all))
    for message in answer.notes:
        note(message)
    files.write(answer)
    if best:
        scenarios.write(answer.options[0].scenario())
