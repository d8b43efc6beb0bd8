"""Finds a line table in a sheet, and settles what each of its columns holds."""

import re
from dataclasses import replace

from meetpass.formats.importers.printed_tables import line_headings as meanings
from meetpass.formats.importers.printed_tables.line_cells import DOUBLE, SINGLE, is_blank, read_kind
from meetpass.formats.importers.printed_tables.line_headings import (
    Heading,
    find_header,
    read_header,
)
from meetpass.formats.tables.headings import IGNORE, Table, Vocabulary
from meetpass.formats.tables.sheet import Cell, Row, Sheet, column_letters, fold
from meetpass.model.errors import InputError, Option, Place, phrase, quote, suggest

_NAMING = (meanings.STATION, meanings.FROM, meanings.TO)
_MAY_REPEAT = ("", IGNORE, meanings.RUN, meanings.ELAPSED)
_CHOICES = ", ".join(meanings.MEANINGS)
_TITLE_ROWS = 10


def find_columns(sheet: Sheet) -> "LineColumns | None":
    """A table of names under known headings, or under any if it has numbers beside the names."""
    known = find_header(sheet)
    rows = (row for row in sheet.rows if row.number == known[0].cell.row)
    if (header := next(rows) if known else _guess_header(sheet)) is None:
        return None
    columns = LineColumns(header)
    named = {heading.meaning for heading in columns.headings}
    has_names = meanings.STATION in named or {meanings.FROM, meanings.TO} <= named
    return columns if has_names and columns.records else None


def _guess_header(sheet: Sheet) -> Row | None:
    """The row above those with numbers or, where there is none, the columns' letters."""
    rows = [row for row in sheet.rows[:_TITLE_ROWS] if sum(map(bool, row)) > 1]
    has_numbers = [any(re.fullmatch(r"[\d.,:]+", cell.text) for cell in row) for row in rows]
    if len(rows) < 3 or not has_numbers[2]:
        return None
    width = max(map(len, rows))
    if has_numbers[0] or (
        sheet.source.options.columns and len(list(filter(None, rows[0]))) < width
    ):
        return Row(sheet, rows[0].number - 1, [column_letters(c) for c in range(width)])
    return rows[0]


class LineColumns:
    """``records`` holds each row's filled cells, by column."""

    def __init__(self, header: Row) -> None:
        self.sheet, self.headings = header.sheet, read_header(header)
        table = Table(header, Vocabulary({}), {c: str(c) for c in range(len(header))})
        self.records = [{c.column: c for c in record.values()} for record in table.records()]
        self._notes: list[tuple[Heading, str]] = []
        if not any(heading.meaning in _NAMING for heading in self.headings):
            self._guess_names(header)

    def _guess_names(self, header: Row) -> None:
        """The first column of different words."""
        headed = {heading.cell.column: heading for heading in self.headings}
        for cell in header:
            heading = headed.get(cell.column) or Heading(cell)
            texts = [each.text for each in self._list_cells(heading)]
            is_words = sum(any(map(str.isalpha, text)) for text in texts) > 0.8 * len(texts)
            if is_words and len(set(texts)) == len(texts) > 1 and not heading.meaning:
                headed[cell.column] = replace(heading, meaning=meanings.STATION)
                self.headings = list(headed.values())
                self._notes += [(heading, "is taken for the stations' names.")] if cell else []
                return

    def settle(self) -> None:
        """Give each column its meaning, telling the user of each doubt."""
        self._check_meanings()
        self.headings = [self._settle(heading) for heading in self.headings]
        self._check_repeats()
        unknown = [heading for heading in self.headings if not heading.meaning]
        if unknown and all(h.meaning in ("", IGNORE, *_NAMING) for h in self.headings):
            raise InputError(
                f"{unknown[0].subject} is not known.",
                fix=(
                    "If this is a table of a line, give each column's meaning, as in ",
                    unknown[0].meant_as("km"),
                    f". The meanings are: {_CHOICES}.",
                ),
            )
        for heading, note in self._notes:
            self.note(heading, note)
        for heading in unknown:
            more = f", one of: {_CHOICES}" if heading is unknown[-1] else ""
            self.note(
                heading,
                phrase(
                    "is not known, so is not read. Give ", heading.meant_as("MEANING"), f"{more}."
                ),
            )
        self._note_unheaded()

    def note(self, heading: Heading, note: str) -> None:
        self.sheet.source.note(phrase(f"{heading.subject} ", note))

    def find(self, meaning: str) -> Heading | None:
        return next((heading for heading in self.headings if heading.meaning == meaning), None)

    def _list_cells(self, heading: Heading) -> list[Cell]:
        column = heading.cell.column
        return [r[column] for r in self.records if column in r and not is_blank(r[column])]

    def _check_meanings(self) -> None:
        known = {re.sub("-.*", "", each) for each in meanings.MEANINGS}
        for heading in self.headings:
            if heading.is_chosen and heading.meaning not in known:
                raise InputError(
                    f"a line table has no {quote(heading.meaning)}.",
                    place=Place(Option("columns")),
                    fix=suggest(heading.meaning, meanings.MEANINGS),
                )
        texts = [heading.cell.text for heading in self.headings]
        names = {name for heading in self.headings for name in heading.names}
        for name, meaning in self.sheet.source.options.columns.items():
            if fold(name) not in names and fold(meaning) in known - {IGNORE, meanings.STATION}:
                raise InputError(
                    f"no column is headed {quote(name)}.",
                    place=Place(Option("columns")),
                    fix=suggest(name, texts),
                )

    def _settle(self, heading: Heading) -> Heading:
        """A heading that could mean several things goes by the values under it."""
        cells = self._list_cells(heading)
        if heading.meaning in _NAMING or (cells and heading.is_chosen):
            return heading
        return replace(heading, meaning=self._find_meaning(heading, cells) if cells else IGNORE)

    def _find_meaning(self, heading: Heading, cells: list[Cell]) -> str:
        meaning, texts = heading.meaning, [fold(cell.text) for cell in cells]
        is_of_sections = not self.find(meanings.STATION)
        if all(len(t) > 1 and (DOUBLE.fullmatch(t) or SINGLE.fullmatch(t)) for t in texts):
            return meanings.DOUBLE
        if is_of_sections and meaning in (meanings.TRACK, meanings.TRACKS):
            return meanings.DOUBLE
        if meaning == meanings.LOOP and heading.unit in ("m", "ft"):
            return meanings.LENGTH
        if meaning == meanings.KIND:
            return meaning if any(map(read_kind, cells)) else ""
        if meaning == meanings.LENGTH and fold(heading.cell.text) in ("length", "длина"):
            return self._settle_length(heading, texts)
        if meaning in (meanings.TRACK, meanings.PLATFORM):
            return self._settle_track(heading, texts)
        return meaning

    def _settle_length(self, heading: Heading, texts: list[str]) -> str:
        if not any(re.match(r"\d{3}(?![.,]\d{3})|\d[ ,]\d{3}$", text) for text in texts):
            return meanings.DISTANCE
        fix = phrase(
            "If it is the section's, give ",
            heading.meant_as(meanings.DISTANCE + meanings.NEXT),
            ".",
        )
        self._notes.append((heading, phrase("is read as each loop's length in metres. ", fix)))
        return meanings.LENGTH

    def _settle_track(self, heading: Heading, texts: list[str]) -> str:
        counts = (meanings.TRACKS, meanings.LOOP, meanings.PLATFORM)
        is_counted = any(self.find(each) not in (None, heading) for each in counts)
        if is_counted or not all(re.fullmatch(r"\d+(?:[.,]0+)?", text) for text in texts):
            fix = phrase(
                "Give ",
                heading.meant_as("tracks"),
                " for a station's tracks, or double for a section's.",
            )
            self._notes.append((heading, phrase("is ambiguous, so is not read. ", fix)))
            return IGNORE
        fix = phrase("If not, give ", heading.meant_as("double"), " for a section's, or ignore.")
        self._notes.append((heading, phrase("is read as each station's number of tracks. ", fix)))
        return heading.meaning

    def _check_repeats(self) -> None:
        """A heading that the user maps takes the place of one that was recognised."""
        chosen = {heading.meaning for heading in self.headings if heading.is_chosen}
        first: dict[str, Heading] = {}
        for position, heading in enumerate(self.headings):
            if heading.meaning in _MAY_REPEAT:
                continue
            if heading.meaning in chosen and not heading.is_chosen:
                self.headings[position] = replace(heading, meaning=IGNORE)
            elif first.setdefault(heading.meaning, heading) is not heading:
                raise InputError(
                    f"{heading.subject} seems to mean the same as "
                    f"{quote(first[heading.meaning].cell.text)}.",
                    fix=(
                        "Give its meaning with ",
                        heading.meant_as("MEANING"),
                        ", or leave it out with ",
                        heading.meant_as("ignore"),
                        ".",
                    ),
                )

    def _note_unheaded(self) -> None:
        """A decimal comma in a file of commas pushes a row's cells past its headings."""
        headed, top = {heading.cell.column for heading in self.headings}, self.headings[0].cell.row
        for row in (row for row in self.sheet.rows if row.number > top):
            if stray := next((c for c in row if c and c.column not in headed), None):
                if stray.column > max(headed) and stray.text[0].isdigit():
                    raise stray.error(
                        f"{quote(stray.text)} has no heading above it.",
                        "Head its column, or check that the row's cells are not shifted.",
                    )
                headed.add(stray.column)
                self.sheet.source.note(
                    f"{stray.place}: this column has no heading, so is not read."
                )
