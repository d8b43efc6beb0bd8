"""What ``solve`` prints: a summary, the times in each direction, the meets and the waits."""

from collections.abc import Iterator, Sequence

from meetpass.cli.layout import Cell, left_out, listing, paragraph
from meetpass.cli.terminal import styled
from meetpass.cli.views.clock_face import count_trains, describe_fleet
from meetpass.cli.views.lines import count_stations, describe_lines
from meetpass.cli.views.moves import describe_moves, list_moves, total_moves
from meetpass.cli.views.quality import format_value, format_verdict
from meetpass.cli.views.times import describe_times
from meetpass.model.displib import DisplibSolution
from meetpass.model.errors import plural
from meetpass.model.instance import Instance
from meetpass.model.times import format_clock, format_duration
from meetpass.model.traffic import Meet, Wait
from meetpass.timetable import Timetable

_MOST_ITEMS = 15
_SCREEN_LINES = 40

Row = tuple[Sequence[Cell], Cell]


def describe_timetable(
    timetable: Timetable,
    *,
    brief: bool = False,
    show_all: bool = False,
    saving: str = "",
    given: Instance | None = None,
) -> list[str]:
    """The whole account, or only its summary if ``brief``. ``given`` has the input's times."""
    fixed = {train.id for train in timetable.trains if train.fixed}
    # The waits that the solver chose come before those that it was given.
    by_length = sorted(timetable.waits, key=lambda wait: (wait.train in fixed, -wait.duration))
    sizes = f"{count_trains(timetable)}, {count_stations(timetable.instance.network)}"
    title = f"{timetable.name}: {sizes}" if timetable.name else sizes
    rows = list(_summary(timetable, by_length, fixed))
    moves = list_moves(given, timetable.instance) if given else []
    moved = total_moves(moves, len(timetable.trains))
    if given:
        rows.insert(1, (["Moved"], moved))
    if saving:
        rows.insert(1, (["Saves"], saving))
    lines = [*paragraph(title, "bold"), *listing(rows)]
    if brief:
        return lines
    times = describe_times(timetable, show_all)
    lines += describe_lines(timetable) if times is None else times
    lines += describe_fleet(timetable.fleet, show_all)
    lines += [] if times is None else _meets(timetable.meets, show_all)
    lines += _waits(by_length, fixed, show_all)
    if given:
        lines += describe_moves(moves, given, show_all)
    if len(lines) > _SCREEN_LINES:  # the summary has scrolled out of sight
        verdict = _verdict(timetable) + (f"; saves {saving}" if saving else "")
        lines += ["", *paragraph(f"{_objective(timetable)}: {verdict}", "bold")]
        lines += paragraph(f"Moved {moved}", "bold") if moves else []
    return lines


def describe_warnings(timetable: Timetable, show_all: bool) -> list[str]:
    """The rules that fixed trains break."""
    if not timetable.warnings:
        return []
    shown = timetable.warnings if show_all else timetable.warnings[:_MOST_ITEMS]
    lines = [f"{styled('Warning:', 'yellow')} fixed trains keep their times, which break rules."]
    lines += listing([(["-"], warning) for warning in shown])
    hidden = len(timetable.warnings) - len(shown)
    return lines + left_out(f"{hidden:,} more") if hidden else lines


def describe_displib(solution: DisplibSolution, seconds: float) -> list[str]:
    """The summary of a DISPLIB solution, whose trains and places have no names to show."""
    value, optimal = solution.value or 0, solution.status == "optimal"
    verdict = format_verdict(None, value, solution.bound, optimal)
    rows: list[Row] = [
        (["Objective"], (f"{value:,}", "bold")),
        (["Status"], (verdict, "green" if optimal else None)),
    ]
    if solution.bound and not optimal:
        rows.append((["Bound"], f"{solution.bound:,}"))
    rows += [(["Events"], f"{len(solution.events):,}"), (["Solved in"], f"{seconds:.1f} s")]
    trains = len({event.train for event in solution.events})
    title = f"DISPLIB problem: {plural(trains, 'train')}"
    return [styled(title, "bold"), *listing(rows)]


def _objective(timetable: Timetable) -> str:
    name = timetable.objective
    weighted = name in ("delay", "tardiness", "late-trains") and any(
        journey.weight != 1 for journey in timetable.instance.journeys
    )
    return f"{name} {format_value(name, timetable.value)}{' (weighted)' if weighted else ''}"


def _verdict(timetable: Timetable) -> str:
    optimal = timetable.status == "optimal"
    return format_verdict(timetable.objective, timetable.value, timetable.bound, optimal)


def _summary(timetable: Timetable, by_length: Sequence[Wait], fixed: set[str]) -> Iterator[Row]:
    optimal = timetable.status == "optimal"
    yield ["Objective"], (_objective(timetable), "bold")
    yield ["Status"], (_verdict(timetable), "green" if optimal else None)
    if timetable.bound and not optimal:
        yield ["Bound"], format_value(timetable.objective, timetable.bound)
    if timetable.fleet:
        yield ["Needs"], str(timetable.fleet)
    overtakings = sum(meet.overtakes for meet in timetable.meets)
    meets = f"{len(timetable.meets) - overtakings:,}"
    yield ["Meets"], meets + (f", and {plural(overtakings, 'overtaking')}" if overtakings else "")
    if by_length:
        wait = by_length[0]
        given = " (fixed)" if wait.train in fixed else ""
        yield (
            ["Longest wait"],
            f"{format_duration(wait.duration)}, {wait.train}{given} at {wait.at}",
        )
    else:
        yield ["Longest wait"], "none"
    if result := timetable.result:
        method = f" ({result.method})" if result.method else ""
        yield ["Solved in"], f"{result.seconds:.1f} s{method}"


def _meets(meets: Sequence[Meet], show_all: bool) -> list[str]:
    shown = meets if show_all else meets[:_MOST_ITEMS]
    events = []
    for meet in shown:
        first, second = meet.trains
        what = f"{second} overtakes {first}" if meet.overtakes else f"{first} meets {second}"
        events.append((meet.time, f"{what} at {meet.at}"))
    return _events("Meets", events, len(meets) - len(shown), "later meet")


def _waits(by_length: Sequence[Wait], fixed: set[str], show_all: bool) -> list[str]:
    shown = by_length if show_all else by_length[:_MOST_ITEMS]
    events = []
    for wait in sorted(shown, key=lambda wait: wait.start):
        cause = "in its fixed times" if wait.train in fixed else wait.cause
        what = f"{wait.train} waits {format_duration(wait.duration)} at {wait.at} {cause}"
        events.append((wait.start, what.rstrip()))
    hidden = len(by_length) - len(shown)
    return _events("Longest waits" if hidden else "Waits", events, hidden, "more wait")


def _events(title: str, events: Sequence[tuple[int, str]], hidden: int, noun: str) -> list[str]:
    if not events:
        return []
    seconds = any(time % 60 for time, _ in events)
    rows: list[Row] = [([(format_clock(time, full=seconds), "dim")], text) for time, text in events]
    lines = ["", styled(title, "bold"), *listing(rows)]
    return lines + left_out(plural(hidden, noun)) if hidden else lines
