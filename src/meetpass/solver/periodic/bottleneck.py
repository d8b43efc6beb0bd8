"""Looks for a short part of the line that cannot take a pattern's trains, whenever they come.

That is far quicker to prove than the same of the whole line, and it says where to build.
"""

from collections.abc import Iterator
from dataclasses import replace

from meetpass.document.scenario import Scenario
from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits, Search
from meetpass.model.copies import widest_margin
from meetpass.model.journey import Journey
from meetpass.model.times import format_duration
from meetpass.solver.lowering.periodic import LoweredPattern
from meetpass.solver.periodic.load import name_trains, no_timetable, place_name, time_on

SIZES = (1, 2, 3, 4, 6, 9)  # how many stretches between loops a part has
PARTS_OF_A_SIZE, PARTS_A_ROUND = 2, 3


class Bottlenecks:
    """Each round tries the busiest parts that are not yet known to take their trains."""

    def __init__(self, pattern: Scenario, limits: Limits) -> None:
        self._pattern, self._limits = pattern, replace(limits, any_will_do=True)
        stations = pattern.line.stations
        inner = [n for n in range(1, len(stations) - 1) if not stations[n].is_halt]
        ends = [0, *inner, len(stations) - 1]
        stretches = list(map(range, ends, ends[1:]))
        busy = [
            sum(time_on(journey, each) for journey in pattern.journeys)
            * (not pattern.line.sections[each.start].double)
            for each in stretches
        ]
        self._parts = []
        for size in SIZES:
            firsts = sorted(range(len(busy) - size + 1), key=lambda n: -sum(busy[n : n + size]))
            self._parts += [range(ends[n], ends[n + size]) for n in firsts[:PARTS_OF_A_SIZE]]
        self._busiest = max(zip(busy, stretches, strict=True), key=lambda each: each[0])

    def hint(self) -> str:
        """Where to look, if nothing is proved."""
        seconds, stretch = self._busiest
        return bool(seconds) * (
            f" The busiest single track is {place_name(self._pattern.line, stretch)}, where "
            f"the trains' runs add up to {format_duration(seconds)} in each period."
        )

    def find(self, work: int) -> str | None:
        """The reason that no timetable exists, if about so much work proves one."""
        undecided = 0
        for part in list(self._parts):
            if undecided == PARTS_A_ROUND or self._limits.is_out_of_time():
                break
            journeys = list(self._cut_to(part))
            search = self._search(journeys, work // PARTS_A_ROUND)
            if search.proved_bound == NEVER:
                return self._describe(part, journeys)
            if search.best is None:
                undecided += 1
            else:
                self._parts.remove(part)
        return None

    def _search(self, journeys: list[Journey], work: int) -> Search:
        trains = {train.id: train for train in self._pattern.trains}
        part = replace(
            self._pattern, objective="delay", trains=tuple(trains[j.id] for j in journeys)
        )
        vars(part).update(line=self._pattern.line, journeys=tuple(journeys))
        lowered = LoweredPattern(part, None, {})
        search = Search(lowered.blueprint, replace(self._limits, work=work))
        search.run(lambda: None)
        return search

    def _cut_to(self, part: range) -> Iterator[Journey]:
        """Each train that can move, on its own, from any minute, as far as it runs on the part."""
        journeys, margin = self._pattern.journeys, widest_margin(self._pattern.line)
        count = 0
        for first in (journey for journey in journeys if journey.after is None):
            journey: Journey | None = first
            away = NEVER  # the least time since its vehicle was last on the part
            while journey is not None:
                inside = [k for k in range(len(journey.runs)) if journey.section(k) in part]
                if journey.fixed:  # its times may break any rule, so none after it is certain
                    break
                away += journey.turn
                # Within one vehicle no margin holds, so a train that comes sooner is left out.
                if inside and away + sum(journey.runs[: inside[0]]) >= margin:
                    yield _cut(journey, inside[0], inside[-1] + 1, count)
                    count, away = count + 1, sum(journey.runs[inside[-1] + 1 :])
                else:
                    away += sum(journey.runs)
                journey = None if journey.successor is None else journeys[journey.successor]

    def _describe(self, part: range, journeys: list[Journey]) -> str:
        line = self._pattern.line
        closed = any(line.sections[position].closed for position in part)
        return (
            f"{no_timetable(self._pattern)}. It is proved that {place_name(line, part)}"
            f"{', with its closures,' * closed} cannot take these trains in every period, whenever "
            f"they come: {name_trains(journeys)}. Add a loop or a track there, run fewer trains, "
            "or lengthen the period."
        )


def _cut(journey: Journey, start: int, end: int, position: int) -> Journey:
    """A call at which it is cut stays unbooked, so that it may run on as if it stood or passed."""
    calls = tuple(replace(call, not_before=0) for call in journey.calls[start : end + 1])
    runs = journey.runs[start:end]
    return replace(
        journey,
        calls=calls,
        runs=runs,
        weight=0,
        ready=0,
        unhindered=sum(runs),
        not_after=None,
        after=None,
        successor=None,
        vehicle=position,
    )
