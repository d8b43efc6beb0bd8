"""A clock-face pattern on the graph: its own trains, among their copies from other periods."""

from collections.abc import Iterator
from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.document.timings import shifted
from meetpass.draw.graph import Graph, Thread, mark_conflict
from meetpass.draw.windows import HOUR, whole_window
from meetpass.model.conflicts import Conflict
from meetpass.model.copies import Copies, with_closures
from meetpass.model.fleet import count_fleet
from meetpass.model.times import format_duration

_MOST_REPEATS = 5_000


def with_repeats(graph: Graph, pattern: Scenario) -> Graph:
    """The graph over two periods or more, with every copy that runs through them."""
    copies = Copies(pattern.instance)
    start, period = copies.start, copies.period
    facts = [f"{graph.facts[0]} every {format_duration(period)}", *graph.facts[1:]]
    if pattern.trains and all(train.times for train in pattern.trains):
        facts.insert(1, str(count_fleet(pattern.instance)))
    bands = (
        ("one period", start, start + period),
        ("the next", start + period, start + 2 * period),
    )
    marks = tuple(
        mark_conflict(mark.conflict, graph.line, list(_involved(graph, mark.conflict, period)))
        for mark in graph.marks
    )
    graph = replace(graph, facts=tuple(facts), bands=bands, marks=marks)
    opens, closes = whole_window(graph)
    # Pages are whole hours, and reach further than the screen does.
    room = HOUR if closes - opens <= HOUR else min(closes - opens, 12 * HOUR)
    most = max(4, _MOST_REPEATS // max(1, len(graph.threads))) * period
    opens, closes = opens - min(room, most // 4), min(closes + room, opens + most)
    repeats = (
        _moved(thread, lap * period)
        for thread in graph.threads.values()
        for lap in range((opens - thread.end) // period + 1, (closes - thread.start) // period + 1)
        if lap and thread.end + lap * period > 0
    )
    line = with_closures(graph.line, period, opens, closes)
    return replace(graph, line=line, repeats=tuple(repeats))


def _moved(thread: Thread, shift: int) -> Thread:
    return replace(
        thread,
        times=shifted(thread.times, shift),
        points=tuple((time + shift, station) for time, station in thread.points),
        turns_from=None if thread.turns_from is None else thread.turns_from + shift,
        shift=shift,
    )


def _involved(graph: Graph, conflict: Conflict, period: int) -> Iterator[Thread]:
    """Of each train in a conflict, the copy that was the last to come to its place."""
    first, last = conflict.span or (0, len(graph.line.sections))

    for thread in (graph.threads[train] for train in dict.fromkeys(conflict.trains)):
        comes = min(time for time, station in thread.points if first <= station <= last)
        yield _moved(thread, (conflict.time - comes) // period * period)
