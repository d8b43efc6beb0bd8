"""``meetpass example``."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.outputs import STANDARD_OUTPUT
from meetpass.cli.terminal import show, show_bytes, tell
from meetpass.model.errors import InputError


def example(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Leave it out to list the examples.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            readable=False,
            help="Write this file instead of NAME.toml; - is standard output. "
            "Only TOML keeps the comments.",
        ),
    ] = None,
) -> None:
    """Write a commented starter file, or list the examples."""
    from meetpass import api, examples

    if name is None:
        _list(examples.list_examples())
        return
    content = examples.example_text(name).encode()
    if output == STANDARD_OUTPUT:
        show_bytes(content)
        return
    path = output or Path(f"{name}.toml")
    if output is None and path.is_file() and path.read_bytes() not in (b"", content):
        raise InputError(
            f"{path} is already there, and differs from the example. "
            f"Name another file with -o, or replace it with -o {path}."
        )
    if path.suffix.lower() == ".toml":
        _save(path, content)
    else:
        api.write(api.example(name), path)
    tell(f"Wrote {path}. Next: meetpass solve {shlex.quote(str(path))} -o graph.svg")


def _save(path: Path, content: bytes) -> None:
    from meetpass.formats import Source, saving

    with Source(str(path)).named_in_errors():
        saving.check_path(str(path), False)
        saving.save(str(path), content)


def _list(descriptions: dict[str, str]) -> None:
    from meetpass.cli.layout import listing

    show(listing([([(name, "bold")], text) for name, text in descriptions.items()], indent=0))
    tell("\nWrite one with: meetpass example NAME")
