"""``meetpass insert``."""

from typing import Annotated, Any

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
from meetpass.cli.options import OutputCorridor, OutputPaths, ShowAll
from meetpass.cli.studying import AsJson, Seed
from meetpass.cli.terminal import note
from meetpass.model.errors import InputError, Option, Place, plural


def _flag(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


@with_reader
def insert(
    file: TimetableFile,
    reader: Reader,
    class_: Annotated[str | None, _flag("--class", metavar="NAME", help="Its class.")] = None,
    like: Annotated[str | None, _flag(metavar="TRAIN", help="Run it as this train runs.")] = None,
    origin: Annotated[
        str | None, _flag("--from", metavar="STATION", help="Default on one line: an end of it.")
    ] = None,
    destination: Annotated[
        str | None, _flag("--to", metavar="STATION", help="Default: the other end.")
    ] = None,
    via: Annotated[
        list[str] | None, _flag(metavar="STATION", help="Go through here. Repeat it, in order.")
    ] = None,
    depart: Annotated[
        str | None,
        _flag(metavar="HH:MM[-HH:MM]", help="Leave in this window, or within 2 hours after."),
    ] = None,
    arrive: Annotated[
        str | None,
        _flag(metavar="[HH:MM-]HH:MM", help="Arrive in this window, or within 2 hours before."),
    ] = None,
    stop: Annotated[
        list[str] | None,
        _flag(metavar="STATION[=MINUTES]", help="Stop here, in place of its class's stops."),
    ] = None,
    speed: Annotated[float | None, _flag(metavar="KM/H", help="Its speed.")] = None,
    length: Annotated[float | None, _flag(metavar="METRES", help="Its length.")] = None,
    weight: Annotated[float | None, _flag(metavar="N", help="Its weight, for --move.")] = None,
    max_wait: Annotated[
        str | None, _flag(metavar="MINUTES", help="Its longest wait on the way; 0 for none.")
    ] = None,
    name: Annotated[str | None, _flag("--id", metavar="NAME", help="Default: New.")] = None,
    paths: Annotated[int, _flag(metavar="N", help="List this many paths, at most.")] = 5,
    move: Annotated[
        bool, typer.Option("--move", help="Also let the others move, and show the price.")
    ] = False,
    pick: Annotated[
        int | None,
        _flag(metavar="N", help="Write this path. Default: the first, or that of --move."),
    ] = None,
    output: OutputPaths = None,
    corridor: OutputCorridor = None,
    as_json: AsJson = False,
    time_limit: Annotated[
        float | None,
        _flag(metavar="SECONDS", help="Stop after this long. Default: 2, for --move alone."),
    ] = None,
    workers: Workers = None,
    work: Work = None,
    seed: Seed = 0,
    show_all: ShowAll = False,
) -> None:
    """Find the paths for one more train."""
    from meetpass import api
    from meetpass.cli.views.insert import describe

    timetable, outputs = open_timetable(reader, file, output, None, corridor, as_json)
    keys = {"id": name, "class": class_, "from": origin, "to": destination, "via": via or None}
    stops = [_split_stop(text, timetable.instance.network.index) for text in stop or ()] or None
    sizes = {"speed": speed, "length": length, "weight": weight, "max_wait": max_wait}
    train = keys | sizes | {"stops": stops}
    answer = api.insert(
        timetable,
        {key: value for key, value in train.items() if value is not None},
        like=like,
        depart=_window("depart", depart),
        arrive=_window("arrive", arrive),
        paths=max(paths, pick or paths),
        move=move,
        time_limit=time_limit,
        workers=workers,
        seed=seed,
        work=work,
    )
    report(outputs, answer, as_json, lambda: describe(answer, move, show_all))
    if not answer.paths and not answer.moved:
        if output:
            note("nothing is written, as there is no path.")
        raise typer.Exit(1)
    if pick is not None and not 1 <= pick <= len(answer.paths):
        problem = f"there is no path {pick} among {plural(len(answer.paths), 'path')}."
        raise InputError(problem, place=Place(Option("pick")))
    chosen = answer.moved if pick is None and answer.moved else answer.paths[(pick or 1) - 1]
    outputs.write(chosen.timetable)


def _window(option: str, text: str | None) -> str | tuple[str, str] | None:
    is_range = text is not None and any(mark in text for mark in ("-", "–", ".."))
    return split_times(option, text) if text and is_range else text


def _split_stop(text: str, stations: dict[str, int]) -> dict[str, str]:
    at, _, dwell = text.rpartition("=")
    return {"at": at, "dwell": dwell} if at and text not in stations else {"at": text}
