"""The rows of the workbook's tables, and the cell that each part of the document came from."""

from collections.abc import Iterator
from typing import Any

from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.finding import find_tables
from meetpass.formats.native.workbook.layout import OTHER, Layout
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.source import Source
from meetpass.formats.tables.headings import require
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import InputError
from meetpass.model.limits import MAX_CALLS, MAX_STATIONS, MAX_TRAINS

Entry = dict[str, Any]
Record = dict[str, Cell]
Path = tuple[str | int, ...]

_MOST_ROWS = {tables.LINE: MAX_STATIONS, tables.TRAINS: MAX_TRAINS}


class Records:
    def __init__(self, source: Source) -> None:
        self.tables = find_tables(source)
        self.stations = Names("station")
        self._origins: dict[Path, tuple[Record, str]] = {}

    def read(self, layout: Layout, *needed: str) -> Iterator[tuple[Entry, Record]]:
        """Each row's values, and their cells. A known station is spelt as its own table has it."""
        if (table := self.tables.get(layout)) is None:
            return
        limit = _MOST_ROWS.get(layout, MAX_CALLS)
        if len(rows := table.header.sheet.rows) - rows.index(table.header) - 1 > limit:
            raise table.header[0].error(
                f"the table is past the limit of {limit:,} rows.", "Split it."
            )
        table.report_unknown()
        named = [c.key for c in layout.columns if c.names == tables.LINE.name]
        for record in table.records([each.header.sheet for each in self.tables.values()]):
            for key in needed or layout.required:
                require(record, key, table)
            entry = {key: layout.by_key[key].kind.read_once(cell) for key, cell in record.items()}
            if layout is not tables.LINES:  # which may be the only list of stations
                entry.update((k, self.stations.find(record[k])) for k in named if k in record)
            yield {**entry.pop(OTHER.key, {}), **entry}, record

    def remember(self, path: Path, record: Record, key: str) -> None:
        """The entry at ``path`` is from this row, whose cell ``key`` stands for the whole."""
        self._origins[path] = record, key

    def cell_at(self, path: Path) -> Cell | None:
        """The cell of a key in the document, or else of the nearest entry that holds it."""
        for length in range(len(path), 0, -1):
            if found := self._origins.get(path[:length]):
                record, whole = found
                key = str(path[length]) if length < len(path) else whole
                return record.get(key, record[whole])
        return None

    def locate(self, error: InputError) -> InputError:
        """An error in the document, with the cell that it is about."""
        cell = None if error.file else self.cell_at(error.path)
        return error if cell is None else cell.locate(error)
