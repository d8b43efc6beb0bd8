"""The last word on a timetable: it passes the checker, and says how good it is."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from meetpass.checker import check_timetable
from meetpass.model.conflicts import Conflict
from meetpass.model.instance import Instance, Solution, Times
from meetpass.model.objectives import value_of
from meetpass.solver.clock import Clock

# Hears each better value or bound, with a function that builds and checks that timetable.
Watch = Callable[[Fraction, Fraction, Callable[[], Solution]], None]

NOT_FOUND = (
    "no timetable that keeps the hard limits was found in the time given, though one may exist. "
    "Allow more time, or ease the limits."
)


class SolverFault(RuntimeError):  # noqa: N818
    """A result failed the checks that every result goes through. No input should cause this."""

    def __init__(self, finding: str) -> None:
        super().__init__(f"the solver's result was withheld, because it is wrong: {finding}")


def own_conflicts(timetable: Instance) -> list[Conflict]:
    """The conflicts that a solve must avoid: all but those among fixed trains alone."""
    fixed = {journey.id for journey in timetable.journeys if journey.fixed}
    conflicts = check_timetable(timetable).conflicts
    return [conflict for conflict in conflicts if not fixed.issuperset(conflict.trains)]


def certify(
    instance: Instance, times: Iterable[Times], bound: Fraction | None, method: str, clock: Clock
) -> Solution:
    """The checked timetable with its value. With no ``bound``, the method proves it optimal."""
    timetable = instance.with_times(times)
    if conflicts := own_conflicts(timetable):
        raise SolverFault(conflicts[0].message)
    value = value_of(timetable)
    bound = value if bound is None else bound
    if bound > value:
        raise SolverFault(f"its value {float(value)} is below its bound {float(bound)}")
    return Solution(timetable, value, bound, method, clock.elapsed)
