"""What ``stress`` prints: punctuality both ways, then the meets and the trains that fare worst."""

from meetpass.cli.layout import Cell, clip, columns, left_out, listing, paragraph
from meetpass.cli.terminal import styled
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.stress.answer import Punctuality, Stress

_MOST_MEETS, _MOST_TRAINS = 8, 5
_NAME_WIDTH = 30


def describe(answer: Stress, show_all: bool) -> list[str]:
    sizes = f"{plural(len(answer.kept.trains), 'train')}, {plural(answer.days, 'day')}"
    drawn = (
        f"Each day, about {100 * answer.share:g}% of the trains lose time, "
        f"{format_duration(answer.mean)} on average."
    )
    ways = {"order kept": answer.kept}
    if answer.replanned:
        ways["replanned"] = answer.replanned
    labels = [
        f"Within {format_duration(answer.tolerance)}",
        "Mean delay a train",
        "On 1 day in 20",
        "Weighted delay a day",
    ]
    rows: list[list[Cell]] = [["", *((name, "dim") for name in ways)]]
    rows += map(list, zip(labels, *map(_figures, ways.values()), strict=True))
    return [
        *paragraph(f"{answer.name}: {sizes}" if answer.name else sizes, "bold"),
        *paragraph(drawn, indent=2),
        "",
        *columns(rows, 2),
        *_meets(answer, show_all),
        *_trains(ways, show_all),
    ]


def _minutes(seconds: float) -> str:
    return f"{seconds / 60:,.1f} min"


def _figures(way: Punctuality) -> list[Cell]:
    margin = "" if way.margin is None else f" (+/- {100 * way.margin:.1f})"
    delays = (way.mean_delay, way.bad_day_delay, way.weighted_delay)
    return [(f"{way.on_time:.1%}{margin}", "bold"), *map(_minutes, delays)]


def _meets(answer: Stress, show_all: bool) -> list[str]:
    if not answer.meets:
        return ["", "No train held up another."]
    shown = answer.meets if show_all else answer.meets[:_MOST_MEETS]
    rows: list[tuple[list[Cell], Cell]] = [
        (
            [_minutes(each.spread), (format_clock(each.time - each.time % 60), "dim")],
            f"{each}, on {each.share:.0%} of days",
        )
        for each in shown
    ]
    lines = ["", styled("Delay passed on in an average day, with the order kept", "bold")]
    lines += listing(rows)
    hidden = len(answer.meets) - len(shown)
    return lines + left_out(f"{hidden:,} more") if hidden else lines


def _trains(ways: dict[str, Punctuality], show_all: bool) -> list[str]:
    shares = ways["order kept"].trains
    worst = sorted((name for name in shares if shares[name] < 1), key=shares.__getitem__)
    if not worst:
        return []
    rows: list[list[Cell]] = [["", *((name, "dim") for name in ways)]]
    rows += (
        [clip(name, _NAME_WIDTH), *(f"{way.trains[name]:.0%}" for way in ways.values())]
        for name in (worst if show_all else worst[:_MOST_TRAINS])
    )
    return ["", styled("Least punctual trains", "bold"), *columns(rows, 2)]
