"""Questions for the engine that may give a first timetable, or better minutes for free trains."""

import random
from dataclasses import dataclass, replace

from meetpass.engine.blueprint import NEVER
from meetpass.model.instance import Instance
from meetpass.model.traffic import list_waits
from meetpass.solver.lowering.periodic import Allowances
from meetpass.solver.periodic.free import FreeTrains


@dataclass(frozen=True, slots=True)
class Guess:
    """Every timetable of this ``pattern`` is one of the real one. ``effort`` is relative."""

    pattern: Instance
    allowances: Allowances
    effort: int


class Guesser:
    """Most guesses give each free train a minute near its best so far, and price it from there."""

    def __init__(self, pattern: Instance, free: FreeTrains, seed: int) -> None:
        self._pattern, self._free, self._draw = pattern, free, random.Random(seed)
        self._period, self._step = pattern.period or 0, pattern.network.resolution
        self._count, self._last = 0, dict[int, int]()

    def guess(self, best: Instance | None) -> Guess:
        self._count += 1
        trains, draw = self._free.trains, self._draw
        if self._count == 1 and trains:
            return Guess(self._pattern, dict.fromkeys(trains, 0), 1)
        if best is None:
            effort = 2 ** min(self._count // 3, 8)
            if self._count % 3 == 1 or not trains:  # a search for any times is not led astray
                movers = [
                    n for n, journey in enumerate(self._pattern.journeys) if not journey.fixed
                ]
                return Guess(self._pattern, dict.fromkeys(movers, NEVER), 2 * effort)
            return Guess(self._timed(self._minutes_at_random()), {}, effort)
        minutes = {train: best.times[train].clock[0] for train in trains}
        if minutes == self._last:  # they have been tried as they are
            minutes = self._changed(best, minutes)
        else:
            self._last = minutes
        # Large patterns need a long run now and then, and small ones end theirs early.
        return Guess(self._timed(minutes), {}, draw.choice([1, 1, 2, 2, 4, 8]))

    def _minutes_at_random(self) -> dict[int, int]:
        journeys = self._pattern.journeys
        moves = {j.vehicle: self._any(self._period) * (self._count > 2) for j in journeys}
        return {n: journeys[n].ready + moves[journeys[n].vehicle] for n in self._free.trains}

    def _changed(self, best: Instance, minutes: dict[int, int]) -> dict[int, int]:
        """A train leaves later by what it would wait, or some leave earlier, or one at random."""
        draw, train = self._draw, self._draw.choice(self._free.trains)
        waits = list_waits(best)
        own = [wait.duration for wait in waits if wait.train == best.journeys[train].id]
        length = draw.choice(waits).duration if waits else self._step
        if draw.random() < 0.3:
            return {n: time - length * (draw.random() < 0.6) for n, time in minutes.items()}
        later = sum(own[: draw.randint(1, len(own))]) if own else length
        move = draw.choice(
            [later, later, later - self._any(later), -length, self._any(self._period)]
        )
        return minutes | {train: minutes[train] + move}

    def _any(self, below: int) -> int:
        return self._draw.randrange(0, max(1, below), self._step)

    def _timed(self, minutes: dict[int, int]) -> Instance:
        """The pattern with its free trains ready at these times, or whole periods from them."""
        pattern = self._pattern
        journeys, laps = list(pattern.journeys), dict[int, int]()
        for train, time in minutes.items():
            journey = journeys[train]
            if journey.vehicle == train:
                laps[train] = (time - journey.ready) // self._period * self._period
        for train, time in minutes.items():
            journey = journeys[train]
            by = max(0, time - laps.get(journey.vehicle, 0) - journey.ready)
            by -= by % self._step
            times = {key: getattr(journey, key) + by for key in ("ready", "unhindered", "due")}
            journeys[train] = replace(journey, free=False, **times)
        return replace(pattern, journeys=tuple(journeys))
