"""The scenario's tables as a workbook that a planner can fill in."""

import datetime
import io
import textwrap

import xlsxwriter

from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook import layout as tables
from meetpass.formats.native.workbook.kinds import Spelt
from meetpass.formats.native.workbook.layout import Column
from meetpass.formats.native.workbook.page import Looks, Page
from meetpass.formats.native.workbook.rows import Filled, list_rows
from meetpass.model.times import parse_clock

_HINTS, _HEADER, _FIRST = 2, 3, 4
_SPARE_ROWS = 1000  # below a table, which also offer their choices
_HINT_LINES = 3
_CREATED = datetime.datetime(2000, 1, 1)  # so that one scenario always gives the same bytes


def build_workbook(scenario: Scenario) -> bytes:
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    book.set_properties({"created": _CREATED})
    looks = Looks(book)
    if any(train.times for train in scenario.trains):
        from meetpass.formats.native.workbook.views import add_views

        add_views(looks, scenario)
    filled = list_rows(scenario)
    result = filled.pop()
    lists = {table.layout.name: _first_column(table) for table in filled}
    lists[tables.LINE.name] = _first_column(filled[0])  # a network's sheet has another name
    for table in [result, *filled] if result.rows else filled:
        _add_table(looks, table, lists)
    book.close()
    return file.getvalue()


def _first_column(table: Filled) -> str:
    last = _FIRST + max(_SPARE_ROWS, len(table.rows)) + _SPARE_ROWS
    return f"={table.layout.name}!$A${_FIRST + 1}:$A${last}"


def _add_table(looks: Looks, table: Filled, lists: dict[str, str]) -> None:
    layout = table.layout
    page = Page(looks, layout.name, layout.name, layout.purpose)
    for number, column in enumerate(table.columns):
        side = "left" if column.kind.style == "text" else "right"
        page.put(_HEADER, number, column.heading, "heading", side)
        page.put(_HINTS, number, column.hint, "hint", side, widens=False)
        page.widen(number, _width_for(column.hint))
        choices = lists.get(column.names) or list(column.kind.choices)
        _offer_choices(page, choices, number, _FIRST, _FIRST + len(table.rows) + _SPARE_ROWS)
    clocks = [n for n, column in enumerate(table.columns) if column.kind.style == "clock"]
    full = any(str(row[number]).count(":") == 2 for row in table.rows for number in clocks)
    for offset, row in enumerate(table.rows):
        if table.settings:
            _put_setting(page, _FIRST + offset, table.settings[offset], row[1])
            continue
        for number, (column, value) in enumerate(zip(table.columns, row, strict=True)):
            if column.kind.style == "clock" and value is not None:
                page.put_clock(_FIRST + offset, number, parse_clock(value), full=full)
            elif value is not None:
                page.put(_FIRST + offset, number, value, column.kind.style)
    page.sheet.set_row(_HINTS, 12 * _HINT_LINES + 3 if not table.settings else 6)
    page.sheet.freeze_panes(_FIRST, 1 if layout is tables.TRAINS else 0)
    page.sheet.repeat_rows(_HEADER)
    page.sheet.fit_to_pages(1, 0)
    page.finish(tuple(column.kind.style for column in table.columns))


def _put_setting(page: Page, row: int, setting: Column, value: Spelt) -> None:
    page.put(row, 0, setting.heading, "bold")
    page.put(row, 1, value, setting.kind.style, "left")
    page.put(row, 2, setting.hint, "purpose")
    _offer_choices(page, list(setting.kind.choices), 1, row, row)


def _width_for(hint: str) -> int:
    """The narrowest column in which a hint's small type fits its lines."""
    widths = range(max(map(len, hint.split()), default=1), 99)
    return next(w for w in widths if len(textwrap.wrap(hint, w)) <= _HINT_LINES) * 4 // 5


def _offer_choices(
    page: Page, choices: str | list[str], number: int, first: int, last: int
) -> None:
    """A drop-down list that suggests, and refuses nothing."""
    if choices:
        rule = {"validate": "list", "source": choices, "show_error": False}
        page.sheet.data_validation(first, number, last, number, rule)
