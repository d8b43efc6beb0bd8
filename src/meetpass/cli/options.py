"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

OutputPaths = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        readable=False,
        help="Write this file, in the format of its extension, such as .json, .toml, .csv, "
        ".xlsx, or .svg, .html or .pdf for the train graph. Repeat it for several files.",
    ),
]
OutputFormat = Annotated[
    str | None,
    typer.Option(
        "--to",
        metavar="FORMAT",
        help="Write this format whatever the extension; with no -o, to standard output.",
    ),
]
OutputCorridor = Annotated[
    str | None,
    typer.Option(
        "--corridor",
        metavar="LINE|A..B",
        help="Draw this line of a network, or the way from A to B. A..V..B goes by V.",
    ),
]
ShowAll = Annotated[bool, typer.Option("--all", help="Print everything, however long.")]
