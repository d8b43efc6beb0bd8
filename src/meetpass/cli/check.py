"""``meetpass check``."""

from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import ShowAll
from meetpass.cli.terminal import note, show


@with_reader
def check(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            readable=False,
            help="A timetable or its tables, or a DISPLIB problem and then its solution.",
        ),
    ],
    reader: Reader,
    as_json: Annotated[bool, typer.Option("--json", help="Print every conflict as JSON.")] = False,
    show_all: ShowAll = False,
) -> None:
    """List the conflicts in a timetable."""
    from meetpass.api.solving import check_item
    from meetpass.cli.views import conflicts
    from meetpass.formats import read_file
    from meetpass.formats.tables.loading import sheets_of
    from meetpass.model.displib import DisplibProblem

    source = reader.open(files)
    is_pair = len(files) == 2 and not sheets_of(source.members[0])
    first, last = source.members if is_pair else (source, source)
    item, events = read_file(first), read_file(last) if is_pair else None
    with last.named_in_errors():
        report = check_item(item, events)
    clock = not isinstance(item, DisplibProblem)
    if as_json:
        show(conflicts.as_json(report, clock=clock))
        for message in report.notes:
            note(message)
    else:
        subject = conflicts.describe_subject(item, events, report)
        show(conflicts.describe(report, subject, clock=clock, show_all=show_all))
    raise typer.Exit(0 if report.ok else 1)
