"""The lines of a network: the parts of trains that run on each, and a table of them all."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from meetpass.cli.layout import Cell, clip, columns, left_out
from meetpass.cli.terminal import page_width, styled
from meetpass.model.errors import plural
from meetpass.model.instance import Instance
from meetpass.model.network import Line, Network
from meetpass.timetable import Timetable

_MOST_LINES = 10


class Part(NamedTuple):
    """A ``train`` runs one way along one line, from its call ``first`` to its call ``last``."""

    train: int
    first: int
    last: int


def list_parts(instance: Instance) -> dict[tuple[int, int], list[Part]]:
    """The parts on each line, in each direction."""
    parts, sections = defaultdict(list), instance.network.sections
    for train, journey in enumerate(instance.journeys):
        first = 0
        for way, legs in groupby(
            (sections[leg.section].line, leg.direction) for leg in journey.legs
        ):
            last = first + len(list(legs))
            parts[way].append(Part(train, first, last))
            first = last
    return dict(parts)


def count_stations(network: Network) -> str:
    """Such as "5 stations", or "43 stations on 4 lines"."""
    lines = f" on {len(network.lines):,} lines" if len(network.lines) > 1 else ""
    return f"{len(network.stations):,} stations{lines}"


def describe_lines(timetable: Timetable) -> list[str]:
    """The lines on which trains wait longest, in place of more times than a screen can show."""
    instance = timetable.instance
    network, trains = instance.network, defaultdict[int, set[int]](set)
    for (number, _), parts in list_parts(instance).items():
        trains[number].update(part.train for part in parts)
    waiting = Counter[int]()
    for number, seconds in _waits_by_line(timetable):
        waiting[number] += seconds
    order = sorted(range(len(network.lines)), key=lambda n: (-waiting[n], -len(trains[n])))
    shown = order[:_MOST_LINES]
    rows: list[list[Cell]] = [[(each, "dim") for each in ("line", "stations", "trains", "waits")]]
    for number in shown:
        line = network.lines[number]
        figures = (len(line.stations), len(trains[number]))
        name = clip(_name(network, line), page_width() - 34)
        rows.append([name, *(f"{each:,}" for each in figures), f"{waiting[number] / 60:,.0f} min"])
    hidden = len(order) - len(shown)
    more = f"{plural(hidden, 'more line')}, and " if hidden else ""
    title = "Lines with the most waiting" if hidden else "Lines"
    return [
        "",
        styled(title, "bold"),
        *columns(rows, 2),
        *left_out(f"{more}the times and meets on each"),
    ]


def _waits_by_line(timetable: Timetable) -> Iterator[tuple[int, int]]:
    """A wait counts for the line onto which the train then leaves."""
    instance = timetable.instance
    trains = {journey.id: train for train, journey in enumerate(instance.journeys)}
    for wait in timetable.waits:
        train = trains[wait.train]
        departures = instance.times[train].clock[::2]
        leg = instance.journeys[train].legs[departures.index(wait.start + wait.duration)]
        yield instance.network.sections[leg.section].line, wait.duration


def _name(network: Network, line: Line) -> str:
    ends = " – ".join(_ends(network, line))
    return line.name if names_its_ends(network, line) else f"{line.name} ({ends})"


def names_its_ends(network: Network, line: Line) -> bool:
    """Whether the line is called after its two ends, as in "Alder – Elm"."""
    ends = _ends(network, line)
    return line.name in (" – ".join(ends), " – ".join(ends[::-1]))


def _ends(network: Network, line: Line) -> list[str]:
    return [network.stations[line.stations[end]].name for end in (0, -1)]
