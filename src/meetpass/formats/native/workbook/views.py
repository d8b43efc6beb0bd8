"""The sheets that show a timetable to people: each line by direction, then meets and waits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook.finding import VIEWS
from meetpass.formats.native.workbook.page import Looks, Page
from meetpass.model.instance import Instance
from meetpass.model.network import Line
from meetpass.model.traffic import Wait, find_waits, list_meets
from meetpass.solver.causes import explain_waits

_HEADER = 3
_EVENTS = ("arr", "dep")
_LABELS = 3  # the columns before the first train
_TRAINS_ACROSS = 1000  # more go in a further block below
_KEY = "Grey italics: passes. Amber: leaves after a wait. To change a time, edit the sheet Times."


class _Part(NamedTuple):
    """A train's ``calls`` along one line, in one direction, the first of which it ``leaves``."""

    leaves: int
    train: int
    calls: list[int]


def add_views(looks: Looks, timetable: Scenario) -> None:
    views = _Views(looks, timetable)
    for name, direction in zip(VIEWS, (1, -1), strict=False):
        views.add_direction(name, direction)
    views.add_meets(VIEWS[2])
    views.add_waits(VIEWS[3], explain_waits(timetable.instance))


def _list_parts(timetable: Instance, direction: int) -> dict[int, list[_Part]]:
    """The parts on each line that has some, in order of time."""
    parts, sections = defaultdict(list), timetable.network.sections
    for train, (journey, times) in enumerate(zip(timetable.journeys, timetable.times, strict=True)):
        along = [(sections[leg.section].line, leg.direction) for leg in journey.legs]
        for (line, way), group in groupby(range(len(along)), along.__getitem__):
            if times and way == direction:
                legs = list(group)
                parts[line].append(_Part(times.goes(legs[0]), train, [*legs, legs[-1] + 1]))
    return {line: sorted(parts[line]) for line in sorted(parts)}


class _Views:
    def __init__(self, looks: Looks, timetable: Scenario) -> None:
        self.looks, self.timetable, self.instance = looks, timetable, timetable.instance
        self.network, self.is_network = self.instance.network, bool(timetable.lines)
        self.waited = {(train, call) for train, call, _ in find_waits(self.instance)}
        self.full = any(time % 60 for times in self.instance.times for time in times.clock)

    def add_direction(self, name: str, direction: int) -> None:
        """A block for each line, one below the other."""
        if not (by_line := _list_parts(self.instance, direction)):
            return
        lines, top, breaks = self.network.lines, _HEADER, []
        title = name if self.is_network else self._title(lines[0], direction)
        page = Page(self.looks, name, title, _KEY)
        for number, parts in by_line.items():
            for first in range(0, len(parts), _TRAINS_ACROSS):
                breaks.append(top)
                block = parts[first : first + _TRAINS_ACROSS]
                top = self._put_block(page, top, lines[number], direction, block) + 1
        page.sheet.freeze_panes(0 if self.is_network else _HEADER + 2, _LABELS)
        page.sheet.repeat_columns(0, _LABELS - 1)
        if self.is_network:
            page.sheet.set_h_pagebreaks(breaks[1:])
        else:
            page.sheet.fit_to_pages(0, 1 if len(lines[0].stations) <= 40 else 0)
        page.sheet.hide_gridlines(2)
        page.finish()

    def _title(self, line: Line, direction: int) -> str:
        names = [self.network.stations[each].name for each in line.stations[::direction]]
        return f"{line.name}{': ' * bool(line.name)}{names[0]} to {names[-1]}"

    def _put_block(
        self, page: Page, top: int, line: Line, direction: int, parts: Sequence[_Part]
    ) -> int:
        """Returns the row below it."""
        trains = [self.timetable.trains[part.train] for part in parts]
        head: list[list[str | None]] = [
            ["Station", "km", None, *(train.id for train in trains)],
            [None, None, None, *(train.class_ for train in trains)],
        ]
        events = [(k, event) for k in range(len(line.stations))[::direction] for event in _EVENTS]
        if self.is_network:  # trains also come from other lines, and go on to them
            page.put(top, 0, self._title(line, direction), "title", widens=False)
            head.append([None, None, "from", *(train.from_ for train in trains)])
            head.append([None, None, "to", *(train.to for train in trains)])
            top += 1
        else:
            events = events[1:-1]
        for row, texts in enumerate(head, top):
            for column, text in enumerate(texts):
                look = "heading" if row == top else "purpose"
                page.put(row, column, text, look, "right" if column else "left")
        rows: dict[tuple[int, str], tuple[int, tuple[str, ...]]] = {}
        for row, (k, event) in enumerate(events, top + len(head)):
            rule = ("rule",) * (event == "arr" or not rows)
            rows[line.stations[k], event] = row, rule
            if rule:
                for column in range(_LABELS + len(parts)):
                    page.put(row, column, None, "rule")
                page.put(row, 0, self.network.stations[line.stations[k]].name, "bold", "rule")
                page.put(row, 1, line.km[k], "purpose", "right", "rule")
            page.put(row, 2, event, "purpose", "right", *rule)
        for column, part in enumerate(parts, _LABELS):
            for station, event, time, marks in self._list_times(part):
                if (station, event) in rows:
                    row, rule = rows[station, event]
                    page.put_clock(row, column, time, *marks, *rule, full=self.full)
        return top + len(head) + len(events)

    def _list_times(self, part: _Part) -> Iterator[tuple[int, str, int, tuple[str, ...]]]:
        """The station, event, time and looks of each cell in a train's column."""
        calls = self.instance.journeys[part.train].calls
        for k in part.calls:
            timing = self.timetable.trains[part.train].times[k]
            passes = not calls[k].booked and timing.arr == timing.dep
            if timing.arr is not None and not passes:
                yield calls[k].station, "arr", timing.arr, ()
            if timing.dep is not None:
                marks = ("passes",) * passes + ("waits",) * ((part.train, k) in self.waited)
                yield calls[k].station, "dep", timing.dep, marks

    def add_meets(self, name: str) -> None:
        page = Page(self.looks, name, name, "Where trains pass each other, in order of time.")
        _put_header(page, ("Time", "Station", "First there", "Then", "Kind"), numbers=(0,))
        for row, meet in enumerate(list_meets(self.instance), _HEADER + 1):
            page.put_clock(row, 0, meet.time, full=self.full)
            kind = "overtaking" if meet.overtakes else "meet"
            for column, text in enumerate((meet.at, *meet.trains, kind), 1):
                page.put(row, column, text, "text")
        page.finish()

    def add_waits(self, name: str, waits: Sequence[Wait]) -> None:
        page = Page(self.looks, name, name, "Each train's stays beyond what is booked, and why.")
        _put_header(page, ("Train", "Station", "From", "Until", "Wait (min)", "Cause"), (2, 3, 4))
        order = {train.id: position for position, train in enumerate(self.timetable.trains)}
        for row, wait in enumerate(sorted(waits, key=lambda w: order[w.train]), _HEADER + 1):
            page.put(row, 0, wait.train, "text")
            page.put(row, 1, wait.at, "text")
            page.put_clock(row, 2, wait.start, full=self.full)
            page.put_clock(row, 3, wait.start + wait.duration, full=self.full)
            page.put(row, 4, round(wait.duration / 60, 2), "number")
            page.put(row, 5, wait.cause, "text")
        page.finish()


def _put_header(page: Page, headings: Sequence[str], numbers: Sequence[int]) -> None:
    for column, heading in enumerate(headings):
        page.put(_HEADER, column, heading, "heading", "right" if column in numbers else "left")
    page.sheet.freeze_panes(_HEADER + 1, 0)
    page.sheet.fit_to_pages(1, 0)
