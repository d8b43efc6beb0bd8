"""What the user sees and can do while a solve runs."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from meetpass.cli.terminal import tell
from meetpass.cli.views.quality import format_value
from meetpass.solver.options import DEFAULT_TIME_LIMIT, Options, Progress

_QUIET_SECONDS = 0.3  # a solve that ends sooner shows nothing, and does not wait for Rich to load
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 2.0
_HINT = "Ctrl-C keeps it"


class Watch:
    """Shows the best value and bound on standard error, from a thread of its own.

    A terminal gets one live line. A log gets a plain line now and then, when there is news.
    """

    def __init__(self, objective: str | None, options: Options) -> None:
        self.stop = threading.Event()
        self.options = replace(options, on_progress=self._update, stop=self.stop)
        self.seconds = 0.0
        self._objective, self._time_limit = objective, options.time_limit
        if options.time_limit is None and options.work is None:
            self._time_limit = DEFAULT_TIME_LIMIT
        self._latest: Progress | None = None
        self._started = time.monotonic()
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._draw if sys.stderr.isatty() else self._log)
        self._thread.start()

    def _update(self, progress: Progress) -> None:
        self._latest = progress

    def finish(self) -> None:
        """Clear the display, and note how long the solve took."""
        if not self._finished.is_set():
            self.seconds = self._elapsed()
            self._finished.set()
            self._thread.join()
            if self.stop.is_set():
                tell(f"Stopped after {self.seconds:.1f} s.")

    def _elapsed(self) -> float:
        return time.monotonic() - self._started

    def _news(self) -> str:
        if (latest := self._latest) is None:
            return "looking for a first timetable"
        best, bound = (format_value(self._objective, v) for v in (latest.value, latest.bound))
        return f"best {best}, bound {bound}"

    def _log(self) -> None:
        told = ""
        while not self._finished.wait(_LOG_SECONDS):
            if (news := self._news()) != told:
                tell(f"{self._elapsed():.0f} s: {news}")
                told = news

    def _draw(self) -> None:
        if self._finished.wait(_QUIET_SECONDS):
            return
        from rich import progress
        from rich.console import Console

        display = progress.Progress(
            progress.BarColumn(bar_width=12),
            progress.TextColumn("{task.completed:.0f} s:"),
            progress.TextColumn("{task.description}", style="bold"),
            progress.TextColumn("({task.fields[hint]})", style="dim"),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        )
        task = display.add_task(self._news(), total=self._time_limit, hint=_HINT)
        with display:
            while not self._finished.wait(_REDRAW_SECONDS):
                hint = "stopping" if self.stop.is_set() else _HINT
                display.update(task, completed=self._elapsed(), description=self._news(), hint=hint)
                display.refresh()


@contextmanager
def watching(objective: str | None, options: Options) -> Iterator[Watch]:
    """Within this, a first Ctrl-C sets the watch's ``stop``, and only a second one interrupts."""
    watch = Watch(objective, options)

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        watch.stop.set()

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield watch
    finally:
        signal.signal(signal.SIGINT, previous)
        watch.finish()
