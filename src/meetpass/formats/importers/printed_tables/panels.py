"""Cuts a grid into panels: one column of stations each, with its trains and their headings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from meetpass.formats.importers.printed_tables import words
from meetpass.formats.importers.printed_tables.grid import Grid
from meetpass.formats.importers.printed_tables.signs import Kind
from meetpass.formats.importers.printed_tables.stubs import split_columns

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
        parts = [(rows, part) for _, part in split_columns(grid, rows, columns)]
    else:
        parts = [(band, columns) for band in _split_rows(grid, rows, columns)]
    for part_rows, part_columns in parts:
        for band in _split_rows(grid, part_rows, part_columns) if grid.turned else [part_rows]:
            for names, own in split_columns(grid, band, part_columns):
                timed = sorted(grid.count_times(band).keys() & set(own))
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


def _count_labels(grid: Grid, row: int, columns: Collection[int]) -> int:
    signs = grid.rows[row]
    return sum(signs[c].kind in _SAYS_SOMETHING for c in columns if c in signs)


def _split_rows(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> Iterator[list[int]]:
    """A new band starts at each row of train headings."""
    wanted = set(columns)
    timed = grid.count_times(rows).keys() & wanted
    stretches = [
        (has_times, list(group))
        for has_times, group in groupby(rows, lambda r: bool(grid.timed.get(r, set()) & wanted))
    ]
    band: list[int] = []
    body: list[int] = []
    seen: set[str] = set()
    for position, (has_times, stretch) in enumerate(stretches):
        if has_times:
            body, seen = stretch, seen | grid.list_names(stretch, wanted)
        elif body and position + 1 < len(stretches):
            below = stretches[position + 1][1]
            shared = len(seen & grid.list_names(below, wanted))
            roles = _find_role(grid, body[-1], wanted), _find_role(grid, below[0], wanted)
            # What stands between an arrival and its departure says who is met there, or the like.
            is_within = roles == (words.ARRIVES, words.DEPARTS) and below[0] - body[-1] == 2
            start = _find_header(grid, stretch, below, timed, shared > 0)
            if start is not None and (
                shared > 1 or not is_within or _is_numbered(grid, stretch[0])
            ):
                yield band + stretch[:start]
                band, body, stretch, seen = [], [], stretch[start:], set()
        band += stretch
    if body:
        yield band


def _is_numbered(grid: Grid, row: int) -> bool:
    return any(grid.heading(row, c) in (words.TRAIN, words.STATION) for c in grid.rows[row])


def _find_role(grid: Grid, row: int, columns: Collection[int]) -> str:
    texts = (s.text for c, s in grid.rows[row].items() if c in columns and s.kind is Kind.WORDS)
    return next(filter(None, (words.find_role(t) or words.split_role(t)[1] for t in texts)), "")


def _find_header(
    grid: Grid, stretch: list[int], below: list[int], timed: set[int], is_known: bool
) -> int | None:
    """Where a header starts among rows without times. Platforms and the like are none."""
    needed = min(2, len(grid.count_times(below)))
    for position, row in enumerate(stretch):
        labels = [c for c, s in grid.rows[row].items() if c not in timed and s.kind is Kind.WORDS]
        meanings = {grid.heading(row, column) for column in labels}
        if _count_labels(grid, row, timed) < needed or words.PLATFORM in meanings:
            continue
        follows_gap = not grid.rows.get(row - 1)
        if not labels or meanings & {words.TRAIN, words.STATION} or follows_gap or is_known:
            return position
    return None
