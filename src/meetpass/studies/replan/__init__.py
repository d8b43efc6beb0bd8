"""Something went wrong: the timetable with the least delay from here on, and the orders for it."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from meetpass.document.scenario import Scenario
from meetpass.model.objectives import value_of
from meetpass.solver.options import Options
from meetpass.studies.replan.amending import with_closures_in_effect, with_limits_eased
from meetpass.studies.replan.incidents import Incidents
from meetpass.studies.replan.orders import Order, list_orders
from meetpass.studies.replan.restoring import Restorer, effort_for
from meetpass.studies.replan.search import Found, find_best
from meetpass.studies.replan.situation import Situation
from meetpass.timetable import Timetable, as_timetable

__all__ = ["Order", "Replan", "replan_timetable"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Replan:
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

    def _repr_svg_(self) -> str:
        return self.timetable._repr_svg_()

    def __repr__(self) -> str:
        return f"<Replan: {len(self.orders)} orders, delay {self.delay:g}, {self.status}>"


def replan_timetable(timetable: Scenario, incidents: Incidents, options: Options) -> Replan:
    """``replan``, once its arguments are checked."""
    situation = Situation(timetable, incidents)
    return conclude(situation, find_best(situation, options), options)


def conclude(situation: Situation, found: Found, options: Options) -> Replan:
    """The answer, with every needless change taken back."""
    incidents = situation.incidents
    restorer = Restorer(found.timetable, situation.published, incidents.now, effort_for(options))
    best = restorer.restore(found.kept)
    warnings = list(situation.warnings)
    return Replan(
        timetable=as_timetable(_document(situation, best, warnings)),
        orders=tuple(list_orders(situation, best)),
        lateness={
            train.id: train.times[-1].comes - old[-1].comes
            for train, old in zip(best.trains, situation.published, strict=True)
            if any((a.arr, a.dep) != (b.arr, b.dep) for a, b in zip(train.times, old, strict=True))
        },
        delay=float(value_of(best.instance)),
        bound=found.bound,
        kept_delay=None if found.kept is None else float(value_of(found.kept.instance)),
        kept_misses=found.kept_misses,
        warnings=tuple(warnings),
    )


def _document(situation: Situation, best: Scenario, warnings: list[str]) -> Scenario:
    """The user's own trains at the new times."""
    new, incidents = {train.id: train.times for train in best.trains}, situation.incidents
    old = {train.id: train.times for train in situation.plan.trains}
    trains = []
    for train, journey in zip(situation.document.trains, situation.document.journeys, strict=True):
        times = new.get(train.id, train.times)
        if train.fixed and times != old[train.id]:
            warnings.append(f"{train.id} is fixed, but cannot keep its times.")
            train = replace(train, run=journey.runs, speed=None)
        trains.append(replace(train, times=times))
    timetable = replace(situation.document, trains=tuple(trains), result=None)
    retimed = {train.id for train in trains if train.times != old[train.id]}
    timetable = with_closures_in_effect(timetable, incidents, retimed, warnings)
    return with_limits_eased(timetable, warnings)
