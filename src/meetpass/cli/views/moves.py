"""How far a solve has moved the trains from the times that its input had."""

from typing import NamedTuple

from meetpass.cli.layout import Cell, left_out, listing
from meetpass.cli.terminal import styled
from meetpass.model.errors import plural
from meetpass.model.instance import Instance
from meetpass.model.times import format_clock, format_duration

_MOST_MOVES = 10


class Move(NamedTuple):
    """The largest change in a train's times: ``seconds`` later, at this ``event``."""

    train: int
    event: int
    seconds: int


def list_moves(given: Instance, solved: Instance) -> list[Move]:
    """The largest first. An estimated time was never published, so it does not count."""
    moves = []
    for train, (old, new) in enumerate(zip(given.times, solved.times, strict=True)):
        events = (each for each in range(len(old.clock)) if (each + 1) // 2 not in old.estimated)
        changes = (Move(train, event, new.clock[event] - old.clock[event]) for event in events)
        if (move := max(changes, key=_size, default=None)) and move.seconds:
            moves.append(move)
    return sorted(moves, key=_size, reverse=True)


def _size(move: Move) -> int:
    return abs(move.seconds)


def total_moves(moves: list[Move], trains: int) -> str:
    """Such as "9 min in 3 of 173 trains: 2 later by 7 min, 1 earlier by 2 min"."""
    if not moves:
        return "no train"
    in_all = f"{_minutes(moves)} in {len(moves):,} of {plural(trains, 'train')}"
    later, earlier = ([m for m in moves if m.seconds * sign > 0] for sign in (1, -1))
    if not (later and earlier):
        return f"{in_all}, {'all ' * (len(moves) > 1)}{'later' if later else 'earlier'}"
    return (
        f"{in_all}: {len(later):,} later by {_minutes(later)}, "
        f"{len(earlier):,} earlier by {_minutes(earlier)}"
    )


def _minutes(moves: list[Move]) -> str:
    return f"{round(sum(map(_size, moves)) / 60, 1):,.10g} min"


def describe_moves(moves: list[Move], given: Instance, show_all: bool) -> list[str]:
    """The trains that moved most, each with the time that changed most."""
    shown = moves if show_all else moves[:_MOST_MOVES]
    stations = given.network.stations
    rows: list[tuple[list[Cell], Cell]] = []
    for train, event, seconds in shown:
        journey = given.journeys[train]
        start, at, end = (
            stations[journey.calls[k].station].name for k in (0, (event + 1) // 2, -1)
        )
        change = f"{format_duration(abs(seconds))} {'later' if seconds > 0 else 'earlier'}"
        when = format_clock(given.times[train].clock[event])
        what = f"{'reaches' if event % 2 else 'leaves'} {at} {change} than {when}"
        rows.append(([journey.id], f"{what} ({start} → {end})"))
    hidden = len(moves) - len(shown)
    lines = (
        ["", styled("Moved most" if hidden else "Moved", "bold"), *listing(rows)] if rows else []
    )
    return lines + left_out(plural(hidden, "more train")) if hidden else lines
