"""Which half of the day, and which day, the times of a sheet are in."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from meetpass.formats.importers.printed_tables.layout import shortest_step
from meetpass.formats.importers.printed_tables.runs import Run
from meetpass.formats.importers.printed_tables.signs import NOON
from meetpass.formats.importers.published.wording import listed
from meetpass.model.times import DAY, format_clock

HOUR = 3600
_OUT_OF_TURN = 4 * HOUR  # a train may be listed after one that starts this much later
_SMALL_HOURS = 4 * HOUR


def settle_halves(runs: Sequence[Run]) -> Iterator[str]:
    """On a twelve-hour clock, place each time that has no am or pm. Yields what was assumed."""
    moments = [moment for run in runs for moment in run.moments]
    bare = [moment for moment in moments if not moment.half]
    if not bare or not all(HOUR <= moment.seconds < NOON + HOUR for moment in bare):
        return
    is_marked = len(bare) < len(moments) or any(run.train.half for run in runs)
    if not is_marked and not _passes_one(runs):
        if any(a - b > _OUT_OF_TURN for each in _list_starts(runs) for a, b in pairwise(each)):
            yield "its times are read on a 24-hour clock. If some are after noon, add pm to them."
        return
    guessed = []
    for series in _list_series(runs):
        latest = None
        for run in series:
            if not _settle_run(run, latest) and run.moments[0].seconds >= NOON:
                guessed.append(_describe(run))
            latest = run.moments[0].seconds
    if guessed:
        yield (
            "its clock has twelve hours, so going by their order these trains start after noon: "
            f"{listed(guessed)}. If not, add am or pm to their first times."
        )


def _passes_one(runs: Sequence[Run]) -> bool:
    """Whether a train, or the order of the trains, goes from late morning to one or two."""
    times = [[moment.seconds for moment in run.moments] for run in runs]
    return any(
        a >= 10 * HOUR and b < 3 * HOUR and (position + 2 == len(each) or each[position + 2] < a)
        for each in times + _list_starts(runs)
        for position, (a, b) in enumerate(pairwise(each))
    )


def _list_series(runs: Sequence[Run]) -> list[list[Run]]:
    """The trains that are listed one after another: those of one table and direction."""
    ordered = sorted(runs, key=lambda run: run.direction)
    return [list(each) for _, each in groupby(ordered, lambda r: (id(r.table), r.direction))]


def _list_starts(runs: Sequence[Run]) -> list[list[int]]:
    return [[run.moments[0].seconds for run in series] for series in _list_series(runs)]


def _settle_run(run: Run, latest: int | None) -> bool:
    """Returns whether the run itself says which half of the day it is in."""
    moments = run.moments
    anchor = next((k for k, moment in enumerate(moments) if moment.half), None)
    if anchor is None:
        start = moments[0].seconds % NOON
        if run.train.half:
            start += NOON * (run.train.half == "p")
        else:
            earliest = _SMALL_HOURS if latest is None else latest - _OUT_OF_TURN
            start = earliest + (start - earliest) % NOON
        moments[0].seconds = start % DAY
    for way in (moments[anchor or 0 :], moments[anchor or 0 :: -1]):
        for known, moment in pairwise(way):
            if not moment.half:
                step = shortest_step(known.seconds, moment.seconds, NOON)
                moment.seconds = (known.seconds + step) % DAY
    return anchor is not None or bool(run.train.half)


def settle_days(runs: Sequence[Run]) -> Iterator[str]:
    """Let hours go on past 24: within a train, and for one that is listed after the late ones."""
    for run in runs:
        for before, moment in pairwise(run.moments):
            moment.seconds = before.seconds + step_between(before.seconds, moment.seconds)
    late = []
    for series in _list_series(runs):
        starts = [run.moments[0].seconds for run in series]
        first = len(series)
        while first and starts[first - 1] < _SMALL_HOURS:
            first -= 1
        if first and first < len(series) and starts[first - 1] - starts[first] > NOON:
            for run in series[first:]:
                late.append(_describe(run))
                for moment in run.moments:
                    moment.seconds += DAY
    if late:
        yield (
            f"trains that are listed last and start after midnight count from 24:00: "
            f"{listed(late)}. If they open the day, list them first."
        )


def step_between(start: int, end: int) -> int:
    """From one time of a train to its next, which is negative if that is out of order."""
    return end - start if end >= max(start, DAY) else shortest_step(start, end, DAY)


def _describe(run: Run) -> str:
    return f"{run.train.id} at {format_clock(run.moments[0].seconds)}".removeprefix(" at ")
