"""The rows of a line table, and which station or section each of their values is for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.formats.importers.printed_tables import line_headings as meanings
from meetpass.formats.importers.printed_tables.line_cells import is_blank
from meetpass.formats.importers.printed_tables.line_columns import LineColumns
from meetpass.formats.importers.printed_tables.line_headings import (
    DISTANCE,
    KM,
    NEXT,
    PREVIOUS,
    RUN,
    Heading,
)
from meetpass.formats.tables.headings import IGNORE
from meetpass.formats.tables.sheet import Cell, fold
from meetpass.model.errors import InputError, phrase, quote
from meetpass.model.limits import MAX_STATIONS

Record = dict[int, Cell]

_OF_A_SECTION = (DISTANCE, KM, RUN, meanings.DOUBLE, meanings.SPEED)
_OF_A_STATION = (meanings.LOOP, meanings.TRACKS, meanings.LENGTH, meanings.DWELL)
_ZERO = re.compile(r"[0:., ]*")
_MANY = 6  # so many distances do not rise one after another by chance


class LineRows:
    """``names`` has a cell for each station. A row without a name is the section between two."""

    def __init__(self, columns: LineColumns) -> None:
        self.headings, self.find, self.note = columns.headings, columns.find, columns.note
        self._sheet, self._records = columns.sheet, columns.records
        self.names: list[Cell] = []
        self._stations: list[Record] = []
        self._sections: dict[int, Record] = {}
        start, end = self.find(meanings.FROM), self.find(meanings.TO)
        if names := self.find(meanings.STATION):
            self._list_stations(names)
        elif start and end:
            self._list_sections(start, end)
        if not 2 <= len(self.names) <= MAX_STATIONS:
            raise InputError(
                f"a line has from 2 to {MAX_STATIONS:,} stations, and this table has "
                f"{len(self.names):,}.",
                fix="Give a row for each.",
            )

    def _list_stations(self, names: Heading) -> None:
        read = {h.cell.column: h.meaning for h in self.headings if h.meaning not in ("", IGNORE)}
        for position, record in enumerate(self._records):
            filled = [cell for column, cell in record.items() if column in read]
            name = record.get(names.cell.column)
            if len(record) == 1 and len(read) > 1 and self._is_footnote(position):
                (cell,) = record.values()
                self._sheet.source.note(f"{cell.place}: {quote(cell.text)} is taken for a note.")
            elif name:
                self.names.append(name)
                self._stations.append(record)
            elif filled:
                is_between = self.names and position + 1 < len(self._records)
                if not is_between or any(
                    read[c.column] not in _OF_A_SECTION or c.column in self._stations[-1]
                    for c in filled
                ):
                    raise filled[0].error("this row has no station.", "Add its name, or remove it.")
                self._sections[len(self.names) - 1] = record

    def _is_footnote(self, position: int) -> bool:
        """A row of one cell that is unlike a name, or is set off below the table."""
        above, cell = (next(iter(self._records[k].values())) for k in (position - 1, position))
        is_wordy = cell.text[0] in "*#`" or ": " in cell.text or len(cell.text.split()) > 5
        if is_wordy or position < 2 or cell.row == above.row + 1:
            return is_wordy
        return all(len(record) == 1 for record in self._records[position:])

    def _list_sections(self, start: Heading, end: Heading) -> None:
        for record in (record for record in self._records if len(record) > 1):
            a, b = (self.require(self._cell(record, each), each) for each in (start, end))
            if not self.names:
                self.names.append(a)
                self._stations.append({})
            if fold(a.text) != fold(self.names[-1].text):
                raise a.error(
                    f"{quote(a.text)} is not where the row above ends, "
                    f"{quote(self.names[-1].text)}.",
                    "List the sections in line order.",
                )
            self._sections[len(self.names) - 1] = record
            self.names.append(b)
            self._stations.append(record)
        for heading in self.headings:
            if heading.meaning in _OF_A_STATION:
                self.note(heading, f"is read as being at each row's {quote(end.cell.text)}.")

    def _cell(self, record: Record, heading: Heading) -> Cell:
        """Empty where it holds only a dash."""
        column, row = heading.cell.column, next(iter(record.values()), heading.cell).row
        cell = record.get(column)
        if cell is None or is_blank(cell):
            return Cell("", self._sheet, row, column)
        return replace(cell, unit=cell.unit or heading.unit)

    def require(self, cell: Cell, heading: Heading) -> Cell:
        if not cell:
            raise cell.error(
                f"{quote(heading.cell.text)} is empty.",
                ("Fill it in, or leave the column out with ", heading.meant_as("ignore"), "."),
            )
        return cell

    def by_station(self, heading: Heading) -> list[Cell]:
        return [self._cell(record, heading) for record in self._stations]

    def _has_own_rows(self, heading: Heading) -> bool:
        return any(heading.cell.column in record for record in self._sections.values())

    def by_section(self, heading: Heading, *, may_be_empty: bool = False) -> list[Cell]:
        if self._has_own_rows(heading):
            records = (self._sections.get(k, self._stations[k]) for k in range(len(self.names) - 1))
            cells = [self._cell(record, heading) for record in records]
        else:
            cells = self.by_station(heading)
            cells = cells[:-1] if self._find_side(heading) == NEXT else cells[1:]
        return cells if may_be_empty else [self.require(cell, heading) for cell in cells]

    def _find_side(self, heading: Heading) -> str:
        """A value is for the section after its row if the last row has none."""
        is_measure = heading.meaning in (DISTANCE, KM, RUN)
        # Double track is marked only where it is, so an empty end says little.
        is_sparse = heading.meaning == meanings.DOUBLE and not all(self.by_station(heading)[1:-1])
        if side := heading.side if is_sparse else self._show_side(heading):
            return side
        others = (self._show_side(h) for h in self.headings if h.meaning in (DISTANCE, RUN))
        if is_measure and self.by_station(heading)[-1]:
            name, whole = (RUN, meanings.ELAPSED) if heading.meaning == RUN else (DISTANCE, KM)
            raise InputError(
                f"{heading.subject} could be to the next station, from the one before or from the "
                "start.",
                fix=("Give ", heading.meant_as(name + NEXT), f", {name}{PREVIOUS} or {whole}."),
            )
        side = self._show_end(heading) or next(filter(None, others), NEXT)
        if not is_measure:
            where, other = ("after", PREVIOUS) if side == NEXT else ("before", NEXT)
            fix = phrase("If not, give ", heading.meant_as(heading.meaning + other), ".")
            self.note(heading, phrase(f"is read as being for the section {where} each row. ", fix))
        return side

    def _show_side(self, heading: Heading) -> str:
        return heading.side or self._show_end(heading)

    def _show_end(self, heading: Heading) -> str:
        cells = self.by_station(heading)
        first, last = (_ZERO.fullmatch(cell.text) is not None for cell in (cells[0], cells[-1]))
        return "" if first == last else PREVIOUS if first else NEXT

    def is_cumulative(self, heading: Heading, read: Callable[[Cell], float]) -> bool:
        """Whether the values count from one end, rather than from station to station."""
        if heading.side or heading.meaning == meanings.ELAPSED:
            return not heading.side
        if heading.is_chosen or self._has_own_rows(heading):
            return heading.meaning == KM and not self._has_own_rows(heading)
        every = self.by_station(heading)
        cells = list(filter(None, every))
        values = [read(cell) for cell in cells]
        if heading.meaning == KM and _is_in_order(values):
            return True
        if heading.meaning == KM or (heading.meaning == DISTANCE and len(values) >= _MANY):
            self._refuse_slip(heading, cells, values)
        if heading.meaning == KM:
            self.note(heading, "rises and falls, so it is read as from station to station.")
            return False
        if heading.meaning == DISTANCE and len(values) >= _MANY and _is_in_order(values):
            return True
        rises = all(a < b for a, b in pairwise(values))
        if not rises or not every[-1] or (heading.meaning == RUN and values[0] > 0):
            return False
        if not every[0] and len(values) > 1:  # a count from the start would open with a zero
            fix = phrase("If it counts from the start, give ", heading.meant_as(KM), ".")
            self.note(heading, phrase("is read as from the station before. ", fix))
            return False
        if len(values) > 2:
            fix = phrase(
                "If not, give ",
                heading.meant_as(heading.meaning + (NEXT if values[0] else PREVIOUS)),
                ".",
            )
            self.note(
                heading, phrase("keeps rising, so it is read as counted from the start. ", fix)
            )
        return True

    def _refuse_slip(self, heading: Heading, cells: list[Cell], values: list[float]) -> None:
        """One wrong kilometre post must not turn all the others into distances."""
        turns = [
            k
            for k in range(len(values) - 1)
            if (values[k] > values[k + 1]) == (values[0] <= values[-1])
        ]
        for k in (k + step for k in turns[:1] for step in (0, 1)):
            if not _is_in_order(values) and _is_in_order(values[:k] + values[k + 1 :]):
                side = self._show_side(heading) or NEXT
                raise cells[k].error(
                    f"{quote(cells[k].text)} is out of order.",
                    (
                        "Correct it or, if the column is from station to station, give ",
                        heading.meant_as(DISTANCE + side),
                        ".",
                    ),
                )


def _is_in_order(values: Sequence[float]) -> bool:
    return list(values) in (sorted(values), sorted(values, reverse=True))
