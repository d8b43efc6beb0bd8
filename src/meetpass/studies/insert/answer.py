"""What is found for one more train."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from meetpass.document.entries import Timing, Train
from meetpass.model.times import format_clock
from meetpass.model.traffic import Meet, Wait
from meetpass.solver.causes import explain_waits
from meetpass.studies.answers import Answer
from meetpass.studies.insert.request import Window
from meetpass.studies.parts import during, list_spans
from meetpass.studies.replan import Order
from meetpass.timetable import Timetable


@dataclass(frozen=True, kw_only=True, repr=False)
class TrainPath(Answer):
    """One way to run the new train, which is the last of ``timetable``. Times are in seconds.

    It could leave at any time from ``earliest`` to ``latest``, and take as long with the same
    meets. Where other trains move for it, ``orders`` says how, ``lateness`` has the seconds by
    which each then arrives late, and ``price`` is the sum of weight × those minutes.
    """

    timetable: Timetable
    earliest: int
    latest: int
    price: float = 0
    orders: tuple[Order, ...] = ()
    lateness: dict[str, int] = field(default_factory=dict)

    @property
    def times(self) -> tuple[Timing, ...]:
        return self.timetable.trains[-1].times

    @property
    def departure(self) -> int:
        return self.times[0].goes

    @property
    def arrival(self) -> int:
        return self.times[-1].comes

    @property
    def meets(self) -> tuple[Meet, ...]:
        """Its meets and overtakings at stations."""
        name = self.timetable.trains[-1].id
        return tuple(meet for meet in self.timetable.meets if name in meet.trains)

    @cached_property
    def waits(self) -> tuple[Wait, ...]:
        """Where it stands beyond what is booked, and why."""
        instance, name = self.timetable.instance, self.timetable.trains[-1].id
        near = during(
            list_spans(instance), self.departure - instance.network.resolution, self.arrival
        )
        return tuple(wait for wait in explain_waits(instance.only(near)) if wait.train == name)

    def to_dict(self) -> dict[str, Any]:
        """The path as ``--json`` prints it: clock times as text, and durations in minutes."""
        train = replace(self.timetable, trains=self.timetable.trains[-1:]).to_dict()["trains"][0]
        return {
            "departure": format_clock(self.departure),
            "arrival": format_clock(self.arrival),
            "earliest": format_clock(self.earliest),
            "latest": format_clock(self.latest),
            "minutes": (self.arrival - self.departure) / 60,
            "meets": [
                {"trains": list(m.trains), "at": m.at, "overtakes": m.overtakes} for m in self.meets
            ],
            "waits": [
                {"at": w.at, "minutes": w.duration / 60, "cause": w.cause} for w in self.waits
            ],
            "times": train["times"],
            "price": self.price,
            "orders": [order.to_dict() for order in self.orders],
            "lateness": {name: seconds / 60 for name, seconds in self.lateness.items()},
        }

    def to_svg(self) -> str:
        """The train graph with the new train."""
        return self.timetable._repr_svg_()

    def __repr__(self) -> str:
        return f"<TrainPath: {format_clock(self.departure)} to {format_clock(self.arrival)}>"


@dataclass(frozen=True, kw_only=True)
class Insertion(Answer):
    """The ``paths`` of ``train`` among the others, best first, and whether there are ``more``.

    With none, ``obstacles`` words what shuts the window, ``blocking`` has the ids of the trains
    among that, and ``nearest`` the next path on each side, nearer first. ``moved`` is the best path
    found where the others may move. If the time limit has ``cut_short`` the search, there may be
    other paths and better ones, and more obstacles are named than are needed.
    """

    train: Train
    window: Window
    paths: tuple[TrainPath, ...]
    more: bool = False
    obstacles: tuple[str, ...] = ()
    blocking: tuple[str, ...] = ()
    nearest: tuple[TrainPath, ...] = ()
    moved: TrainPath | None = None
    cut_short: bool = False
    _plan: Timetable = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The answer as ``--json`` prints it."""
        return {
            "train": self.train.id,
            "by": "arrival" if self.window.by_arrival else "departure",
            "window": [format_clock(self.window.opens), format_clock(self.window.closes)],
            "paths": [path.to_dict() for path in self.paths],
            "more": self.more,
            "obstacles": list(self.obstacles),
            "blocking": list(self.blocking),
            "nearest": [path.to_dict() for path in self.nearest],
            "moved": self.moved and self.moved.to_dict(),
            "cut_short": self.cut_short,
        }

    def to_svg(self) -> str:
        """The train graph, with the path that the command would write, or else the nearest."""
        shown = self.moved or next(iter(self.paths + self.nearest), None)
        return shown.to_svg() if shown else self._plan._repr_svg_()
