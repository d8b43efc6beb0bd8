"""The times on each line as a railway prints them: stations down, trains across."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from meetpass.cli.layout import GAP, Cell, clip, columns, left_out, paragraph, width_of
from meetpass.cli.terminal import page_width
from meetpass.cli.views.lines import Part, list_parts, names_its_ends
from meetpass.model.errors import plural
from meetpass.model.network import Line
from meetpass.model.times import format_clock
from meetpass.timetable import Timetable

_INDENT = 2
_LINES_A_DIRECTION = 45
_LINES_A_NETWORK = 120
_MOST_STATIONS = 40
_WIDEST_ID = 16
_KEY = "* leaves after a wait. A train with no arr at a station starts or passes there."


@dataclass(frozen=True, slots=True)
class _Column:
    """A part's cells, by the station and the row: arr, dep or track.

    A train that also runs outside the table has its origin under ``from``, or its end under ``to``.
    """

    id: str
    cells: dict[tuple[int, str], Cell]
    beyond: dict[str, Cell]
    width: int


def describe_times(timetable: Timetable, show_all: bool) -> list[str] | None:
    """A table for each line and direction, or None where a network has too much to show."""
    network, parts = timetable.instance.network, list_parts(timetable.instance)
    tables, lines = _Tables(timetable, show_all), list[str]()
    for number, direction in sorted(parts, key=lambda way: (way[0], -way[1])):
        lines += tables.direction(network.lines[number], direction, parts[number, direction])
        if len(network.lines) > 1 and not show_all and len(lines) > _LINES_A_NETWORK:
            return None
    return [*lines, "", *paragraph(_KEY, "dim")] if lines else []


class _Tables:
    def __init__(self, timetable: Timetable, show_all: bool) -> None:
        self.instance, self.show_all = timetable.instance, show_all
        self.stations = self.instance.network.stations
        self.waits = {(wait.train, wait.start + wait.duration) for wait in timetable.waits}
        self.with_seconds = any(time % 60 for times in self.instance.times for time in times.clock)
        self.time_width = len(f"{self._clock(0)}*")
        self.names = [clip(station.name, page_width() // 3) for station in self.stations]

    def direction(self, line: Line, direction: int, parts: Sequence[Part]) -> list[str]:
        order = sorted(parts, key=lambda part: self.instance.times[part.train].goes(part.first))
        stations = line.stations[::direction]
        title = " → ".join(self.stations[stations[end]].name for end in (0, -1))
        if line.name and not names_its_ends(self.instance.network, line):
            title = f"{line.name}: {title}"
        lines = ["", *paragraph(title, "bold")]
        name_width, shown = max(width_of(self.names[station]) for station in stations), 0
        for panel in self._panels(order, page_width() - _INDENT - name_width - GAP - len("track")):
            table = self._table(panel, stations, name_width)
            if shown and not self.show_all and len(lines) + len(table) > _LINES_A_DIRECTION:
                return lines + left_out(plural(len(order) - shown, "later train"))
            lines += ["", *table] if shown else table
            shown += len(panel)
        return lines

    def _panels(self, order: Sequence[Part], room: int) -> Iterator[list[_Column]]:
        panel: list[_Column] = []
        for column in map(self._column, order):
            if panel and sum(GAP + each.width for each in [*panel, column]) > room:
                yield panel
                panel = []
            panel.append(column)
        yield panel

    def _column(self, part: Part) -> _Column:
        journey, times = self.instance.journeys[part.train], self.instance.times[part.train]
        cells: dict[tuple[int, str], Cell] = {}
        end = len(journey.legs)
        for k in range(part.first, part.last + 1):
            at, stands = journey.calls[k].station, self.instance.stands(part.train, k)
            if k > 0 and stands:
                cells[at, "arr"] = self._clock(times.comes(k))
            if k < end and (journey.id, times.goes(k)) in self.waits:
                cells[at, "dep"] = (f"{self._clock(times.goes(k))}*", "yellow")
            elif k < end:
                cells[at, "dep"] = (self._clock(times.goes(k)), None if stands else "dim")
            if stands and (track := times.tracks[k]) is not None and not self.stations[at].is_halt:
                name = self.stations[at].tracks[track].name
                cells[at, "track"] = (clip(name, self.time_width), "dim")
        name = clip(journey.id, _WIDEST_ID)
        width = max(width_of(name), len(self._clock(times.goes(part.last))) + 1, self.time_width)
        ends = {"from": (0, part.first), "to": (end, part.last)}
        beyond: dict[str, Cell] = {
            label: (clip(self.stations[journey.calls[k].station].name, max(width, 9)), "dim")
            for label, (k, shown) in ends.items()
            if k != shown
        }
        return _Column(
            name, cells, beyond, max([width, *(width_of(c[0]) for c in beyond.values())])
        )

    def _clock(self, time: int) -> str:
        return format_clock(time, full=self.with_seconds)

    def _table(self, panel: Sequence[_Column], line: Sequence[int], name_width: int) -> list[str]:
        called = {station for each in panel for station, _ in each.cells}
        stations = [station for station in line if station in called]
        shown = stations if self.show_all else stations[:_MOST_STATIONS]
        rows: list[list[Cell]] = [["", "", *((each.id, "bold") for each in panel)]]
        rows += _row("", "from", [each.beyond.get("from", "") for each in panel])
        for station in shown:
            name = self.names[station]
            for label in ("arr", "dep", "track"):
                if row := _row(name, label, [e.cells.get((station, label), "") for e in panel]):
                    rows, name = rows + row, ""
        rows += _row("", "to", [each.beyond.get("to", "") for each in panel])
        widths = [name_width, len("track"), *(each.width for each in panel)]
        lines = list(columns(rows, _INDENT, widths))
        if hidden := len(stations) - len(shown):
            lines += left_out(plural(hidden, "more station"))
        return lines


def _row(name: str, label: str, cells: list[Cell]) -> list[list[Cell]]:
    """The row, unless it is empty."""
    return [[name, (label, "dim"), *cells]] if any(cells) else []
