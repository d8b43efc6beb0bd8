"""What the checker finds in a timetable."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Conflict:
    """``trains`` break ``rule`` at a station or on a section, and miss it by ``missed_by`` seconds.

    ``at`` is the name of the station, section or block. ``span`` has the positions of its first
    and last station, and ``sections`` those of its sections. ``time`` is seconds from 00:00.
    """

    rule: str
    trains: tuple[str, ...]
    at: str
    time: int
    message: str
    missed_by: int | None = None
    span: tuple[int, int] | None = None
    sections: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Report:
    """A timetable's ``conflicts`` in time order, and ``notes`` on what is legal but unusual."""

    conflicts: tuple[Conflict, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.conflicts
