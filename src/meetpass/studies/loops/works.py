"""The things that can be built, and the scenario once they are."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Literal

from meetpass.document.entries import Section, Track
from meetpass.document.scenario import Scenario
from meetpass.studies.loops.new_station import with_station

Kind = Literal["loop", "lengthen", "double"]


@dataclass(frozen=True, slots=True)
class Work:
    """One thing to build at ``place``, which is a station's name or two of them.

    A loop with a ``km`` is a new station of that name on a ``line``. Double track runs ``between``
    two stations, and ``via`` has all those on the way.
    """

    kind: Kind
    place: str
    km: float | None = None
    length: float | None = None
    between: tuple[str, str] | None = None
    via: tuple[str, ...] = ()
    line: str = ""

    def __str__(self) -> str:
        if self.kind == "lengthen":
            return f"lengthen {self.place} to {self.length:g} m"
        return f"loop at {self.place}" if self.kind == "loop" else f"double {self.place}"


def build(scenario: Scenario, works: Iterable[Work]) -> Scenario:
    """The scenario on the changed track. Its trains keep their running times and any ``times``."""
    # New stations come last, so that one on a section that is doubled has double track each side.
    for work in sorted(works, key=lambda work: work.km is not None):
        if work.between is not None:
            scenario = _double(scenario, (work.between[0], *work.via, work.between[1]))
        elif work.km is not None:
            scenario = with_station(scenario, work.place, work.line, work.km, work.length)
        else:
            scenario = _change_station(scenario, work)
    return replace(scenario, result=None)


def _change_station(scenario: Scenario, work: Work) -> Scenario:
    network = scenario.instance.network
    position = network.index[work.place]
    own = network.stations[position].tracks
    listed = scenario.stations[position].tracks
    given = listed if isinstance(listed, tuple) else [Track(name=track.name) for track in own]
    tracks = tuple(replace(entry, length=t.length) for entry, t in zip(given, own, strict=True))
    if work.kind == "loop":
        taken = {track.name for track in tracks}
        name = next(str(n) for n in count(len(tracks) + 1) if str(n) not in taken)
        tracks = (*tracks, Track(name=name, length=work.length))
    else:
        tracks = tuple(
            track if track.length is None else replace(track, length=max(track.length, length))
            for track in tracks
            for length in [work.length or 0]
        )
    stations = list(scenario.stations)
    stations[position] = replace(stations[position], tracks=tracks)
    return replace(scenario, stations=tuple(stations))


def _double(scenario: Scenario, stations: Iterable[str]) -> Scenario:
    sections = {frozenset((each.from_, each.to)): each for each in scenario.sections}
    for start, end in pairwise(stations):
        pair = frozenset((start, end))
        sections[pair] = replace(sections.get(pair) or Section(from_=start, to=end), tracks=2)
    return replace(scenario, sections=tuple(sections.values()))
