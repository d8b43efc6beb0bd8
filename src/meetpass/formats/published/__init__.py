"""From a published timetable to a scenario. Its readers differ only in how they find the times.

``to_scenario(published, source) -> Scenario`` takes stations in line order.
``choose_line(published, source, links=None) -> PublishedTimetable`` comes first for a network or a
file with a branch: stations in any order, and ``links`` the pairs of neighbours if they are known.
``times_by_key(published, timetable) -> dict[key, Timing]`` finds each call's new times.
"""

from meetpass.formats.published.timetable import (
    PublishedCall,
    PublishedStation,
    PublishedTimetable,
    PublishedTrain,
)

__all__ = ["PublishedCall", "PublishedStation", "PublishedTimetable", "PublishedTrain"]
