"""The sheets that show a timetable to people: by direction, then its meets and its waits."""

from collections.abc import Sequence

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook.finding import VIEWS
from meetpass.formats.native.workbook.page import Looks, Page
from meetpass.model.journey import Journey
from meetpass.model.traffic import Wait, list_meets
from meetpass.solver.causes import explain_waits

_HEADER = 3
_LABELS = 3  # the columns before the first train
_TRAINS_ACROSS = 1000  # more go in a further block below
_KEY = "Grey italics: passes. Amber: leaves after a wait. To change a time, edit the sheet Times."


def add_views(looks: Looks, timetable: Scenario) -> None:
    waits = explain_waits(timetable.instance)
    views = _Views(looks, timetable, waits)
    for name, direction in zip(VIEWS, (1, -1), strict=False):
        views.add_direction(name, direction)
    views.add_meets(VIEWS[2])
    views.add_waits(VIEWS[3], waits)


class _Views:
    def __init__(self, looks: Looks, timetable: Scenario, waits: Sequence[Wait]) -> None:
        self.looks, self.timetable = looks, timetable
        self.waited = {(wait.train, wait.at) for wait in waits}
        timings = (timing for train in timetable.trains for timing in train.times)
        self.full = any(timing.comes % 60 or timing.goes % 60 for timing in timings)

    def add_direction(self, name: str, direction: int) -> None:
        pairs = zip(self.timetable.trains, self.timetable.journeys, strict=True)
        trains = [(t, j) for t, j in pairs if t.times and j.direction == direction]
        if not trains:
            return
        trains.sort(key=lambda pair: pair[0].times[0].goes)
        stations = self.timetable.stations[::direction]
        page = Page(self.looks, name, f"{stations[0].name} to {stations[-1].name}", _KEY)
        for block, first in enumerate(range(0, len(trains), _TRAINS_ACROSS)):
            top = _HEADER + block * (2 * len(stations) + 2)
            self._put_block(page, top, direction, trains[first : first + _TRAINS_ACROSS])
        page.sheet.freeze_panes(_HEADER + 2, _LABELS)
        page.sheet.repeat_columns(0, _LABELS - 1)
        page.sheet.fit_to_pages(0, 1 if len(stations) <= 40 else 0)
        page.sheet.hide_gridlines(2)
        page.finish()

    def _put_block(
        self, page: Page, top: int, direction: int, trains: Sequence[tuple[Train, Journey]]
    ) -> None:
        stations = self.timetable.stations[::direction]
        lines = [(station, event) for station in stations for event in ("arr", "dep")][1:-1]
        headings = [("Station", None), ("km", None), (None, None)]
        for column, pair in enumerate(headings + [(t.id, t.class_) for t, _ in trains]):
            side = "right" if column else "left"
            page.put(top, column, pair[0], "heading", side)
            page.put(top + 1, column, pair[1], "purpose", side)
        rows = {}
        for row, (station, event) in enumerate(lines, top + 2):
            is_first = event == "arr" or row == top + 2
            rows[station.name, event] = row, ("rule",) * is_first
            if is_first:
                for column in range(_LABELS + len(trains)):
                    page.put(row, column, None, "rule")
                page.put(row, 0, station.name, "bold", "rule")
                page.put(row, 1, station.km, "purpose", "right", "rule")
            page.put(row, 2, event, "purpose", "right", *("rule",) * is_first)
        for column, (train, journey) in enumerate(trains, _LABELS):
            for timing, call in zip(train.times, journey.calls, strict=True):
                passes = not call.booked and timing.arr == timing.dep
                waits = (train.id, timing.at) in self.waited
                marks = ("passes",) * passes + ("waits",) * waits
                for event, time, looks in (("arr", timing.arr, ()), ("dep", timing.dep, marks)):
                    if time is not None and not (passes and event == "arr"):
                        row, rule = rows[timing.at, event]
                        page.put_clock(row, column, time, *looks, *rule, full=self.full)

    def add_meets(self, name: str) -> None:
        page = Page(self.looks, name, name, "Where trains pass each other, in order of time.")
        _put_header(page, ("Time", "Station", "First there", "Then", "Kind"), numbers=(0,))
        for row, meet in enumerate(list_meets(self.timetable.instance), _HEADER + 1):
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
