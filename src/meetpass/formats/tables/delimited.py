"""CSV: read with whatever separator it has, and written so that no text becomes a formula."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from meetpass.formats.source import Source
from meetpass.formats.tables.sheet import MAX_CELLS, MAX_COLUMNS, Sheet
from meetpass.model.errors import InputError, Place

_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_PASSING_MARK = re.compile(r"(?<=[,;\t]) ?\|{1,2} ?(?=[,;\t\r\n]|$)")
# Apostrophes that are there already get one more, so that reading can always take one off.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")
_NEEDS_QUOTES = re.compile(r'[",;\t|\r\n]')


def read_csv(source: Source, name: str) -> Sheet:
    text = source.text.rstrip("\x1a")  # the end-of-file mark of DOS
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _find_delimiter(text[: 2**16])
    if text.count(delimiter) + text.count("\n") > MAX_CELLS:
        raise InputError(f"it is past the limit of {MAX_CELLS:,} cells.", fix="Split the table.")
    return Sheet(source, name, _split(text, delimiter), delimiter)


def _find_delimiter(sample: str) -> str:
    """Commas also stand in numbers and titles, semicolons in lists, and bars for passing."""
    lines = _PASSING_MARK.sub("", _QUOTED.sub("_", sample)).splitlines()
    counts = {mark: [n for line in lines if (n := line.count(mark))] for mark in ",\t;|"}
    other = max("\t;|", key=lambda mark: len(counts[mark]))
    commas, others = counts[","], counts[other]
    is_rare = len(others) <= 0.6 * len(commas)
    is_uneven = _most_alike(others) < _most_alike(commas) and sum(others) < 2 * sum(commas)
    return "," if is_rare or (is_uneven and commas[0] > 1) else other


def _most_alike(counts: list[int]) -> int:
    return max(Counter(counts).values(), default=0)


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    # A quote that is never closed swallows the rest of the file, and with it this last row.
    end = "\uffff"
    lines = io.StringIO(f"{text}\n{end}", newline="")
    count, row = 0, [end]
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " "):
            count += 1
            if len(row) > MAX_COLUMNS:
                raise InputError(
                    f"it is past the limit of {MAX_COLUMNS:,} columns.",
                    place=Place(f"row {count}"),
                    fix="Check that the file has line ends.",
                )
            if row != [end]:
                yield [c[1:] if c[:1] == "'" and _FORMULA.match(c) else c for c in row]
    except csv.Error:
        raise InputError(
            f"a cell is past the limit of {csv.field_size_limit():,} characters.",
            place=Place(f"row {count + 1}"),
            fix="Look for a quotation mark that is never closed.",
        ) from None
    if row != [end]:
        raise InputError(
            "a quotation mark is never closed.",
            place=Place(f"row {count}"),
            fix="Close it or remove it.",
        )


def write_csv(rows: Iterable[Sequence[str | float | None]]) -> bytes:
    """UTF-8 with the byte-order mark by which Excel knows it."""
    return codecs.BOM_UTF8 + "".join(",".join(map(_field, row)) + "\r\n" for row in rows).encode()


def _field(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value).removesuffix(".0")
    text = f"'{value}" if _FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
