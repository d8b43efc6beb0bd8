"""``meetpass check``."""

from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import ShowAll
from meetpass.cli.terminal import note, show


@with_reader
def check(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", readable=False, help="A timetable, or a DISPLIB problem."),
    ],
    reader: Reader,
    solution: Annotated[
        Path | None,
        typer.Argument(metavar="[SOLUTION]", readable=False, help="The DISPLIB solution."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every conflict as JSON.")] = False,
    show_all: ShowAll = False,
) -> None:
    """List the conflicts in a timetable."""
    from meetpass import api
    from meetpass.cli.views import conflicts
    from meetpass.model.displib import DisplibProblem

    item, source = reader.read(file)
    events, last_source = reader.read(solution) if solution else (None, source)
    with last_source.named_in_errors():
        report = api.check_item(item, events)
    clock = not isinstance(item, DisplibProblem)
    if as_json:
        show(conflicts.as_json(report, clock=clock))
        for message in report.notes:
            note(message)
    else:
        subject = conflicts.describe_subject(item, events, report)
        show(conflicts.describe(report, subject, clock=clock, show_all=show_all))
    raise typer.Exit(0 if report.ok else 1)
