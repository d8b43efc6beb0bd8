"""The table of running times: a row for each section, and a column for each class and direction."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from meetpass.formats.native.workbook.kinds import DURATION, TEXT
from meetpass.formats.native.workbook.layout import Column
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.native.workbook.synonyms import BACK, SYNONYMS
from meetpass.formats.tables.headings import UNIT_OF, Table, require
from meetpass.formats.tables.sheet import Cell, Row, fold
from meetpass.model.errors import quote

Ends = tuple[str, str]

_UNIT = re.compile(r"(.+?)\s*[(\[,（]\s*([\w:]+)\.?[)\]）]?", re.DOTALL)
_BACK = re.compile(rf"(.+?)[\s,]*[\s,(](?:{'|'.join(BACK)})\)?", re.DOTALL | re.IGNORECASE)
# It only helps the eye, as two neighbours tell the line.
LINE_COLUMN = Column(
    "line", "Line", TEXT, "Leave a class's cells empty on a line that it never uses"
)


def running_heading(class_name: str, key: str) -> str:
    return f"{class_name}{' back' * (key == 'run_back')} (min)"


def read_running_times(
    table: Table, stations: Names, lines: Mapping[str, Sequence[str]], classes: Names
) -> dict[str, Cell]:
    """Give each class its ``run`` and ``run_back``. Returns the headings that bring in a class.

    ``lines`` has the stations of each, and a plain line's name is empty.
    """
    new, rows, is_plain = {}, _rows_by_section(table, stations, lines), "" in lines
    for heading in table.unknown:
        name, key, unit = _read_heading(heading, classes)
        cells = {ends: replace(row[heading.column], unit=unit) for ends, row in rows.items()}
        is_label = not is_plain and fold(heading.text) in ("line", *SYNONYMS["Line"])
        if is_label or not any(cells.values()):
            continue
        if name not in classes.entries:
            classes.add(heading, {}, name)
            new[name] = heading
        if key in classes.entries[name]:
            raise heading.error(f"{quote(heading.text)} is given twice.", "Keep one column.")
        runs = {
            line: [_read_run(heading, cells.get(ends), ends) for ends in pairwise(names)]
            for line, names in lines.items()
            if any(map(cells.get, pairwise(names)))
        }
        classes.entries[name][key] = runs[""] if is_plain else runs
    return new


def _read_run(heading: Cell, cell: Cell | None, ends: Ends) -> object:
    if not cell:
        raise (heading if cell is None else cell).error(
            f"{quote(heading.text)} has no time from {quote(ends[0])} to {quote(ends[1])}.",
            "Give one for every section of the line.",
        )
    if not (run := DURATION.read(cell)):
        raise cell.error(f"{quote(cell.text)} is too short.", "A running time is above zero.")
    return run


def _rows_by_section(
    table: Table, stations: Names, lines: Mapping[str, Sequence[str]]
) -> dict[Ends, Row]:
    sections = {frozenset(ends): ends for names in lines.values() for ends in pairwise(names)}
    numbered = {row.number: row for row in table.header.sheet.rows}
    rows: dict[Ends, Row] = {}
    for record in table.records():
        start, end = (require(record, key, table) for key in ("from", "to"))
        place = f"{quote(start.text)} – {quote(end.text)}"
        if (ends := sections.get(frozenset(map(stations.find, (start, end))))) is None:
            raise start.error(f"{place} is no section.", "Name two neighbouring stations.")
        if ends in rows:
            raise start.error(
                f"{place} is listed twice.",
                'For the other direction, add a column whose heading ends in "back".',
            )
        rows[ends] = numbered[start.row]
    return rows


def _read_heading(heading: Cell, classes: Names) -> tuple[str, str, str]:
    """The class, the key and the unit."""
    text, unit = heading.text, ""
    if (match := _UNIT.fullmatch(text)) and match[2].lower() in UNIT_OF:
        text, unit = match[1], UNIT_OF[match[2].lower()]
    if not classes.match(text) and (match := _BACK.fullmatch(text)):
        return classes.match(match[1]) or match[1], "run_back", unit
    return classes.match(text) or text, "run", unit
