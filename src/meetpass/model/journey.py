"""A train with its class and every default filled in, and every duration on the grid."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Call:
    """A station on a train's way, whether it stops there or not.

    ``booked`` is true at the origin, the destination and each stop. Tracks are positions in the
    station's list, and both tuples are empty where it takes any number of trains.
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

    ``runs[k]`` is the running time from ``calls[k]`` to ``calls[k + 1]``, without supplements.
    ``after`` and ``successor`` are positions in the scenario's trains, and ``vehicle`` is the
    position of the first train that the same vehicle works.
    """

    id: str
    calls: tuple[Call, ...]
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
    free: bool = False  # it may leave at any minute, and its delay counts from then

    @property
    def direction(self) -> int:
        """1 in line order, -1 against it."""
        return self.calls[1].station - self.calls[0].station

    def section(self, k: int) -> int:
        """The position of the section that the train enters at ``calls[k]``."""
        return min(self.calls[k].station, self.calls[k + 1].station)
