"""The rows of a line table, and which station or section each of their values is for."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from meetpass.formats.printed_tables import line_headings as meanings
from meetpass.formats.printed_tables.line_cells import DOUBLE, SINGLE, is_blank
from meetpass.formats.printed_tables.line_headings import NEXT, PREVIOUS, Heading, find_header
from meetpass.formats.tables.headings import IGNORE, Table, Vocabulary
from meetpass.formats.tables.sheet import Cell, Sheet, fold
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.limits import MAX_STATIONS

_OF_A_SECTION = (meanings.DISTANCE, meanings.RUN, meanings.DOUBLE, meanings.SPEED)
_MAY_REPEAT = ("", IGNORE, meanings.RUN, meanings.ELAPSED)
_ZERO = re.compile(r"[0:., ]*")
_NAMING = (meanings.STATION, meanings.FROM, meanings.TO)


def find_rows(sheet: Sheet) -> "LineRows | None":
    """A table of names under known headings, or under any if it has numbers beside the names."""
    headings = find_header(sheet) or _guess_header(sheet)
    if not headings:
        return None
    rows = LineRows(sheet, headings)
    named = {heading.meaning for heading in rows.headings}
    has_names = meanings.STATION in named or {meanings.FROM, meanings.TO} <= named
    return rows if has_names and rows.records else None


def _guess_header(sheet: Sheet) -> list[Heading]:
    """So that a table in another language is told how to map its headings."""
    for row, *below in (sheet.rows[k : k + 3] for k in range(min(10, len(sheet.rows) - 2))):
        is_words = all(any(map(str.isalpha, cell.text)) for cell in row if cell)
        has_numbers = all(any(c.text[:1].isdigit() for c in each) for each in below[1:])
        if is_words and has_numbers and len(row) > 1 and all(len(r) <= len(row) for r in below):
            return [Heading(cell) for cell in row if cell]
    return []


class LineRows:
    """``names`` has a cell for each station. A row without a name is the section between two."""

    def __init__(self, sheet: Sheet, headings: list[Heading]) -> None:
        header = next(row for row in sheet.rows if row.number == headings[0].cell.row)
        table = Table(header, Vocabulary({}), {c: str(c) for c in range(len(header))})
        self._sheet, self._notes = sheet, list[tuple[Heading, str]]()
        self.records = [{c.column: c for c in record.values()} for record in table.records()]
        self.headings = headings
        if not any(heading.meaning in _NAMING for heading in headings):
            self._guess_names(len(header))
        self.names: list[Cell] = []
        self._stations: list[dict[int, Cell]] = []
        self._sections: dict[int, dict[int, Cell]] = {}

    def _guess_names(self, width: int) -> None:
        """The first column of different words."""
        headed = {heading.cell.column: heading for heading in self.headings}
        for column in range(width):
            texts = [record[column].text for record in self.records if column in record]
            is_words = sum(any(map(str.isalpha, text)) for text in texts) > 0.8 * len(texts)
            heading = headed.get(column) or Heading(
                replace(self.headings[0].cell, value="", column=column)
            )
            if is_words and len(set(texts)) == len(texts) > 1 and not heading.meaning:
                headed[column] = replace(heading, meaning=meanings.STATION)
                self.headings = list(headed.values())
                self._notes.append((heading, "is taken for the stations' names."))
                return

    def report(self) -> None:
        """Settle the headings and the stations, telling the user of each doubt."""
        self._check_meanings()
        self.headings = [self._settle(heading) for heading in self.headings]
        self._check_repeats()
        if self.find(meanings.STATION):
            self._list_stations()
        else:
            self._list_sections()
        if not 2 <= len(self.names) <= MAX_STATIONS:
            raise self.headings[0].cell.error(
                f"a line has from 2 to {MAX_STATIONS:,} stations, and this table has "
                f"{len(self.names):,}. Give a row for each."
            )
        unknown = [h for h in self.headings if not h.meaning and any(self._cells(h))]
        choices = ", ".join(meanings.MEANINGS)
        if unknown and all(h.meaning in ("", IGNORE, *_NAMING) for h in self.headings):
            raise unknown[0].cell.error(
                f"the heading {quote(unknown[0].cell.text)} is not known. If this is a table of a "
                f"line, give each column's meaning, as in {unknown[0].flag}km. "
                f"The meanings are: {choices}."
            )
        for heading, note in self._notes:
            self.note(heading, note)
        for heading in unknown:
            more = f", one of: {choices}" if heading is unknown[-1] else ""
            self.note(
                heading, f"is not known, so it is not read. Give {heading.flag}MEANING{more}."
            )

    def note(self, heading: Heading, note: str) -> None:
        self._sheet.source.note(f"{heading.cell.place}: {quote(heading.cell.text)} {note}")

    def find(self, meaning: str) -> Heading | None:
        return next((heading for heading in self.headings if heading.meaning == meaning), None)

    def _check_meanings(self) -> None:
        for heading in self.headings:
            known = {each.removesuffix(NEXT).removesuffix(PREVIOUS) for each in meanings.MEANINGS}
            if heading.is_chosen and heading.meaning not in known:
                raise InputError(
                    f"--column: a line table has no {quote(heading.meaning)}. "
                    f"{suggest(heading.meaning, meanings.MEANINGS)}"
                )

    def _cells(self, heading: Heading) -> list[Cell]:
        column = heading.cell.column
        return [r[column] for r in self.records if column in r and not is_blank(r[column])]

    def _settle(self, heading: Heading) -> Heading:
        """A heading that could mean several things goes by the values under it."""
        texts = [fold(cell.text) for cell in self._cells(heading)]
        if not texts and heading.meaning not in _NAMING:
            return replace(heading, meaning=IGNORE)
        if heading.is_chosen:
            return heading
        if texts and all(DOUBLE.fullmatch(text) or SINGLE.fullmatch(text) for text in texts):
            return replace(heading, meaning=meanings.DOUBLE)
        has_sections = not self.find(meanings.STATION)
        if has_sections and heading.meaning in (meanings.TRACK, meanings.TRACKS):
            return replace(heading, meaning=meanings.DOUBLE)
        if (
            heading.meaning == meanings.LENGTH
            and has_sections
            and fold(heading.cell.text) in ("length", "длина")
        ):
            return replace(heading, meaning=meanings.DISTANCE)
        if heading.meaning == meanings.LOOP and heading.unit in ("m", "ft"):
            return replace(heading, meaning=meanings.LENGTH)
        if heading.meaning not in (meanings.TRACK, meanings.PLATFORM):
            return heading
        counts = (meanings.TRACKS, meanings.LOOP, meanings.PLATFORM)
        is_counted = any(self.find(each) not in (None, heading) for each in counts)
        if is_counted or not all(map(str.isdigit, texts)):
            fix = f"If it counts tracks, give {heading.flag}tracks for a station's or double for a section's."
            self._notes.append((heading, f"is ambiguous, so it is not read. {fix}"))
            return replace(heading, meaning=IGNORE)
        fix = f"If not, give {heading.flag}double for a section's, or ignore."
        self._notes.append((heading, f"is read as each station's number of tracks. {fix}"))
        return heading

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
                raise heading.cell.error(
                    f"{quote(heading.cell.text)} seems to mean the same as "
                    f"{quote(first[heading.meaning].cell.text)}. Give its meaning with "
                    f"{heading.flag}MEANING, or leave it out with {heading.flag}ignore."
                )

    def _list_stations(self) -> None:
        names = self.find(meanings.STATION)
        assert names is not None
        read = {h.cell.column: h.meaning for h in self.headings if h.meaning not in ("", IGNORE)}
        for position, record in enumerate(self.records):
            filled = [cell for column, cell in record.items() if column in read]
            if (name := record.get(names.cell.column)) is not None:
                if len(record) == 1 and len(read) > 1 and self._is_footnote(name, position):
                    self._sheet.source.note(
                        f"{name.place}: {quote(name.text)} is taken for a note."
                    )
                    continue
                self.names.append(name)
                self._stations.append(record)
            elif (
                filled
                and all(read[c.column] in (*_OF_A_SECTION, meanings.KM) for c in filled)
                and self.names
                and position + 1 < len(self.records)
                and not any(self._stations[-1].keys() & {c.column for c in filled})
            ):
                self._sections[len(self.names) - 1] = record
            elif filled:
                raise filled[0].error("this row has no station. Add its name, or remove the row.")

    def _is_footnote(self, name: Cell, position: int) -> bool:
        """A row with nothing but words, set off from the table or unlike a name."""
        above = next(iter(self.records[position - 1].values())).row if position else name.row
        is_last = all(len(record) == 1 for record in self.records[position:])
        is_wordy = name.text[:1] in "*#" or ": " in name.text or len(name.text.split()) > 5
        return is_wordy or (is_last and name.row > above + 1 and position > 1)

    def _list_sections(self) -> None:
        start, end = self.find(meanings.FROM), self.find(meanings.TO)
        assert start is not None
        assert end is not None
        for record in (record for record in self.records if len(record) > 1):
            a, b = (self.require(self._cell(record, each), each) for each in (start, end))
            if not self.names:
                self.names.append(a)
                self._stations.append({})
            if fold(a.text) != fold(self.names[-1].text):
                raise a.error(
                    f"{quote(a.text)} is not where the row above ends, {quote(self.names[-1].text)}. "
                    "List the sections in line order."
                )
            self._sections[len(self.names) - 1] = record
            self.names.append(b)
            self._stations.append(record)
        for heading in self.headings:
            if heading.meaning in (meanings.LOOP, meanings.TRACKS, meanings.LENGTH, meanings.DWELL):
                self._notes.append((heading, f"is read as being at {quote(end.cell.text)}."))

    def _cell(self, record: dict[int, Cell], heading: Heading) -> Cell:
        """Empty where it holds only a dash."""
        column = heading.cell.column
        row = next(iter(record.values()), heading.cell).row
        cell = record.get(column) or Cell("", self._sheet, row, column)
        return replace(
            cell, value="" if is_blank(cell) else cell.value, unit=cell.unit or heading.unit
        )

    def require(self, cell: Cell, heading: Heading) -> Cell:
        if not cell:
            raise cell.error(
                f"{quote(heading.cell.text)} is empty. Fill it in, or leave the column out with "
                f"{heading.flag}ignore."
            )
        return cell

    def by_station(self, heading: Heading) -> list[Cell]:
        return [self._cell(record, heading) for record in self._stations]

    def _has_own_rows(self, heading: Heading) -> bool:
        return any(heading.cell.column in record for record in self._sections.values())

    def by_section(self, heading: Heading, *, may_be_empty: bool = False) -> list[Cell]:
        if self._has_own_rows(heading):
            records = (self._sections.get(k, self._stations[k]) for k in range(len(self.names) - 1))
            cells = [self._cell(record, heading) for record in records]
        else:
            cells = self.by_station(heading)
            cells = cells[:-1] if self._find_side(heading) == NEXT else cells[1:]
        return cells if may_be_empty else [self.require(cell, heading) for cell in cells]

    def _find_side(self, heading: Heading) -> str:
        """A value is for the section after its row if the last row has none."""
        if side := self._show_side(heading):
            return side
        name = heading.meaning if heading.meaning != meanings.KM else meanings.DISTANCE
        if name in (meanings.DISTANCE, meanings.RUN):
            whole = meanings.KM if name == meanings.DISTANCE else meanings.ELAPSED
            raise heading.cell.error(
                f"{quote(heading.cell.text)} could be to the next station, from the one before or "
                f"from the start. Give {heading.flag}{name}{NEXT}, {name}{PREVIOUS} or {whole}."
            )
        others = (self._show_side(h) for h in self.headings if h.meaning in _OF_A_SECTION[:2])
        side = next(filter(None, others), NEXT)
        self.note(
            heading,
            f"is read as being for the section {'after' if side == NEXT else 'before'} each row.",
        )
        return side

    def _show_side(self, heading: Heading) -> str:
        cells = self.by_station(heading)
        first, last = (_ZERO.fullmatch(cell.text) is not None for cell in (cells[0], cells[-1]))
        return heading.side or ("" if first == last else PREVIOUS if first else NEXT)

    def is_cumulative(self, heading: Heading, read: Callable[[Cell], float]) -> bool:
        """Whether the values count from one end, rather than from station to station."""
        if heading.side or self._has_own_rows(heading):
            return False
        if heading.meaning == meanings.ELAPSED or heading.is_chosen:
            return heading.meaning in (meanings.KM, meanings.ELAPSED)
        cells = self.by_station(heading)
        values = [read(cell) for cell in cells if cell]
        rises = all(a < b for a, b in pairwise(values))
        if heading.meaning == meanings.KM:
            # One slip must not turn kilometre posts into distances.
            turns = sum(a > b for a, b in pairwise(values))
            return min(turns, len(values) - 1 - turns) <= len(values) // 6 or not self._show_side(
                heading
            )
        if not rises or not cells[-1] or (heading.meaning == meanings.RUN and values[0] > 0):
            return False
        if len(values) > 2:
            other = meanings.RUN if heading.meaning == meanings.RUN else meanings.DISTANCE
            self.note(
                heading,
                f"keeps rising, so it is read as counted from the start. If it is from the "
                f"station before, give {heading.flag}{other}{PREVIOUS}.",
            )
        return True
