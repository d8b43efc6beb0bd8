"""Where on a graph a conflict is drawn."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from meetpass.draw.contents import Mark, Thread
from meetpass.draw.corridor import Corridor
from meetpass.model.conflicts import Conflict
from meetpass.model.network import Leg


def mark_conflicts(
    conflicts: Sequence[Conflict], corridor: Corridor, threads: Sequence[Thread], period: int | None
) -> Iterator[Mark]:
    """Those on the corridor. At a junction, the trains may only be crossing it."""
    by_id: dict[str, list[Thread]] = {}
    for thread in threads:
        by_id.setdefault(thread.id, []).append(thread)
    for conflict in conflicts:
        if rows := rows_of(conflict, corridor):
            first, last = min(rows), max(rows)
            yield _mark(conflict, first, last, [*_involved(conflict, first, last, by_id, period)])


def rows_of(conflict: Conflict, corridor: Corridor) -> list[int]:
    """The rows at which it is, or between which. It has none if it is elsewhere."""
    if conflict.sections:
        return [row for s in conflict.sections for row in corridor.rows_over.get(Leg(s, 1), ())]
    names = [corridor.network.stations[each].name for each in conflict.span or ()] or [conflict.at]
    return [corridor.row_of[name] for name in names if name in corridor.row_of]


def _involved(
    conflict: Conflict,
    first: int,
    last: int,
    by_id: Mapping[str, Sequence[Thread]],
    period: int | None,
) -> Iterator[Thread]:
    """Of each train, the thread that is there at the time; in a pattern, the last copy to come."""
    for train in dict.fromkeys(conflict.trains):
        near = []
        for thread in by_id.get(train, ()):
            if times := [time for time, row in thread.points if first <= row <= last]:
                by = (conflict.time - min(times)) // period * period if period else 0
                now = conflict.time - by
                near.append((max(min(times) - now, now - max(times) + 1), by, thread))
        if near:
            _, by, thread = min(near, key=lambda each: each[0])
            yield thread.moved(by) if by else thread


def _mark(conflict: Conflict, first: int, last: int, involved: Sequence[Thread]) -> Mark:
    """On the crossing of two trains' lines if there is one, else on the train at that time."""
    if first == last:
        return Mark(conflict.time, first, conflict)
    for row in range(first, last):
        runs = [run for thread in involved if (run := _run_below(thread, row))]
        if runs and conflict.rule == "running":
            return Mark(sum(runs[0]) / 2, row + 0.5, conflict)
        if len(runs) == 2:
            (top, bottom), (other_top, other_bottom) = runs
            above, below = top - other_top, bottom - other_bottom
            if above * below < 0:
                share = above / (above - below)
                return Mark(top + share * (bottom - top), row + share, conflict)
    for thread in involved:
        for (start, here), (end, there) in pairwise(thread.points):
            inside = first <= min(here, there) and max(here, there) <= last
            if inside and start < conflict.time < end and conflict.rule != "following":
                place = here + (there - here) * (conflict.time - start) / (end - start)
                return Mark(conflict.time, place, conflict)
    for thread in involved:
        for time, row in thread.points:
            if time == conflict.time and first <= row <= last:
                return Mark(time, row, conflict)
    return Mark(conflict.time, (first + last) / 2, conflict)


def _run_below(thread: Thread, row: int) -> tuple[int, int] | None:
    """When the train is at this row, and when at the next."""
    for (start, here), (end, there) in pairwise(thread.points):
        if here != there and min(here, there) == row:
            return (start, end) if here < there else (end, start)
    return None
