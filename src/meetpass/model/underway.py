"""A day that has begun."""

from dataclasses import dataclass

from meetpass.model.scenario import Scenario


@dataclass(frozen=True, kw_only=True, repr=False)
class Underway(Scenario):
    """Every train has ``times``. Those before ``now`` stand, and no other may move before it.

    No file holds one: it is how ``replan`` puts its question to the solver.
    """

    now: int
