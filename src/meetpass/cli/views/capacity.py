"""What ``capacity`` prints: the answer, then the figures of each stretch."""

from collections.abc import Callable, Sequence

from meetpass.cli.layout import Cell, clip, columns, left_out, listing, paragraph
from meetpass.cli.terminal import Style, styled
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.capacity.answer import (
    Capacity,
    LineCapacity,
    fullest,
    greatest,
    shorten_names,
)

_MOST_ROWS = 15
_MOST_ROWS_OF_A_NETWORK = 10
_NAME_WIDTH = 20


Namer = Callable[[Sequence[str]], str]


def describe(answer: Capacity, show_all: bool) -> list[str]:
    short, is_network = shorten_names(answer), len(answer.lines) > 1
    most = None if show_all else _MOST_ROWS_OF_A_NETWORK if is_network else _MOST_ROWS

    def name(stations: Sequence[str]) -> str:
        return " – ".join(clip(short.get(each, each), _NAME_WIDTH) for each in stations)

    which = f" of {answer.corridor}" if answer.corridor else ""
    which += f" for class {answer.class_}" if answer.class_ else ""
    title = f"{answer.name}: capacity{which}" if answer.name else f"Capacity{which}"
    lines = [*paragraph(title, "bold"), *listing(_summary(answer))]
    if is_network:
        lines += _lines(answer, most, name)
    if show_all or not is_network:
        for line in (line for line in answer.lines if line.stretches):
            lines += _periods(line, f" of {line.name}" * is_network, most, name)
    lines += _occupancy(answer, most, name)
    if is_network and not show_all:
        lines += ["", *paragraph("Add --corridor for the stretches of one line or way.", "dim")]
    return lines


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


def _lines(answer: Capacity, most: int | None, name: Namer) -> list[str]:
    """Every line in order, or else the fullest first."""
    shown = list(answer.lines)
    if most and len(shown) > most:
        shown = sorted(shown, key=lambda line: -line.share)[:most]
    used = ["fullest"] * bool(answer.occupancy)
    rows: list[tuple[Sequence[Cell], Cell]] = [
        (_heads("", "pairs", *used), ("ruling section", "dim"))
    ]
    for line in shown:
        pairs, ruled = "", "no running times"
        if ruling := line.ruling:
            pairs = f"{answer.pairs_at(ruling.period):,}"
            ruled = f"{name(ruling.between)}, {_minutes(ruling.period)} min"
            ruled += f" for {line.class_}" if line.class_ not in (None, answer.class_) else ""
        label = name(ends) if len(ends := line.name.split(" – ")) == 2 else clip(line.name, 40)
        rows.append(([label, pairs, *(f"{line.share:.0%}" for _ in used)], ruled))
    hidden = len(answer.lines) - len(shown)
    more = left_out(plural(hidden, "more line")) if hidden else []
    return ["", styled("Pairs a day on each line", "bold"), *listing(rows), *more]


def _periods(line: LineCapacity, which: str, most: int | None, name: Namer) -> list[str]:
    shown = greatest(line.stretches, lambda each: each.period, most)
    longest = max(each.period for each in shown)
    rows: list[list[Cell]] = [_heads("", "running", "period", "by way of stopping")]
    for each in shown:
        style: Style | None = "bold" if each.period == longest else None
        rows.append(
            [
                (name(each.between), style),
                " + ".join(map(_minutes, each.runs)),
                (_minutes(each.period), style),
                "double track" if each.double else ", ".join(map(_minutes, each.periods)),
            ]
        )
    return _table(f"Graph periods{which}, in minutes", rows, len(line.stretches) - len(shown))


def _occupancy(answer: Capacity, most: int | None, name: Namer) -> list[str]:
    if not answer.occupancy:
        return []
    shown = fullest(answer, most)
    rows: list[list[Cell]] = [_heads("", "trains", "minutes", "share")]
    rows += (
        [name(each.between), f"{each.trains:,}", _minutes(each.occupied), f"{each.share:.0%}"]
        for each in shown
    )
    opens, closes = map(format_clock, answer.window)
    title = f"Occupancy of the compressed timetable, {opens} to {closes}"
    return _table(title, rows, len(answer.occupancy) - len(shown))


def _table(title: str, rows: Sequence[Sequence[Cell]], hidden: int) -> list[str]:
    lines = ["", styled(title, "bold"), *columns(rows, 2)]
    return lines + left_out(f"{hidden:,} more with less") if hidden else lines


def _heads(*names: str) -> list[Cell]:
    return [(name, "dim") for name in names]


def _minutes(seconds: int) -> str:
    return f"{round(seconds / 60, 1):.10g}"
