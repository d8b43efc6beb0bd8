"""What a study of capacity finds."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from meetpass.document.scenario import Scenario
from meetpass.draw.bars import Bar, Chart, Panel
from meetpass.draw.text import short_names
from meetpass.model.objectives import exact
from meetpass.model.times import DAY, format_clock, format_duration
from meetpass.studies.answers import Charted, as_minutes
from meetpass.studies.capacity.occupancy import Occupancy
from meetpass.studies.capacity.periods import Stretch

T = TypeVar("T")

_MOST_BARS = 20  # in each panel of a network's chart


def greatest(items: Sequence[T], size: Callable[[T], float], count: int | None) -> list[T]:
    """So many of those that matter most, still in their order."""
    ranked = sorted(range(len(items)), key=lambda n: -size(items[n]))
    return [items[n] for n in sorted(ranked[:count])]


def fullest(answer: "Capacity", count: int | None) -> list[Occupancy]:
    """So many stretches: in line order, or by their share where they are picked from a network."""
    shown = greatest(answer.occupancy, lambda each: each.share, count)
    if len(answer.lines) > 1 and len(shown) < len(answer.occupancy):
        shown.sort(key=lambda each: -each.share)
    return shown


def shorten_names(answer: "Capacity") -> dict[str, str]:
    """The stations' names for a table or a chart, without the words that nearly all start with."""
    ends: list[Sequence[str]] = [each.between for each in answer.occupancy]
    for line in answer.lines:
        ends += [line.name.split(" – "), *(each.between for each in line.stretches)]
    names = list({name: None for between in ends for name in between})
    return dict(zip(names, short_names(names), strict=True))


@dataclass(frozen=True, slots=True)
class LineCapacity:
    """One line, or a corridor. It has no ``stretches`` where the class has no running times."""

    name: str
    class_: str | None = None
    stretches: tuple[Stretch, ...] = ()
    occupancy: tuple[Occupancy, ...] = ()

    @property
    def ruling(self) -> Stretch | None:
        """The stretch with the longest period."""
        return max(self.stretches, key=lambda each: each.period, default=None)

    @property
    def share(self) -> float:
        """The occupancy of its fullest stretch."""
        return max((each.share for each in self.occupancy), default=0)


@dataclass(frozen=True, kw_only=True, repr=False)
class Capacity(Charted):
    """How much the line can take of one class of train. Times and durations are seconds.

    On a network, the ``stretches`` and the further trains are those of one ``corridor``.
    ``lines`` has each line that was measured, and ``occupancy`` covers them all.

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
    corridor: str | None = None
    lines: tuple[LineCapacity, ...] = ()

    @property
    def ruling_section(self) -> tuple[str, str]:
        """The ends of the stretch with the longest period, in line order."""
        return max(self.stretches, key=lambda each: each.period).between

    @property
    def period(self) -> int:
        return max(each.period for each in self.stretches)

    @property
    def pairs_a_day(self) -> int:
        return self.pairs_at(self.period)

    @property
    def group_period(self) -> int:
        return max(each.group_period for each in self.stretches)

    @property
    def group_pairs_a_day(self) -> int:
        return self.pairs_at(self.group_period, self.group)

    def pairs_at(self, period: int, each_period: int = 1) -> int:
        """The pairs a day at some period, with this study's allowances."""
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
            "stretches": list(map(self._stretch_as_dict, self.stretches)),
            "window": [format_clock(time) for time in self.window],
            "occupancy": list(map(_occupancy_as_dict, self.occupancy)),
            "further_pairs": self.further_pairs,
            "notes": list(self.notes),
            "corridor": self.corridor,
            "lines": [
                {
                    "name": line.name,
                    "class": line.class_,
                    "ruling": line.ruling and self._stretch_as_dict(line.ruling),
                    "share": round(line.share, 4),
                    "stretches": list(map(self._stretch_as_dict, line.stretches)),
                    "occupancy": list(map(_occupancy_as_dict, line.occupancy)),
                }
                for line in self.lines
            ],
        }

    def _stretch_as_dict(self, stretch: Stretch) -> dict[str, Any]:
        return {
            "between": list(stretch.between),
            "double": stretch.double,
            "runs": list(map(as_minutes, stretch.runs)),
            "period": as_minutes(stretch.period),
            "periods": list(map(as_minutes, stretch.periods)),
            "stopping": list(stretch.stopping),
            "pairs_a_day": self.pairs_at(stretch.period),
            "group_period": as_minutes(stretch.group_period),
        }

    def _chart(self) -> Chart:
        most = _MOST_BARS if len(self.lines) > 1 else None
        short = shorten_names(self)
        periods = [
            Bar(
                " – ".join(short[name] for name in each.between),
                each.period,
                format_duration(each.period) + (", double track" if each.double else ""),
                "marked" if each.period == self.period else "plain",
            )
            for each in greatest(self.stretches, lambda each: each.period, most)
        ]
        top = max((each.share for each in self.occupancy), default=0)
        shares = [
            Bar(
                " – ".join(short[name] for name in each.between),
                each.share,
                f"{each.share:.0%}",
                "marked" if each.share == top else "plain",
            )
            for each in fullest(self, most)
        ]

        def among(word: str, shown: Sequence[Bar], every: Sequence[object]) -> str:
            return f"The {len(shown)} {word} of {len(every):,} stretches." * (
                len(shown) < len(every)
            )

        opens, closes = map(format_clock, self.window)
        which = f" for class {self.class_}" if self.class_ else ""
        where = " – ".join(short.get(n, n) for n in (self.corridor or "").split(" – "))
        whole = " on every line" if most else ""
        return Chart(
            f"{where or self.name or 'Capacity'}: {self.pairs_a_day:,} pairs of trains a day",
            [
                Panel(
                    f"Graph period{which}: the time to pass one train each way",
                    periods,
                    footnote=among("longest", periods, self.stretches),
                ),
                Panel(
                    f"Occupancy by the timetable{whole}, {opens} to {closes}",
                    shares,
                    full=1,
                    footnote=among("fullest", shares, self.occupancy),
                ),
            ],
        )

    def __repr__(self) -> str:
        ruling = f"{' – '.join(self.ruling_section)}, period {format_duration(self.period)}"
        return f"<Capacity: {self.pairs_a_day} pairs a day, ruled by {ruling}>"


def _occupancy_as_dict(occupancy: Occupancy) -> dict[str, Any]:
    return {
        "between": list(occupancy.between),
        "trains": occupancy.trains,
        "occupied": as_minutes(occupancy.occupied),
        "share": round(occupancy.share, 4),
    }
