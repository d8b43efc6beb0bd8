"""Looks for a short part of a line that cannot take a pattern's trains, whenever they come.

That is far quicker to prove than the same of the whole network, and it says where to build.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from meetpass.engine.blueprint import NEVER
from meetpass.engine.search import Limits
from meetpass.model.closures import list_station_closures
from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Journey
from meetpass.model.network import Network
from meetpass.model.times import format_duration
from meetpass.periodic.search import PatternSearch
from meetpass.rules.book import RuleBook
from meetpass.solver.lowering.periodic import LoweredPattern
from meetpass.solver.periodic.load import least_clock, name_trains, no_timetable

SIZES = (1, 2, 3, 4, 6, 9)  # how many stretches between loops a part has
PARTS_OF_A_SIZE, PARTS_A_ROUND = 2, 3


class Bottlenecks:
    """Each round tries the busiest parts that are not yet known to take their trains."""

    def __init__(self, pattern: Instance, limits: Limits) -> None:
        self._pattern, self._limits = pattern, replace(limits, any_will_do=True)
        network, book = pattern.network, RuleBook(pattern)
        clocks = [least_clock(book, train) for train in range(len(pattern.journeys))]
        busy: dict[range, int] = {}
        lines = []
        for line in network.lines:
            stations = [network.stations[each] for each in line.stations[1:-1]]
            inner = [n for n, each in enumerate(stations, line.sections[0] + 1) if not each.is_halt]
            ends = [line.sections.start, *inner, line.sections.stop]
            lines.append(list(map(range, ends, ends[1:])))
            for stretch in lines[-1]:
                busy[stretch] = sum(
                    clock[2 * legs.stop - 1] - clock[2 * legs.start]
                    for journey, clock in zip(pattern.journeys, clocks, strict=True)
                    for legs in _passes(journey, stretch)
                ) * (not network.sections[stretch.start].double)
        self._parts: list[range] = []
        self._searches: dict[range, PatternSearch] = {}
        for size in SIZES:
            parts = [
                line[n : n + size] for line in lines for n in range(max(1, len(line) - size + 1))
            ]
            parts.sort(key=lambda part: -sum(busy[each] for each in part))
            self._parts += [range(part[0].start, part[-1].stop) for part in parts[:PARTS_OF_A_SIZE]]
        self._parts = list(dict.fromkeys(self._parts))
        self._busiest = max(((busy[each], each) for each in busy), key=lambda each: each[0])

    def hint(self) -> str:
        """Where to look, if nothing is proved."""
        seconds, stretch = self._busiest
        return bool(seconds) * (
            f" The busiest single track is {self._pattern.network.name_of(stretch)}, where "
            f"the trains' runs add up to {format_duration(seconds)} in each period."
        )

    def find(self, work: int) -> str | None:
        """The reason that no timetable exists, if about so much work proves one."""
        undecided = 0
        for part in list(self._parts):
            if undecided == PARTS_A_ROUND or self._limits.is_out_of_time():
                break
            journeys = list(self._cut_to(part))
            search = self._searches[part] = self._searches.get(part) or self._search(journeys)
            search.run(lambda: None, partial(search.has_found_none_in, work // PARTS_A_ROUND))
            if search.proved_bound == NEVER:
                return self._describe(part, journeys)
            if search.best is None:
                undecided += 1
            else:
                self._parts.remove(part)
                del self._searches[part]
        return None

    def _search(self, journeys: list[Journey]) -> PatternSearch:
        part = Instance(
            network=_with_one_gap(self._pattern.network),
            journeys=tuple(journeys),
            times=(Times(),) * len(journeys),
            period=self._pattern.period,
        )
        return PatternSearch(LoweredPattern(part).problem, self._limits)

    def _cut_to(self, part: range) -> Iterator[Journey]:
        """Each train that can move, on its own, from any minute, as far as it runs on the part."""
        journeys, margin = self._pattern.journeys, self._pattern.network.widest_margin
        count = 0
        for first in (journey for journey in journeys if journey.after is None):
            journey: Journey | None = first
            away = NEVER  # the least time since its vehicle was last on the part
            while journey is not None:
                inside = next(_passes(journey, part), range(0))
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
        network = self._pattern.network
        closed = any(network.sections[position].closed for position in part)
        called = {call.station for journey in journeys for call in journey.calls}
        closed = closed or any(each.station in called for each in list_station_closures(network))
        return (
            f"{no_timetable(self._pattern)}. It is proved that {network.name_of(part)}"
            f"{', with its closures,' * closed} cannot take these trains in every period, whenever "
            f"they come: {name_trains(journeys)}. Add a loop or a track there, run fewer trains, "
            "or lengthen the period."
        )


def _with_one_gap(network: Network) -> Network:
    """A train that is cut at a halt leaves its block elsewhere, so only the smaller gap is sure."""
    sections = list(network.sections)
    for position in {n for each in network.stations if each.is_halt for n in each.sections}:
        if (section := sections[position]).block:
            gap = min(section.clearance, section.follow)
            sections[position] = replace(section, clearance=gap, follow=gap)
    return replace(network, sections=tuple(sections))


def _passes(journey: Journey, sections: range) -> Iterator[range]:
    """The legs of each time that a train runs over some sections."""
    first = 0
    for is_inside, legs in groupby(journey.legs, lambda leg: leg.section in sections):
        end = first + len(list(legs))
        if is_inside:
            yield range(first, end)
        first = end


def _cut(journey: Journey, start: int, end: int, position: int) -> Journey:
    """A call at which it is cut stays unbooked, so that it may run on as if it stood or passed."""
    calls = tuple(replace(call, not_before=0) for call in journey.calls[start : end + 1])
    runs = journey.runs[start:end]
    return replace(
        journey,
        calls=calls,
        legs=journey.legs[start:end],
        runs=runs,
        weight=0,
        ready=0,
        unhindered=sum(runs),
        due=sum(runs),
        not_after=None,
        after=None,
        successor=None,
        vehicle=position,
        free=True,
    )
