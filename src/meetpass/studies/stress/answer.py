"""What a study of bad days finds."""

from dataclasses import dataclass
from typing import Any, Literal

from meetpass.draw.bars import Bar, Chart, Panel
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.answers import Charted, as_minutes

_MOST_BARS = 12

Kind = Literal["meet", "follow", "turn", "connection"]


@dataclass(frozen=True, slots=True)
class Punctuality:
    """``on_time`` is the share of arrivals within the tolerance, to ``margin`` with 95% confidence.

    ``mean_delay`` and ``bad_day_delay`` are seconds a train, and ``weighted_delay`` seconds a day.
    ``trains`` has each train's share of days on time.
    """

    on_time: float
    margin: float | None
    mean_delay: float
    bad_day_delay: float
    weighted_delay: float
    trains: dict[str, float]

    def to_dict(self) -> dict[str, Any]:
        return {
            "on_time": round(self.on_time, 6),
            "margin": self.margin and round(self.margin, 6),
            "mean_delay": as_minutes(self.mean_delay),
            "bad_day_delay": as_minutes(self.bad_day_delay),
            "weighted_delay": as_minutes(self.weighted_delay),
            "trains": {name: round(share, 6) for name, share in self.trains.items()},
        }


@dataclass(frozen=True, slots=True)
class WeakMeet:
    """Where one of two ``trains`` holds up the other, by ``spread`` seconds on an average day.

    The first is planned there first, at ``time``. It happens on a ``share`` of the days.
    """

    trains: tuple[str, str]
    at: str
    time: int
    kind: Kind
    spread: float
    share: float

    def __str__(self) -> str:
        first, second = self.trains
        if self.kind == "follow":
            return f"{second} follows {first} at {self.at}"
        verb = {"meet": "meets", "turn": "turns as", "connection": "connects with"}[self.kind]
        return f"{first} {verb} {second} at {self.at}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Stress(Charted):
    """Punctuality over many days, with the order ``kept`` and ``replanned``. Durations are seconds.

    ``own_delay`` is what a train loses by itself, on average. ``meets`` come worst first.
    """

    name: str
    days: int
    share: float
    mean: int
    tolerance: int
    own_delay: float
    kept: Punctuality
    replanned: Punctuality | None
    meets: tuple[WeakMeet, ...]
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints. Durations are minutes."""
        return {
            "days": self.days,
            "share": self.share,
            "mean": as_minutes(self.mean),
            "tolerance": as_minutes(self.tolerance),
            "own_delay": as_minutes(self.own_delay),
            "kept": self.kept.to_dict(),
            "replanned": self.replanned and self.replanned.to_dict(),
            "meets": [
                {
                    "trains": list(each.trains),
                    "at": each.at,
                    "time": format_clock(each.time),
                    "kind": each.kind,
                    "spread": as_minutes(each.spread),
                    "share": round(each.share, 6),
                }
                for each in self.meets
            ],
            "notes": list(self.notes),
        }

    def _chart(self) -> Chart:
        shares = [
            Bar(
                label,
                each.on_time,
                f"{each.on_time:.1%}",
                spread=(each.on_time - margin, min(1, each.on_time + margin)),
            )
            for label, each in (("order kept", self.kept), ("replanned", self.replanned))
            if each is not None
            for margin in [each.margin or 0]
        ]
        meets = [
            Bar(
                f"{each}, {format_clock(each.time - each.time % 60)}",
                each.spread,
                f"{each.spread / 60:.1f} min, on {each.share:.0%} of days",
                "marked",
            )
            for each in self.meets[:_MOST_BARS]
        ]
        within = f"Arrivals within {format_duration(self.tolerance)}"
        footnote = "Whiskers show 95% confidence." if self.days > 1 else ""
        return Chart(
            f"{self.name or 'Stress test'}: {plural(self.days, 'day')} of random delays",
            [
                Panel(within, shares, full=1, footnote=footnote),
                Panel("Delay passed on in an average day, with the order kept", meets),
            ],
        )

    def __repr__(self) -> str:
        replanned = f", {self.replanned.on_time:.1%} replanned" if self.replanned else ""
        return f"<Stress: {plural(self.days, 'day')}, {self.kept.on_time:.1%} on time{replanned}>"
