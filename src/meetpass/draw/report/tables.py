"""The lists and tables of a report. They are plain HTML, so they can be read without scripts."""

from collections.abc import Iterator, Sequence
from html import escape

from meetpass.draw.contents import ESTIMATED, Graph, Thread, Visit
from meetpass.draw.graph import describe_meet, describe_wait
from meetpass.draw.text import clean
from meetpass.model.times import format_clock
from meetpass.model.traffic import Meet

_TRAINS_A_TABLE = 12


def html_text(text: str) -> str:
    return escape(clean(text))


def event_lists(graph: Graph, meets: Sequence[Meet]) -> str:
    """Conflicts, meets and waits, each a button that says where on the graph it is."""
    numbers = {thread.id: number for number, thread in enumerate(graph.threads)}

    def event(time: int, spot: tuple[float, float], trains: Sequence[str], text: str) -> str:
        involved = " ".join(str(numbers[train]) for train in trains if train in numbers)
        return (
            f'<li><button data-time="{spot[0]:.0f}" data-place="{spot[1]:.3f}" '
            f'data-trains="{involved}"><time>{format_clock(time)}</time> '
            f"<span>{html_text(text)}</span></button></li>"
        )

    index = graph.corridor.row_of
    lists = {
        "conflicts": [
            event(m.conflict.time, (m.time, m.place), m.conflict.trains, m.conflict.message)
            for m in graph.marks
        ],
        "meets": [event(m.time, (m.time, index[m.at]), m.trains, describe_meet(m)) for m in meets],
        "waits": [
            event(w.start, (w.start + w.duration / 2, bar.row), [w.train], describe_wait(w))
            for bar in graph.bars
            for w in [bar.wait]
        ],
    }
    first = next((name for name, items in lists.items() if items), None)
    return "\n".join(
        f'<details id="{name}" name="events"{" open" * (name == first)}>'
        f"<summary>{name.title()} <b>{len(items):,}</b></summary>"
        f"<ol>{''.join(items) or '<li class=none>None.</li>'}</ol></details>"
        for name, items in lists.items()
    )


def timetable_tables(graph: Graph) -> Iterator[str]:
    """Each direction's trains in order of departure, a column for each."""
    numbered = sorted(enumerate(graph.threads), key=lambda each: each[1].start)
    waits = {(bar.thread, bar.row): describe_wait(bar.wait) for bar in graph.bars}
    for direction in (1, -1):
        names = list(enumerate(map(html_text, graph.names)))[::direction]
        trains = [each for each in numbered if each[1].direction == direction]
        if trains:
            yield f"<h3>Towards {names[-1][1]}</h3>"
        for first in range(0, len(trains), _TRAINS_A_TABLE):
            yield _table(names, trains[first : first + _TRAINS_A_TABLE], waits)


def _table(
    names: Sequence[tuple[int, str]],
    trains: Sequence[tuple[int, Thread]],
    waits: dict[tuple[int, int], str],
) -> str:
    heads = "".join(
        f'<th scope="col" style="border-color:{thread.group.colour}">'
        f'<button data-trains="{number}">{html_text(thread.id)}</button></th>'
        for number, thread in trains
    )
    columns = [
        {visit.row: _cell(thread, visit, waits.get((number, visit.row))) for visit in thread.visits}
        for number, thread in trains
    ]
    rows = [
        _beyond("Joins", [thread.joins for _, thread in trains]),
        *(
            f'<tr><th scope="row">{name}</th>{"".join(c.get(row, "<td>") for c in columns)}</tr>\n'
            for row, name in names
            if any(row in column for column in columns)
        ),
        _beyond("Leaves", [thread.leaves for _, thread in trains]),
    ]
    return (
        f'<div class="table"><table><thead><tr><th scope="col">Station</th>{heads}</tr></thead>'
        f"<tbody>{''.join(rows)}</tbody></table></div>"
    )


def _beyond(heading: str, texts: Sequence[str]) -> str:
    cells = "".join(f"<td>{html_text(text)}</td>" for text in texts)
    return f'<tr class="beyond"><th scope="row">{heading}</th>{cells}</tr>' * any(texts)


def _cell(thread: Thread, visit: Visit, wait: str | None) -> str:
    """Without its end tag, which HTML does not need and a country has 100,000 of."""
    sign = ESTIMATED * visit.estimated
    times = "<br>".join(sign + format_clock(t) for t in dict.fromkeys((visit.comes, visit.goes)))
    if wait:
        return f'<td class="wait" title="{html_text(wait)}">{times}'
    starts = visit is thread.visits[0] and not thread.joins
    ends = visit is thread.visits[-1] and not thread.leaves
    passes = visit.comes == visit.goes and not starts and not ends
    return f'<td class="pass">{times}' if passes else f"<td>{times}"
