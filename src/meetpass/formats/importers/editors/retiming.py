"""Puts a timetable's times into a run's entries, in the shape that the file gave them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from meetpass.document.entries import Timing
from meetpass.formats.importers.editors.document import Entry, clock_gap
from meetpass.model.times import DAY


class Change(NamedTuple):
    """A train at one station, as it was read and as it is now."""

    old: Timing
    new: Timing

    @property
    def is_moved(self) -> bool:
        return bool(self.later_in or self.later_out)

    @property
    def later_in(self) -> int:
        return clock_gap(self.old.comes, self.new.comes)

    @property
    def later_out(self) -> int:
        return clock_gap(self.old.goes, self.new.goes)


def retime(
    entries: Sequence[Entry[Any]], changes: Mapping[int, Change], in_full: bool
) -> list[Entry[Any]]:
    """The entries with new times. ``changes`` has those on the line, by their positions.

    A time that the file leaves out is added where the train now stands, or else ``in_full``.
    Times off the line move only as far as they must.
    """
    timed = [k for k, entry in enumerate(entries) if entry.is_timed]
    done: list[Entry[Any]] = []
    first = min(changes)
    shift = min(0, changes[first].later_out)
    for positions in _group_by_call(entries, changes):
        here = [entries[k] for k in positions]
        if (change := changes.get(positions[0])) is None:
            done += (_shifted(entry, shift) for entry in here)
            continue
        arr, dep = _stay(here, change, timed[0] < positions[0], timed[-1] > positions[-1])
        if positions[0] > first:
            _bring_before(done, changes, arr)
        is_end = None in (change.new.arr, change.new.dep)
        if change.is_moved or in_full:
            here = _with_stay(here, arr, dep, is_end, in_full)
        done += here
        shift = max(0, change.later_in) if change.new.dep is None else change.later_out
    return done


def _group_by_call(
    entries: Sequence[Entry[Any]], changes: Mapping[int, Change]
) -> Iterator[list[int]]:
    """A junction or a station with yards may take several entries in a row."""
    for _, group in groupby(range(len(entries)), lambda k: (entries[k].station, k in changes)):
        yield list(group)


def _list_times(entries: Sequence[Entry[Any]]) -> list[int]:
    return [time for entry in entries for time in (entry.arr, entry.dep) if time is not None]


def _stay(
    here: Sequence[Entry[Any]], change: Change, comes_in: bool, goes_on: bool
) -> tuple[int, int]:
    """The new arrival and departure. At each end of its way, the timetable gives only one."""
    (old, new), times = change, _list_times(here)
    dwell = (times[-1] - times[0]) % DAY if times else 0
    arr, dep = new.comes, new.goes
    if new.arr is None and (comes_in or dwell):
        arr = new.goes - dwell - max(0, clock_gap(old.goes, new.goes))
    if new.dep is None and (goes_on or dwell):
        dep = new.comes + dwell - min(0, clock_gap(old.comes, new.comes))
    return arr, dep


def _with_stay(
    here: Sequence[Entry[Any]], arr: int, dep: int, is_end: bool, in_full: bool
) -> list[Entry[Any]]:
    old = _list_times(here)
    if len(old) > 1:
        inner = (min(arr + (time - old[0]) % DAY, dep) for time in old[1:-1])
        new = iter((arr, *inner, dep))
        return [
            replace(
                entry,
                arr=None if entry.arr is None else next(new),
                dep=None if entry.dep is None else next(new),
            )
            for entry in here
        ]
    k, entry = next(((k, e) for k, e in enumerate(here) if e.is_timed), (0, here[0]))
    if arr != dep or (in_full and entry.stops and not is_end):
        entry = replace(entry, arr=arr, dep=dep)
    elif entry.arr is not None:
        entry = replace(entry, arr=arr)
    elif old or in_full or is_end:
        entry = replace(entry, dep=dep)
    return [*here[:k], entry, *here[k + 1 :]]


def _shifted(entry: Entry[Any], seconds: int) -> Entry[Any]:
    arr, dep = (None if time is None else time + seconds for time in (entry.arr, entry.dep))
    return replace(entry, arr=arr, dep=dep)


def _bring_before(done: list[Entry[Any]], changes: Mapping[int, Change], limit: int) -> None:
    """A train that went off the line late must still be back when the timetable has it back."""
    for k in range(len(done) - 1, -1, -1):
        if k in changes:
            return
        arr, dep = (
            limit if time is not None and clock_gap(limit, time) > 0 else time
            for time in (done[k].arr, done[k].dep)
        )
        done[k] = replace(done[k], arr=arr, dep=dep)
