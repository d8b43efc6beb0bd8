"""Listens on loopback, and runs the page until it is interrupted."""

import errno
import socket
from collections.abc import Sequence

import uvicorn

from meetpass import formats
from meetpass.model.errors import InputError, Option, Place
from meetpass.web.app import create_app
from meetpass.web.choices import find_choices
from meetpass.web.uploads import Upload

HOST = "127.0.0.1"
# The browser keeps edits by address, so the same port is tried first every time.
USUAL_PORTS = range(8750, 8760)


def take_files(source: formats.Source) -> list[Upload]:
    """The command line's files. A wrong one is refused, unless a choice on the page can mend it."""
    members = source.members if source.members and not source.is_zip else (source,)
    uploads = [Upload(each.file_name, each.data, source.options) for each in members]
    try:
        formats.read_file(source)
    except InputError as error:
        if find_choices(error) is None:
            raise
    return uploads


def listen(port: int | None) -> socket.socket:
    """On that port, or on the first of the usual ones that is free."""
    for candidate in (*USUAL_PORTS, 0) if port is None else (port,):
        try:
            return socket.create_server((HOST, candidate))
        except OSError as error:
            reason = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
    raise InputError(
        f"{candidate} cannot be opened: {reason}.",
        place=Place(Option("port")),
        fix="Choose another.",
    )


class Server(uvicorn.Server):
    def __init__(self, given: Sequence[Upload] = ()) -> None:
        self.app = create_app(given)
        super().__init__(
            uvicorn.Config(
                self.app,
                log_level="warning",
                lifespan="off",
                ws="none",
                proxy_headers=False,
                timeout_graceful_shutdown=2,
            )
        )

    def run_on(self, listener: socket.socket) -> None:
        try:
            self.run([listener])
        finally:
            self.app.state.jobs.stop_all()
