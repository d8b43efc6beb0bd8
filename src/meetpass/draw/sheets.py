"""What a driver's sheet and a station's working sheet say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from meetpass.draw.contents import ESTIMATED
from meetpass.draw.corridor import Corridor
from meetpass.draw.graph import Atlas
from meetpass.draw.stations import describe_tracks, format_km
from meetpass.model.errors import plural
from meetpass.model.times import format_clock, format_duration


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


def driver_sheets(atlas: Atlas, corridor: Corridor | None = None) -> list[Sheet]:
    """For each train in order of departure: its times, and whom it meets where.

    With a ``corridor``, only for the trains that run on it.
    """
    calls, instance = _Calls(atlas), atlas.instance
    trains = atlas.trains_on(corridor) if corridor else range(len(instance.journeys))
    sheets = []
    for train in sorted(trains, key=lambda each: min(instance.times[each].clock)):
        journey, clock = instance.journeys[train], instance.times[train].clock
        posts = Corridor.of_way(atlas.network, journey.legs).km
        rows = [
            calls.row(train, k, format_km(km), calls.name(train, k)) for k, km in enumerate(posts)
        ]
        facts = [
            " → ".join(f"{calls.name(train, k)} {format_clock(clock[k])}" for k in (0, -1)),
            journey.class_ or "",
            *calls.caveats([(train, k) for k in range(len(rows))]),
        ]
        headings = ("km", "Station", *_Calls.HEADINGS)
        sheets.append(Sheet(f"Train {journey.id}", " · ".join(filter(None, facts)), headings, rows))
    return sheets or [Sheet("No trains", "", ("Station", *_Calls.HEADINGS), [])]


def station_sheets(atlas: Atlas, corridor: Corridor | None = None) -> list[Sheet]:
    """For each station, or each on a ``corridor``: every train there, in time order."""
    calls, network, journeys = _Calls(atlas), atlas.network, atlas.instance.journeys
    visits, posts = defaultdict(list), defaultdict(list)
    for train, (journey, times) in enumerate(zip(journeys, atlas.instance.times, strict=True)):
        for k, call in enumerate(journey.calls):
            visits[call.station].append((times.comes(k), times.goes(k), train, k))
    for line in network.lines:
        for position, km in zip(line.stations, line.km, strict=True):
            post = "" if km is None else f"km {format_km(km)}"
            posts[position].append(f"{line.name} {post}".strip())
    sheets = []
    for name in dict.fromkeys(each.name for each in (corridor or network).stations):
        station = network.stations[position := network.index[name]]
        here = [(train, k) for _, _, train, k in sorted(visits[position])]
        rows = [
            calls.row(train, k, journeys[train].id, calls.name(train, 0), calls.name(train, -1))
            for train, k in here
        ]
        facts = [
            describe_tracks(station) if station.tracks else "",
            plural(len(rows), "train"),
            *calls.caveats(here),
        ]
        # A junction's lines go last, where a heading that is too long is cut.
        facts.insert(len(facts) * (len(posts[position]) > 1), ", ".join(posts[position]))
        headings = ("Train", "From", "To", *_Calls.HEADINGS)
        sheets.append(Sheet(name, " · ".join(filter(None, facts)), headings, rows))
    return sheets


class _Calls:
    """The columns that both kinds of sheet have for a train at its call ``k``."""

    HEADINGS = ("Arrive", "Depart", "Track", "Remarks")

    def __init__(self, atlas: Atlas) -> None:
        self._atlas, self._instance = atlas, atlas.instance
        self._remarks: dict[tuple[int, int], list[str]] = defaultdict(list)
        for train, k, remark in self._list_remarks():
            self._remarks[train, k].append(remark)

    def name(self, train: int, k: int) -> str:
        return self._atlas.network.stations[self._instance.journeys[train].calls[k].station].name

    def row(self, train: int, k: int, *leading: str) -> Row:
        calls, times = self._instance.journeys[train].calls, self._instance.times[train]
        stands, sign = self._instance.stands(train, k), ESTIMATED * (k in times.estimated)
        arrives = sign + format_clock(times.comes(k)) if k else ""
        departs = sign + format_clock(times.goes(k)) if k < len(calls) - 1 else ""
        tracks, on = self._atlas.network.stations[calls[k].station].tracks, times.tracks[k]
        track = "" if on is None else tracks[on].name
        remarks = " ".join(self._remarks.get((train, k), ()))
        return Row((*leading, arrives if stands else "pass", departs, track, remarks), stands)

    def caveats(self, calls: Sequence[tuple[int, int]]) -> Iterator[str]:
        given = self._atlas.timetable.instance
        if given.period is not None:
            yield f"every {format_duration(given.period)}"
        if not all(given.times[train] for train, _ in calls):
            yield "as wished, not yet planned"
        if any(k in given.times[train].estimated for train, k in calls):
            yield f"{ESTIMATED} estimated"

    def _list_remarks(self) -> Iterator[tuple[int, int, str]]:
        """Each remark with its train and its call."""
        atlas, journeys = self._atlas, self._instance.journeys
        for meet in atlas.meets:
            verbs = ("Overtaken by", "Overtakes") if meet.overtakes else ("Meets", "Meets")
            for own, other, verb in zip(meet.trains, meet.trains[::-1], verbs, strict=True):
                train = atlas.trains[own]
                yield train, atlas.call_at(train, meet.at, meet.time), f"{verb} {other}."
        for train, waits in atlas.waits_at.items():
            for k, position in waits:
                wait = atlas.waits[position]
                yield (
                    train,
                    k,
                    f"Waits {format_duration(wait.duration)} {wait.cause}".rstrip(" .") + ".",
                )
        for train, journey in enumerate(journeys):
            if journey.after is not None:
                yield train, 0, f"Formed by {journeys[journey.after].id}."
                yield journey.after, len(journeys[journey.after].legs), f"Forms {journey.id}."
            for k, (before, after) in enumerate(pairwise(journey.legs), 1):
                station = atlas.network.stations[journey.calls[k].station]
                if station.end_of(before.section) == station.end_of(after.section):
                    yield train, k, "Reverses."
        for each in self._instance.connections:
            yield each.feeder, each.feeder_call, f"Connects to {journeys[each.onward].id}."
            yield each.onward, each.onward_call, f"Connects from {journeys[each.feeder].id}."
        for conflict in atlas.conflicts:
            for own in conflict.trains:
                times = self._instance.times[train := atlas.trains[own]]
                # At the last station before the conflict, where something can still be done.
                come = (k for k in range(len(times.tracks)) if times.comes(k) <= conflict.time)
                others = ", ".join(other for other in conflict.trains if other != own)
                what = f"CONFLICT{others and ' with '}{others} ({conflict.rule}, {conflict.at})."
                yield train, max(come, default=0), what
