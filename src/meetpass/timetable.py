"""A timetable: a scenario whose trains all have times, and what there is to say about it."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, Literal, Self

from meetpass.document.entries import Result
from meetpass.document.scenario import Scenario
from meetpass.model.conflicts import Report
from meetpass.model.errors import InputError, quote
from meetpass.model.fleet import Fleet, count_fleet
from meetpass.model.objectives import value_of
from meetpass.model.traffic import Meet, Wait, list_meets

_ROUNDING = 0.006  # a file may give its value to two decimals


class Timetable(Scenario):
    """A scenario with ``times`` for every train. In a notebook, it shows its train graph."""

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Build a timetable from the keys of its file, or raise ``InputError``."""
        return cls._of(Scenario.from_dict(data))

    @classmethod
    def _of(cls, scenario: Scenario) -> Self:
        for train in scenario.trains:
            if not train.times:
                raise InputError(
                    f"train {quote(train.id)}: it has no `times`. Solve the scenario first."
                )
        return cls._resolved(scenario, scenario.instance)

    @cached_property
    def value(self) -> float:
        """The objective's value for these times: minutes, or a weighted count of late trains."""
        return float(value_of(self.instance))

    @property
    def bound(self) -> float | None:
        """A value that no timetable can beat, where ``result`` gives one for these times."""
        result = self._current_result
        if result and result.status == "optimal":
            return self.value
        return result.bound if result else None

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """``optimal`` where the bound proves it, else ``feasible``."""
        return self._current_result.status if self._current_result else "feasible"

    @cached_property
    def meets(self) -> tuple[Meet, ...]:
        """Every meet and overtaking at a station, in time order."""
        return tuple(list_meets(self.instance))

    @cached_property
    def waits(self) -> tuple[Wait, ...]:
        """Every stay beyond what is booked, with its cause, in time order."""
        from meetpass.solver.causes import explain_waits

        return tuple(explain_waits(self.instance))

    @cached_property
    def fleet(self) -> Fleet | None:
        """The fewest vehicles that work a clock-face timetable, or None without a ``period``."""
        return None if self.period is None else count_fleet(self.instance)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """The rules that fixed trains break, alone or among themselves. Their times stand."""
        fixed = {train.id for train in self.trains if train.fixed}
        conflicts = self._report.conflicts if fixed else ()
        return tuple(each.message for each in conflicts if fixed.issuperset(each.trains))

    @cached_property
    def _report(self) -> Report:
        from meetpass.checker import check_timetable

        return check_timetable(self.instance)

    @cached_property
    def _current_result(self) -> Result | None:
        """The ``result``, unless the times or the objective have been edited since."""
        if self.result is None or self.result.objective != self.objective:
            return None
        return (
            self.result if math.isclose(self.result.value, self.value, abs_tol=_ROUNDING) else None
        )

    def _repr_svg_(self) -> str:
        from meetpass.draw.svg import graph_svg

        return graph_svg(self, self._report.conflicts, self.waits)

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, {self.objective} {self.value:g}, {self.status}>"


def as_timetable(scenario: Scenario) -> Timetable:
    """The same scenario as a ``Timetable``. Raises ``InputError`` where a train has no times."""
    return scenario if isinstance(scenario, Timetable) else Timetable._of(scenario)
