"""A whole scenario as tables: the sheets of a workbook, or a CSV file for each."""

from meetpass.document.scenario import Scenario
from meetpass.formats.native.workbook.finding import has_tables
from meetpass.formats.native.workbook.layout import LAYOUTS, STATIONS, Layout
from meetpass.formats.native.workbook.reader import read_scenario
from meetpass.formats.native.workbook.rows import list_rows
from meetpass.formats.source import Source
from meetpass.formats.tables.delimited import write_csv
from meetpass.formats.write_options import WriteOptions


def recognises(source: Source) -> bool:
    return has_tables(source)


def read(source: Source) -> Scenario:
    return read_scenario(source)


def write_xlsx(scenario: Scenario, options: WriteOptions) -> bytes:
    from meetpass.formats.native.workbook.xlsx import build_workbook

    return build_workbook(scenario)


def write_tables(scenario: Scenario, options: WriteOptions) -> dict[str, bytes]:
    """Empty tables are written too, so that none is left over from an earlier scenario."""
    files = {_file_name(layout): b"" for layout in (*LAYOUTS, STATIONS)}
    for filled in list_rows(scenario):
        headings = [column.heading for column in filled.columns]
        files[_file_name(filled.layout)] = write_csv([headings, *filled.rows])
    return files


def _file_name(layout: Layout) -> str:
    return f"{layout.name.lower().replace(' ', '_')}.csv"
