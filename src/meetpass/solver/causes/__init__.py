"""Why each train waits, read off a finished timetable alone.

A wait ends at the first moment that the rules allow. So imagine the train leaving one step of the
grid earlier, and follow it until it runs into a rule: that rule is the cause.
"""

from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.model.traffic import Wait, list_waits
from meetpass.solver.causes.obstacles import ObstacleFinder
from meetpass.solver.causes.periodic import PatternFinder
from meetpass.solver.causes.wording import word_cause

__all__ = ["explain_waits"]


def explain_waits(timetable: Scenario) -> list[Wait]:
    """Every wait in time order, with its cause.

    The cause is empty where no rule held the train, and for a fixed train, whose times are given.
    """
    finder = ObstacleFinder(timetable) if timetable.period is None else PatternFinder(timetable)
    positions = {journey.id: position for position, journey in enumerate(timetable.journeys)}
    waits = []
    for wait in list_waits(timetable):
        train = positions[wait.train]
        journey = timetable.journeys[train]
        call = abs(timetable.line.index[wait.at] - journey.calls[0].station)
        if not journey.fixed and (obstacle := finder.find(train, call)):
            wait = replace(wait, cause=word_cause(timetable, train, call, obstacle))
        waits.append(wait)
    return waits
