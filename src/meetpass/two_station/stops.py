"""Takes out the waits in the loop that a schedule can do without."""

from collections.abc import Sequence

from meetpass.two_station.passes import EMPTY, HOLDING, LEFT, BySide, Passes, Position


def drop_needless_stops(passes: Passes, states: Sequence[int], deadlines: BySide) -> list[int]:
    """The same passes, but with a waiting train sent before or after those that it waited for
    wherever every train still arrives by its deadline."""
    latest = _latest_passes(passes, states, deadlines)
    kept: list[int] = []
    position, start = Position(), 0
    for end, state in enumerate(states, 1):
        if state % 3 == HOLDING:
            continue
        block = states[start:end]
        if state % 3 == LEFT:
            side = state // 3
            alone, others = [3 * (1 - side) + EMPTY], [3 * side + EMPTY] * len(block)
            for option in (alone + others, others + alone):
                after = _run(passes, position, option, deadlines)
                if after and (
                    end == len(states) or passes.advance(after, states[end]).time <= latest[end]
                ):
                    block = option
                    break
        for each in block:
            position = passes.advance(position, each)
        kept += block
        start = end
    return kept


def _run(
    passes: Passes, position: Position, states: list[int], deadlines: BySide
) -> Position | None:
    """The position after some passes with an empty loop, or None if they make a train late."""
    for state in states:
        side = state // 3
        deadline = deadlines[side][position.through[side]]
        position = passes.advance(position, state)
        if position.time + passes.tails[side] > deadline:
            return None
    return position


def _latest_passes(passes: Passes, states: Sequence[int], deadlines: BySide) -> list[int]:
    """The latest time of each pass that lets it and all that follow keep their deadlines."""
    left = [len(deadlines[0]), len(deadlines[1])]
    latest: list[int] = []
    following = None
    for state in reversed(states):
        side, loop = divmod(state, 3)
        limits = [] if following is None else [latest[-1] - passes.gaps[state][following]]
        for leaving in (side, 1 - side) if loop == LEFT else (side,):
            left[leaving] -= 1
            limits.append(deadlines[leaving][left[leaving]] - passes.tails[leaving])
        latest.append(min(limits))
        following = state
    return latest[::-1]
