"""A graph as plain data, for the interactive component in ``static/graph.js``."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from meetpass.draw import palette, windows
from meetpass.draw.contents import Bar, Graph, Thread
from meetpass.draw.corridor import Corridor
from meetpass.draw.graph import describe_wait
from meetpass.draw.layout import ROW_PITCH
from meetpass.draw.stations import NAME_PITCH, describe_station, format_posts
from meetpass.draw.style import Style
from meetpass.draw.svg import FONTS
from meetpass.model.instance import Instance
from meetpass.model.unhindered import as_wished

_Call = tuple[int, int, int, int | None]  # row, first instant there, last instant there, track


class Underlay:
    """A second timetable. It is matched by names, as stations may have come or gone since."""

    def __init__(self, earlier: Instance) -> None:
        self._earlier = as_wished(earlier)
        self._trains_at = defaultdict(set)
        for train, journey in enumerate(earlier.journeys):
            for call in journey.calls:
                self._trains_at[earlier.network.stations[call.station].name].add(train)

    def on(self, corridor: Corridor) -> Iterator[dict[str, Any]]:
        known = [name for name in corridor.row_of if name in self._earlier.network.index]
        order = {
            name: position
            for position, name in enumerate(sorted(known, key=corridor.row_of.__getitem__))
        }
        for train in sorted({train for name in known for train in self._trains_at[name]}):
            for calls in self._runs(train, corridor, order):
                if len(calls) > 1:
                    yield {"id": self._earlier.journeys[train].id, "calls": calls}

    def _runs(self, train: int, corridor: Corridor, order: dict[str, int]) -> Iterator[list[_Call]]:
        times, calls, last = self._earlier.times[train], list[_Call](), 0
        for k, call in enumerate(self._earlier.journeys[train].calls):
            station = self._earlier.network.stations[call.station]
            if station.name not in corridor.network.index:
                continue
            position = order.get(station.name)
            if calls and (position is None or abs(position - last) != 1):
                yield calls
                calls = []
            if position is not None:
                row, last, was = corridor.row_of[station.name], position, times.tracks[k]
                names = [track.name for track in corridor.stations[row].tracks]
                name = None if was is None else station.tracks[was].name
                track = names.index(name) if name and name in names else None
                calls.append((row, times.comes(k), times.goes(k), track))
        yield calls


def graph_data(graph: Graph, earlier: Underlay | None = None) -> dict[str, Any]:
    """Times are seconds, and stations, groups and tracks are positions in their lists."""
    corridor, bars = graph.corridor, defaultdict(list)
    for bar in graph.bars:
        bars[bar.thread].append(bar)
    start, end = whole = windows.whole_window(graph)
    copies = zip(graph.repeated, graph.repeats, strict=True)
    repeats = [(own, copy) for own, copy in copies if copy.start < end and copy.end > start]
    return {
        "stations": [
            {
                "name": graph.names[row],
                "km": post,
                "tracks": [track.name for track in station.tracks],
                "about": describe_station(corridor, row),
                "branches": sorted({side for side, _ in corridor.branches(row)}),
            }
            for row, (station, post) in enumerate(
                zip(corridor.stations, format_posts(corridor), strict=True)
            )
        ],
        "sections": [
            {"name": s.name, "double": s.double, "closed": s.closed, "oneTrack": s.one_track}
            for s in corridor.sections
        ],
        "spacings": {"distance": graph.by_km, "time": graph.by_time},
        "groups": [
            {"name": group.name, "colour": group.colour, "dash": Style().dash(group)}
            for group in graph.groups
        ],
        "trains": [
            {
                "id": thread.id,
                "group": graph.groups.index(thread.group),
                "wished": thread.wished,
                "turnsFrom": thread.turns_from,
                "calls": [visit[:4] for visit in thread.visits],
                "waits": [_wait(bar, thread.shift) for bar in bars[own]],
                **_extras(thread),
            }
            for own, thread in (*enumerate(graph.threads), *repeats)
        ],
        "earlier": list(earlier.on(corridor)) if earlier else [],
        "conflicts": [
            {
                "time": m.time,
                "place": m.place,
                "trains": m.conflict.trains,
                "text": m.conflict.message,
            }
            for m in graph.marks
        ],
        "bands": graph.bands,
        "whole": whole,
        "opening": windows.strips(graph)[0],
        "look": _LOOK,
    }


def _wait(bar: Bar, shift: int) -> dict[str, Any]:
    start = bar.wait.start + shift
    span = {"start": start, "end": start + bar.wait.duration}
    return {"station": bar.row, **span, "text": describe_wait(bar.wait)}


def _extras(thread: Thread) -> dict[str, Any]:
    """What most trains lack. ``estimated`` has positions among its calls."""
    extras = {
        "joins": thread.joins,
        "leaves": thread.leaves,
        "way": thread.way if thread.joins or thread.leaves else "",
        "estimated": [k for k, visit in enumerate(thread.visits) if visit.estimated],
    }
    return {key: value for key, value in extras.items() if value}


_LOOK = {
    "fonts": FONTS,
    "gridSteps": windows.GRID_STEPS,
    "labelPitch": windows.LABEL_PITCH,
    "rowPitch": ROW_PITCH,
    "namePitch": NAME_PITCH,
    "ink": palette.INK,
    "muted": palette.MUTED,
    "paper": palette.PAPER,
    "loopLine": palette.LOOP_LINE,
    "haltLine": palette.HALT_LINE,
    "majorGrid": palette.MAJOR_GRID,
    "minorGrid": palette.MINOR_GRID,
    "doubleTrack": palette.DOUBLE_TRACK,
    "closure": palette.CLOSURE,
    "band": palette.BAND,
    "conflict": palette.CONFLICT,
}
