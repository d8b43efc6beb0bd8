"""The two-station problem as the package offers it: its result is drawn like any timetable."""

from collections.abc import Iterable

from meetpass import two_station
from meetpass.timetable import Timetable, as_timetable
from meetpass.two_station.parameters import Minutes

_MOST_DRAWN_TRAINS = 500


class SidingSchedule(two_station.SidingSchedule):
    """Blocks, Cmax and trains in exact minutes. In a notebook, it shows its train graph."""

    def timetable(self) -> Timetable:
        """The scenario with its times, in whole seconds. ``rounding`` says if any were rounded."""
        return as_timetable(super().timetable())

    def _repr_svg_(self) -> str | None:
        from meetpass.draw.svg import graph_svg

        if not 0 < sum(self.blocks.counts) <= _MOST_DRAWN_TRAINS:
            return None
        timetable = self.timetable()
        return graph_svg(timetable, waits=timetable.waits, bands=self.bands())


def siding(
    p1: Minutes,
    p2: Minutes,
    tau: Minutes,
    n1: int | None = None,
    n2: int | None = None,
    blocks: str | Iterable[two_station.Block] | None = None,
) -> SidingSchedule:
    schedule = two_station.siding(p1, p2, tau, n1, n2, blocks)
    return SidingSchedule(schedule.p1, schedule.p2, schedule.tau, schedule.blocks)


siding.__doc__ = two_station.siding.__doc__
