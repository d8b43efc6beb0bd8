"""``meetpass replan``."""

from collections.abc import Collection
from typing import Annotated

import typer

from meetpass.cli.dispatching import (
    TimetableFile,
    Work,
    Workers,
    open_timetable,
    report,
    split_times,
)
from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.options import OutputCorridor, OutputFormat, OutputPaths, ShowAll
from meetpass.cli.studying import AsJson, Seed
from meetpass.cli.terminal import tell
from meetpass.model.errors import InputError, Option, Place, quote


@with_reader
def replan(
    file: TimetableFile,
    reader: Reader,
    now: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="What happened before this time stands.")
    ] = None,
    late: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TRAIN[@STATION]=MINUTES", help="This train is late: now, or at this station."
        ),
    ] = None,
    cancel: Annotated[
        list[str] | None,
        typer.Option(metavar="TRAIN", help="This train does not run, or ends as soon as it can."),
    ] = None,
    closed: Annotated[
        list[str] | None,
        typer.Option(metavar="A..B=HH:MM-HH:MM", help="The way from A to B is closed."),
    ] = None,
    one_track: Annotated[
        list[str] | None,
        typer.Option(metavar="A..B=HH:MM-HH:MM", help="One of its two tracks is closed."),
    ] = None,
    output: OutputPaths = None,
    to: OutputFormat = None,
    corridor: OutputCorridor = None,
    as_json: AsJson = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="End by then. Default: search for 0.5.")
    ] = None,
    workers: Workers = None,
    work: Work = None,
    seed: Seed = 0,
    show_all: ShowAll = False,
) -> None:
    """Replan after delays, cancellations and closures.

    Repeat --late, --cancel, --closed and --one-track for several.
    """
    from meetpass.api.arguments import build_options
    from meetpass.cli.progress import watching
    from meetpass.cli.views.replan import describe
    from meetpass.studies.replan import run
    from meetpass.studies.replan.request import read_request

    options = build_options(time_limit, workers, seed, work)
    timetable, outputs = open_timetable(reader, file, output, to, corridor, as_json)
    ids = {train.id for train in timetable.trains}
    stations = timetable.instance.network.index
    request = read_request(
        timetable.instance,
        now,
        dict(_split_late(text, ids) for text in late or ()),
        cancel or (),
        [_split_closure("closed", text, stations) for text in closed or ()],
        [_split_closure("one_track", text, stations) for text in one_track or ()],
    )
    if time_limit is None and work is None:  # over too soon to watch
        answer = run(timetable, request, options)
    else:
        with watching("delay", options) as watch:
            answer = run(timetable, request, watch.options)
    report(outputs, answer, as_json, lambda: describe(answer, now, show_all))
    for warning in answer.warnings:
        tell(warning, "Warning", "yellow")
    outputs.write(answer.timetable)


def _split_at(text: str, mark: str, names: Collection[str]) -> tuple[str, str]:
    """Split after a known name, which may itself hold the mark, or else at the first mark."""
    cuts = [at for at in range(len(text)) if text.startswith(mark, at)]
    cut = next((at for at in reversed(cuts) if text[:at].strip() in names), cuts[0])
    return text[:cut].strip(), text[cut + len(mark) :].strip()


def _split_late(text: str, ids: Collection[str]) -> tuple[str | tuple[str, str], str]:
    name, _, minutes = text.rpartition("=")
    if not name:
        fix = "Write it as L1=10 or L1@Birch=10."
        raise InputError(f"{quote(text)} has no delay.", place=Place(Option("late")), fix=fix)
    is_plain = name.strip() in ids or "@" not in name
    return name.strip() if is_plain else _split_at(name, "@", ids), minutes.removeprefix("+")


def _split_closure(option: str, text: str, stations: Collection[str]) -> tuple[str, ...]:
    stretch, _, times = text.rpartition("=")
    if ".." not in stretch:
        raise InputError(
            f"{quote(text)} is not a stretch and its times.",
            place=Place(Option(option)),
            fix="Write it as Alder..Birch=10:00-11:30.",
        )
    return (*_split_at(stretch, "..", stations), *split_times(option, times))
