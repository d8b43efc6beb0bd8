"""What a caller may tell a reader. Each format uses the fields that concern it."""

import datetime
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

Notify = Callable[[str], None]

MARGINS = ("headway", "crossing", "clearance", "reuse")
IMPORT_OPTIONS = (
    *("date", "day", "route", "ends", "line", "loops", "halts", "double", "single", "free_stops"),
    *MARGINS,
    *("tables", "save_inferred"),
)


def ignore(_note: str) -> None:
    """The ``Notify`` of a caller that does not want notes."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadOptions:
    """Choices that a file leaves open.

    ``encoding`` is that of text with no byte-order mark. ``date`` picks a day out of a feed, and
    ``route`` or the two ``ends`` a part of a network. ``day`` picks one out of an editor's file.
    ``columns`` maps a table's headings to their meanings, and ``tables`` picks some of a printed
    timetable's, counted from 1. The fields from ``line`` on correct what is inferred from a
    published timetable, as the flags of the same names do. ``save_inferred`` is where to write it.
    """

    encoding: str | None = None
    date: datetime.date | str | None = None
    day: str | None = None
    route: str | None = None
    ends: tuple[str, str] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Sequence[int] | None = None
    line: str | os.PathLike[str] | None = None
    loops: Sequence[str] | None = None
    halts: Sequence[str] | None = None
    double: Sequence[str] | None = None
    single: Sequence[str] | None = None
    headway: float | str | None = None
    crossing: float | str | None = None
    clearance: float | str | None = None
    reuse: float | str | None = None
    free_stops: bool = False
    save_inferred: str | os.PathLike[str] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for name in ("loops", "halts", "double", "single"):
            if isinstance(value := getattr(self, name), str):
                raise TypeError(f"{name} is a list of names, such as [{value!r}]")
        if self.ends is not None and (isinstance(self.ends, str) or len(self.ends) != 2):
            raise TypeError("ends is a pair of station names")
