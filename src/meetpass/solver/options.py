"""What a caller may ask of a solve, and what it hears while the solve runs."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from meetpass.document.scenario import Scenario
from meetpass.model.displib import DisplibSolution

DEFAULT_TIME_LIMIT = 10.0


@dataclass(frozen=True, slots=True)
class Progress:
    """The best ``value`` so far and its ``bound``, in the units of the result.

    ``best()`` builds and checks that timetable, which takes a moment on a large scenario.
    """

    value: float
    bound: float
    seconds: float
    best: Callable[[], Scenario | DisplibSolution] = field(repr=False, compare=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """With neither ``time_limit`` nor ``work``, a solve takes up to ``DEFAULT_TIME_LIMIT`` seconds.

    Setting ``stop``, from any thread or a signal handler, ends it with the best timetable so far.
    """

    time_limit: float | None = None
    work: int | None = None
    workers: int | None = None
    seed: int = 0
    on_progress: Callable[[Progress], None] | None = None
    stop: threading.Event | None = None
