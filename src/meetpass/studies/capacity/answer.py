"""What a study of capacity finds."""

import math
from dataclasses import dataclass, field
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.draw.bars import Bar, Chart, Panel
from meetpass.model.objectives import exact
from meetpass.model.times import DAY, format_clock, format_duration
from meetpass.studies.answers import Charted, as_minutes
from meetpass.studies.capacity.occupancy import Occupancy
from meetpass.studies.capacity.periods import Stretch


@dataclass(frozen=True, kw_only=True, repr=False)
class Capacity(Charted):
    """How much the line can take of one class of train. Times and durations are seconds.

    ``further_pairs`` is how many more trains each way were fitted into ``window``, and
    ``timetable`` holds them after its own. ``notes`` say why either is missing or cut short.
    """

    name: str
    class_: str | None
    maintenance: int
    reliability: float
    group: int
    stretches: tuple[Stretch, ...]
    window: tuple[int, int]
    occupancy: tuple[Occupancy, ...] = ()
    further_pairs: int | None = None
    timetable: Scenario | None = field(default=None, compare=False)
    notes: tuple[str, ...] = ()

    @property
    def ruling_section(self) -> tuple[str, str]:
        """The ends of the stretch with the longest period, in line order."""
        return max(self.stretches, key=lambda each: each.period).between

    @property
    def period(self) -> int:
        return max(each.period for each in self.stretches)

    @property
    def pairs_a_day(self) -> int:
        return self._pairs(self.period)

    @property
    def group_period(self) -> int:
        return max(each.group_period for each in self.stretches)

    @property
    def group_pairs_a_day(self) -> int:
        return self._pairs(self.group_period, self.group)

    def _pairs(self, period: int, each_period: int = 1) -> int:
        return math.floor((DAY - self.maintenance) * exact(self.reliability) * each_period / period)

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints. Durations are minutes."""
        return {
            "class": self.class_,
            "ruling_section": list(self.ruling_section),
            "period": as_minutes(self.period),
            "pairs_a_day": self.pairs_a_day,
            "maintenance": as_minutes(self.maintenance),
            "reliability": self.reliability,
            "group": self.group,
            "group_period": as_minutes(self.group_period),
            "group_pairs_a_day": self.group_pairs_a_day,
            "stretches": [
                {
                    "between": list(each.between),
                    "double": each.double,
                    "runs": list(map(as_minutes, each.runs)),
                    "period": as_minutes(each.period),
                    "periods": list(map(as_minutes, each.periods)),
                    "stopping": list(each.stopping),
                    "pairs_a_day": self._pairs(each.period),
                    "group_period": as_minutes(each.group_period),
                }
                for each in self.stretches
            ],
            "window": [format_clock(time) for time in self.window],
            "occupancy": [
                {
                    "between": list(each.between),
                    "trains": each.trains,
                    "occupied": as_minutes(each.occupied),
                    "share": round(each.share, 4),
                }
                for each in self.occupancy
            ],
            "further_pairs": self.further_pairs,
            "notes": list(self.notes),
        }

    def _chart(self) -> Chart:
        periods = [
            Bar(
                " – ".join(each.between),
                each.period,
                format_duration(each.period) + (", double track" if each.double else ""),
                "marked" if each.period == self.period else "plain",
            )
            for each in self.stretches
        ]
        fullest = max((each.share for each in self.occupancy), default=0)
        shares = [
            Bar(
                " – ".join(each.between),
                each.share,
                f"{each.share:.0%}",
                "marked" if each.share == fullest else "plain",
            )
            for each in self.occupancy
        ]
        opens, closes = map(format_clock, self.window)
        which = f" for class {self.class_}" if self.class_ else ""
        return Chart(
            f"{self.name or 'Capacity'}: {self.pairs_a_day:,} pairs of trains a day",
            [
                Panel(f"Graph period{which}: the time to pass one train each way", periods),
                Panel(f"Occupancy by the timetable, {opens} to {closes}", shares, full=1),
            ],
        )

    def __repr__(self) -> str:
        ruling = f"{' – '.join(self.ruling_section)}, period {format_duration(self.period)}"
        return f"<Capacity: {self.pairs_a_day} pairs a day, ruled by {ruling}>"
