"""From a published timetable to a scenario. Its readers differ only in how they find the times.

A reader builds a ``PublishedTimetable`` and gives it to ``import_timetable``, which

1. rebuilds the track from the trains' hops, with its junctions and lines (``layout``),
2. lays the user's corrections over it (``overlay``, ``corrections``),
3. puts each train on it, and estimates the times that it lacks (``workings``, ``estimates``),
4. moves the estimates so that trains meet at stations, and finds the double track, tracks and
   margins that the times still need (``inference``),
5. and cuts the scenario to the part that is wanted (``choosing``).
"""

from meetpass.formats.importers.published.scenario import Imported, import_timetable, to_scenario
from meetpass.formats.importers.published.timetable import (
    PublishedCall,
    PublishedLine,
    PublishedStation,
    PublishedTimetable,
    PublishedTrain,
)

__all__ = [
    "Imported",
    "PublishedCall",
    "PublishedLine",
    "PublishedStation",
    "PublishedTimetable",
    "PublishedTrain",
    "import_timetable",
    "to_scenario",
]
