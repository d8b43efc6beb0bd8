"""A clock-face pattern on the graph: its own trains, among their copies from other periods."""

from dataclasses import replace

from meetpass.draw.contents import Graph
from meetpass.draw.windows import HOUR, whole_window
from meetpass.model.copies import Copies, with_closures

_MOST_REPEATS = 5_000


def with_repeats(graph: Graph, copies: Copies) -> Graph:
    """The graph over two periods or more, with every copy that runs through them."""
    start, period = copies.start, copies.period
    bands = (
        ("one period", start, start + period),
        ("the next", start + period, start + 2 * period),
    )
    graph = replace(graph, bands=bands)
    opens, closes = whole_window(graph)
    # Pages are whole hours, and reach further than the screen does.
    room = HOUR if closes - opens <= HOUR else min(closes - opens, 12 * HOUR)
    most = max(4, _MOST_REPEATS // max(1, len(graph.threads))) * period
    opens, closes = opens - min(room, most // 4), min(closes + room, opens + most)
    laps = [
        (position, lap)
        for position, thread in enumerate(graph.threads)
        for lap in range((opens - thread.end) // period + 1, (closes - thread.start) // period + 1)
        if lap and thread.end + lap * period > 0
    ]
    network = with_closures(graph.corridor.network, period, opens, closes)
    return replace(
        graph,
        corridor=replace(graph.corridor, network=network),
        repeats=tuple(graph.threads[position].moved(lap * period) for position, lap in laps),
        repeated=tuple(position for position, _ in laps),
    )
