"""What a driver's sheet and a station's working sheet say."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.draw.graph import Graph, Thread
from meetpass.draw.stations import describe_tracks, format_km
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration
from meetpass.model.traffic import list_meets


@dataclass(frozen=True, slots=True)
class Row:
    """A ``strong`` row is one at which the train stands."""

    cells: tuple[str, ...]
    strong: bool


@dataclass(frozen=True, slots=True)
class Sheet:
    """A titled table. Its last column is for remarks."""

    title: str
    subtitle: str
    headings: tuple[str, ...]
    rows: list[Row]


def driver_sheets(timetable: Scenario, graph: Graph) -> list[Sheet]:
    """For each train in order of departure: its times, and whom it meets where."""
    calls = _Calls(timetable, graph)
    sheets = []
    for thread in sorted(graph.threads.values(), key=lambda each: each.start):
        rows = []
        for timing in thread.times:
            station = graph.line.stations[graph.line.index[timing.at]]
            rows.append(calls.row(thread, timing, format_km(station.km), timing.at))
        first, last = thread.times[0], thread.times[-1]
        facts = [
            f"{first.at} {format_clock(first.goes)} → {last.at} {format_clock(last.comes)}",
            calls.classes[thread.id],
            _every(timetable),
            "as wished, not yet planned" * thread.wished,
        ]
        headings = ("km", "Station", *_Calls.HEADINGS)
        sheets.append(Sheet(f"Train {thread.id}", " · ".join(filter(None, facts)), headings, rows))
    return sheets or [Sheet("No trains", "", ("Station", *_Calls.HEADINGS), [])]


def station_sheets(timetable: Scenario, graph: Graph) -> list[Sheet]:
    """For each station: every train that calls or passes, in time order."""
    calls = _Calls(timetable, graph)
    visits: dict[str, list[tuple[Thread, Timing]]] = defaultdict(list)
    for thread in graph.threads.values():
        for timing in thread.times:
            visits[timing.at].append((thread, timing))
    sheets = []
    for station in graph.line.stations:
        here = sorted(visits[station.name], key=lambda each: (each[1].comes, each[1].goes))
        rows = [
            calls.row(thread, timing, thread.id, thread.times[0].at, thread.times[-1].at)
            for thread, timing in here
        ]
        facts = [
            "" if station.km is None else f"km {format_km(station.km)}",
            describe_tracks(station) if station.tracks else "",
            plural(len(rows), "train"),
            _every(timetable),
            "as wished, not yet planned" * any(thread.wished for thread, _ in here),
        ]
        headings = ("Train", "From", "To", *_Calls.HEADINGS)
        sheets.append(Sheet(station.name, " · ".join(filter(None, facts)), headings, rows))
    return sheets


def _every(timetable: Scenario) -> str:
    return "" if timetable.period is None else f"every {format_duration(timetable.period)}"


class _Calls:
    """The columns that both kinds of sheet have for one train at one station."""

    HEADINGS = ("Arrive", "Depart", "Track", "Remarks")

    def __init__(self, timetable: Scenario, graph: Graph) -> None:
        self.classes = {train.id: train.class_ or "" for train in timetable.trains}
        self._booked = {
            (journey.id, graph.line.stations[call.station].name)
            for journey in timetable.journeys
            for call in journey.calls
            if call.booked
        }
        self._remarks: dict[tuple[str, str], list[str]] = defaultdict(list)
        for train, station, remark in _list_remarks(timetable, graph):
            self._remarks[train, station].append(remark)

    def row(self, thread: Thread, timing: Timing, *leading: str) -> Row:
        stands = timing.arr != timing.dep or (thread.id, timing.at) in self._booked
        arrives, departs = ("" if t is None else format_clock(t) for t in (timing.arr, timing.dep))
        remarks = " ".join(self._remarks.get((thread.id, timing.at), ()))
        cells = (*leading, arrives if stands else "pass", departs, timing.track or "", remarks)
        return Row(cells, stands)


def _list_remarks(timetable: Scenario, graph: Graph) -> Iterator[tuple[str, str, str]]:
    """Each remark with its train and its station."""
    for meet in list_meets(timetable.instance):
        first, second = meet.trains
        yield first, meet.at, f"{'Overtaken by' if meet.overtakes else 'Meets'} {second}."
        yield second, meet.at, f"{'Overtakes' if meet.overtakes else 'Meets'} {first}."
    for wait in graph.waits:
        remark = f"Waits {format_duration(wait.duration)} {wait.cause}"
        yield wait.train, wait.at, f"{remark.rstrip(' .')}."
    for train in timetable.trains:
        if train.after is not None:
            yield train.id, train.from_, f"Formed by {train.after}."
            yield train.after, train.from_, f"Forms {train.id}."
    for mark in graph.marks:
        conflict = mark.conflict
        for thread in (graph.threads[train] for train in conflict.trains):
            # At the last station before the conflict, where something can still be done.
            before = [t for t in thread.times if t.comes <= mark.time] or thread.times[:1]
            others = ", ".join(train for train in conflict.trains if train != thread.id)
            what = f"CONFLICT{others and ' with '}{others} ({conflict.rule}, {conflict.at})."
            yield thread.id, before[-1].at, what
