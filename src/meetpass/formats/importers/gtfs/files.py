"""A feed's files, read a row at a time so that none need fit in memory."""

import codecs
import csv
import io
import math
import re
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from operator import itemgetter

from meetpass.formats.encoding import decode
from meetpass.formats.source import Source
from meetpass.model.errors import InputError, Place, quote

Row = tuple[str, ...]

_TIME = re.compile(r"([0-9]{1,3}):([0-5]?[0-9])(?::([0-5]?[0-9]))?")


class Files:
    def __init__(self, source: Source) -> None:
        self.source = source

    def has(self, name: str) -> bool:
        member = self.source.member(name)
        return member is not None and bool(member.start)

    @contextmanager
    def rows(
        self, name: str, needed: str, optional: str = "", only: Container[str] | None = None
    ) -> Iterator[Iterator[Row]]:
        """The values of these columns, in the rows whose first value is among ``only``.

        Any error raised meanwhile is given the file and line.
        """
        member = self.source.member(name)
        if member is None:
            raise InputError(f"the feed has no {name}, which GTFS requires.", fix="Fetch it again.")
        encoding = self._encoding_of(member)
        with member.open() as stream:
            text = io.TextIOWrapper(stream, encoding, errors="replace", newline="")
            reader = csv.reader(text, skipinitialspace=True)
            try:
                header = [
                    each.strip("\ufeff \t").lower() for each in next(filter(None, reader), [])
                ]
                if missing := [column for column in needed.split() if column not in header]:
                    raise InputError(
                        f"there is no column {quote(missing[0])}.",
                        fix="GTFS requires it, with commas between the columns.",
                    )
                columns = f"{needed} {optional}".split()
                rows = reader if only is None else _keep(reader, header.index(columns[0]), only)
                yield _pick(rows, header, columns)
            except (csv.Error, UnicodeError) as error:
                raise InputError(
                    f"it is not CSV text ({error}).",
                    place=Place(f"line {reader.line_num:,}"),
                    fix="Look for a quotation mark that is never closed.",
                ) from None
            except ValueError as error:
                fault = error if isinstance(error, InputError) else InputError(str(error))
                raise fault.within(Place(f"line {max(1, reader.line_num):,}")) from None

    def _encoding_of(self, member: Source) -> str:
        if member.head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return "utf-16"
        return "utf-8-sig" if member.head.startswith(codecs.BOM_UTF8) else self._usual_encoding

    @cached_property
    def _usual_encoding(self) -> str:
        """GTFS is UTF-8, but not every feed is. The stations' names show it best."""
        stops = self.source.member("stops.txt") or self.source
        with stops.named_in_errors():
            decoded = decode(stops.data, self.source.options.encoding, stops.note)
        return self.source.options.encoding or ("utf-8" if decoded.mark else decoded.encoding)


def _keep(rows: Iterator[list[str]], column: int, only: Container[str]) -> Iterator[list[str]]:
    return (row for row in rows if len(row) > column and row[column].strip() in only)


def _pick(rows: Iterator[list[str]], header: list[str], columns: Sequence[str]) -> Iterator[Row]:
    """An absent column, and the end of a short row, read as empty."""
    width = len(header)
    pick = itemgetter(*(header.index(column) if column in header else -1 for column in columns))
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
        if row[0] or any(row):
            row.append("")
            yield pick(row)


@lru_cache(maxsize=2**12)
def read_time(text: str) -> int | None:
    """Seconds from the start of the service day, or ``None`` for a blank."""
    if not text.strip():
        return None
    if not (match := _TIME.fullmatch(text.strip())):
        raise InputError(f"{quote(text)} is not a time.", fix="Write it as 06:05:00.")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def read_whole(text: str, column: str) -> int:
    digits = text.strip().removesuffix(".0")
    if not (digits.isascii() and digits.isdigit() and len(digits) < 10):
        raise InputError(
            f"{quote(text)} is not a whole number.",
            place=Place(column),
            fix="Write one of 0 or more.",
        )
    return int(digits)


def read_number(text: str, column: str, limit: float = 1e12) -> float | None:
    """``None`` for a blank."""
    if not text.strip():
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not abs(number) <= limit:
        raise InputError(
            f"{quote(text)} is not a number from {-limit:,.0f} to {limit:,.0f}.",
            place=Place(column),
            fix="Write one, with a decimal point.",
        )
    return number
