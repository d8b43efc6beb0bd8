"""Keeps Python's collector of cycles away from work that builds millions of objects."""

import gc
import threading
from contextlib import ContextDecorator

_YOUNG_OBJECTS = 2_000_000  # between two searches for cycles, so that memory stays bounded


class _SeldomCollecting(ContextDecorator):
    """Searching a country's objects for cycles, again and again, would take a third of the time.

    The collector's setting is the whole program's, so the last thread to leave puts it back.
    """

    def __init__(self) -> None:
        self._lock, self._inside, self._usual = threading.Lock(), 0, gc.get_threshold()

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                young, *older = self._usual = gc.get_threshold()
                gc.set_threshold(young and max(young, _YOUNG_OBJECTS), *older)
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                gc.set_threshold(*self._usual)


seldom_collecting = _SeldomCollecting()
