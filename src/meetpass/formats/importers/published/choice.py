"""Chooses one line out of a network, and cuts the trains to it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, combinations, groupby, pairwise

from meetpass.formats.importers.published.network import Link, Network
from meetpass.formats.importers.published.timetable import (
    PublishedCall,
    PublishedStation,
    PublishedTimetable,
)
from meetpass.formats.importers.published.wording import find_name, listed
from meetpass.formats.source import Source
from meetpass.model.errors import Choice, InputError, Option, Place, plural, quote
from meetpass.model.times import DAY

MOST_CHOICES = 20
_FEW_ENDS = 4


def choose_line(
    published: PublishedTimetable, source: Source, links: Iterable[Link] | None = None
) -> PublishedTimetable:
    """The line between the options' ``ends``, or the only one. Otherwise it lists the choices.

    Stations may be in any order. ``links`` are the pairs of neighbours, if the file gives them.
    """
    patterns = Counter(tuple(call.station for call in train.calls) for train in published.trains)
    network = Network(published.stations, patterns, links)
    return cut_to_line(published, network, find_line(network, source.options.ends), source)


def find_line(network: Network, ends: tuple[str, str] | None) -> list[int]:
    if not network.neighbours:
        raise InputError("no train runs between two stations, so there is no line to plan.")
    if ends is None:
        if line := network.only_line():
            return line
        raise InputError(
            "it has more than one line.",
            fix="Choose one by any two stations:",
            choices=list_choices(network),
        )
    served = sorted(network.neighbours)
    names = [network.stations[station].name for station in served]
    start, end = (served[find_name(name, names, "--between")] for name in ends)
    if start == end:
        raise InputError(
            f"both ends are {quote(ends[0])}. Give two stations.", place=Place(Option("between"))
        )
    if not (line := network.line(start, end)):
        raise InputError(
            f"no trains link {quote(ends[0])} with {quote(ends[1])}.",
            place=Place(Option("between")),
            fix="Choose other ends:",
            choices=list_choices(network),
        )
    return line


def list_choices(network: Network) -> list[Choice]:
    """The likely lines."""
    choices = dict(network.choices())
    ends = sorted(station for station, near in network.neighbours.items() if len(near) == 1)
    if len(ends) <= _FEW_ENDS:
        whole = [pair for pair in combinations(ends, 2) if network.way(*pair)]
        choices = {pair: choices.get(pair, 0) for pair in whole} | choices
    return [
        Choice(
            Option("between", tuple(network.stations[end].name for end in pair)),
            f"{plural(trains, 'train')} from end to end" if trains else "",
        )
        for pair, trains in list(choices.items())[:MOST_CHOICES]
    ]


def cut_to_line(
    published: PublishedTimetable, network: Network, line: Sequence[int], source: Source
) -> PublishedTimetable:
    positions = {station: position for position, station in enumerate(line)}
    trains, cut, left_out = [], [], []
    for train in published.trains:
        calls = _with_junctions(train.calls, network, positions)
        runs = (list(run) for on, run in groupby(calls, lambda c: c.station in positions) if on)
        parts = [run for run in runs if len({call.station for call in run}) > 1]
        if not parts:
            left_out.append(train.id)
        elif len(parts[0]) < len(calls):
            cut.append(train.id)
        for part in parts:
            moved = tuple(replace(call, station=positions[call.station]) for call in part)
            trains.append(replace(train, calls=moved))
    if cut:
        source.note(f"cut {plural(len(cut), 'train')} to the line: {listed(cut)}.")
    if left_out:
        source.note(f"left out {plural(len(left_out), 'train')} off the line: {listed(left_out)}.")
    stations = tuple(_line_stations(published.stations, line))
    return replace(published, stations=stations, trains=tuple(trains))


def _line_stations(
    stations: Sequence[PublishedStation], line: Sequence[int]
) -> Iterator[PublishedStation]:
    """``double_to_next`` speaks of the next station in the file, which may not be the line's."""
    for here, following in zip(line, [*line[1:], None], strict=True):
        in_a_row = following is not None and abs(following - here) == 1
        double = stations[min(here, following or 0)].double_to_next if in_a_row else None
        yield replace(stations[here], double_to_next=double)


def _with_junctions(
    calls: Sequence[PublishedCall], network: Network, line: dict[int, int]
) -> list[PublishedCall]:
    """The calls, with an estimated one wherever a train joins or leaves the line without a time."""
    if all(call.station in line for call in calls):
        return list(calls)
    whole = list(calls[:1])
    for a, b in pairwise(calls):
        if a.station not in line or b.station not in line:
            passed = network.passed(a.station, b.station)
            whole += [PublishedCall(station, stops=False) for station in passed]
        whole.append(b)
    timed = [k for k, call in enumerate(whole) if (call.arr, call.dep) != (None, None)]
    for first, last in pairwise(timed):
        span = whole[first : last + 1]
        start, end = _times(span[0])[-1], _times(span[-1])[0]
        lengths = list(accumulate(network.length(a.station, b.station) for a, b in pairwise(span)))
        for k in range(1, len(span) - 1):
            on_line = [call.station in line for call in span[k - 1 : k + 2]]
            if on_line[1] and not all(on_line):
                minutes = (end - start) % DAY / 60 * lengths[k - 1] / (lengths[-1] or 1)
                time = start + int(minutes) * 60
                whole[first + k] = replace(span[k], arr=time, dep=time, estimated=True)
    return whole


def _times(call: PublishedCall) -> list[int]:
    return [time for time in (call.arr, call.dep) if time is not None]
