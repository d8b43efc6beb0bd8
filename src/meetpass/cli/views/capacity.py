"""What ``capacity`` prints: the answer, then the figures of each stretch."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from meetpass.cli.layout import Cell, clip, columns, left_out, listing, paragraph
from meetpass.cli.terminal import Style, styled
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.capacity import Capacity

T = TypeVar("T")

_MOST_ROWS = 15
_NAME_WIDTH = 20


def describe(answer: Capacity, show_all: bool) -> list[str]:
    which = f" for class {answer.class_}" if answer.class_ else ""
    title = f"{answer.name}: capacity{which}" if answer.name else f"Capacity{which}"
    return [
        *paragraph(title, "bold"),
        *listing(_summary(answer)),
        *_periods(answer, show_all),
        *_occupancy(answer, show_all),
    ]


def _summary(answer: Capacity) -> list[tuple[Sequence[Cell], Cell]]:
    allowances = [f"{format_duration(answer.maintenance)} of maintenance"] * bool(
        answer.maintenance
    )
    allowances += [f"reliability {answer.reliability:g}"] * (answer.reliability < 1)
    given = " and ".join(allowances) or "no allowance for maintenance or reliability"
    rows: list[tuple[Sequence[Cell], Cell]] = [
        (["Ruling section"], (" – ".join(answer.ruling_section), "bold")),
        (["Period"], f"{format_duration(answer.period)} for one train each way"),
        (["Pairs a day"], f"{answer.pairs_a_day:,}, with {given}"),
    ]
    if answer.group > 1:
        pairs = f"{plural(answer.group_pairs_a_day, 'pair')} a day"
        rows.append(([f"In groups of {answer.group}"], f"{pairs}, if the loops can hold a group"))
    if answer.further_pairs is not None:
        opens, closes = map(format_clock, answer.window)
        found = f"{answer.further_pairs:,} each way" if answer.further_pairs else "none"
        hours = answer.window[1] - answer.window[0]
        how = ", by running in groups" if answer.further_pairs * answer.period > hours else ""
        rows.append((["Further trains"], f"{found} fitted from {opens} to {closes}{how}"))
    return rows


def _periods(answer: Capacity, show_all: bool) -> list[str]:
    shown = _greatest(answer.stretches, lambda each: each.period, show_all)
    rows: list[list[Cell]] = [_heads("", "running", "period", "by way of stopping")]
    for each in shown:
        style: Style | None = "bold" if each.period == answer.period else None
        rows.append(
            [
                (_name(each.between), style),
                " + ".join(map(_minutes, each.runs)),
                (_minutes(each.period), style),
                "double track" if each.double else ", ".join(map(_minutes, each.periods)),
            ]
        )
    return _table("Graph periods, in minutes", rows, len(answer.stretches) - len(shown))


def _occupancy(answer: Capacity, show_all: bool) -> list[str]:
    if not answer.occupancy:
        return []
    shown = _greatest(answer.occupancy, lambda each: each.share, show_all)
    rows: list[list[Cell]] = [_heads("", "trains", "minutes", "share")]
    rows += (
        [_name(each.between), f"{each.trains:,}", _minutes(each.occupied), f"{each.share:.0%}"]
        for each in shown
    )
    opens, closes = map(format_clock, answer.window)
    title = f"Occupancy of the compressed timetable, {opens} to {closes}"
    return _table(title, rows, len(answer.occupancy) - len(shown))


def _greatest(items: Sequence[T], size: Callable[[T], float], show_all: bool) -> list[T]:
    """Those that matter most, still in line order."""
    ranked = sorted(range(len(items)), key=lambda n: -size(items[n]))
    return [items[n] for n in sorted(ranked if show_all else ranked[:_MOST_ROWS])]


def _table(title: str, rows: Sequence[Sequence[Cell]], hidden: int) -> list[str]:
    lines = ["", styled(title, "bold"), *columns(rows, 2)]
    return lines + left_out(f"{hidden:,} more with less") if hidden else lines


def _heads(*names: str) -> list[Cell]:
    return [(name, "dim") for name in names]


def _name(between: tuple[str, str]) -> str:
    return " – ".join(clip(name, _NAME_WIDTH) for name in between)


def _minutes(seconds: int) -> str:
    return f"{round(seconds / 60, 1):.10g}"
