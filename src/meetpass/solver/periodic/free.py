"""The trains whose departure is free, and ranges for their delays."""

import random
from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction

from meetpass.model.objectives import value_of_arrivals
from meetpass.model.scenario import Scenario

Delays = tuple[int, ...]  # seconds, for each free train


class FreeTrains:
    """The last arrival counts from 00:00 for every train, so under ``makespan`` there are none."""

    def __init__(self, pattern: Scenario) -> None:
        self._objective, self._step = pattern.objective, pattern.line.resolution
        self._period = pattern.period or 0
        free = [train for train, journey in enumerate(pattern.journeys) if journey.free]
        self.trains = [] if pattern.objective == "makespan" else free
        self._journeys = [pattern.journeys[train] for train in self.trains]

    def delays(self, timetable: Scenario) -> Delays:
        runs = (timetable.trains[train].times for train in self.trains)
        return tuple(
            times[-1].comes - times[0].goes - (journey.unhindered - journey.ready)
            for times, journey in zip(runs, self._journeys, strict=True)
        )

    def keeps(self, timetable: Scenario, most: Delays) -> bool:
        return all(own <= limit for own, limit in zip(self.delays(timetable), most, strict=True))

    def value(self, priced: Fraction, delays: Delays) -> Fraction:
        """The value of a timetable with these delays, where that of the others is ``priced``."""
        if not self.trains:
            return priced
        arrivals = [j.unhindered + delay for j, delay in zip(self._journeys, delays, strict=True)]
        own = value_of_arrivals(self._objective, self._journeys, arrivals)
        return max(priced, own) if self._objective == "max-lateness" else priced + own

    def worth_trying(self, priced: Fraction, least: Delays, most: Delays, beat: Fraction) -> Delays:
        """The most delay for each train with which the value can still be below ``beat``."""

        def limit(n: int) -> int:
            longest = min(most[n], len(self._journeys[n].calls) * 2 * self._period)
            delays = range(least[n], longest + 1, self._step)
            too_dear = bisect_left(
                delays, beat, key=lambda delay: self.value(priced, _with(least, n, delay))
            )
            return delays[too_dear - 1] if too_dear < len(delays) else most[n]

        return tuple(map(limit, range(len(most))))

    def split(
        self, timetable: Scenario, least: Delays, most: Delays
    ) -> list[tuple[Delays, Delays]]:
        """Two halves of the ranges, parted for the train whose delay they underrate most."""
        delays = tuple(map(max, self.delays(timetable), least))
        floor = self.value(Fraction(0), least)
        rises = [self.value(Fraction(0), _with(least, n, d)) - floor for n, d in enumerate(delays)]
        if not any(rises):
            return []
        n = rises.index(max(rises))
        middle = least[n] + (delays[n] - least[n]) // self._step // 2 * self._step
        if self._objective == "late-trains":  # any delay costs the same
            middle = least[n]
        return [(least, _with(most, n, middle)), (_with(least, n, middle + self._step), most)]

    def guess(self, best: Callable[[], Scenario | None], seed: int) -> Iterator[Delays]:
        """Limits that may give a better timetable: the same for all, and then near the best's."""
        draw, size, step = random.Random(seed), len(self.trains), self._step
        limit = 0
        while limit < self._period and (
            (timetable := best()) is None or limit < max(self.delays(timetable))
        ):
            yield (limit,) * size
            limit = max(limit * 3 // 2, limit + 60) // step * step + step * (step > 60)
        for _ in range(8 * size):
            if (timetable := best()) is None or not any(delays := self.delays(timetable)):
                return
            # One train gives up some of its delay, and another may take less than that.
            giver, taker = draw.choices(range(size), delays)[0], draw.randrange(size)
            steps = draw.choice(
                [1, -(-delays[giver] // step), draw.randint(1, delays[giver] // step)]
            )
            taken = draw.choice([0, steps - 1]) * step
            yield _with(
                _with(delays, taker, delays[taker] + taken), giver, delays[giver] - steps * step
            )


def _with(delays: Delays, n: int, delay: int) -> Delays:
    return (*delays[:n], delay, *delays[n + 1 :])
