"""The last word on a timetable: it passes the checker, and says how good it is."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from meetpass.checker import check_timetable
from meetpass.document.entries import Result, Timing
from meetpass.document.scenario import Scenario, with_times
from meetpass.model.conflicts import Conflict
from meetpass.model.objectives import value_of

NOT_FOUND = (
    "no timetable that keeps the hard limits was found in the time given, though one may exist. "
    "Allow more time, or ease the limits."
)


class SolverFault(RuntimeError):  # noqa: N818
    """A result failed the checks that every result goes through. No input should cause this."""

    def __init__(self, finding: str) -> None:
        super().__init__(f"the solver's result was withheld, because it is wrong: {finding}")


def own_conflicts(timetable: Scenario) -> list[Conflict]:
    """The conflicts that a solve must avoid: all but those among fixed trains alone."""
    fixed = {train.id for train in timetable.trains if train.fixed}
    conflicts = check_timetable(timetable).conflicts
    return [conflict for conflict in conflicts if not fixed.issuperset(conflict.trains)]


def certify(
    scenario: Scenario, times: Sequence[tuple[Timing, ...]], bound: Fraction | None, method: str
) -> Scenario:
    """The checked timetable with its result. With no ``bound``, the method proves it optimal."""
    timetable = with_times(scenario, times)
    if conflicts := own_conflicts(timetable):
        raise SolverFault(conflicts[0].message)
    value = value_of(timetable)
    bound = value if bound is None else bound
    if bound > value:
        raise SolverFault(f"its value {float(value)} is below its bound {float(bound)}")
    result = Result(
        objective=scenario.objective,
        value=float(value),
        bound=float(bound),
        status="optimal" if bound == value else "feasible",
        method=method,
    )
    return with_times(timetable, times, result)


def timed(timetable: Scenario, seconds: float) -> Scenario:
    assert timetable.result is not None
    times = [train.times for train in timetable.trains]
    return with_times(timetable, times, replace(timetable.result, seconds=round(seconds, 3)))
