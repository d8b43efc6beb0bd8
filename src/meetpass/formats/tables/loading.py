"""Turns a workbook, a CSV file or several into sheets."""

import datetime
import pickle
import re
import subprocess
import sys
from pathlib import Path, PurePosixPath

from meetpass.formats.json_syntax import starts_as_json
from meetpass.formats.source import Source
from meetpass.formats.tables.delimited import read_csv
from meetpass.formats.tables.sheet import MAX_CELLS, Sheet, Value
from meetpass.model.errors import InputError, Place

MAX_WORKBOOK_BYTES = 2**30  # unpacked

_XLS_MARK = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = ("workbook.xml", "workbook.bin", "content.xml")
_TABLE_EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_ODS_TIME = re.compile(r"PT(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_SECONDS_TO_READ = 120


def sheets_of(source: Source) -> tuple[Sheet, ...]:
    """The tables of a workbook, a CSV file or several. Other inputs have none."""
    return source.once(_load_sheets)


def _load_sheets(source: Source) -> tuple[Sheet, ...]:
    if is_workbook(source):
        return _read_workbook(source)
    if source.members or source.is_zip:
        tables = (m for m in source.members if m.file_name.lower().endswith(_TABLE_EXTENSIONS))
        return tuple(s for m in tables if not m.is_zip or is_workbook(m) for s in sheets_of(m))
    start = source.start
    is_document = start.startswith("<") or source.file_name.lower().endswith((".json", ".toml"))
    if "\0" in start and source.file_name.lower().endswith((".csv", ".tsv")):
        line = start.count("\n", 0, start.index("\0")) + 1
        raise InputError(
            "it holds a zero byte, which is not text.",
            place=Place(f"line {line}"),
            fix="Save it as CSV again.",
        )
    if not start or "\0" in start or is_document or starts_as_json(start):
        return ()
    return (read_csv(source, PurePosixPath(source.file_name).stem),)


def is_workbook(source: Source) -> bool:
    return source.head.startswith(_XLS_MARK) or (
        source.is_zip and any(map(source.member, _WORKBOOK_PARTS))
    )


def _read_workbook(source: Source) -> tuple[Sheet, ...]:
    if sum(member.size for member in source.members) > MAX_WORKBOOK_BYTES:
        raise InputError(
            f"the workbook unpacks past the limit of {MAX_WORKBOOK_BYTES >> 20:,} MB.",
            fix="Copy the timetable's sheets into a new one.",
        )
    # A damaged workbook, or one stray cell in its far corner, can make the native parser abort.
    # In a process of its own, that is an error like any other.
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(MAX_CELLS), *sys.path]
    try:
        done = subprocess.run(
            command, input=source.data, capture_output=True, timeout=_SECONDS_TO_READ, check=True
        )
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise InputError(
            f"the workbook is damaged, or spans more than the limit of {MAX_CELLS:,} cells.",
            fix="Copy its tables into a new workbook.",
        ) from None
    outcome = pickle.loads(done.stdout)
    if isinstance(outcome, tuple):
        raise InputError(outcome[0], fix=outcome[1])
    if source.member("content.xml"):
        for _, rows, _ in outcome:
            rows[:] = [list(map(_from_ods, row)) for row in rows]
    return tuple(Sheet(source, name, rows, merged=merged) for name, rows, merged in outcome)


def _from_ods(value: Value) -> Value:
    """The parser leaves a time past 24:00 as OpenDocument spells it."""
    if isinstance(value, str) and (match := _ODS_TIME.fullmatch(value)):
        hours, minutes, seconds = map(float, match.groups())
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return value
