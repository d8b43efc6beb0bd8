"""The trains of a panel, each with its columns of arrivals and departures."""

import re
from dataclasses import dataclass, field

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.panels import Panel
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.tables.sheet import fold

_HEADER_ROWS = 12


@dataclass(slots=True)
class TrainColumns:
    """``columns`` gives the role of each, if any. ``half`` is the "a" or "p" in its heading."""

    columns: dict[int, str] = field(default_factory=dict)
    id: str = ""
    class_: str = ""
    days: str = ""
    half: str = ""


def list_trains(panel: Panel) -> list[TrainColumns]:
    header = _Header(panel)
    trains: list[TrainColumns] = []
    for column in sorted({*panel.timed, *header.roles}):
        role, name = header.roles.get(column, ""), header.text(header.id_row, column)
        last = trains[-1] if trains else None
        if not (
            last
            and role
            and all(each and each != role for each in last.columns.values())
            and name in ("", last.id)
        ):
            last = TrainColumns(id=name, half=header.find_half(column))
            last.class_ = header.text(header.class_row, column)
            last.days = header.text(header.days_row, column)
            trains.append(last)
        last.columns[column] = role
    timed = set(panel.timed)
    return [train for train in trains if not timed.isdisjoint(train.columns)]


def find_column(panel: Panel, meaning: str) -> tuple[int, int | None] | None:
    """The column with that meaning beside the stations, and the row of its heading."""
    grid = panel.grid
    for column in sorted(set(panel.columns) - {panel.names, *panel.timed}):
        rows = [row for row in panel.header if grid.heading(row, column) == meaning]
        if grid.chosen_for_column(column) == meaning or rows:
            return column, rows[-1] if rows else None
    return None


class _Header:
    def __init__(self, panel: Panel) -> None:
        self.panel, self.grid = panel, panel.grid
        self.rows = panel.header[-_HEADER_ROWS:]
        beside = set(panel.columns) - set(panel.timed)
        self.meanings = {
            row: {self.grid.chosen_for_row(row)}
            | {self.grid.heading(row, c) for c in self.grid.rows[row] if c in beside}
            for row in self.rows
        }
        self.role_row, self.roles = self._find_roles()
        for row in self.rows:
            texts = list(filter(None, self._texts(row)))
            if texts and 2 * sum(bool(words.DAY_NAMES.fullmatch(fold(t))) for t in texts) >= len(
                texts
            ):
                self.meanings[row].add(words.DAYS)
        self.class_row, self.days_row = map(self._find_row, (words.CLASS, words.DAYS))
        self.id_row = self._find_id_row()

    def text(self, row: int | None, column: int) -> str:
        if row is None:
            return ""
        text = " ".join(self.grid.sign(row, column).text.split())
        text = re.sub(r"^(\d+)\.0$", r"\1", text)
        if row == self.role_row:
            return "" if words.find_role(text) else words.split_role(text)[0]
        return text if re.search(r"\w", text) else ""

    def _find_row(self, meaning: str) -> int | None:
        """The last row with that label which says something of the trains."""
        rows = (row for row in reversed(self.rows) if meaning in self.meanings[row])
        return next((row for row in rows if any(self._texts(row))), None)

    def find_half(self, column: int) -> str:
        found = (words.MERIDIEM.fullmatch(fold(self.text(row, column))) for row in self.rows)
        return next((match[1] for match in found if match), "")

    def _texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in sorted({*self.panel.timed, *self.roles})]

    def _find_roles(self) -> tuple[int | None, dict[int, str]]:
        """The row that heads columns "arr" and "dep", alone or after the train's number."""
        for row in reversed(self.rows):
            texts = {c: self.grid.sign(row, c).text for c in self.panel.columns}
            roles = {c: words.find_role(t) or words.split_role(t)[1] for c, t in texts.items()}
            roles = {c: role for c, role in roles.items() if role and c != self.panel.names}
            is_paired = {words.ARRIVES, words.DEPARTS} <= set(roles.values())
            if is_paired and roles.keys() >= set(self.panel.timed):
                return row, roles
        return None, {}

    def _find_id_row(self) -> int | None:
        """The row that is labelled so, or else the one that best tells the trains apart."""
        ranks = {}
        for row in self.rows:
            texts = list(filter(None, self._texts(row)))
            is_other = self.meanings[row] & {words.CLASS, words.DAYS, words.PLATFORM}
            if not texts or is_other or all(words.MERIDIEM.fullmatch(fold(t)) for t in texts):
                continue
            trains = len(self.panel.timed) / (2 if self.roles else 1)
            distinct = min(1, len(set(texts)) / trains)
            numbered = sum(any(map(str.isdigit, text)) for text in texts) / len(texts)
            is_labelled = words.TRAIN in self.meanings[row]
            is_remark = words.REMARK in self.meanings[row] and not numbered
            is_title = len(texts) == 1 < trains or self._has_long_words(row)
            if is_labelled or (distinct > 0.75 - numbered / 2 and not is_remark and not is_title):
                ranks[row] = (is_labelled + distinct + numbered, row)
        return max(ranks, key=ranks.__getitem__, default=None)

    def _has_long_words(self, row: int) -> bool:
        signs = (self.grid.sign(row, column) for column in self.panel.timed)
        return any(sign.kind is Kind.WORDS and len(sign.text) > 60 for sign in signs)
