"""The list of commands, and the exit status and message for each way that one can end."""

import atexit
import gc
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperCommand

import meetpass
from meetpass.cli import (
    capacity,
    check,
    convert,
    example,
    expand,
    insert,
    loops,
    replan,
    serve,
    siding,
    solve,
    stress,
)
from meetpass.cli.flags import as_flag
from meetpass.cli.terminal import prepare_streams, show, tell
from meetpass.model.collecting import seldom_collecting
from meetpass.model.errors import InputError, NoTimetableError, Words, spell

NO_TIMETABLE, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 1, 2, 3, 130

_PYTHON_TYPE = re.compile(r"(?<=[A-Z.\]]) <(?:list\[)?(?:Path|str)\]?>")


class _Command(TyperCommand):
    """Its help spells each argument as its metavar does, without braces or a Python type."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if each.param_type_name == "argument")
        return ["[OPTIONS]", *(each.metavar or "" for each in arguments)]

    def get_help(self, ctx: Any) -> str:
        return _PYTHON_TYPE.sub(lambda match: " " * len(match[0]), super().get_help(ctx))


app = typer.Typer(
    help="Plan trains on single-track railways.",
    epilog="New here? Run `meetpass example starter`.\n\n"
    "Exit status: 0 done; 1 conflicts, or no timetable; "
    "2 bad input.",
    no_args_is_help=True,
    rich_markup_mode=None,  # Rich would double the time that --help takes
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (solve.solve, check.check, convert.convert, siding.siding, example.example):
    app.command(cls=_Command)(command)
app.command(cls=_Command)(expand.expand)
for study in (replan.replan, insert.insert, capacity.capacity, loops.loops, stress.stress):
    app.command(cls=_Command)(study)
app.command(cls=_Command)(serve.serve)


def _show_version(wanted: bool) -> None:
    if wanted:
        show([f"meetpass {meetpass.__version__}"])
        raise typer.Exit


@app.callback()
def _top_level_options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(message if isinstance(message, str) else _words_of(message), "Warning", "yellow")


def _words_of(warning: Warning) -> Words:
    return warning.args if all(isinstance(each, str) for each in warning.args) else str(warning)


def _fail(status: int, message: Words, label: str = "Error") -> NoReturn:
    tell(message, label, "red")
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    prepare_streams()
    atexit.register(gc.freeze)  # or a country is searched for cycles on the way out
    try:
        with warnings.catch_warnings(), seldom_collecting:
            warnings.showwarning = _show_warning
            app(arguments, prog_name="meetpass")
    except InputError as error:
        _fail(BAD_INPUT, error.words)
    except NoTimetableError as error:
        reason = spell(error.args, as_flag)
        _fail(NO_TIMETABLE, reason[:1].upper() + reason[1:], label="")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except MemoryError:
        _fail(INTERNAL_ERROR, "out of memory. Try fewer --workers, or split the scenario.")
    except Exception as error:
        if os.environ.get("MEETPASS_DEBUG"):
            raise
        _fail(
            INTERNAL_ERROR,
            f"{type(error).__name__}: {error}\nThis is a fault in meetpass. "
            "Please report it, with what the command prints when MEETPASS_DEBUG=1 is set.",
            "Internal error",
        )
