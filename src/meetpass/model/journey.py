"""A train with its class and every default filled in, and every duration on the grid."""

from collections.abc import Container
from dataclasses import dataclass, replace

from meetpass.model.network import Leg


@dataclass(frozen=True, slots=True)
class Call:
    """A station on a train's way, whether it stops there or not.

    ``booked`` is true at the origin, the destination, each stop and wherever it reverses. Tracks
    are positions in the station's list, and both tuples are empty where it takes any number.
    ``max_wait`` is the station's limit, which a study may ease for one train.
    """

    station: int
    booked: bool
    dwell: int
    not_before: int
    stand_tracks: tuple[int, ...]
    pass_tracks: tuple[int, ...]
    max_wait: int | None = None


@dataclass(frozen=True, slots=True)
class Journey:
    """What the rules need to know of one train.

    ``legs[k]`` leads from ``calls[k]`` to ``calls[k + 1]``, in ``runs[k]`` without supplements.
    ``after`` and ``successor`` are positions in the instance's journeys, and ``vehicle`` is the
    position of the first train that the same vehicle works.
    """

    id: str
    calls: tuple[Call, ...]
    legs: tuple[Leg, ...]
    runs: tuple[int, ...]
    accelerate: int
    brake: int
    weight: float
    length: float
    max_wait: int | None
    not_after: int | None
    fixed: bool
    ready: int
    unhindered: int
    due: int
    turn: int
    after: int | None
    successor: int | None
    vehicle: int
    class_: str | None = None  # vehicles are shared within it
    free: bool = False  # it may leave at any minute, and its delay counts from then
    # A path that is sought in a window has two more limits, which mirror `ready` and `not_after`.
    leaves_by: int | None = None
    arrives_from: int = 0

    @property
    def direction(self) -> int:
        """That of its first leg."""
        return self.legs[0].direction

    def longest_wait(self, call: Call) -> int | None:
        """How long it may stay beyond its dwell: the smaller of its own limit and the station's."""
        if self.max_wait is None or call.max_wait is None:
            return call.max_wait if self.max_wait is None else self.max_wait
        return min(self.max_wait, call.max_wait)

    def with_wait_limits(self, stations: Container[int] = ()) -> "Journey":
        """The journey with the ``max_wait`` of these stations only."""
        if all(call.max_wait is None for call in self.calls):
            return self
        calls = (c if c.station in stations else replace(c, max_wait=None) for c in self.calls)
        return replace(self, calls=tuple(calls))

    def section(self, k: int) -> int:
        """The section that the train enters at ``calls[k]``."""
        return self.legs[k].section


@dataclass(frozen=True, slots=True)
class Connection:
    """``onward`` leaves its call ``least`` to ``most`` after the ``feeder`` arrives at its own."""

    feeder: int
    feeder_call: int
    onward: int
    onward_call: int
    least: int
    most: int | None
