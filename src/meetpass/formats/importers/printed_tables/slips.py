"""Finds the likely typing errors in a table's times. Each is named, whatever is done about it."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from statistics import median_low

from meetpass.formats.importers.printed_tables.dial import step_between
from meetpass.formats.importers.printed_tables.layout import shortest_step
from meetpass.formats.importers.printed_tables.runs import Moment, Run
from meetpass.formats.importers.printed_tables.signs import EMPTY, NOON, Kind
from meetpass.model.errors import plural, quote
from meetpass.model.times import DAY, format_clock, format_duration

_MOST_SLIPS = 2  # in one train: with more, it is not what it was taken for
_ODDLY_LONG = 40 * 60  # longer than usual by this much, and several times as long
_COMPARED = 50  # trains, to tell what is usual


def mend_slips(runs: Sequence[Run]) -> Iterator[str]:
    """Put the times of one table's runs in order, or refuse them. Yields what was done."""
    for run in runs:
        yield from _name_unread(run)
        if _find_backward(run.moments) is not None:
            yield from _mend_halves(run)
    usual = _Usual([run for run in runs if _find_backward(run.moments) is None])
    for run in runs:
        yield from _drop_backward(run, usual)
        yield from _name_oddities(run, usual)
    yield from _name_strays(runs)


class _Usual:
    """How long the other trains take from one place to another."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self._times = {run: {m.place: m.seconds for m in run.moments} for run in runs[:_COMPARED]}
        self._steps: dict[tuple[int, int], list[tuple[Run, int]]] = {}

    def list_steps(self, run: Run, start: Moment, end: Moment) -> list[int]:
        a, b = key = start.place, end.place
        if key not in self._steps:
            self._steps[key] = [
                (other, abs(step_between(times[a], times[b])))
                for other, times in self._times.items()
                if a in times and b in times
            ]
        return [step for other, step in self._steps[key] if other is not run]

    def misfit(self, run: Run, moments: Sequence[Moment]) -> int:
        return max(
            (
                abs(_step(a, b) - median_low(self.list_steps(run, a, b) or [0]))
                for a, b in pairwise(moments)
            ),
            default=0,
        )


def _step(start: Moment, end: Moment) -> int:
    return step_between(start.seconds, end.seconds)


def _find_backward(moments: Sequence[Moment]) -> int | None:
    return next((k for k, pair in enumerate(pairwise(moments)) if _step(*pair) < 0), None)


def _about(run: Run, moment: Moment) -> str:
    return f"{run.label} has {quote(_shown(moment))} at {run.station(moment)}"


def _shown(moment: Moment) -> str:
    return moment.cell.text if isinstance(moment.cell.value, str) else format_clock(moment.seconds)


def _name_unread(run: Run) -> Iterator[str]:
    """A bad time can be estimated only between two good ones."""
    first, last = sorted((run.moments[0].place, run.moments[-1].place))
    bad = 0
    for place, sign, cell in run.unread:
        is_within = first <= place <= last
        station = quote(run.table.places[place].name)
        complaint = f"{run.label} has {quote(cell.text)} at {station}, which is not a time"
        if sign.kind is Kind.WORDS:
            yield f"{cell.place}: {complaint}, so it is not read."
            continue
        if not is_within or (bad := bad + 1) > _MOST_SLIPS:
            raise cell.error(f"{complaint}.", "Write one such as 06:05, or empty the cell.")
        yield f"{cell.place}: {complaint}. It is likely a typing error, so the time is estimated."


def _mend_halves(run: Run) -> Iterator[str]:
    """A few times that are just twelve hours out, such as 5:59A between 5:49P and 6:10P."""
    moments = run.moments
    steps = [shortest_step(a.seconds, b.seconds, NOON) for a, b in pairwise(moments)]
    if min(steps) < 0:
        return
    in_order = accumulate(steps, initial=moments[0].seconds)
    agrees = [(time - m.seconds) % DAY == 0 for time, m in zip(in_order, moments, strict=True)]
    if 2 * sum(agrees) == len(agrees):
        return
    for moment, same in zip(moments, agrees, strict=True):
        if same != (2 * sum(agrees) > len(agrees)):
            about = _about(run, moment)
            moment.seconds = (moment.seconds + NOON) % DAY
            yield (
                f"{moment.cell.place}: {about}, twelve hours from its other times. It is likely a "
                f"typing error, and is read as {format_clock(moment.seconds)}."
            )


def _drop_backward(run: Run, usual: _Usual) -> Iterator[str]:
    moments, dropped = run.moments, 0
    while (k := _find_backward(moments)) is not None:
        start = max(0, k - 1)
        rest = {j: moments[start:j] + moments[j + 1 : k + 3] for j in (k, k + 1)}
        mending = [j for j in rest if _find_backward(rest[j][: k + 2 - start]) is None]
        wrong = min(mending or rest, key=lambda j: usual.misfit(run, rest[j]))
        moment, other = moments[wrong], moments[2 * k + 1 - wrong]
        complaint = (
            f"{_about(run, moment)}, which is out of order with {quote(_shown(other))} at "
            f"{run.station(other)}"
        )
        if not mending or wrong in (0, len(moments) - 1) or (dropped := dropped + 1) > _MOST_SLIPS:
            raise moment.cell.error(f"{complaint}.", "Correct the one that is wrong.")
        yield (
            f"{moment.cell.place}: {complaint}. It is likely a typing error, so the time is "
            "estimated."
        )
        run.unread.append((moment.place, EMPTY, moment.cell))
        del moments[wrong]


def _name_oddities(run: Run, usual: _Usual) -> Iterator[str]:
    """A wrong hour at either end keeps the times in order."""
    moments = run.moments
    ends = {0: moments[:2], len(moments) - 1: moments[-2:]} if len(moments) > 2 else {}
    for k, (a, b) in ends.items():
        own = [_step(*pair) for pair in pairwise(moments) if pair != (a, b)]
        others = usual.list_steps(run, a, b) or [3 * max(own)]
        if a.place != b.place and _step(a, b) > 2 * max(others) + _ODDLY_LONG:
            yield (
                f"{moments[k].cell.place}: {_about(run, moments[k])}, which makes an oddly long "
                f"run of {format_duration(_step(a, b))}. It may be a typing error, but is kept."
            )


def _name_strays(runs: Sequence[Run]) -> Iterator[str]:
    """With only two times, a slip turns a train round."""
    for run in runs:
        others = [other for other in runs[:_COMPARED] if other is not run]
        is_alone = len(others) > 1 and all(other.direction != run.direction for other in others)
        if is_alone and len(run.moments) == 2:
            yield (
                f"{run.moments[0].cell.place}: {_about(run, run.moments[0])}, so it is read as "
                f"running against the other {plural(len(runs) - 1, 'train')} of its table. "
                "It may be a typing error."
            )
