"""Where solves run: processes on this machine, or the workers of a Dask cluster."""

import logging
import signal
from collections.abc import Callable
from concurrent.futures import Future
from importlib import import_module
from typing import Any, Protocol

from meetpass.model.errors import InputError, quote
from meetpass.studies.batch.journal import release

Solve = Callable[..., Any]

CONNECT_SECONDS = 10
_IDLE_SECONDS = 10  # after which a process ends by itself, should its parent be killed
_RESUME = "Run the same study again to go on from the solves that finished."


class Pool(Protocol):
    """``room`` is how many solves to hand over at a time."""

    room: int

    def submit(self, solve: Solve, *arguments: object) -> Future[Any]: ...

    def result(self, future: Future[Any]) -> Any: ...

    def check(self) -> None:
        """Called whenever nothing has finished for a while."""

    def close(self) -> None: ...


def count_cores() -> int:
    import loky

    return int(loky.cpu_count())


class LocalPool:
    """Loky's processes never import ``__main__``, so a caller's script needs no guard."""

    def __init__(self, workers: int) -> None:
        import loky

        self.room = 2 * workers
        self._executor = loky.ProcessPoolExecutor(
            workers,
            timeout=_IDLE_SECONDS,
            initializer=signal.signal,  # Ctrl-C reaches them too, and is the parent's to handle
            initargs=(signal.SIGINT, signal.SIG_IGN),
        )

    def submit(self, solve: Solve, *arguments: object) -> Future[Any]:
        future: Future[Any] = self._executor.submit(solve, *arguments)
        return future

    def result(self, future: Future[Any]) -> Any:
        from loky.process_executor import TerminatedWorkerError

        try:
            return future.result()
        except TerminatedWorkerError:
            raise InputError(
                "a solving process was ended from outside, perhaps for want of memory: try fewer "
                f"workers. {_RESUME}"
            ) from None

    def check(self) -> None:
        pass

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class ClusterPool:
    """The scheduler hands the solves of a worker that stops to the others."""

    def __init__(self, address: str, notify: Callable[[str], None]) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise InputError(
                "a cluster needs the extra meetpass[cluster]. Run: pip install distributed"
            ) from None
        self._killed_worker: type[Exception] = distributed.KilledWorker
        self._place, self._notify, self._idle = f"cluster {quote(address)}", notify, False
        self._log = logging.getLogger("distributed.client")
        self._log.addFilter(self._drop)
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, RuntimeError, AssertionError) as error:
            self._log.removeFilter(self._drop)
            raise InputError(
                f"{self._place}: no Dask scheduler answers there ({error}). Start one with "
                "`dask scheduler`, and give the address that it prints."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self.room = max(64, 2 * sum(self._client.nthreads().values()))

    def _drop(self, _record: logging.LogRecord) -> bool:
        """Dask logs a traceback for each failure that is reported here in plain words."""
        return False

    def submit(self, solve: Solve, *arguments: object) -> Future[Any]:
        self._check_connection()
        # By name, so that a worker without meetpass fails the solve, and not the whole graph.
        names = (solve.__module__, solve.__name__)
        future: Future[Any] = self._executor.submit(_on_worker(), release(), *names, arguments)
        return future

    def result(self, future: Future[Any]) -> Any:
        if future.cancelled():
            raise self._lost()
        try:
            return future.result()
        except ImportError as error:
            raise InputError(
                f"{self._place}: a worker cannot solve ({error}). "
                f"Install meetpass {release()} on every worker."
            ) from None
        except self._killed_worker:
            raise InputError(
                f"{self._place}: one solve was lost with several workers in turn. "
                f"Give them more memory. {_RESUME}"
            ) from None

    def check(self) -> None:
        self._check_connection()
        try:
            idle = not self._client.nthreads()
        except OSError:
            raise self._lost() from None
        if idle and not self._idle:
            self._notify(f"{self._place} has no workers. Waiting for a `dask worker` to join it.")
        self._idle = idle

    def close(self) -> None:
        self._client.close()
        self._log.removeFilter(self._drop)

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost()

    def _lost(self) -> InputError:
        return InputError(f"{self._place}: its scheduler has stopped answering. {_RESUME}")


def _on_worker() -> Solve:
    """A nested function travels as code, so it runs even where meetpass is missing."""

    def run(version: str, module: str, name: str, arguments: tuple[object, ...]) -> Any:
        if (own := import_module("meetpass").__version__) != version:
            raise ImportError(f"it has meetpass {own}")
        return getattr(import_module(module), name)(*arguments)

    return run
