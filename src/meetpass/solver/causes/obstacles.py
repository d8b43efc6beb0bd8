"""The first rule that a waiting train would break by leaving earlier."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from operator import itemgetter
from typing import Literal

from meetpass.document.scenario import Scenario
from meetpass.solver.causes.releases import Releases, list_blocks

Rule = Literal[
    "turn", "closure", "one_track", "opposing", "block", "following", "crossing", "track", "limit"
]


@dataclass(frozen=True, slots=True)
class Obstacle:
    """``rule`` holds a train back at its ``call``, or on the ``sections`` that it enters there.

    ``other`` is the position of the train in its way, and ``closed`` the closure.
    """

    rule: Rule
    call: int
    other: int | None = None
    sections: range | None = None
    closed: tuple[int, int] | None = None


class ObstacleFinder:
    """Follows a train from a wait. ``gain`` is always how much earlier it is imagined to be."""

    def __init__(self, timetable: Scenario) -> None:
        self.line, self.journeys = timetable.line, timetable.journeys
        self.times = [train.times for train in timetable.trains]
        self.releases = Releases(timetable)
        self.blocks = list_blocks(self.line)

    def find(self, train: int, call: int) -> Obstacle | None:
        """What ends the wait of ``train`` at ``call``, if any rule does."""
        return next(self._obstacles(train, call), None)

    def _obstacles(self, train: int, call: int) -> Iterator[Obstacle]:
        journey, step = self.journeys[train], self.line.resolution
        if call == 0:
            yield from self._at_origin(train, step)
        yield from self._ahead(train, call, step, step)
        timing = self.times[train][call]
        if not journey.calls[call].booked and timing.goes - timing.comes <= step:
            # The stand is as short as it can be. The next thing to try is passing, which also
            # saves the time to brake and accelerate.
            gain = journey.brake + timing.goes - timing.comes
            yield from self._ahead(train, call, gain, gain + journey.accelerate)
            yield from self._arriving(train, call, journey.brake)

    def _ahead(self, train: int, start: int, first_gain: int, gain: int) -> Iterator[Obstacle]:
        """From the departure at ``start`` to the first stand that would use up the gain."""
        journey, times = self.journeys[train], self.times[train]
        yield from self._departing(train, start, first_gain)
        for k in range(start + 1, len(times)):
            yield from self._arriving(train, k, gain)
            timing, call = times[k], journey.calls[k]
            if timing.dep is None:
                return
            if call.booked or timing.goes > timing.comes:
                stay = timing.goes - timing.comes
                if journey.max_wait is not None and stay + gain > call.dwell + journey.max_wait:
                    if timing.goes - gain < call.not_before:
                        yield Obstacle("limit", k)
                elif stay > call.dwell or timing.goes <= call.not_before:
                    return
            yield from self._departing(train, k, gain)

    def _at_origin(self, train: int, gain: int) -> Iterator[Obstacle]:
        journey = self.journeys[train]
        if journey.after is None:
            yield from self._track(train, 0, gain)
        elif before := self.times[journey.after]:
            turned = before[-1].comes + journey.turn
            if 0 <= self.times[train][0].goes - turned < gain:
                yield Obstacle("turn", 0, journey.after)

    def _departing(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        yield from self._closure(train, k, gain)
        yield from self._opposing(train, k, gain)
        yield from self._block(train, k, gain)
        yield from self._following(train, k, gain, "departs")
        yield from self._one_track(train, k, gain)

    def _arriving(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        yield from self._following(train, k, gain, "arrives")
        yield from self._crossing(train, k, gain)
        yield from self._track(train, k, gain)

    def _closure(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        position, enters = self.journeys[train].section(k), self.times[train][k].goes
        closed = self.line.sections[position].closed
        over = bisect_right(closed, enters, key=itemgetter(1))
        if over and enters - closed[over - 1][1] < gain:
            yield Obstacle("closure", k, None, range(position, position + 1), closed[over - 1])

    def _one_track(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        position, enters = self.journeys[train].section(k), self.times[train][k].goes
        section, sections = self.line.sections[position], range(position, position + 1)
        for closes, opens in section.one_track:
            if 0 <= enters - opens < gain:
                yield Obstacle("one_track", k, None, sections, (closes, opens))
            elif closes < enters < opens:
                latest = enters - section.clearance
                for key in (("arrives", position + 1, 1), ("arrives", position, -1)):
                    for _, other, _ in self.releases.just_before(key, latest, gain, train):
                        yield Obstacle("one_track", k, other, sections)

    def _opposing(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        journey = self.journeys[train]
        position = journey.section(k)
        section = self.line.sections[position]
        if not section.double:
            key = ("arrives", journey.calls[k].station, -journey.direction)
            latest = self.times[train][k].goes - section.clearance
            for _, other, _ in self.releases.just_before(key, latest, gain, train):
                yield Obstacle("opposing", k, other, range(position, position + 1))

    def _block(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        journey = self.journeys[train]
        section, block = self.line.sections[journey.section(k)], self.blocks[journey.section(k)]
        if not section.block or (k and journey.section(k - 1) in block):
            return
        latest = self.times[train][k].goes - max(self.line.sections[i].clearance for i in block)
        # A train leaves a block by arriving at its far end, or by ending at a halt inside it.
        for direction in (journey.direction,) if section.double else (1, -1):
            for position in block:
                key = ("arrives", position + (direction > 0), direction)
                for _, other, call in self.releases.just_before(key, latest, gain, train):
                    ends = call == len(self.times[other]) - 1
                    if ends or self.journeys[other].section(call) not in block:
                        yield Obstacle("block", k, other, block)

    def _following(self, train: int, k: int, gain: int, event: str) -> Iterator[Obstacle]:
        journey, times = self.journeys[train], self.times[train]
        back = int(event == "arrives")  # the section is then the one before the call
        headway = self.line.sections[journey.section(k - back)].headway
        passage = (times[k - back].goes, times[k - back + 1].comes)
        key = (event, journey.calls[k].station, journey.direction)
        for _, other, call in self.releases.just_before(key, passage[back] - headway, gain, train):
            theirs = self.times[other]
            if (theirs[call - back].goes, theirs[call - back + 1].comes) < passage:
                yield Obstacle("following", k, other)

    def _crossing(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        journey = self.journeys[train]
        position = journey.calls[k].station
        margin = self.line.stations[position].crossing
        around = self.line.sections[max(0, position - 1) : position + 1]
        if margin and not all(section.double for section in around):
            key = ("arrives", position, -journey.direction)
            latest = self.times[train][k].comes - margin
            for _, other, _ in self.releases.just_before(key, latest, gain, train):
                yield Obstacle("crossing", k, other)

    def _track(self, train: int, k: int, gain: int) -> Iterator[Obstacle]:
        position, timing = self.journeys[train].calls[k].station, self.times[train][k]
        station = self.line.stations[position]
        # With no track named at a loop, there is no telling whose track the train took.
        if station.is_halt or (station.tracks and timing.track is not None):
            key = self.releases.track_key(position, timing)
            latest = timing.comes - station.reuse
            for _, other, _ in self.releases.just_before(key, latest, gain, train):
                yield Obstacle("track", k, other)
