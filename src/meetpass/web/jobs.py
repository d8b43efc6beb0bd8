"""Solves and studies, which run in the background while the page watches."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from starlette.exceptions import HTTPException

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, NoTimetableError
from meetpass.solver.options import Progress
from meetpass.web.choices import name_fields
from meetpass.web.faults import Document

MOST_RUNNING = 2
MOST_KEPT = 10
_LEAST_PAUSE = 0.3  # seconds between two timetables shown
_SEARCH_SHARE = 8  # the search gets this many times as long as building them takes


@dataclass(frozen=True)
class Offer:
    """A scenario that the user may take up."""

    title: str
    detail: str
    scenario: Document


@dataclass(frozen=True)
class Outcome:
    """An answer in ``lines``, and any of a new ``scenario``, ``offers``, an SVG and a file."""

    lines: list[str] = field(default_factory=list)
    scenario: Document | None = None
    offers: list[Offer] = field(default_factory=list)
    chart: str | None = None
    file: str | None = None


class Job:
    """``trace`` has the seconds, value and bound at each change of either."""

    def __init__(self, work: Callable[["Job"], Outcome]) -> None:
        self.id, self.began = secrets.token_hex(8), time.monotonic()
        self.stop = threading.Event()
        self.trace: list[tuple[float, float, float]] = []
        self.best: tuple[int, Scenario] | None = None  # numbered from 1
        self.viewed = self.began  # when the page last had its best drawn
        self.solves: tuple[int, int] | None = None
        self.outcome: Outcome | None = None
        self.failure: str | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._shown_value: float | None = None
        self._next_showing = 0.0

    def hear(self, progress: Progress) -> None:
        """The ``on_progress`` of a solve."""
        if not self.trace or self.trace[-1][1:] != (progress.value, progress.bound):
            self.trace.append((round(progress.seconds, 3), progress.value, progress.bound))
        if progress.value != self._shown_value and (now := time.monotonic()) >= self._next_showing:
            if isinstance(best := progress.best(), Scenario):
                self.best = (self.best[0] + 1 if self.best else 1, best)
            self._shown_value = progress.value
            self._next_showing = now + max(_LEAST_PAUSE, _SEARCH_SHARE * (time.monotonic() - now))

    def count(self, done: int, known: int) -> None:
        """The ``on_progress`` of a study that makes many solves."""
        self.solves = (done, known)

    def _run(self, work: Callable[["Job"], Outcome]) -> None:
        try:
            self.outcome = work(self)
        except InputError as error:
            self.failure = name_fields(error.words)
        except NoTimetableError as error:
            self.failure = name_fields(error.args)
        except Exception as error:
            logging.getLogger(__name__).exception("A job failed.")
            self.failure = describe_fault(error)


def describe_fault(error: Exception) -> str:
    return f"This is a fault in meetpass. Please report it. {type(error).__name__}: {error}"


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._lock = threading.Lock()

    def start(self, work: Callable[[Job], Outcome]) -> Job:
        with self._lock:
            finished = [job for job in self._jobs.values() if not job.thread.is_alive()]
            if len(self._jobs) - len(finished) >= MOST_RUNNING:
                raise HTTPException(
                    429, f"{MOST_RUNNING} solves are running already. Stop one, or wait for it."
                )
            for job in finished[:-MOST_KEPT]:
                del self._jobs[job.id]
            job = Job(work)
            self._jobs[job.id] = job
            job.thread.start()
        return job

    def find(self, job_id: str) -> Job:
        if job := self._jobs.get(job_id):
            return job
        raise HTTPException(404, "That solve was lost when meetpass was closed. Start it again.")

    def stop_all(self, patience: float = 5) -> None:
        jobs = list(self._jobs.values())
        for job in jobs:
            job.stop.set()
        for job in jobs:
            job.thread.join(patience)
