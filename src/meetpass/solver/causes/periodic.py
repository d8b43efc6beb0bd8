"""What holds a train back in a clock-face pattern may be a copy from any period."""

from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.model.copies import Copies
from meetpass.solver.causes.obstacles import Obstacle, ObstacleFinder


class PatternFinder:
    """Follows copy 0 of a train, among the copies before and after it."""

    def __init__(self, timetable: Scenario) -> None:
        copies = Copies(timetable)
        reach = copies.reach + 1
        self._finder = ObstacleFinder(copies.lay_out(range(-reach, reach + 1)))
        self._offsets, self._first = copies.offsets, reach * len(timetable.trains)

    def find(self, train: int, call: int) -> Obstacle | None:
        """The obstacle, in terms of the pattern's own trains and the waiting one's own times."""
        obstacle = self._finder.find(self._first + train, call)
        if obstacle is not None and obstacle.other is not None:
            return replace(obstacle, other=obstacle.other % len(self._offsets))
        if obstacle is not None and obstacle.closed is not None:
            closes, opens = (time - self._offsets[train] for time in obstacle.closed)
            return replace(obstacle, closed=(closes, opens))
        return obstacle
