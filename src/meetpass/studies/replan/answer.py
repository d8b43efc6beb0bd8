"""What a replan finds."""

from dataclasses import dataclass
from typing import Any, Literal

from meetpass.studies.answers import Answer
from meetpass.studies.replan.orders import Order
from meetpass.timetable import Timetable


@dataclass(frozen=True, kw_only=True, repr=False)
class Replan(Answer):
    """A new ``timetable``, and the ``orders`` that bring it about.

    ``delay`` is the sum of weight × minutes behind the published arrival, and ``bound`` is a delay
    that no timetable can beat. ``kept_delay`` is the delay if the planned order is kept, or None
    if that order cannot be run. ``kept_misses`` names the trains whose limits it would miss.
    ``lateness`` has the seconds by which each train that is retimed arrives late, or early.
    """

    timetable: Timetable
    orders: tuple[Order, ...]
    lateness: dict[str, int]
    delay: float
    bound: float | None
    kept_delay: float | None
    kept_misses: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """``optimal`` where the bound proves the delay least."""
        return "optimal" if self.delay == (self.bound or 0) else "feasible"

    @property
    def saved(self) -> float | None:
        """The minutes saved against keeping the planned order."""
        return None if self.kept_delay is None else round(self.kept_delay - self.delay, 9)

    def to_dict(self) -> dict[str, Any]:
        """The answer as ``--json`` prints it: clock times as text, and durations in minutes."""
        return {
            "delay": self.delay,
            "bound": self.bound,
            "status": self.status,
            "kept_delay": self.kept_delay,
            "kept_misses": list(self.kept_misses),
            "saved": self.saved,
            "orders": [order.to_dict() for order in self.orders],
            "lateness": {name: seconds / 60 for name, seconds in self.lateness.items()},
            "warnings": list(self.warnings),
            "timetable": self.timetable.to_dict(),
        }

    def to_svg(self) -> str:
        """The new timetable's train graph."""
        return self.timetable._repr_svg_()

    def __repr__(self) -> str:
        return f"<Replan: {len(self.orders)} orders, delay {self.delay:g}, {self.status}>"
