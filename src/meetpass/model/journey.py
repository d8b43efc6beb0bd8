"""A train with its class and every default filled in, and every duration on the grid."""

from dataclasses import dataclass

from meetpass.model.network import Leg


@dataclass(frozen=True, slots=True)
class Call:
    """A station on a train's way, whether it stops there or not.

    ``booked`` is true at the origin, the destination, each stop and wherever it reverses. Tracks
    are positions in the station's list, and both tuples are empty where it takes any number.
    """

    station: int
    booked: bool
    dwell: int
    not_before: int
    stand_tracks: tuple[int, ...]
    pass_tracks: tuple[int, ...]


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
