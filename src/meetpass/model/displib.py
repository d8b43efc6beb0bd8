"""DISPLIB problems and solutions. Trains and operations are known by position alone."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Operation:
    """A train holds ``resources``, each a name and a release time, until its next operation."""

    start_lb: int
    start_ub: int | None
    min_duration: int
    resources: tuple[tuple[str, int], ...]
    successors: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class DelayCost:
    """From ``threshold`` on, an operation's start costs ``increment``, and ``coeff`` a unit."""

    train: int
    operation: int
    threshold: int
    coeff: int
    increment: int


@dataclass(frozen=True, slots=True, repr=False)
class DisplibProblem:
    """A dispatching problem in the format of the DISPLIB library."""

    trains: tuple[tuple[Operation, ...], ...]
    objective: tuple[DelayCost, ...]

    def __repr__(self) -> str:
        return f"<DisplibProblem: {len(self.trains)} trains>"


@dataclass(frozen=True, slots=True)
class Event:
    """A train starts an operation."""

    time: int
    train: int
    operation: int


@dataclass(frozen=True, slots=True, repr=False)
class DisplibSolution:
    """The ``events`` of all trains in order, and their cost.

    ``bound`` comes with a solution from ``solve``. The file format has no place for it.
    """

    value: int | None
    events: tuple[Event, ...]
    bound: int | None = None

    @property
    def status(self) -> str:
        """``optimal`` where the bound proves it, else ``feasible``."""
        return "optimal" if self.bound is not None and self.bound == self.value else "feasible"

    def __repr__(self) -> str:
        return f"<DisplibSolution: value {self.value}, {self.status}>"
