"""A script: takes a workbook on standard input, and gives its pickled sheets or a complaint.

Its arguments are the limit on cells, then the import path.
"""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

_MEMORY_BYTES = 3 * 2**30
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:(?!</c>).)*?<v>([^<]*)', re.DOTALL)
_EMPTY_ERROR = re.compile(rb' office:string-value="" calcext:value-type="error"')
_NEVER_WORKED_OUT = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]* t="str")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)


def _read(data: bytes, max_cells: int) -> object:
    """A list of the sheets, or else a pair: the problem and its fix."""
    import python_calamine as calamine

    sheets = []
    cells = 0
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(_show_ods_errors(data))
        failures = _find_failed_formulas(data)
        for entry in workbook.sheets_metadata:
            if entry.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(entry.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > max_cells:
                return (
                    f'sheet "{entry.name}" reaches row {last_row + 1:,} and column '
                    f"{last_column + 1:,}, past the limit of {max_cells:,} cells.",
                    "Delete any stray cell far from the table.",
                )
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            for row, column, text in failures.get(entry.name, ()):
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
            sheets.append((entry.name, rows, sheet.merged_cell_ranges or []))
    except calamine.PasswordError:
        return "the workbook has a password.", "Save a copy without one."
    except calamine.CalamineError as error:
        return f"it is damaged, or is not a workbook ({error}).", "Save it again as .xlsx."
    return sheets


def _show_ods_errors(data: bytes) -> io.BytesIO:
    """A failed formula in .ods has an empty value, which would hide its text, such as #REF!."""
    with (
        contextlib.suppress(zipfile.BadZipFile, KeyError),
        zipfile.ZipFile(io.BytesIO(data)) as old,
    ):
        content, count = _EMPTY_ERROR.subn(b"", old.read("content.xml"))
        if count:
            with zipfile.ZipFile(file := io.BytesIO(), "w") as new:
                for name in old.namelist():
                    new.writestr(name, content if name == "content.xml" else old.read(name))
            data = file.getvalue()
    return io.BytesIO(data)


def _find_failed_formulas(data: bytes) -> dict[str, list[tuple[int, int, str]]]:
    """The parser gives #REF! and its like as empty cells, which would pass for defaults."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
            parts = {link.get("Id"): link.get("Target", "").rpartition("xl/")[2] for link in links}
            sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
            return {
                sheet.get("name", ""): list(_scan(archive.read(f"xl/{parts[link]}")))
                for sheet in sheets
                for key, link in sheet.items()
                if key.endswith("}id")
            }
    except (zipfile.BadZipFile, KeyError):  # it is not .xlsx
        return {}


def _scan(worksheet: bytes) -> Iterator[tuple[int, int, str]]:
    for pattern, prefix in ((_ERROR, ""), (_NEVER_WORKED_OUT, "=")):
        for letters, row, text in pattern.findall(worksheet):
            column = sum((code - 64) * 26**place for place, code in enumerate(reversed(letters)))
            yield int(row) - 1, column - 1, prefix + text.decode(errors="replace")


def _limit_memory() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


if __name__ == "__main__":
    sys.path[:] = sys.argv[2:]
    _limit_memory()
    pickle.dump(_read(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
