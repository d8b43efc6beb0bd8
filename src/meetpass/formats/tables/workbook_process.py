"""A script: takes a workbook on standard input, and gives its pickled sheets or a complaint.

Its arguments are the limit on cells, then the import path.
"""

import contextlib
import io
import pickle
import sys

_MEMORY_BYTES = 3 * 2**30


def _read(data: bytes, max_cells: int) -> object:
    import python_calamine as calamine

    sheets = []
    cells = 0
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for entry in workbook.sheets_metadata:
            if entry.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(entry.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > max_cells:
                return (
                    f'sheet "{entry.name}" reaches row {last_row + 1:,} and column '
                    f"{last_column + 1:,}, past the limit of {max_cells:,} cells. "
                    "Delete any stray cell far from the table."
                )
            sheets.append((entry.name, sheet.to_python(skip_empty_area=False)))
    except calamine.PasswordError:
        return "the workbook has a password. Save a copy without one."
    except calamine.CalamineError as error:
        return f"it is damaged, or is not a workbook ({error}). Save it again as .xlsx."
    return sheets


def _limit_memory() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


if __name__ == "__main__":
    sys.path[:] = sys.argv[2:]
    _limit_memory()
    pickle.dump(_read(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
