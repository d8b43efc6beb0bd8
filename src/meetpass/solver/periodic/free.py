"""The trains whose departure is free, and ranges for their delays."""

from bisect import bisect_left
from fractions import Fraction

from meetpass.model.instance import Instance
from meetpass.model.objectives import value_of_arrivals

Delays = tuple[int, ...]  # seconds, for each free train


class FreeTrains:
    """The last arrival counts from 00:00 for every train, so under ``makespan`` there are none."""

    def __init__(self, pattern: Instance) -> None:
        self._objective, self._step = pattern.objective, pattern.network.resolution
        self._period = pattern.period or 0
        free = [train for train, journey in enumerate(pattern.journeys) if journey.free]
        self.trains = [] if pattern.objective == "makespan" else free
        self._journeys = [pattern.journeys[train] for train in self.trains]

    def delays(self, timetable: Instance) -> Delays:
        runs = (timetable.times[train].clock for train in self.trains)
        return tuple(
            clock[-1] - clock[0] - (journey.unhindered - journey.ready)
            for clock, journey in zip(runs, self._journeys, strict=True)
        )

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
        self, timetable: Instance, least: Delays, most: Delays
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


def _with(delays: Delays, n: int, delay: int) -> Delays:
    return (*delays[:n], delay, *delays[n + 1 :])
