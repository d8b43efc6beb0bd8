"""A study's solves, stage by stage. Where and when a solve runs never changes its result."""

import json
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

from meetpass.document.scenario import Scenario
from meetpass.solver.options import Options
from meetpass.studies.batch.journal import Journal, fingerprint
from meetpass.studies.batch.pools import ClusterPool, LocalPool, Pool, Solve, count_cores

ALONE_SECONDS = 0.5  # a study that ends sooner is not worth starting processes for
_POLL_SECONDS = 0.2
# For a solve in the study's own process. One in another is ended with its pool.
_STOP: ContextVar[threading.Event | None] = ContextVar("stop", default=None)

_Queue = deque[tuple[str, object]]


class _Relay(threading.Event):
    """Passes a study's stop on to one solve."""

    def __init__(self, stop: threading.Event | None) -> None:
        super().__init__()
        self._stop, self.was_heard = stop, False

    def is_set(self) -> bool:
        self.was_heard = self._stop is not None and self._stop.is_set()
        return self.was_heard


@dataclass(frozen=True, slots=True)
class Effort:
    """The limits of each solve. Without a ``time_limit``, results are the same on any machine."""

    work: int | None
    time_limit: float | None = None
    seed: int = 0

    def options(self, run: int = 0) -> Options:
        seed = (self.seed + run) % 2**63
        return Options(
            work=self.work, time_limit=self.time_limit, seed=seed, workers=1, stop=_STOP.get()
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Venue:
    """Where a study runs, and who watches. ``on_progress`` gets the solves done and those known."""

    workers: int | None = None
    cluster: str | None = None
    on_progress: Callable[[int, int], None] | None = None
    stop: threading.Event | None = None
    notify: Callable[[str], None] = warnings.warn


def pack(scenario: Scenario) -> str:
    """A scenario as it travels to a solve."""
    return json.dumps(scenario.to_dict())


@lru_cache(maxsize=2)
def unpack(packed: str) -> Scenario:
    return Scenario.from_dict(json.loads(packed))


class Batch:
    """``study`` is frozen data that settles every result: a study with the same one resumes."""

    def __init__(self, study: object, venue: Venue) -> None:
        self._venue, self._journal = venue, Journal(study, venue.notify)
        self._pool: Pool | None = None
        self._started = time.monotonic()
        self._done = self._known = 0

    def __enter__(self) -> Self:
        if self._venue.cluster is not None:
            self._pool = ClusterPool(self._venue.cluster, self._venue.notify)
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._pool is not None:
            self._pool.close()
        if kind is None:
            self._journal.discard()

    def run(self, solve: Solve, shared: object, jobs: Sequence[object]) -> list[Any]:
        """``solve(shared, job)`` for each job. It is a module's function, and returns JSON data."""
        stage = fingerprint((solve.__name__, shared))
        keys = [fingerprint((stage, job)) for job in jobs]
        results = self._journal.results
        queue = deque(pair for pair in zip(keys, jobs, strict=True) if pair[0] not in results)
        self._known += len(jobs)
        self._advance(len(jobs) - len(queue))
        for key, result in self._finish(solve, shared, queue):
            self._journal.add(key, result)
            self._advance(1)
        return [results[key] for key in keys]

    def _advance(self, finished: int) -> None:
        self._done += finished
        if self._venue.on_progress:
            self._venue.on_progress(self._done, self._known)
        if self._venue.stop is not None and self._venue.stop.is_set():
            raise CancelledError("the study was stopped. Run it again to resume it.")

    def _finish(self, solve: Solve, shared: object, queue: _Queue) -> Iterator[tuple[str, Any]]:
        workers = self._venue.workers or count_cores()
        while queue and self._pool is None:
            if min(workers, len(queue)) > 1 and time.monotonic() - self._started >= ALONE_SECONDS:
                self._pool = LocalPool(workers)
            else:
                (key, job), context = queue.popleft(), copy_context()
                context.run(_STOP.set, relay := _Relay(self._venue.stop))
                result = context.run(solve, shared, job)
                if relay.was_heard:  # a solve that was cut short must not be kept for the next run
                    self._advance(0)
                yield key, result
        running: dict[Future[Any], str] = {}
        while self._pool is not None and (queue or running):
            while queue and len(running) < self._pool.room:
                key, job = queue.popleft()
                running[self._pool.submit(solve, shared, job)] = key
            finished, _ = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
            for future in finished:
                yield running.pop(future), self._pool.result(future)
            if not finished:
                self._pool.check()
                self._advance(0)
