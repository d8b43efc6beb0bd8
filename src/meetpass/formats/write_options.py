"""What a caller may tell a writer. Each format uses the fields that concern it."""

from collections.abc import Sequence
from dataclasses import dataclass

from meetpass.document.scenario import Scenario
from meetpass.formats.options import Notify, ignore
from meetpass.formats.source import Source


@dataclass(frozen=True, slots=True, kw_only=True)
class WriteOptions:
    """What a writer may need beside the item.

    ``original`` is the input, for formats that are written as a copy of it. ``earlier`` is the
    timetable that this one replaces. ``bands`` are spans of time to mark on the graph, each a
    label, a start and an end. ``corridor`` is the line, or the stations, that a graph runs down.
    ``notify`` hears what a format could not hold.
    """

    original: Source | None = None
    earlier: Scenario | None = None
    bands: Sequence[tuple[str, int, int]] = ()
    corridor: str | Sequence[str] | None = None
    notify: Notify = ignore
