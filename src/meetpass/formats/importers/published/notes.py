"""Tells the user of each inference, and how to correct it: in full for a line, or in sum."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from meetpass.document.scenario import Scenario
from meetpass.formats.importers.published.corrections import Known
from meetpass.formats.importers.published.inference import Inferred
from meetpass.formats.importers.published.layout import Layout
from meetpass.formats.importers.published.lines import pieces
from meetpass.formats.importers.published.track import Link, link
from meetpass.formats.importers.published.wording import Remark, listed
from meetpass.formats.importers.published.workings import Working
from meetpass.formats.options import MARGINS
from meetpass.formats.source import Source
from meetpass.model.errors import AnyOf, Option, Words, joined, plural
from meetpass.model.times import format_clock, format_duration
from meetpass.model.traffic import list_meets, list_waits

_MOST_PLACES = 40


class Findings:
    """What was inferred, as far as it concerns the ``scenario``, which may be a part."""

    def __init__(
        self,
        scenario: Scenario,
        known: Known,
        layout: Layout,
        inferred: Inferred,
        workings: Sequence[Working],
        remarks: Sequence[Remark],
    ) -> None:
        self.scenario, self.known, self.inferred = scenario, known, inferred
        self.network = network = scenario.instance.network
        position = {name: k for k, name in enumerate(known.names)}
        self._places = [position[station.name] for station in network.stations]
        self._links = [link(self._places[s.start], self._places[s.end]) for s in network.sections]
        self.chords = self.stretches(set(layout.chords))
        trains = {id(each.train): each.train for w in workings for each in (w, *w.carries)}
        self._early = Counter(train.early for train in trains.values())
        names, kept = known.names, set(self._places)
        self.unlisted = {names[station] for station in layout.unlisted.values()}
        added = [f"{names[a]} – {names[b]}" for (a, b), s in layout.unlisted.items() if s in kept]
        loops = Remark(
            "trains lose time to meet between stations, so unlisted loops are added", added
        )
        under_way = [train.id for train in scenario.trains if train.fixed]
        midnight = Remark("trains under way at 00:00 start there, with fixed times", under_way)
        told = (_only_about(remark, trains) for remark in (loops, *remarks, midnight))
        self.remarks = [remark for remark in told if remark.items]
        self._is_part = not layout.is_plain

    def tell(self, source: Source) -> None:
        if self.scenario.lines:
            rows = [*self.sum_up(), *(remark.worded(_few(remark.items)) for remark in self.remarks)]
            if source.options.save_inferred is None:
                save, line = Option("save_inferred"), Option("line")
                rows.append(
                    (save, " writes the details, as a file to correct and give to ", line, ".")
                )
        else:
            rows = [*self._describe_line(), *(remark.worded() for remark in self.remarks)]
        source.note(joined("\n  - ", rows))

    def sum_up(self) -> Iterator[Words]:
        network, today, early = self.network, self._early[False], self._early[True]
        junctions = sum(len(station.sections) > 2 for station in network.stations)
        yield (
            f"{plural(today, 'train')}{f', and {early:,} of the day before,' * bool(early)}"
            f" on {plural(len(network.lines), 'line')} with {len(network.stations):,} stations, "
            f"{plural(junctions, 'junction')} and {self._extent(self._links)} of track."
        )
        double = [section for section in self._links if section in self.inferred.double]
        loops, runs = len(self.loops()), self.stretches({*double})
        where = f"{self._extent(double)}, in {len(runs):,} runs" if len(runs) > 1 else listed(runs)
        found = [f"{plural(loops, 'loop')} on single track"] * bool(loops)
        found += [f"double track on {where}"] * bool(runs)
        found += [f"{plural(len(self.chords), 'chord')} past a reversal"] * bool(self.chords)
        yield f"inferred from the times: {'; '.join(found) or 'no loop or double track'}."
        yield from self._describe_margins()
        yield from self._count_estimates()
        if clashes := self.clashes():
            yield f"between stations, trains still conflict: {listed(clashes, _few(clashes))}."

    def _describe_line(self) -> Iterator[Words]:
        stations, inferred = self.network.stations, self.inferred
        down = sum(journey.legs[0].direction > 0 for journey in self.scenario.instance.journeys)
        yield (
            f"{len(stations):,} stations, with {plural(down, 'train')} towards {stations[-1].name} "
            f"and {len(self.scenario.trains) - down:,} towards {stations[0].name}."
        )
        if any(not self.known.track_count(station) for station in self._places[1:-1]):
            found = f"loops, from where trains meet: {listed(self.loops(), _MOST_PLACES)}"
            yield (
                f"{found if self.loops() else 'no meet shows a loop on single track'}. "
                "A loop that no train uses cannot be seen: correct them with ",
                AnyOf(map(Option, ("loops", "halts", "line"))),
                ".",
            )
        if double := self.stretches(inferred.double):
            yield (
                f"trains meet between stations on {listed(double, _MOST_PLACES)}, so that is taken "
                "as double track. Correct it with ",
                AnyOf(map(Option, ("single", "double"))),
                (", or add a loop that the timetable omits with ", Option("line"), "."),
            )
        met = {clash.section for clash in inferred.clashes if clash.is_opposed}
        if doubtful := self.stretches(met - set(self.known.double)):
            yield (
                f"trains meet between stations on {listed(doubtful, _MOST_PLACES)}, but too seldom "
                "to show double track, so these meets are conflicts. If it is double, say so with ",
                Option("double"),
                ".",
            )
        yield from self._describe_margins()
        for name, places in self.shorter_margins().items():
            which = "some" if self._is_part else "estimated"
            yield f"{which} times need a shorter {name} at {listed(places)}."
        yield from self._count_estimates()
        yield from self._count_waits()

    def _describe_margins(self) -> Iterator[Words]:
        rules = dict(self.inferred.margins.rules)
        if not self.scenario.lines:
            rules.pop("junction", None)
        if rules:
            kept = ", ".join(f"{name} {format_duration(s)}" for name, s in rules.items())
            shorter = sum(map(len, self.shorter_margins().values())) if self.scenario.lines else 0
            kept += f", and less at {plural(shorter, 'place')}" * bool(shorter)
            options = AnyOf(Option(name) for name in rules if name in MARGINS) or Option("line")
            yield f"margins that the timetable keeps: {kept}. Set others with ", options, "."

    def _count_estimates(self) -> Iterator[str]:
        if count := sum(each.estimated for train in self.scenario.trains for each in train.times):
            yield f"{plural(count, 'time')} had to be estimated, and each is marked so."

    def _count_waits(self) -> Iterator[Words]:
        """Stands beyond the booked dwell. With ``not_before`` they are not waits to the model."""
        stands = [
            extra
            for train, journey in zip(
                self.scenario.trains, self.scenario.instance.journeys, strict=True
            )
            for timing, call in zip(train.times, journey.calls, strict=True)
            if (extra := timing.goes - timing.comes - call.dwell) > 0
        ]
        found = f"{format_duration(sum(stands))} in {plural(len(stands), 'stand')} "
        found += "is taken as waiting for other trains, not as booked stops."
        if sum(wait.duration for wait in list_waits(self.scenario.instance)) < sum(stands):
            found += " No train leaves a stop earlier than published, unless you give "
            yield found, Option("free_stops", True), "."
        elif stands:
            yield found

    def loops(self) -> list[str]:
        """The stations whose inferred tracks are not simply those of double track, with why."""
        every, sections = list_meets(self.scenario.instance), self.network.sections
        meets = Counter(meet.at for meet in every if not meet.overtakes)
        overtakings = {meet.at for meet in every if meet.overtakes}
        loops = []
        for place, station in zip(self._places, self.network.stations, strict=True):
            name, tracks = station.name, len(station.tracks)
            is_double = any(sections[section].double for section in station.sections)
            is_more = not is_double or (tracks > 2 and not self.scenario.lines)
            if tracks and is_more and place in self.inferred.tracks:
                why = "overtaking" if name in overtakings else "two trains at once"
                why = plural(meets[name], "meet") if meets[name] else why
                loops.append(f"{name} ({why}{f', {tracks} tracks' * (tracks > 2)})")
        return loops

    def shorter_margins(self) -> dict[str, list[str]]:
        stations = list(zip(self._places, self.network.stations, strict=True))
        found = {
            name: [*self.stretches(places), *(s.name for place, s in stations if place in places)]
            for name, places in self.inferred.margins.local.items()
        }
        return {name: places for name, places in found.items() if places}

    def clashes(self) -> list[str]:
        names = dict(zip(self._links, (s.name for s in self.network.sections), strict=True))
        return [
            f"{clash.first.working.id} {'meets' if clash.is_opposed else 'is overtaken by'} "
            f"{clash.second.working.id} on {names[clash.section]} "
            f"at {format_clock(clash.second.start)}"
            for clash in self.inferred.clashes
            if clash.section in names
        ]

    def stretches(self, sections: Container[object]) -> list[str]:
        """Each run of these sections along a line, by its ends."""
        stations, found = self.network.stations, []
        for line in self.network.lines:
            for piece in pieces(line.stations, (self._links[s] in sections for s in line.sections)):
                first, *_, last = line.stations[piece]
                found.append(f"{stations[first].name} – {stations[last].name}")
        return found

    def _extent(self, sections: Sequence[Link]) -> str:
        lengths = dict(zip(self._links, (s.km for s in self.network.sections), strict=True))
        if None in lengths.values():
            return plural(len(sections), "section")
        return f"{float(sum(lengths[section] or 0 for section in sections)):,.0f} km"


def _few(items: Sequence[str]) -> int:
    """How many examples a summary has room for."""
    return 3 if len(items[0]) < 20 else 1


def _only_about(remark: Remark, trains: Container[int]) -> Remark:
    pairs = zip(remark.items, remark.about, strict=False)
    return (
        remark._replace(items=[i for i, t in pairs if id(t) in trains]) if remark.about else remark
    )
