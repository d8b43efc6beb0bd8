"""Why each train waits, read off a finished timetable alone.

A wait ends at the first moment that the rules allow. So imagine the train leaving one step of the
grid earlier, and follow it until it runs into a claim or a link: that rule is the cause.
"""

from collections.abc import Iterable
from dataclasses import replace

from meetpass.model.instance import Instance
from meetpass.model.traffic import Wait, find_waits
from meetpass.solver.causes.obstacles import BarFinder, PatternFinder
from meetpass.solver.causes.wording import word_cause

__all__ = ["explain_waits"]


def explain_waits(
    timetable: Instance, only: Iterable[tuple[int, int, Wait]] | None = None
) -> list[Wait]:
    """Every wait in time order, or ``only`` some of those from ``find_waits``, with its cause.

    The cause is empty where no rule held the train, and for a fixed train, whose times are given.
    """
    if not (found := list(find_waits(timetable) if only is None else only)):
        return []
    finder = BarFinder(timetable) if timetable.period is None else PatternFinder(timetable)
    waits = []
    for train, call, wait in found:
        if not timetable.journeys[train].fixed and (bar := finder.find(train, call)):
            wait = replace(wait, cause=word_cause(timetable, train, call, bar))
        waits.append(wait)
    return sorted(waits, key=lambda wait: wait.start)
