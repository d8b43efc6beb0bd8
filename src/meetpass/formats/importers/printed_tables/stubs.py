"""Finds the columns of station names in a band of rows, and the trains that go with each."""

from collections.abc import Sequence
from itertools import groupby

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.grid import Grid
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.tables.sheet import fold


def split_columns(
    grid: Grid, rows: Sequence[int], columns: Sequence[int]
) -> list[tuple[int, list[int]]]:
    """Each column of stations, with the columns that go with it."""
    times = grid.count_times(rows)
    if not (body := [row for row in rows if row in grid.timed]):
        return []
    headed = {
        c for r in rows if r < body[0] for c in grid.rows[r] if grid.heading(r, c) == words.STATION
    }
    names = {c: _count_names(grid, body, c, c in headed and not times[c]) for c in columns}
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
    if not stubs or not timed:
        return []
    # Tables side by side share stations, which a column of remarks between two trains does not.
    main = max((column for column, _ in stubs), key=lambda c: (_rank(grid, rows, c), names[c]))
    known = grid.list_names(body, [main])
    stubs = [
        (c, run) for c, run in stubs if c in (main, *headed) or known & grid.list_names(body, [c])
    ]
    return _share_columns(stubs, columns, timed)


def _count_names(grid: Grid, rows: Sequence[int], column: int, is_headed: bool) -> int:
    every = {grid.sign(row, column).text for row in rows} - {""}
    worded = {text for text in every if any(map(str.isalpha, text))}
    # Across the top, "Station, 101, 103" is the corner of a table and its trains.
    if is_headed and not grid.turned and all(map(str.isdigit, every - worded)):
        return len(every)
    if 2 * len(worded) < len(every):
        return 0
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
