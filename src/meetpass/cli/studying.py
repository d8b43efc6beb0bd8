"""What ``capacity``, ``loops`` and ``stress`` share: flags, files and the progress bar."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from meetpass.cli.terminal import UNPRINTABLE, note, show, show_bytes, tell
from meetpass.model.errors import InputError

if TYPE_CHECKING:
    from meetpass.cli.inputs import Reader
    from meetpass.document.scenario import Scenario
    from meetpass.formats import Source
    from meetpass.studies.answers import Charted

LineFile = Annotated[
    Path, typer.Argument(metavar="FILE", readable=False, help="A scenario or a timetable.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the whole answer as JSON.")]
AnswerPaths = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        readable=False,
        help="Write a chart (.svg, .png or .pdf) or the answer (.json). Repeat it for several.",
    ),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Pick the random choices.")]
EachTimeLimit = Annotated[
    float | None,
    typer.Option(
        metavar="SECONDS", help="No solve takes longer. Results then depend on the machine."
    ),
]
Processes = Annotated[
    int | None, typer.Option(metavar="N", help="Solve in this many processes. Default: all cores.")
]
Cluster = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Solve on the workers of this Dask scheduler instead."),
]

_LOG_SECONDS = 5.0
_EXTENSIONS = (".svg", ".png", ".pdf", ".json")


def read_line(reader: "Reader", file: Path) -> tuple["Scenario", "Source"]:
    from meetpass.api.files import as_scenario

    item, source = reader.read(file)
    with source.named_in_errors():
        return as_scenario(item), source


class AnswerFiles:
    """The files of ``-o``, which are checked before the study starts."""

    def __init__(self, paths: Sequence[Path] | None, studied: Path) -> None:
        from meetpass.formats import Source, saving

        self.paths = list(dict.fromkeys(paths or ()))
        for path in self.paths:
            with Source(str(path)).named_in_errors():
                if path.suffix.lower() not in _EXTENSIONS:
                    raise InputError(f"end its name in one of {', '.join(_EXTENSIONS)}.")
                if path.suffix.lower() in (".png", ".pdf") and not find_spec("matplotlib"):
                    raise InputError(
                        "it needs the extra meetpass[print]. Run: pip install matplotlib"
                    )
                saving.check_path(str(path))
                if path.exists() and studied.exists() and path.samefile(studied):
                    raise InputError("the answer would replace the input. Choose another name.")

    def write(self, answer: "Charted") -> None:
        from meetpass.formats import Source, saving

        for path in self.paths:
            with Source(str(path)).named_in_errors():
                saving.save(str(path), _render(answer, path.suffix.lower()))
            tell(f"Wrote {path}")


def as_json_bytes(answer: object) -> bytes:
    text = json.dumps(answer, ensure_ascii=False, indent=2)
    lines = (UNPRINTABLE.sub(lambda m: f"\\u{ord(m[0]):04x}", t) for t in text.split("\n"))
    return "".join(f"{line}\n" for line in lines).encode()


def _render(answer: "Charted", extension: str) -> bytes:
    if extension == ".json":
        return as_json_bytes(answer.to_dict())
    if extension == ".svg":
        return answer.to_svg().encode()
    from meetpass.draw.paper.charts import chart_on_paper

    return chart_on_paper(answer._chart(), extension == ".png", note)


def show_answer(answer: "Charted", as_json: bool, describe: Callable[[], list[str]]) -> None:
    if as_json:
        show_bytes(_render(answer, ".json"))
    else:
        show(describe())


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, or a line now and then in a log. Ctrl-C says how to resume."""
    done = 0
    with _bar() if sys.stderr.isatty() else _log() as display:

        def update(finished: int, known: int) -> None:
            nonlocal done
            done = finished
            display(finished, known)

        try:
            yield update
        except KeyboardInterrupt:
            if done:
                tell(f"Stopped. Run the same command to resume; solves finished: {done:,}.")
            raise


@contextmanager
def _log() -> Iterator[Callable[[int, int], None]]:
    told_at, told = time.monotonic(), 0

    def display(done: int, known: int) -> None:
        nonlocal told_at, told
        if done != told and time.monotonic() - told_at >= _LOG_SECONDS:
            told_at, told = time.monotonic(), done
            tell(f"{done:,} of {known:,} solves done")

    yield display


@contextmanager
def _bar() -> Iterator[Callable[[int, int], None]]:
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.BarColumn(bar_width=24),
        progress.MofNCompleteColumn(separator=" of "),
        progress.TextColumn("solves,"),
        progress.TimeRemainingColumn(compact=True),
        progress.TextColumn("left"),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task("", total=None)
    with bar:
        yield lambda done, known: bar.update(task, completed=done, total=known)
