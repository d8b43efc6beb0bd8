"""A graph as plain data, for the interactive component in ``static/graph.js``."""

from collections import defaultdict
from typing import Any

from meetpass.document.scenario import Scenario
from meetpass.draw import palette, windows
from meetpass.draw.graph import Graph, Thread, describe_wait, list_threads
from meetpass.draw.layout import ROW_PITCH
from meetpass.draw.stations import NAME_PITCH, describe_station, format_posts
from meetpass.draw.style import Style
from meetpass.draw.svg import FONTS
from meetpass.model.traffic import Wait


def graph_data(graph: Graph, earlier: Scenario | None = None) -> dict[str, Any]:
    """Times are seconds, and stations, groups and tracks are positions in their lists."""
    line = graph.line
    waits = defaultdict(list)
    for wait in graph.waits:
        waits[wait.train].append(wait)
    start, end = whole = windows.whole_window(graph)
    repeats = [thread for thread in graph.repeats if thread.start < end and thread.end > start]
    return {
        "stations": [
            {
                "name": station.name,
                "km": post,
                "tracks": [track.name for track in station.tracks],
                "about": describe_station(station),
            }
            for station, post in zip(line.stations, format_posts(line), strict=True)
        ],
        "sections": [
            {"name": s.name, "double": s.double, "closed": s.closed, "oneTrack": s.one_track}
            for s in line.sections
        ],
        "spacings": {"distance": graph.by_km, "time": graph.by_time},
        "groups": [
            {"name": group.name, "colour": group.colour, "dash": Style().dash(group)}
            for group in graph.groups
        ],
        "trains": [
            {
                "id": thread.id,
                "group": thread.group.number,
                "wished": thread.wished,
                "turnsFrom": thread.turns_from,
                "calls": _calls(graph, thread),
                "waits": [_wait(graph, wait, thread.shift) for wait in waits[thread.id]],
            }
            for thread in (*graph.threads.values(), *repeats)
        ],
        "earlier": [
            {"id": thread.id, "calls": calls}
            for thread in (list_threads(earlier).values() if earlier else ())
            if len(calls := _calls(graph, thread)) > 1
        ],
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


def _wait(graph: Graph, wait: Wait, shift: int) -> dict[str, Any]:
    span = {"start": wait.start + shift, "end": wait.start + wait.duration + shift}
    return {"station": graph.line.index[wait.at], **span, "text": describe_wait(wait)}


def _calls(graph: Graph, thread: Thread) -> list[tuple[int, int, int, int | None]]:
    """Station, first instant there, last instant there and track, for stations on this line."""
    calls = []
    for timing in thread.times:
        if (station := graph.line.index.get(timing.at)) is not None:
            tracks = enumerate(graph.line.stations[station].tracks if timing.track else ())
            track = next((k for k, each in tracks if each.name == timing.track), None)
            calls.append((station, timing.comes, timing.goes, track))
    return calls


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
