"""Cuts a grid into panels: one column of stations each, with its trains and their headings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from meetpass.formats.printed_tables import words
from meetpass.formats.printed_tables.grid import Grid
from meetpass.formats.printed_tables.signs import Kind
from meetpass.formats.tables.sheet import fold

_SAYS_SOMETHING = (Kind.WORDS, Kind.NUMBER, Kind.GARBLED)


@dataclass(frozen=True, slots=True)
class Panel:
    """``header`` and ``body`` are rows. ``names`` is the column of stations, ``columns`` are all
    that go with it, and ``timed`` those of them that hold times."""

    grid: Grid
    header: Sequence[int]
    body: Sequence[int]
    names: int
    columns: Sequence[int]
    timed: Sequence[int]


def find_panels(grid: Grid) -> Iterator[Panel]:
    """People stack tables more freely than they set them side by side, so the sheet's rows are
    cut first."""
    rows = list(grid.rows)
    columns = sorted({column for row in grid.rows.values() for column in row})
    if grid.turned:
        parts = [(rows, part) for _, part in _split_columns(grid, rows, columns)]
    else:
        parts = [(band, columns) for band in _split_rows(grid, rows, columns)]
    for part_rows, part_columns in parts:
        for band in _split_rows(grid, part_rows, part_columns) if grid.turned else [part_rows]:
            for names, own in _split_columns(grid, band, part_columns):
                timed = sorted(_count_times(grid, band).keys() & set(own))
                yield _make_panel(grid, band, names, own, timed)


def _make_panel(
    grid: Grid, band: Sequence[int], names: int, columns: Sequence[int], timed: Sequence[int]
) -> Panel:
    start = next(
        i for i, row in enumerate(band) if not grid.timed.get(row, set()).isdisjoint(timed)
    )
    # The first station may have an empty row of arrivals, or no time at all.
    while start and grid.sign(band[start - 1], names).text and band[start - 1] + 1 == band[start]:
        above = band[start - 1]
        if _count_labels(grid, above, timed) or grid.heading(above, names):
            break
        start -= 1
    return Panel(grid, band[:start], band[start:], names, columns, timed)


def _count_times(grid: Grid, rows: Sequence[int]) -> Counter[int]:
    return Counter(column for row in rows for column in grid.timed.get(row, ()))


def _count_labels(grid: Grid, row: int, columns: Sequence[int] | set[int]) -> int:
    signs = grid.rows[row]
    return sum(signs[c].kind in _SAYS_SOMETHING for c in columns if c in signs)


def _split_rows(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> Iterator[list[int]]:
    """A new band starts at each row of train headings."""
    wanted = set(columns)
    timed = _count_times(grid, rows).keys() & wanted
    stretches = [
        (has_times, list(group))
        for has_times, group in groupby(rows, lambda r: bool(grid.timed.get(r, set()) & wanted))
    ]
    band: list[int] = []
    seen: set[str] = set()
    for position, (has_times, stretch) in enumerate(stretches):
        if has_times:
            seen |= _list_words(grid, stretch, wanted)
        elif seen and position + 1 < len(stretches):
            below = stretches[position + 1][1]
            is_known = not seen.isdisjoint(_list_words(grid, below, wanted))
            start = _find_header(grid, stretch, below, timed, is_known)
            if start is not None:
                yield band + stretch[:start]
                band, stretch, seen = [], stretch[start:], set()
        band += stretch
    if seen:
        yield band


def _list_words(grid: Grid, rows: Sequence[int], columns: set[int]) -> set[str]:
    signs = (sign for row in rows for c, sign in grid.rows[row].items() if c in columns)
    texts = {sign.text for sign in signs if sign.text and not sign.times}
    return {fold(words.split_role(text)[0]) for text in texts} | {""} if texts else set()


def _find_header(
    grid: Grid, stretch: list[int], below: list[int], timed: set[int], is_known: bool
) -> int | None:
    """Where a header starts among rows without times. Platforms and the like are none."""
    needed = min(2, len(_count_times(grid, below)))
    for position, row in enumerate(stretch):
        labels = [c for c, s in grid.rows[row].items() if c not in timed and s.kind is Kind.WORDS]
        meanings = {grid.heading(row, column) for column in labels}
        if _count_labels(grid, row, timed) < needed or words.PLATFORM in meanings:
            continue
        follows_gap = row - 1 not in grid.rows or not grid.rows[row - 1]
        if not labels or meanings & {words.TRAIN, words.STATION} or follows_gap or is_known:
            return position
    return None


def _split_columns(
    grid: Grid, rows: Sequence[int], columns: Sequence[int]
) -> list[tuple[int, list[int]]]:
    """Each column of stations, with the columns that go with it."""
    times = _count_times(grid, rows)
    body = [row for row in rows if row in grid.timed]
    names = {column: _count_names(grid, body, column) for column in columns}
    most = max((count for c, count in names.items() if count > 4 * times[c]), default=0)
    stubs: list[tuple[int, list[int]]] = []
    is_timed = {c: times[c] > 0 and names[c] <= 4 * times[c] for c in columns}
    for has_times, group in groupby(columns, is_timed.__getitem__):
        run = list(group)
        candidates = [] if has_times else [c for c in run if names[c] >= max(2, 0.3 * most)]
        if candidates:
            best = max(candidates, key=lambda c: (_rank(grid, rows, c), names[c]))
            if _rank(grid, rows, best) >= 0:
                stubs.append((best, run))
    timed = [column for column in columns if is_timed[column]]
    return _share_columns(stubs, columns, timed) if stubs and timed else []


def _count_names(grid: Grid, rows: Sequence[int], column: int) -> int:
    texts = {
        sign.text
        for row in rows
        if (sign := grid.sign(row, column)).kind is Kind.WORDS or sign.text.isalpha()
    }
    names = [
        text
        for text in map(fold, texts)
        if any(map(str.isalpha, text)) and not words.PASS_MARK.fullmatch(text)
    ]
    is_prose = 3 * sum(bool(words.FILLER.search(name)) for name in names) > len(names)
    return 0 if is_prose or all(map(words.find_role, names)) else len(texts)


def _rank(grid: Grid, rows: Sequence[int], column: int) -> float:
    """A column that is headed as stations comes first, and full names before codes."""
    first = next(row for row in rows if row in grid.timed)
    meanings = {grid.heading(row, column) for row in rows if row < first}
    if grid.chosen_for_column(column) == words.STATION:
        return 3
    if words.STATION in meanings:
        return 2
    texts = [text for row in rows if row in grid.timed and (text := grid.sign(row, column).text)]
    if meanings & {words.KM, words.LOOP, words.TRACKS}:
        return -1
    return (words.REMARK not in meanings) * (
        len(set(texts)) / len(rows) + _is_mixed_case(texts) / 9
    )


def _is_mixed_case(texts: list[str]) -> bool:
    return not all(text.isupper() for text in texts)


def _share_columns(
    stubs: list[tuple[int, list[int]]], columns: Sequence[int], timed: list[int]
) -> list[tuple[int, list[int]]]:
    """Trains stand to the right of their stations, or on both sides of the first."""
    stubs = [stub for position, stub in enumerate(stubs) if not position or stub[0] < timed[-1]]
    shared = []
    for position, (names, run) in enumerate(stubs):
        start = run[0] if position else columns[0]
        stop = stubs[position + 1][1][0] if position + 1 < len(stubs) else columns[-1] + 1
        shared.append((names, [column for column in columns if start <= column < stop]))
    return [(names, own) for names, own in shared if not set(own).isdisjoint(timed)]
