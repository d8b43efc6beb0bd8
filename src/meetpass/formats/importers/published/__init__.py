"""From a published timetable to a scenario. Its readers differ only in how they find the times.

A reader builds a ``PublishedTimetable`` and gives it to ``to_scenario``, by way of ``choose_line``
if it may be a network or have a branch. A writer finds each call's new times by ``times_by_key``.
"""

from meetpass.formats.importers.published.choice import choose_line
from meetpass.formats.importers.published.scenario import (
    Imported,
    import_timetable,
    times_by_key,
    to_scenario,
)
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
    "choose_line",
    "import_timetable",
    "times_by_key",
    "to_scenario",
]
