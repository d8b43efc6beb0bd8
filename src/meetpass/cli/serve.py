"""``meetpass serve``."""

import contextlib
import os
import sys
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from meetpass.cli.inputs import Reader, with_reader
from meetpass.cli.terminal import show, tell
from meetpass.model.errors import InputError


@with_reader
def serve(
    reader: Reader,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", readable=False, help="Any input, to open at once."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, max=65535, help="Default: 8750 or the next free one. 0 is any."
        ),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in the browser.")] = True,
) -> None:
    """Edit, solve and print on a page in the browser.

    The page is served to this machine only, and never changes FILE: download to keep a result.
    """
    if not all(map(find_spec, ("fastapi", "uvicorn"))):
        raise InputError("the page needs the extra `web`. Run: pip install fastapi uvicorn")
    from meetpass.web.server import HOST, Server, listen, take_files

    server = Server(take_files(reader.open(files)) if files else ())
    with listen(port) as listener, contextlib.suppress(KeyboardInterrupt):
        address = f"http://{HOST}:{listener.getsockname()[1]}/"
        show([address])
        tell("meetpass is running at this address. Press Ctrl+C to close it.")
        if browser and _has_desktop():
            import webbrowser

            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run_on(listener)


def _has_desktop() -> bool:
    """Without one, a text browser would take over the terminal."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, names))
