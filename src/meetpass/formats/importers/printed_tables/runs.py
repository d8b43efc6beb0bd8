"""Each train of a table as its times in running order, whether it is read down or up."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.columns import TrainColumns
from meetpass.formats.importers.printed_tables.layout import PrintedTable, shortest_step
from meetpass.formats.importers.printed_tables.signs import NOON, Kind, Sign
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import quote

_SHORT_RUN = 3600


@dataclass(slots=True)
class Moment:
    """One time of a train, at the place with this position in its table."""

    place: int
    seconds: int
    role: str
    half: str
    cell: Cell


@dataclass(slots=True, eq=False)
class Run:
    """``unread`` are the cells among its times that could not be read, by their place."""

    table: PrintedTable
    train: TrainColumns
    direction: int
    moments: list[Moment]
    passed: set[int]
    unread: list[tuple[int, Sign, Cell]]

    @property
    def label(self) -> str:
        return f"train {quote(self.train.id)}" if self.train.id else "the train"

    def station(self, moment: Moment) -> str:
        return quote(self.table.places[moment.place].name)


def list_runs(table: PrintedTable) -> Iterator[Run]:
    votes = [_vote(table.list_steps(train)) for train in table.trains]
    for train, vote in zip(table.trains, votes, strict=True):
        direction = -1 if (vote or sum(votes)) < 0 else 1
        run = _read_run(table, train, direction)
        if run.moments:
            yield run


def _vote(steps: list[int]) -> int:
    """Above zero for down. A slip makes long steps, so the short ones speak first."""
    short = [step for step in steps if abs(step) <= _SHORT_RUN]
    votes = (sum((step > 0) - (step < 0) for step in each) for each in (short, steps))
    return next(filter(None, votes), 0)


def _read_run(table: PrintedTable, train: TrainColumns, direction: int) -> Run:
    grid = table.panel.grid
    run = Run(table, train, direction, [], set(), [])
    for position, place in list(enumerate(table.places))[::direction]:
        moments = []
        for row, row_role in place.rows.items():
            for column, column_role in train.columns.items():
                sign = grid.sign(row, column)
                role = sign.role or row_role or column_role
                if sign.kind is Kind.EMPTY:
                    continue
                if sign.kind is Kind.PASS or (sign.times and role == words.PASSES):
                    run.passed.add(position)
                cell = grid.cell(row, column)
                role = role if len(sign.times) == 1 else ""
                moments += [Moment(position, t, role, sign.half, cell) for t in sign.times]
                if not sign.times and sign.kind is not Kind.PASS:
                    run.unread.append((position, sign, cell))
        if moments and not place.name:
            raise moments[0].cell.error(
                f"the time {quote(moments[0].cell.text)} has no station beside it.", "Add the name."
            )
        run.moments += _in_order(moments, direction)
    return run


def _in_order(moments: list[Moment], direction: int) -> list[Moment]:
    """One pair of labels cannot serve both directions, so upwards the earlier time arrives."""
    if len(moments) < 2:
        return moments
    if direction > 0 and moments[0].role != words.DEPARTS:
        return moments
    return sorted(moments, key=lambda each: shortest_step(moments[0].seconds, each.seconds, NOON))


def list_visits(run: Run) -> Iterator[tuple[int, int | None, int | None]]:
    """Each place at which the run has a time, with its arrival and its departure."""
    for place, group in groupby(run.moments, lambda moment: moment.place):
        first, *rest = group
        if rest or place in run.passed:
            yield place, first.seconds, (rest or [first])[-1].seconds
        elif first.role == words.ARRIVES and run.direction > 0:
            yield place, first.seconds, None
        else:
            yield place, None, first.seconds
