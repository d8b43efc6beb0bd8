"""The rules between trains on the open line, as the engine's lanes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from meetpass.engine.blueprint import Blueprint, Resource
from meetpass.model.line import Line


@dataclass(frozen=True, slots=True)
class Passage:
    """A train holds a lane from leaving its call ``start`` until arriving at its call ``end``."""

    lane: int
    start: int
    end: int
    gap: int
    side: int
    # Whether fixed trains are facts on it only while they hold it. That is so in a pool, and in a
    # block of several sections, where a vehicle can turn.
    is_timed: bool = False


class Lanes:
    """Each section, block, stretch between loops and crossing has a lane."""

    def __init__(self, line: Line, blueprint: Blueprint) -> None:
        self.line = line
        add = blueprint.add_resource
        blocks = list(self._runs(self._same_block))
        self.blocks = {run: add(Resource(exclusive=True)) for run in blocks}
        joined = {position for run in blocks for position in run}
        self.sections = []
        for position, section in enumerate(line.sections):
            lane = Resource(0, section.block and position not in joined, section.headway)
            down = add(lane)
            self.sections.append((down, add(lane) if section.double else down))
        # Opposing trains cannot pass at a halt. The other lanes imply that, but only a deadlock
        # later would show it.
        self.stretches = {run: add(Resource()) for run in self._runs(self._no_loop_at)}
        self.closures = {
            position: add(Resource())
            for position, section in enumerate(line.sections)
            if section.closed
        }
        self.one_track = {
            position: add(Resource())  # it becomes a pool once its trains are known
            for position, section in enumerate(line.sections)
            if section.one_track
        }
        self.crossings = {
            position: add(Resource())
            for position, station in enumerate(line.stations[1:-1], 1)
            if station.crossing
            and not (line.sections[position - 1].double and line.sections[position].double)
        }
        self.passages = cache(self._passages)

    def block_around(self, station: int) -> tuple[int, int] | None:
        """The lane and the clearance of the block that a halt lies inside."""
        for run, lane in self.blocks.items():
            if run.start < station < run.stop:
                return lane, self._block_clearance(run)
        return None

    def _passages(self, origin: int, destination: int) -> list[Passage]:
        """The lanes on the way between two stations."""
        side = int(destination < origin)
        low, high = sorted((origin, destination))

        def over(lane: int, start: int, stop: int, gap: int, block: bool = False) -> Passage:
            first, last = sorted((abs(max(start, low) - origin), abs(min(stop, high) - origin)))
            return Passage(lane, first, last, gap, side, block)

        passages = []
        for run, lane in self.stretches.items():
            if low <= run.start and run.stop <= high and run not in self.blocks:
                gap = self.line.sections[run[0] if side else run[-1]].clearance
                passages.append(over(lane, run.start, run.stop, gap))
        for run, lane in self.blocks.items():
            if run.start < high and low < run.stop:
                passages.append(over(lane, run.start, run.stop, self._block_clearance(run), True))
        for position in range(low, high):
            gap = self.line.sections[position].clearance
            passages.append(over(self.sections[position][side], position, position + 1, gap))
            call = min(abs(position - origin), abs(position + 1 - origin))
            if position in self.one_track:
                passages.append(Passage(self.one_track[position], call, call + 1, gap, 0, True))
            if position in self.closures:
                passages.append(Passage(self.closures[position], call, call + 1, 0, 0))
        return passages

    def _block_clearance(self, run: range) -> int:
        return max(self.line.sections[position].clearance for position in run)

    def _runs(self, joins: Callable[[int], bool]) -> Iterator[range]:
        """Each run of two or more sections that the stations between them join."""
        start = 0
        for station in range(1, len(self.line.stations)):
            if station == len(self.line.sections) or not joins(station):
                if station - start > 1:
                    yield range(start, station)
                start = station

    def _no_loop_at(self, station: int) -> bool:
        before, after = self.line.sections[station - 1 : station + 1]
        return self.line.stations[station].is_halt and not before.double and not after.double

    def _same_block(self, station: int) -> bool:
        before, after = self.line.sections[station - 1 : station + 1]
        joined = before.block and after.block and not self.line.stations[station].block_post
        return joined and self._no_loop_at(station)
