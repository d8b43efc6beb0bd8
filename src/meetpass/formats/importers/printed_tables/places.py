"""The stations of a panel, each with its rows of arrivals and departures."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.panels import Panel
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.tables.sheet import Cell, fold

_NOT_A_STATION = (words.PLATFORM, words.REMARK, words.TRAIN, words.CLASS, words.DAYS, words.DWELL)
_PLAIN_ROLES = ("arr", "dep", "приб", "отпр", "着", "発")


@dataclass(slots=True)
class Place:
    """A station where a table lists it. ``rows`` gives the role of each of its rows, if any.

    ``trains`` are the columns that have a time there.
    """

    name: str
    cell: Cell
    rows: dict[int, str] = field(default_factory=dict)
    trains: set[int] = field(default_factory=set)

    @property
    def key(self) -> str:
        return fold(self.name)


@dataclass(frozen=True, slots=True)
class _Line:
    row: int
    name: str
    role: str
    trains: set[int]


def list_places(panel: Panel) -> list[Place]:
    """A row without a name belongs to the station above it, or below if it has the arrivals."""
    lines = list(_read_lines(panel))
    places: list[Place] = []
    for position, line in enumerate(lines):
        name, row = line.name, line.row
        if not name and _leads(lines, position):
            name, row = lines[position + 1].name, lines[position + 1].row
        last = places[-1] if places else None
        if last and (not name or (fold(name) == last.key and not _is_new_visit(last, line))):
            place = last
        else:
            places.append(place := Place(name, panel.grid.cell(row, panel.names)))
        place.rows[line.row] = line.role
        place.trains |= line.trains
    return places


def _leads(lines: Sequence[_Line], position: int) -> bool:
    line, after = lines[position], lines[position + 1 : position + 2]
    if line.role != words.ARRIVES or not after or not after[0].name:
        return False
    # Where trains are read upwards, "arr" follows "dep", and the first row of all is an arrival.
    reads_up = lines[0].role == words.ARRIVES and lines[-1].role == words.DEPARTS
    return after[0].role == words.DEPARTS and not reads_up


def _is_new_visit(place: Place, line: _Line) -> bool:
    """The last station of one table may be the first of the next."""
    completes = list(place.rows.values()) == [words.ARRIVES] and line.role == words.DEPARTS
    return not completes and (line.row > max(place.rows) + 2 or len(place.rows) > 2)


def _read_lines(panel: Panel) -> Iterator[_Line]:
    grid, timed = panel.grid, set(panel.timed)
    role_column = _find_role_column(panel)
    texts = {row: grid.sign(row, panel.names) for row in panel.body}
    parts = {row: words.split_role(sign.text) for row, sign in texts.items()}
    marked = _find_role_words(list(parts.values()))
    counts = Counter(sign.text for sign in texts.values())
    for row in panel.body:
        name, role, word = parts[row]
        if word not in marked:
            name, role = " ".join(texts[row].text.split()), ""
        if (
            len(name) > 1
            and words.find_role(name)
            and (not name.istitle() or _is_label(name, counts))
        ):
            name, role = "", words.find_role(name)
        elif texts[row].kind is Kind.EMPTY and not name.isalpha():
            name = ""
        label = "" if role_column is None else grid.sign(row, role_column).text
        trains = timed.intersection(grid.timed.get(row, ()))
        meanings = {grid.heading(row, panel.names), words.find_heading(label)}
        if meanings & {*_NOT_A_STATION} or grid.chosen_for_row(row) in _NOT_A_STATION:
            continue
        says_more = any(
            sign.kind in (Kind.WORDS, Kind.NUMBER) and column in timed
            for column, sign in grid.rows[row].items()
        )
        has_time = any(sign.times for c, sign in grid.rows[row].items() if c in timed)
        if trains or (name and (has_time or not says_more)):
            yield _Line(row, name, role or words.find_role(label), trains)


def _is_label(word: str, counts: Counter[str]) -> bool:
    """There are stations called Sal and Tulo."""
    return counts[word] > 2 or word.endswith(".") or fold(word).startswith(_PLAIN_ROLES)


def _find_role_words(parts: list[tuple[str, str, str]]) -> set[str]:
    """The words that mean "arr" or "dep" here. That of "Kicking Horse Pass" or "Halt A" does not.

    Such a word shows itself by a name that comes with it and with another, or by being frequent.
    """
    found: dict[str, set[str]] = {}
    for name, _, word in parts:
        found.setdefault(fold(name), set()).add(word)
    lettered = {fold(name[:-2]) for name, _, word in parts if not word and name[-2:-1] == " "}
    used = {w for name, _, w in parts if w and not (len(w) == 1 and fold(name) in lettered)}
    roles = {role for _, role, word in parts if word in used}
    if {words.ARRIVES, words.DEPARTS} <= roles or all(word for _, _, word in parts):
        has_passes = sum(role == words.PASSES for _, role, _ in parts) > 1
        return {w for w in used if words.find_role(w) != words.PASSES or has_passes or w.islower()}
    paired = {word for each in found.values() if len(each) > 1 for word in each}
    return {w for w in used if w in paired or fold(w).startswith(_PLAIN_ROLES)}


def _find_role_column(panel: Panel) -> int | None:
    """The column of "arr" and "dep". Of two, the first serves the trains that are read down."""
    for column in panel.columns:
        if column != panel.names and column not in panel.timed:
            texts = [text for row in panel.body if (text := panel.grid.sign(row, column).text)]
            if texts and 2 * sum(bool(words.find_role(text)) for text in texts) >= len(texts):
                return column
    return None


def split_tables(places: list[Place]) -> Iterator[list[Place]]:
    """Cut a list of stations where it turns back or starts again, but not at a spur or a branch."""
    timed = [position for position, place in enumerate(places) if place.trains]
    keys = [places[position].key for position in timed]
    start, position = 0, 0
    opening: list[Place] = []
    seen: set[str] = set()
    while position < len(keys):
        stop = position
        while stop < len(keys) and keys[stop] in seen:
            stop += 1
        table = places[timed[start] : timed[position - 1] + 1] if stop > position else []
        is_over = table and (stop == len(keys) or keys[start] in keys[position:stop])
        if is_over and (stop < len(keys) or not find_branch(table, places[timed[position] :])):
            table = opening + table
            turns_back = keys[position] not in (keys[start], keys[position - 1]) or (
                keys[position] == keys[start] and keys[position + 1 : position + 2] == []
            )
            opening = [_split_off_return(table)] if turns_back else []
            yield table
            start, seen = position, {place.key for place in opening}
            stop = position
        seen.add(keys[min(stop, len(keys) - 1)] if stop == position else keys[position])
        position = max(stop, position + 1)
    if timed:
        yield opening + places[timed[start] : timed[-1] + 1]


def find_branch(above: Sequence[Place], below: Sequence[Place]) -> int | None:
    """Where a branch starts ``above`` whose trains run into the junction that heads ``below``."""
    keys = [place.key for place in above]
    if below[0].key in keys and (len(below) == 1 or below[1].key not in keys):
        for k in range(keys.index(below[0].key) + 1, len(above)):
            trains = _trains_at(above[k:])
            if trains.isdisjoint(_trains_at(above[:k])) and trains & _trains_at(below):
                return k
    return None


def _trains_at(places: Sequence[Place]) -> set[int]:
    return {train for place in places for train in place.trains}


def _split_off_return(table: list[Place]) -> Place:
    """The station at which trains turn: its last row is their departure on the way back."""
    last = table[-1]
    *arriving, leaving = last.rows.items()
    table[-1] = Place(last.name, last.cell, dict(arriving or [leaving]), last.trains)
    return Place(last.name, last.cell, dict([leaving]), last.trains)
