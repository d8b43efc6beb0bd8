"""What the page shows of a scenario: its graph, its conflicts, meets and waits, and its value."""

from dataclasses import dataclass
from typing import Any, Literal

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario, with_times, with_wishes
from meetpass.draw.contents import Graph
from meetpass.draw.graph import build_graph, describe_meet, describe_wait
from meetpass.draw.report.data import Underlay, graph_data
from meetpass.model.traffic import list_meets
from meetpass.solver.causes import explain_waits
from meetpass.timetable import as_timetable


@dataclass(frozen=True)
class Event:
    """``time`` is seconds from 00:00. ``place`` is a station's position, or a point between two."""

    time: float
    place: float
    trains: tuple[str, ...]
    text: str


@dataclass(frozen=True)
class Quality:
    value: float
    bound: float | None
    status: Literal["optimal", "feasible"]


@dataclass(frozen=True)
class View:
    """Trains without times are checked as wished. ``quality`` needs times for every train."""

    title: str
    graph: dict[str, Any]
    conflicts: list[Event]
    meets: list[Event]
    waits: list[Event]
    quality: Quality | None


def build_view(scenario: Scenario, earlier: Scenario | None = None) -> View:
    """Under the graph lies ``earlier``, or else the trains as wished."""
    whole = with_wishes(scenario)
    graph = build_graph(
        scenario, check_timetable(whole.instance).conflicts, explain_waits(whole.instance)
    )
    if earlier is None and any(train.times for train in scenario.trains):
        earlier = with_times(scenario, [()] * len(scenario.trains))
    data, index = (
        graph_data(graph, Underlay(earlier.instance) if earlier else None),
        graph.corridor.row_of,
    )
    pinned = {train.id for train in scenario.trains if train.fixed}
    for position, train in enumerate(data["trains"]):
        # A clock-face pattern's own trains come first, then their copies in other periods.
        train.update(pinned=train["id"] in pinned, copy=position >= len(graph.threads))
    return View(
        graph.title,
        data,
        _marks(graph),
        [
            Event(m.time, index[m.at], m.trains, describe_meet(m))
            for m in list_meets(whole.instance)
            if m.at in index
        ],
        [Event(b.wait.start, b.row, (b.wait.train,), describe_wait(b.wait)) for b in graph.bars],
        _quality(scenario),
    )


def list_conflicts(scenario: Scenario) -> list[Event]:
    """The conflicts alone, which is quick enough to follow a drag."""
    return _marks(
        build_graph(scenario, check_timetable(with_wishes(scenario).instance).conflicts, ())
    )


def _marks(graph: Graph) -> list[Event]:
    marks = sorted(graph.marks, key=lambda mark: mark.time)
    return [Event(m.time, m.place, m.conflict.trains, m.conflict.message) for m in marks]


def _quality(scenario: Scenario) -> Quality | None:
    if not scenario.trains or not all(train.times for train in scenario.trains):
        return None
    timetable = as_timetable(scenario)
    return Quality(timetable.value, timetable.bound, timetable.status)
