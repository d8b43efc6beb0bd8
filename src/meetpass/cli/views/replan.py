"""What ``replan`` prints: the delay, the orders, and the trains that are retimed."""

from collections.abc import Iterator, Mapping, Sequence

from meetpass.cli.layout import Cell, columns, left_out, listing, paragraph
from meetpass.cli.terminal import styled
from meetpass.cli.views.quality import format_value, format_verdict
from meetpass.document.scenario import Scenario
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.replan import Order, Replan

_MOST_ORDERS, _MOST_TRAINS = 15, 10


def describe(answer: Replan, now: str | None, show_all: bool) -> list[str]:
    name = answer.timetable.name
    title = (f"{name}: replanned" if name else "Replanned") + (f" at {now}" if now else "")
    lines = [*paragraph(title, "bold"), *listing(list(_summary(answer)))]
    if not answer.orders:
        lines += ["", *paragraph("No orders: every train keeps its place and its tracks.")]
    return lines + describe_changes(answer.timetable, answer.orders, answer.lateness, show_all)


def format_delay(timetable: Scenario, minutes: float) -> str:
    is_weighted = minutes and any(j.weight != 1 for j in timetable.instance.journeys)
    return format_value("delay", minutes) + (" (weighted)" if is_weighted else "")


def describe_changes(
    timetable: Scenario, orders: Sequence[Order], lateness: Mapping[str, int], show_all: bool
) -> list[str]:
    """The orders in time order, and the arrivals that change, latest first."""
    holds = [order for order in orders if order.kind == "hold"]
    lines = _orders("Orders", [order for order in orders if order.kind != "hold"], show_all)
    lines += _orders("Holds", holds, show_all)
    trains = sorted(
        (t for t in timetable.trains if lateness.get(t.id)), key=lambda t: -lateness[t.id]
    )
    table: list[list[Cell]] = []
    for train in trains if show_all else trains[:_MOST_TRAINS]:
        late, arrival = lateness[train.id], format_clock(train.times[-1].comes)
        how = f"{format_duration(abs(late))} {'late' if late > 0 else 'early'}"
        table.append([train.id, train.to, arrival, how])
    if table:
        lines += ["", styled("Arrivals", "bold"), *columns(table, 2)]
    if hidden := len(trains) - len(table):
        lines += left_out(plural(hidden, "more train"))
    return lines


def _orders(title: str, orders: Sequence[Order], show_all: bool) -> list[str]:
    if not orders:
        return []
    shown = orders if show_all else orders[:_MOST_ORDERS]
    seconds = any(order.time % 60 for order in shown)
    rows: list[tuple[Sequence[Cell], Cell]] = [
        ([(format_clock(order.time, full=seconds), "dim")], order.message) for order in shown
    ]
    lines, hidden = ["", styled(title, "bold"), *listing(rows)], len(orders) - len(shown)
    return lines + left_out(f"{hidden:,} later") if hidden else lines


def _summary(answer: Replan) -> Iterator[tuple[Sequence[Cell], Cell]]:
    optimal = answer.status == "optimal"
    yield ["Delay"], (format_delay(answer.timetable, answer.delay), "bold")
    verdict = format_verdict("delay", answer.delay, answer.bound, optimal)
    yield ["Status"], (verdict, "green" if optimal else None)
    if answer.kept_delay is None or answer.saved is None:
        yield ["Order kept"], "impossible, as the timetable has conflicts"
        return
    kept = format_value("delay", answer.kept_delay)
    if answer.kept_misses:
        kept += f", and {', '.join(answer.kept_misses)} would miss a limit or a fixed time"
    yield ["Order kept"], kept
    if answer.saved >= 0:
        yield ["Saved"], format_value("delay", answer.saved)
