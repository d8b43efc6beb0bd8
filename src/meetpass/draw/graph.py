"""Gathers what a graph shows, for any corridor of a timetable."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from statistics import median

from meetpass.document.scenario import Scenario
from meetpass.draw import spacing
from meetpass.draw.contents import Band, Bar, Graph, Group, Thread, Visit
from meetpass.draw.corridor import Corridor, Wanted, find_corridor, list_lines
from meetpass.draw.facts import list_facts
from meetpass.draw.marks import mark_conflicts
from meetpass.draw.repeats import with_repeats
from meetpass.draw.text import clean, short_names
from meetpass.model.conflicts import Conflict
from meetpass.model.copies import Copies
from meetpass.model.errors import plural
from meetpass.model.times import format_duration
from meetpass.model.traffic import Meet, Wait, list_meets, list_waits
from meetpass.model.unhindered import as_wished

_FEW_LINES, _FEW_TRAINS = 8, 400  # a network within these is small enough for one picture


class Atlas:
    """A timetable, indexed once so that each graph costs only what is on its corridor.

    Trains without times run as wished. Without ``waits``, they are read off the times and have
    no causes.
    """

    def __init__(
        self,
        timetable: Scenario,
        conflicts: Sequence[Conflict] = (),
        waits: Sequence[Wait] | None = None,
        bands: Sequence[Band] = (),
    ) -> None:
        self.timetable, self.conflicts, self.bands = timetable, conflicts, tuple(bands)
        self.waits = list_waits(timetable.instance) if waits is None else waits
        self.instance = as_wished(timetable.instance)
        self.network = self.instance.network
        self.lines = list_lines(self.network)
        self.trains = {journey.id: train for train, journey in enumerate(self.instance.journeys)}
        self._runs: list[list[tuple[int, int]]] = [[] for _ in self.network.sections]
        for train, journey in enumerate(self.instance.journeys):
            for leg, run in zip(journey.legs, journey.runs, strict=True):
                self._runs[leg.section].append((train, run))

    @cached_property
    def title(self) -> str:
        unnamed = self.lines[0].name if len(self.lines) == 1 else "Network"
        return clean(self.timetable.name).strip() or clean(unnamed)

    @cached_property
    def facts(self) -> list[str]:
        return list_facts(self.timetable)

    @cached_property
    def meets(self) -> list[Meet]:
        return list_meets(self.timetable.instance)

    @cached_property
    def short_names(self) -> list[str]:
        """On a network, the stations' names without the words that nearly all start with."""
        names = [station.name for station in self.network.stations]
        return short_names(names) if len(self.lines) > 1 else names

    def names_on(self, corridor: Corridor) -> list[str]:
        return [self.short_names[each] for each in self.network.stations_on(corridor.legs)]

    def label(self, corridor: Corridor) -> str:
        """Its name, with short names for the stations in it."""
        ends = corridor.name.split(" – ")
        known = (self.network.index.get(end) for end in ends)
        return " – ".join(
            end if k is None else self.short_names[k] for end, k in zip(ends, known, strict=True)
        )

    @cached_property
    def busiest_first(self) -> list[Corridor]:
        """The lines by how many sections their trains run over, without those that have none."""
        loads = [sum(len(self._runs[s]) for s, _ in line.legs) for line in self.lines]
        order = sorted(range(len(loads)), key=lambda line: -loads[line])
        return [self.lines[line] for line in order if loads[line]] or self.lines[:1]

    @cached_property
    def waits_at(self) -> dict[int, list[tuple[int, int]]]:
        """For each train, the call and the position of each of its waits."""
        found = defaultdict(list)
        for position, wait in enumerate(self.waits):
            train = self.trains[wait.train]
            found[train].append(
                (self.call_at(train, wait.at, wait.start + wait.duration), position)
            )
        return found

    def call_at(self, train: int, name: str, time: int) -> int:
        """Of a train's calls at a station, the one that is nearest to a time."""
        station, times = self.network.index[name], self.instance.times[train]
        here = (
            k for k, c in enumerate(self.instance.journeys[train].calls) if c.station == station
        )
        return min(here, key=lambda k: max(times.comes(k) - time, time - times.goes(k)))

    @property
    def is_small(self) -> bool:
        return len(self.busiest_first) <= _FEW_LINES and len(self.trains) <= _FEW_TRAINS

    def choose(self, wanted: Wanted | None, in_turn: bool = False) -> tuple[list[Corridor], str]:
        """The corridor that is wanted, or else each line of a small network that has trains.

        Of a large one it is the busiest line, and the others after it if they come ``in_turn``.
        The text is for their headings.
        """
        if wanted is not None:
            return [find_corridor(self.network, wanted)], ""
        lines, of_all = self.busiest_first, f"of {len(self.lines):,} lines"
        if self.is_small:
            return sorted(lines, key=self.lines.index), f"one {of_all}"
        return (lines, f"one {of_all}") if in_turn else (lines[:1], f"the busiest {of_all}")

    def trains_on(self, corridor: Corridor) -> list[int]:
        return sorted({train for leg in corridor.legs for train, _ in self._runs[leg.section]})

    def meets_on(self, corridor: Corridor, meets: Sequence[Meet]) -> list[Meet]:
        """Those at its stations, but for those between two trains that only cross it."""
        ids = {self.instance.journeys[train].id for train in self.trains_on(corridor)}
        return [m for m in meets if m.at in corridor.row_of and not ids.isdisjoint(m.trains)]

    def graph(self, corridor: Corridor, note: str = "") -> Graph:
        """``note`` goes among the facts in its heading."""
        trains, period = self.trains_on(corridor), self.instance.period
        threads, bars = self._threads(corridor, trains)
        marks = tuple(mark_conflicts(self.conflicts, corridor, threads, period))
        title, facts = self.title, self.facts + [plural(len(marks), "conflict")] * bool(marks)
        if not corridor.is_whole:
            here = (plural(len(trains), "train"), *facts[len(self.facts) :], note)
            title = clean(self.label(corridor))
            facts = [*filter(None, here), f"{self.title}: {', '.join(self.facts)}"]
        by_time = spacing.by_running_time([self._typical_run(s) for s, _ in corridor.legs])
        graph = Graph(
            title,
            tuple(facts),
            corridor,
            self.names_on(corridor),
            spacing.by_distance(corridor.km, by_time),
            by_time,
            tuple(sorted({thread.group for thread in threads}, key=lambda group: group.number)),
            tuple(threads),
            tuple(bars),
            marks,
            self.bands,
        )
        return graph if period is None else with_repeats(graph, Copies(self.timetable.instance))

    def _threads(self, corridor: Corridor, trains: Sequence[int]) -> tuple[list[Thread], list[Bar]]:
        journeys = self.instance.journeys
        parts = [(t, *part) for t in trains for part in corridor.parts_of(journeys[t].legs)]
        directions = sorted({rows[1] - rows[0] for _, _, rows in parts}, reverse=True)
        towards = {each: self._towards(corridor, each, directions) for each in directions}
        threads, bars = [], {}
        for position, (train, first, rows) in enumerate(parts):
            group = self._classes.get(journeys[train].class_) or towards[rows[1] - rows[0]]
            threads.append(self._thread(corridor, train, first, rows, group))
            # Where a train reverses, its second thread has the stand, and so the wait.
            for k, wait in self.waits_at.get(train, ()):
                if first <= k < first + len(rows):
                    bars[wait] = Bar(self.waits[wait], rows[k - first], position)
        return threads, [bars[wait] for wait in sorted(bars)]

    def _thread(
        self, corridor: Corridor, train: int, first: int, rows: Sequence[int], group: Group
    ) -> Thread:
        journey, times = self.instance.journeys[train], self.instance.times[train]
        calls, legs, last = journey.calls, journey.legs, first + len(rows) - 1
        visits = [
            Visit(row, times.comes(k), times.goes(k), times.tracks[k], k in times.estimated)
            for k, row in enumerate(rows, first)
        ]

        def beyond(word: str, end: int, neighbour: int) -> str:
            """A train that ends on the corridor after all is told by the way that it takes."""
            if self.network.stations[calls[end].station].name in corridor.row_of:
                word, end = "via", neighbour
            return f"{word} {self.short_names[calls[end].station]}"

        joins = leaves = ""
        if first and legs[first - 1] != legs[first].back:
            joins = beyond("from", 0, first - 1)
        if last < len(legs) and legs[last] == legs[last - 1].back:
            visits[-1] = visits[-1]._replace(goes=visits[-1].comes)
        elif last < len(legs):
            leaves = beyond("to", -1, last + 1)
        origin, destination = (self.network.stations[calls[k].station].name for k in (0, -1))
        after = None if first else journey.after
        return Thread(
            journey.id,
            group,
            tuple(visits),
            ((origin, times.clock[0]), (destination, times.clock[-1])),
            not self.timetable.instance.times[train],
            None if after is None else self.instance.times[after].clock[-1],
            joins,
            leaves,
        )

    @cached_property
    def _used_classes(self) -> list[str | None]:
        used = {journey.class_ for journey in self.instance.journeys}
        return [name for name in (*self.timetable.classes, None) if name in used]

    @cached_property
    def _classes(self) -> dict[str | None, Group]:
        """A class has one colour on every line. Where there is only one, directions have them."""
        names = self._used_classes
        if names == [None] or len(names) == len(self.timetable.classes) == 1:
            return {}
        return {name: Group(name or "no class", number) for number, name in enumerate(names)}

    def _towards(self, corridor: Corridor, direction: int, directions: Sequence[int]) -> Group:
        stations = self.network.stations_on(corridor.legs)[::direction]
        # Both ways round a ring end alike, so they are told by where they go first.
        end = self.short_names[stations[1 if stations[0] == stations[-1] else -1]]
        name = " ".join(filter(None, (*self._used_classes, "towards", end)))
        return Group(name, directions.index(direction))

    def _typical_run(self, section: int) -> float:
        """That of the trains, or else of a class, or else 0."""
        if runs := self._runs[section]:
            return median(run for _, run in runs)
        line = self.network.lines[self.network.sections[section].line]
        for class_ in self.timetable.classes.values():
            if run := class_.run.get(line.name) if isinstance(class_.run, Mapping) else class_.run:
                return run[line.sections.index(section)]
        return 0


def build_graph(
    timetable: Scenario,
    conflicts: Sequence[Conflict] = (),
    waits: Sequence[Wait] | None = None,
    bands: Sequence[Band] = (),
) -> Graph:
    """The graph of a plain line, or of a network's busiest."""
    atlas = Atlas(timetable, conflicts, waits, bands)
    return atlas.graph(atlas.busiest_first[0])


def describe_wait(wait: Wait) -> str:
    return f"{wait.train} waits {format_duration(wait.duration)} at {wait.at} {wait.cause}".strip()


def describe_meet(meet: Meet) -> str:
    first, second = meet.trains
    who = f"{second} overtakes {first}" if meet.overtakes else f"{first} meets {second}"
    return f"{who} at {meet.at}"
