"""Finds the tables of a sheet, and whether its stations run down the side or across the top."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from statistics import fmean, median

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.columns import TrainColumns, find_column, list_trains
from meetpass.formats.importers.printed_tables.grid import Grid
from meetpass.formats.importers.printed_tables.panels import Panel, find_panels
from meetpass.formats.importers.printed_tables.places import Place, list_places, split_tables
from meetpass.formats.importers.printed_tables.signs import NOON, Kind, Notation, SignReader
from meetpass.formats.tables.sheet import Sheet
from meetpass.model.errors import InputError

MAX_PRINTED_CELLS = 1_000_000

_USUAL_RUN = 3 * 3600  # between two stations, at most, unless trains' numbers vouch for the table
_LONGEST_RUN = 10 * 3600
_WEIGHT_OF_PACE = 0.35  # beside the other signs, which each count from 0 to 1
_CLEAR_LEAD = 0.5
_OVERRULING = 10
_WIDEST_LIST = 20


@dataclass(frozen=True, slots=True)
class PrintedTable:
    """Stations in one order, and the trains beside them."""

    panel: Panel
    places: list[Place]
    trains: list[TrainColumns]

    def list_steps(self, train: TrainColumns) -> list[int]:
        """From each station to the next as listed: negative where the time goes back."""
        times = []
        for place in self.places:
            signs = (self.panel.grid.sign(r, c) for r in place.rows for c in train.columns)
            times += next(([sign.times[0]] for sign in signs if sign.kind is Kind.TIME), [])
        steps = (shortest_step(a, b, self.panel.grid.dial) for a, b in pairwise(times))
        # One of nearly twelve hours is more likely a slip of am for pm.
        return [s if abs(s) < _LONGEST_RUN else shortest_step(0, s, NOON) for s in steps]


@dataclass(frozen=True, slots=True)
class Layout:
    """``is_guess`` where the sheet could about as well be read the other way round."""

    tables: list[PrintedTable]
    is_guess: bool = False


def shortest_step(start: int, end: int, period: int) -> int:
    """From one time to another, the short way round a clock."""
    return (end - start + period // 2) % period - period // 2


def find_layout(sheet: Sheet) -> Layout:
    """A sheet that is no timetable has no tables."""
    return sheet.once(find_layout, lambda: _choose_layout(sheet))


def _choose_layout(sheet: Sheet) -> Layout:
    if len(sheet.rows) * max(map(len, sheet.rows), default=0) > MAX_PRINTED_CELLS:
        raise InputError(
            f"it spans more than the limit of {MAX_PRINTED_CELLS:,} cells for a printed timetable "
            "or a line table.",
            fix="Split it, or clear any stray cells far from the table.",
        )
    reader = SignReader(sheet)
    readings = [_Reading(Grid(sheet, reader, turned)) for turned in (False, True)]
    readings = [reading for reading in readings if reading.is_timetable]
    if not readings:
        return Layout([])
    if len(readings) == 1:
        return Layout(readings[0].tables)
    upright, turned = readings
    lead = upright.score() - turned.score()
    # A train is usually at its next station sooner than the next train comes.
    pace = math.log2((turned.usual_step() + 1) / (upright.usual_step() + 1))
    lead += _WEIGHT_OF_PACE * max(-3, min(pace, 3))
    return Layout((upright if lead >= 0 else turned).tables, is_guess=abs(lead) < _CLEAR_LEAD)


class _Reading:
    """One way round of reading a sheet, and how much sense it makes."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.tables = list(_list_tables(grid))
        steps = (table.list_steps(train) for table in self.tables for train in table.trains)
        self.steps = [each for each in steps if each]
        ids = [train.id.lstrip("#№ ") for table in self.tables for train in table.trains]
        self.numbered = sum(map(str.isdigit, ids)) / (len(ids) or 1)
        longest = _LONGEST_RUN if self.numbered and grid.notation is Notation.CLOCK else _USUAL_RUN
        self.in_order = [_share_in_order(steps, longest) for steps in self.steps]

    @property
    def is_timetable(self) -> bool:
        """Times without a colon could be any numbers, so they must make two trains."""
        in_order = sum(share > 0.6 for share in self.in_order)
        needed = 1 if self.grid.notation is Notation.CLOCK else 2
        return in_order >= max(needed, len(self.steps) / 3) and self._share_read() >= 0.5

    def usual_step(self) -> float:
        return median(abs(step) for steps in self.steps for step in steps)

    def score(self) -> float:
        in_order = fmean(self.in_order)
        named = _share_like_stations(self.tables) + self.numbered / 2
        return in_order + named + self._share_read() + self._weigh_headings()

    def _share_read(self) -> float:
        """Of the sheet's times, those that are at a station."""
        rows = {
            (row, table.panel.names): table.panel.timed
            for table in self.tables
            for place in table.places
            for row in place.rows
            if place.name
        }
        read = sum(len(self.grid.timed.get(r, set()) & set(own)) for (r, _), own in rows.items())
        return read / sum(map(len, self.grid.timed.values()))

    def _weigh_headings(self) -> float:
        """A heading is more often above what it names than beside it."""
        grid, panel = self.grid, self.tables[0].panel
        is_chosen = words.TRAIN in map(grid.chosen_for_row, panel.header)
        if is_chosen or grid.chosen_for_column(panel.names) == words.STATION:
            return _OVERRULING
        above = {grid.heading(row, panel.names) for row in panel.header}
        return 0.2 * (words.STATION in above and not grid.turned)


def _list_tables(grid: Grid) -> Iterator[PrintedTable]:
    for whole in find_panels(grid):
        for panel, trains in _split_by_train(whole, list_trains(whole)):
            for places in split_tables(list_places(panel)):
                if len(places) > 1:
                    yield PrintedTable(panel, places, trains)


def _split_by_train(
    panel: Panel, trains: list[TrainColumns]
) -> Iterator[tuple[Panel, list[TrainColumns]]]:
    """One column of times may serve every train in turn, with a column beside it to say which."""
    grid, found = panel.grid, find_column(panel, words.TRAIN)
    above = [grid.heading(row, panel.names) for row in panel.header[-1:]]
    if len(trains) == 1 and above == [words.REMARK] and len(trains[0].columns) > 1:
        return  # a list of trains, with where each is from or bound
    if len(trains) == 1 and above != [words.STATION] and _has_ends(panel):
        return
    rows: dict[str, list[int]] = {}
    if found and len(trains) == 1 and found[1] in (None, *panel.header[-1:]):
        name = ""
        for row in panel.body:
            name = grid.sign(row, found[0]).text or name
            rows.setdefault(name, []).append(row)
    if not rows or "" in rows or all(map(words.find_role, rows)):
        yield panel, trains
        return
    for name, own in rows.items():
        yield replace(panel, body=own), [replace(trains[0], id=name)]


def _has_ends(panel: Panel) -> bool:
    """In a list of trains, whatever its headings, one train starts where another ends."""
    columns = [
        panel.grid.list_names(panel.body, {column}) for column in panel.columns[:_WIDEST_LIST]
    ]
    return any(len(a & b) > 1 and len(a | b) < len(panel.body) for a, b in combinations(columns, 2))


def _share_in_order(steps: list[int], longest: int) -> float:
    forward = sum(0 <= step <= longest for step in steps)
    back = sum(0 <= -step <= longest for step in steps)
    return max(forward, back) / len(steps) if 2 * steps.count(0) < len(steps) else 0


def _share_like_stations(tables: list[PrintedTable]) -> float:
    """Stations seldom have digits in their names, and have few rows in one panel."""
    rows = Counter(
        (id(table.panel), place.key)
        for table in tables
        for place in table.places
        for _ in place.rows
    )
    is_name = re.compile(r"\D+").fullmatch
    return sum(n for (_, key), n in rows.items() if n <= 4 and is_name(key)) / rows.total()
