"""A halt between sections is the running line itself, and closes while all of them are closed."""

from functools import reduce

from meetpass.model.copies import repeat_closures
from meetpass.model.instance import Instance
from meetpass.model.network import Intervals, Network
from meetpass.rules.claims import Obstacle, Rule
from meetpass.rules.closure import ClosedStation, closure_of


class Possession(ClosedStation):
    """With a ``period``, closures that are written for different hours may still coincide."""

    def __init__(self, network: Network, period: int | None = None) -> None:
        self._period = period
        super().__init__(network)

    @classmethod
    def of(cls, instance: Instance) -> Rule:
        return cls(instance.network, instance.period)

    def cause(self, obstacle: Obstacle) -> str:
        return closure_of(f"the line through {obstacle.place}", obstacle)

    def _closed(self, position: int) -> Intervals:
        station, period = self.network.stations[position], self._period
        around = [self.network.sections[each].closed for each in station.sections]
        if not station.is_halt or len(around) < 2 or not all(around):
            return ()
        if period is None:
            return reduce(_common, around)
        common = reduce(_common, (repeat_closures(each, period, 0, 3 * period) for each in around))
        return tuple(each for each in common if period <= each[0] < 2 * period)


def _common(one: Intervals, other: Intervals) -> Intervals:
    common, i, k = [], 0, 0
    while i < len(one) and k < len(other):
        closes, opens = max(one[i][0], other[k][0]), min(one[i][1], other[k][1])
        if closes < opens:
            common.append((closes, opens))
        i, k = (i + 1, k) if one[i][1] == opens else (i, k + 1)
    return tuple(common)
