"""Questions to the solver that no file holds: those of ``replan`` and ``insert``."""

from dataclasses import dataclass

from meetpass.document.scenario import Scenario
from meetpass.model.limits import MAX_CLOCK


@dataclass(frozen=True, kw_only=True, repr=False)
class Underway(Scenario):
    """A day that has begun. The ``times`` before ``now`` stand, and no other moves before it."""

    now: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Windowed(Scenario):
    """Its last train has two more limits, which mirror ``ready`` and ``not_after``."""

    leaves_by: int = MAX_CLOCK
    arrives_from: int = 0
