"""What the page shows of a scenario: its graph, its conflicts, meets and waits, and its value."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from meetpass.checker import check_timetable
from meetpass.document.scenario import Scenario
from meetpass.draw.contents import Graph
from meetpass.draw.corridor import Corridor, find_corridor
from meetpass.draw.graph import Atlas, describe_meet, describe_wait
from meetpass.draw.report.data import Underlay, graph_data
from meetpass.draw.report.network import list_corridors, network_data
from meetpass.model.errors import InputError, spell
from meetpass.model.instance import Times
from meetpass.model.traffic import list_meets
from meetpass.model.unhindered import as_wished
from meetpass.solver.causes import explain_waits
from meetpass.timetable import as_timetable


@dataclass(frozen=True)
class Event:
    """``time`` is seconds from 00:00. ``place`` is a row of the graph, or a point between two.

    A conflict that is not on the graph names the ``line`` that it is on.
    """

    time: float
    place: float
    trains: tuple[str, ...]
    text: str
    line: str | None = None


@dataclass(frozen=True)
class Quality:
    value: float
    bound: float | None
    status: Literal["optimal", "feasible"]


@dataclass(frozen=True)
class View:
    """Trains without times are checked as ``wished``. ``quality`` needs times for every train.

    ``conflicts`` are those of the whole network, and ``meets`` and ``waits`` those on the graph.
    ``network`` has the map, if there are several lines. ``ways`` has the stations of each train
    that has no times to list them.
    """

    title: str
    graph: dict[str, Any]
    conflicts: list[Event]
    meets: list[Event]
    waits: list[Event]
    quality: Quality | None
    wished: int
    network: dict[str, Any] | None
    ways: dict[str, list[str]]


class Viewer:
    """A scenario, checked once for all its lines. Under it lies ``earlier``, or else its wishes."""

    def __init__(self, scenario: Scenario, earlier: Scenario | None = None) -> None:
        self._scenario, self._earlier = scenario, earlier
        self._whole = as_wished(scenario.instance)
        self._conflicts = check_timetable(self._whole).conflicts

    @cached_property
    def _atlas(self) -> Atlas:
        return Atlas(self._scenario, self._conflicts, explain_waits(self._whole))

    @cached_property
    def _underlay(self) -> Underlay | None:
        instance = self._scenario.instance
        if self._earlier:
            return Underlay(self._earlier.instance)
        wishes = instance.with_times(Times() for _ in instance.times)
        return Underlay(wishes) if any(instance.times) else None

    def view(self, wanted: str | None = None) -> View:
        atlas, given = self._atlas, self._scenario.instance
        corridor, refusal = _choose(atlas, wanted)
        graph = atlas.graph(corridor)
        data = graph_data(graph, self._underlay)
        for position, train in enumerate(data["trains"]):
            # A clock-face pattern's own trains come first, then their copies in other periods.
            pinned = given.journeys[atlas.trains[train["id"]]].fixed
            train.update(pinned=pinned, copy=position >= len(graph.threads))
        network = None
        if len(atlas.lines) > 1:
            corridors = list_corridors(atlas, corridor)
            chosen = {"chosen": corridors.index(corridor), "refusal": refusal}
            network = network_data(atlas, corridors) | chosen
        ways = {
            journey.id: [given.network.stations[call.station].name for call in journey.calls]
            for journey, times in zip(given.journeys, given.times, strict=True)
            if not times
        }
        meets = atlas.meets_on(corridor, list_meets(self._whole))
        return View(
            atlas.title,
            data,
            _list_conflicts(atlas, graph),
            [Event(m.time, corridor.row_of[m.at], m.trains, describe_meet(m)) for m in meets],
            [
                Event(b.wait.start, b.row, (b.wait.train,), describe_wait(b.wait))
                for b in graph.bars
            ],
            _quality(self._scenario),
            len(ways),
            network,
            ways if network or any(train.via for train in self._scenario.trains) else {},
        )

    def conflicts(self, wanted: str | None) -> list[Event]:
        """The conflicts alone, which is quick enough to follow a drag."""
        atlas = Atlas(self._scenario, self._conflicts, ())
        return _list_conflicts(atlas, atlas.graph(_choose(atlas, wanted)[0]))


def _choose(atlas: Atlas, wanted: str | None) -> tuple[Corridor, str]:
    """An edit may have undone the corridor. Then it is the busiest line, with the reason."""
    try:
        return find_corridor(atlas.network, wanted) if wanted else atlas.busiest_first[0], ""
    except InputError as error:
        return atlas.busiest_first[0], spell((error.problem, " ", error.fix), lambda _: "Via")


def _list_conflicts(atlas: Atlas, graph: Graph) -> list[Event]:
    events = [Event(m.time, m.place, m.conflict.trains, m.conflict.message) for m in graph.marks]
    network, shown = atlas.network, {id(mark.conflict) for mark in graph.marks}
    for conflict in (each for each in atlas.conflicts if id(each) not in shown):
        sections: Sequence[int] = conflict.sections
        section = (sections or network.stations[network.index[conflict.at]].sections)[0]
        line = atlas.lines[network.sections[section].line].name
        events.append(Event(conflict.time, 0, conflict.trains, conflict.message, line))
    return sorted(events, key=lambda event: event.time)


def _quality(scenario: Scenario) -> Quality | None:
    if not scenario.trains or not all(train.times for train in scenario.trains):
        return None
    timetable = as_timetable(scenario)
    return Quality(timetable.value, timetable.bound, timetable.status)
