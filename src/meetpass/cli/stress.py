"""``meetpass stress``."""

from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import ShowAll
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
def stress(
    file: LineFile,
    reader: Reader,
    days: Annotated[int, typer.Option(metavar="N", help="Draw this many days.")] = 100,
    share: Annotated[
        float, typer.Option("--share", metavar="SHARE", help="Delay this share of the trains.")
    ] = 0.3,
    mean: Annotated[str, typer.Option(metavar="MINUTES", help="Their mean delay.")] = "5",
    tolerance: Annotated[
        str, typer.Option(metavar="MINUTES", help="An arrival this late is still on time.")
    ] = "5",
    replan: Annotated[bool, typer.Option(help="Also replan each day.")] = True,
    output: AnswerPaths = None,
    as_json: AsJson = False,
    work: Annotated[
        int | None, typer.Option(metavar="N", help="The effort of each replan. Default: 2000.")
    ] = None,
    time_limit: EachTimeLimit = None,
    seed: Seed = 0,
    workers: Processes = None,
    cluster: Cluster = None,
    show_all: ShowAll = False,
) -> None:
    """Test a timetable against many days of random delays.

    After Ctrl-C, the same command resumes.
    """
    from meetpass import api
    from meetpass.cli.views.stress import describe

    scenario, _ = read_line(reader, file)
    files = AnswerFiles(output, file)
    with progress_bar() as on_progress:
        answer = api.stress(
            scenario,
            days=days,
            share=share,
            mean=mean,
            tolerance=tolerance,
            replan=replan,
            time_limit=time_limit,
            work=work,
            seed=seed,
            workers=workers,
            cluster=cluster,
            on_progress=on_progress,
        )
    for message in answer.notes:
        note(message)
    show_answer(answer, as_json, lambda: describe(answer, show_all))
    files.write(answer)
