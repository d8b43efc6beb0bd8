"""``meetpass solve``."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import OutputCorridor, OutputFormat, OutputPaths, ShowAll
from meetpass.cli.outputs import Outputs
from meetpass.cli.terminal import show
from meetpass.model.errors import InputError

if TYPE_CHECKING:
    from meetpass.formats import Item
    from meetpass.model.displib import DisplibSolution
    from meetpass.timetable import Timetable


@with_reader
def solve(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            readable=False,
            help="A scenario, a DISPLIB problem, or the tables of one timetable.",
        ),
    ],
    reader: Reader,
    output: OutputPaths = None,
    to: OutputFormat = None,
    corridor: OutputCorridor = None,
    objective: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Minimise this instead of the file's objective: delay, makespan, max-lateness, "
            "tardiness or late-trains.",
        ),
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="Stop after this long, unless a proof comes first. Default: 10."
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Use this many cores. Default: all.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Pick the search's random choices.")] = 0,
    work: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Stop after this much effort instead of time, so that a seed gives the same "
            "result on any machine.",
        ),
    ] = None,
    show_all: ShowAll = False,
) -> None:
    """Find the best conflict-free timetable.

    Ctrl-C stops early, and keeps the best timetable so far.
    """
    from meetpass.api.arguments import build_options, find_objective
    from meetpass.api.solving import solve_item
    from meetpass.cli.progress import watching
    from meetpass.document.scenario import Scenario

    options = build_options(time_limit, workers, seed, work)
    chosen = find_objective(objective)
    item, source = reader.read(files)
    outputs = Outputs(output, to, source, corridor)
    outputs.check(item)
    if isinstance(item, Scenario) and any(t.times and not t.fixed for t in item.trains):
        outputs.options = replace(outputs.options, earlier=item)
    measure = (chosen or item.objective) if isinstance(item, Scenario) else None
    with watching(measure, options) as watch:
        with source.named_in_errors():
            result = solve_item(item, chosen, watch.options)
        watch.finish()
        try:
            outputs.write(result)
        except InputError:  # a full disk must not cost the result as well
            _print(item, result, watch.seconds, outputs, show_all)
            raise
    _print(item, result, watch.seconds, outputs, show_all)


def _print(
    item: "Item",
    result: "Timetable | DisplibSolution",
    seconds: float,
    outputs: Outputs,
    show_all: bool,
) -> None:
    from meetpass.cli.views import solved
    from meetpass.cli.views.saving import describe_saving
    from meetpass.document.scenario import Scenario
    from meetpass.model.displib import DisplibSolution

    brief = outputs.takes_standard_output
    stream = sys.stderr if brief else sys.stdout
    if isinstance(result, DisplibSolution):
        show(solved.describe_displib(result, seconds), stream)
    else:
        assert isinstance(item, Scenario)
        original = outputs.options.original
        imported = original is not None and original.is_published
        saving = describe_saving(item, result, imported)
        # A pattern's train that has moved by a period has not moved at all.
        given = item.instance if saving and item.period is None else None
        lines = solved.describe_timetable(
            result, brief=brief, show_all=show_all, saving=saving, given=given
        )
        show(lines, stream)
        show(solved.describe_warnings(result, show_all), sys.stderr)
