"""The lists and tables of a report. They are plain HTML, so they can be read without scripts."""

from collections.abc import Iterator, Sequence
from html import escape

from meetpass.document.entries import Timing
from meetpass.draw.graph import Graph, Thread, describe_meet, describe_wait
from meetpass.draw.text import clean
from meetpass.model.times import format_clock
from meetpass.model.traffic import Meet

_TRAINS_A_TABLE = 12


def html_text(text: str) -> str:
    return escape(clean(text))


def event_lists(graph: Graph, meets: Sequence[Meet]) -> str:
    """Conflicts, meets and waits, each a button that says where on the graph it is."""
    numbers = {train: number for number, train in enumerate(graph.threads)}

    def event(time: int, spot: tuple[float, float], trains: Sequence[str], text: str) -> str:
        involved = " ".join(str(numbers[train]) for train in trains if train in numbers)
        return (
            f'<li><button data-time="{spot[0]:.0f}" data-place="{spot[1]:.3f}" '
            f'data-trains="{involved}"><time>{format_clock(time)}</time> '
            f"<span>{html_text(text)}</span></button></li>"
        )

    index = graph.line.index
    lists = {
        "conflicts": [
            event(m.conflict.time, (m.time, m.place), m.conflict.trains, m.conflict.message)
            for m in graph.marks
        ],
        "meets": [event(m.time, (m.time, index[m.at]), m.trains, describe_meet(m)) for m in meets],
        "waits": [
            event(w.start, (w.start + w.duration / 2, index[w.at]), [w.train], describe_wait(w))
            for w in graph.waits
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
    numbered = sorted(enumerate(graph.threads.values()), key=lambda each: each[1].start)
    waits = {(wait.train, wait.at): describe_wait(wait) for wait in graph.waits}
    for direction in (1, -1):
        names = [station.name for station in graph.line.stations][::direction]
        trains = [each for each in numbered if each[1].direction == direction]
        if trains:
            yield f"<h3>Towards {html_text(names[-1])}</h3>"
        for first in range(0, len(trains), _TRAINS_A_TABLE):
            yield _table(names, trains[first : first + _TRAINS_A_TABLE], waits)


def _table(
    names: Sequence[str], trains: Sequence[tuple[int, Thread]], waits: dict[tuple[str, str], str]
) -> str:
    heads = "".join(
        f'<th scope="col" style="border-color:{thread.group.colour}">'
        f'<button data-trains="{number}">{html_text(thread.id)}</button></th>'
        for number, thread in trains
    )
    columns = [
        {timing.at: _cell(timing, waits.get((thread.id, timing.at))) for timing in thread.times}
        for _, thread in trains
    ]
    rows = "\n".join(
        f'<tr><th scope="row">{html_text(name)}</th>'
        + "".join(column.get(name, "<td></td>") for column in columns)
        + "</tr>"
        for name in names
        if any(name in column for column in columns)
    )
    return (
        f'<div class="table"><table><thead><tr><th scope="col">Station</th>{heads}</tr></thead>'
        f"<tbody>{rows}</tbody></table></div>"
    )


def _cell(timing: Timing, wait: str | None) -> str:
    times = "<br>".join(map(format_clock, dict.fromkeys((timing.comes, timing.goes))))
    if wait:
        return f'<td class="wait" title="{html_text(wait)}">{times}</td>'
    return f'<td class="pass">{times}</td>' if timing.arr == timing.dep else f"<td>{times}</td>"
