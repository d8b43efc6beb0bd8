"""The table of running times: a row for each section, and a column for each class and direction."""

import re
from itertools import pairwise

from meetpass.formats.native.workbook.kinds import DURATION
from meetpass.formats.native.workbook.names import Names
from meetpass.formats.native.workbook.synonyms import BACK
from meetpass.formats.tables.headings import UNIT_OF, Table, require
from meetpass.formats.tables.sheet import Cell
from meetpass.model.errors import quote

_UNIT = re.compile(r"(.+?)\s*[(\[,（]\s*([\w:]+)\.?[)\]）]?", re.DOTALL)
_BACK = re.compile(rf"(.+?)[\s,]*[\s,(](?:{'|'.join(BACK)})\)?", re.DOTALL | re.IGNORECASE)


def running_heading(class_name: str, key: str) -> str:
    return f"{class_name}{' back' * (key == 'run_back')} (min)"


def read_running_times(table: Table, stations: Names, classes: Names) -> dict[str, Cell]:
    """Give each class its ``run`` and ``run_back``. Returns the headings that bring in a class."""
    new = {}
    line, rows = list(stations.entries), _rows_by_section(table, stations)
    sheet = table.header.sheet
    values = {row.number: row for row in sheet.rows}
    for heading in table.unknown:
        name, key, unit = _read_heading(heading, classes)
        cells = {section: values[row][heading.column] for section, row in rows.items()}
        if not any(cells.values()):
            continue
        if name not in classes.entries:
            classes.add(heading, {}, name)
            new[name] = heading
        if key in classes.entries[name]:
            raise heading.error(f"{quote(heading.text)} is given twice. Keep one column.")
        runs = []
        for section, ends in enumerate(pairwise(line)):
            if not (cell := cells.get(section)):
                raise (heading if cell is None else cell).error(
                    f"{quote(heading.text)} has no time from {quote(ends[0])} to "
                    f"{quote(ends[1])}. Give one for every section of the line."
                )
            runs.append(DURATION.read(Cell(cell.value, sheet, cell.row, cell.column, unit)))
            if not runs[-1]:
                raise cell.error(f"{quote(cell.text)} is too short. A running time is above zero.")
        classes.entries[name][key] = runs
    return new


def _rows_by_section(table: Table, stations: Names) -> dict[int, int]:
    position = {name: number for number, name in enumerate(stations.entries)}
    rows: dict[int, int] = {}
    for record in table.records():
        cells = [require(record, key, table) for key in ("from", "to")]
        start, end = sorted(position[stations.find(cell)] for cell in cells)
        place = f"{quote(cells[0].text)} – {quote(cells[1].text)}"
        if end - start != 1:
            raise cells[0].error(f"{place} is no section. Name two neighbouring stations.")
        if rows.setdefault(start, cells[0].row) != cells[0].row:
            raise cells[0].error(
                f"{place} is listed twice. For the other direction, add a column whose heading "
                'ends in "back".'
            )
    return rows


def _read_heading(heading: Cell, classes: Names) -> tuple[str, str, str]:
    """The class, the key and the unit."""
    text, unit = heading.text, ""
    if (match := _UNIT.fullmatch(text)) and match[2].lower() in UNIT_OF:
        text, unit = match[1], UNIT_OF[match[2].lower()]
    if not classes.match(text) and (match := _BACK.fullmatch(text)):
        return classes.match(match[1]) or match[1], "run_back", unit
    return classes.match(text) or text, "run", unit
