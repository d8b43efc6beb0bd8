"""Threads that keep to different cores."""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count


def count_cores() -> int:
    return len(_own_cores()) or os.cpu_count() or 1


def start_threads(threads: int) -> ThreadPoolExecutor:
    """Threads that pass the GIL back and forth are apt to be scheduled on one core, and stay there.

    So where the system allows it, each gets its own share of the cores.
    """
    cores, numbers = _own_cores(), count()

    def take_a_share() -> None:
        if 1 < threads <= len(cores) and hasattr(os, "sched_setaffinity"):
            with suppress(OSError):
                os.sched_setaffinity(0, cores[next(numbers) :: threads])

    return ThreadPoolExecutor(threads, "meetpass", initializer=take_a_share)


def _own_cores() -> list[int]:
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
