"""``meetpass siding``."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated

import typer

from meetpass.cli.options import OutputFormat, OutputPaths, ShowAll
from meetpass.cli.outputs import Outputs
from meetpass.cli.terminal import note, show, styled
from meetpass.model.errors import InputError, plural

if TYPE_CHECKING:
    from meetpass.two_station import Blocks, SidingSchedule, SidingTrain

MAX_LISTED = 10_000_000
_SHOWN_TRAINS, _SHOWN_STEPS, _SHOWN_BLOCKS = 40, 30, 24


def siding(
    p1: Annotated[
        str,
        typer.Option(
            metavar="M", help="Minutes from station 1 to the siding: 7, 7.5, 22/3 or 90s."
        ),
    ],
    p2: Annotated[str, typer.Option(metavar="M", help="Minutes from station 2 to the siding.")],
    tau: Annotated[
        str, typer.Option(metavar="M", help="The safety interval: at most the shorter of the two.")
    ],
    n1: Annotated[int | None, typer.Option(metavar="N", help="Trains at station 1.")] = None,
    n2: Annotated[int | None, typer.Option(metavar="N", help="Trains at station 2.")] = None,
    blocks: Annotated[
        str | None,
        typer.Option(
            metavar="SEQUENCE",
            help='Compose these blocks, such as "A(2) E1(3) B(1) E2(2)", instead of the optimum. '
            "A(m) and B(m) are m trains from station 1 and from station 2. In E1(m) and E2(m), a "
            "train from station 1 or 2 waits in the loop for m from the other.",
        ),
    ] = None,
    explain: Annotated[
        bool,
        typer.Option(
            "--explain",
            help="Show the steps to the optimum, from --blocks or from a schedule with no wait.",
        ),
    ] = False,
    output: OutputPaths = None,
    to: OutputFormat = None,
    show_all: ShowAll = False,
) -> None:
    """Clear a single track with one siding as soon as possible.

    Prints the blocks, the last arrival Cmax, and each train's departure S and wait h, all exact.
    """
    from meetpass import two_station

    schedule = two_station.siding(p1, p2, tau, n1, n2, blocks)
    if show_all and len(schedule.trains) > MAX_LISTED:
        raise InputError(
            f"--all: {len(schedule.trains):,} trains are past the limit of {MAX_LISTED:,} that "
            "can be printed. Leave it out."
        )
    lines = list(_summary(schedule, show_all))
    if explain:
        lines += _explanation(_without_waits(schedule) if blocks is None else schedule, show_all)
    if output or to is not None:
        outputs = Outputs(output, to)
        _write(schedule, outputs)
        if outputs.takes_standard_output:
            show(lines, sys.stderr)
            return
    rows = chain(lines, _train_table(schedule, show_all))
    while batch := list(islice(rows, 10_000)):
        show(batch)


def _write(schedule: "SidingSchedule", outputs: Outputs) -> None:
    from meetpass.checker import check_timetable

    timetable = schedule.timetable()
    outputs.check(timetable)
    if conflicts := check_timetable(timetable.instance).conflicts:
        raise RuntimeError(f"the blocks gave a conflict: {conflicts[0].message}")
    if schedule.rounding:
        note(schedule.rounding)
    outputs.options = replace(outputs.options, bands=schedule.bands())
    outputs.write(timetable)


def _summary(schedule: "SidingSchedule", show_all: bool) -> Iterator[str]:
    from meetpass.cli.layout import listing
    from meetpass.two_station.parameters import spell

    best = schedule.optima[0]
    verdict = "optimal"
    if not schedule.is_optimal:
        verdict = f"{spell(schedule.cmax - best.cmax)} min above the optimum of {spell(best.cmax)}"
    rows = [
        ("Blocks", _sequence(schedule.blocks, show_all)),
        ("Cmax", f"{spell(schedule.cmax)} min, {verdict}"),
    ]
    if others := [str(each.blocks) for each in schedule.optima if each != schedule]:
        rows.append(("Ties with" if schedule.is_optimal else "Optimum", " or ".join(others)))
    n1, n2 = schedule.blocks.counts
    waits = plural(schedule.blocks.waits, "wait")
    rows.append(("Trains", f"{n1:,} from station 1, {n2:,} from station 2; {waits} in the loop"))
    yield from listing([([(label, "bold")], text) for label, text in rows], indent=0)


def _sequence(blocks: "Blocks", show_all: bool) -> str:
    if show_all or len(blocks) <= _SHOWN_BLOCKS:
        return str(blocks) or "none"
    first = " ".join(map(str, blocks[:_SHOWN_BLOCKS]))
    return f"{first} … and {len(blocks) - _SHOWN_BLOCKS:,} more (--all shows them)"


def _without_waits(schedule: "SidingSchedule") -> "SidingSchedule":
    from meetpass.two_station.blocks import Blocks, make_block

    counts = enumerate(schedule.blocks.counts)
    return replace(schedule, blocks=Blocks(make_block(side, n) for side, n in counts if n))


def _explanation(start: "SidingSchedule", show_all: bool) -> Iterator[str]:
    from meetpass.cli.layout import Cell, left_out, listing
    from meetpass.two_station.parameters import spell

    steps = start.explain()
    yield from ("", styled("Steps to the optimum", "bold"))
    if not steps:
        yield "  None: these blocks are optimal as they stand."
        return
    rows: list[tuple[list[Cell], Cell]] = [
        ([(title, "dim") for title in ("step", "Cmax", "change")], ("blocks", "dim")),
        (["start", spell(start.cmax), ""], _sequence(start.blocks, show_all)),
    ]
    shown = steps if show_all else steps[:_SHOWN_STEPS]
    for step in shown:
        change = f"{'+' if step.change > 0 else ''}{spell(step.change)}"
        text = f"{step.old} → {step.new}"
        if step.new != step.blocks:
            text += f", giving {_sequence(step.blocks, show_all)}"
        rows.append(([step.rule, spell(step.cmax), change], text))
    yield from listing(rows)
    if len(shown) < len(steps):
        yield from left_out(f"{len(steps) - len(shown):,} more, which end at {steps[-1].blocks}")


def _train_table(schedule: "SidingSchedule", show_all: bool) -> Iterator[str]:
    """Rows are made one at a time, as there may be millions."""
    from meetpass.cli.layout import left_out
    from meetpass.two_station.parameters import spell

    def cells(train: "SidingTrain") -> tuple[str, ...]:
        times = (train.departure, train.wait, train.arrival)
        return (train.id, f"station {train.origin}", *map(spell, times))

    trains, half = schedule.trains, _SHOWN_TRAINS // 2
    if not trains:
        return
    titles = ("train", "from", "departure S", "wait h", "arrival")
    waiting = _waiting_trains(schedule)
    sample = [titles, *map(cells, (*trains[:half], *trains[-half:], *waiting.values()))]
    widths = [max(map(len, column)) for column in zip(*sample, strict=True)]
    row = "  ".join(f"{{:{align}{width}}}" for align, width in zip("<<>>>", widths, strict=True))
    yield from ("", styled(row.format(*titles), "dim"))
    if show_all or len(trains) <= _SHOWN_TRAINS:
        yield from (row.format(*cells(train)) for train in trains)
        return
    shown = sorted({*range(half // 2), *waiting, *range(len(trains) - half // 2, len(trains))})
    for before, index in zip([-1, *shown], shown, strict=False):
        if index > before + 1:
            yield styled("…", "dim")
        yield row.format(*cells(trains[index]))
    yield from left_out(plural(len(trains) - len(shown), "more train"), indent=0)


def _waiting_trains(schedule: "SidingSchedule") -> "dict[int, SidingTrain]":
    """The first few trains that wait, by position: a shortened table should not lose them."""
    waiting: dict[int, SidingTrain] = {}
    position = 0
    for block in schedule.blocks:
        if block.has_wait and len(waiting) < _SHOWN_TRAINS // 2:
            waiting[position] = schedule.trains[position]
        position += block.size + block.has_wait
    return waiting
