"""The times in each direction as a railway prints them: stations down, trains across."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from meetpass.cli.layout import GAP, Cell, clip, columns, left_out, paragraph, width_of
from meetpass.cli.terminal import page_width
from meetpass.model.errors import plural
from meetpass.model.times import format_clock
from meetpass.timetable import Timetable

_INDENT = 2
_LINES_A_DIRECTION = 45
_MOST_STATIONS = 40
_WIDEST_ID = 16
_KEY = "* leaves after a wait. A train with no arr at a station starts or passes there."


@dataclass(frozen=True, slots=True)
class _Column:
    """A train's cells, by the position of the station and the row: arr, dep or track."""

    id: str
    cells: dict[tuple[int, str], Cell]
    width: int


def describe_times(timetable: Timetable, show_all: bool) -> list[str]:
    """A table for each direction, in panels as wide as the page."""
    tables = _Tables(timetable, show_all)
    lines = [*tables.direction(1), *tables.direction(-1)]
    return [*lines, "", *paragraph(_KEY, "dim")] if lines else []


class _Tables:
    def __init__(self, timetable: Timetable, show_all: bool) -> None:
        self.timetable, self.show_all = timetable, show_all
        self.waits = {(wait.train, wait.at) for wait in timetable.waits}
        self.with_seconds = any(
            timing.comes % 60 or timing.goes % 60
            for train in timetable.trains
            for timing in train.times
        )
        self.time_width = len(f"{self._clock(0)}*")
        self.names = [clip(station.name, page_width() // 3) for station in timetable.stations]
        self.name_width = max(map(width_of, self.names))
        self.room = page_width() - _INDENT - self.name_width - GAP - len("track")

    def direction(self, direction: int) -> list[str]:
        trains, journeys = self.timetable.trains, self.timetable.journeys
        order = sorted(
            (i for i, journey in enumerate(journeys) if journey.direction == direction),
            key=lambda i: trains[i].times[0].goes,
        )
        if not order:
            return []
        first, last = (self.timetable.stations[end].name for end in (0, -1)[::direction])
        lines = ["", *paragraph(f"{first} → {last}", "bold")]
        shown = 0
        for panel in self._panels(order):
            table = self._table(panel, direction)
            if shown and not self.show_all and len(lines) + len(table) > _LINES_A_DIRECTION:
                return lines + left_out(plural(len(order) - shown, "later train"))
            lines += ["", *table] if shown else table
            shown += len(panel)
        return lines

    def _panels(self, order: Sequence[int]) -> Iterator[list[_Column]]:
        panel: list[_Column] = []
        for column in map(self._column, order):
            if panel and sum(GAP + each.width for each in [*panel, column]) > self.room:
                yield panel
                panel = []
            panel.append(column)
        yield panel

    def _column(self, position: int) -> _Column:
        train, journey = self.timetable.trains[position], self.timetable.journeys[position]
        cells: dict[tuple[int, str], Cell] = {}
        for timing, call in zip(train.times, journey.calls, strict=True):
            stands = call.booked or timing.goes > timing.comes
            if timing.arr is not None and stands:
                cells[call.station, "arr"] = self._clock(timing.arr)
            if (train.id, timing.at) in self.waits:
                cells[call.station, "dep"] = (f"{self._clock(timing.goes)}*", "yellow")
            elif timing.dep is not None:
                cells[call.station, "dep"] = (self._clock(timing.dep), None if stands else "dim")
            if stands and timing.track and not self.timetable.line.stations[call.station].is_halt:
                cells[call.station, "track"] = (clip(timing.track, self.time_width), "dim")
        name = clip(train.id, _WIDEST_ID)
        width = max(width_of(name), len(self._clock(train.times[-1].comes)) + 1, self.time_width)
        return _Column(name, cells, width)

    def _clock(self, time: int) -> str:
        return format_clock(time, full=self.with_seconds)

    def _table(self, panel: Sequence[_Column], direction: int) -> list[str]:
        stations = sorted({station for each in panel for station, _ in each.cells})[::direction]
        shown = stations if self.show_all else stations[:_MOST_STATIONS]
        rows: list[list[Cell]] = [["", "", *((each.id, "bold") for each in panel)]]
        for station in shown:
            name = self.names[station]
            for label in ("arr", "dep", "track"):
                if any(cells := [each.cells.get((station, label), "") for each in panel]):
                    rows.append([name, (label, "dim"), *cells])
                    name = ""
        widths = [self.name_width, len("track"), *(each.width for each in panel)]
        lines = list(columns(rows, _INDENT, widths))
        if hidden := len(stations) - len(shown):
            lines += left_out(plural(hidden, "more station"))
        return lines
