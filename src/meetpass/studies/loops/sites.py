"""The works to compare: those at the places that the user names, or else all that could help."""

import math
from collections.abc import Iterator, Sequence
from typing import get_args

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, Place, quote, suggest
from meetpass.model.network import find_station
from meetpass.studies.loops.works import Kind, Work, section_at

KINDS: tuple[Kind, ...] = get_args(Kind)

_NO_SITES = {
    "loop": "the line has no halt on single track. Name places for new loops, as in --at 12.5",
    "lengthen": "every loop holds the longest train already",
    "double": "the whole line is double track already",
}


def list_works(
    scenario: Scenario, kinds: Sequence[str], places: Sequence[str | float], length: float | None
) -> list[Work]:
    """Without ``kinds``, a section that is named is doubled and any other place gets a loop."""
    for kind in kinds:
        if kind not in KINDS:
            raise InputError(f"build: there is no {quote(kind)}. {suggest(str(kind), KINDS)}")
    sites = _Sites(scenario, length)
    if places:
        works = [work for place in places for work in sites.named(place, kinds)]
    else:
        kinds = kinds or ["loop"]
        works = [work for kind in KINDS if kind in kinds for work in sites.everywhere(kind)]
        if not works:
            reasons = "; ".join(_NO_SITES[kind] for kind in dict.fromkeys(kinds))
            raise InputError(f"there is nothing to compare: {reasons}.")
    return list(dict.fromkeys(works))


class _Sites:
    def __init__(self, scenario: Scenario, length: float | None) -> None:
        self.scenario, self.line, self.length = scenario, scenario.line, length

    def everywhere(self, kind: Kind) -> Iterator[Work]:
        sections = self.line.sections
        for position, station in enumerate(self.line.stations[:-1]):
            on_single_track = not (sections[position - 1].double and sections[position].double)
            if kind == "double":
                yield from self._double(position, position + 1)
            elif kind == "lengthen":
                yield from self._lengthen(position) if position else ()
            elif position and station.is_halt and on_single_track:
                yield Work("loop", station.name, length=self.length)

    def named(self, place: str | float, kinds: Sequence[str]) -> list[Work]:
        works, fault = self._offers(place)
        wanted = [work for work in works if work.kind in kinds] if kinds else works[:1]
        if not wanted:
            raise InputError(f"at {quote(place)}: {fault}")
        return wanted

    def _offers(self, place: str | float) -> tuple[list[Work], str]:
        """What can be built at a place, and what to say if that is not what is wanted."""
        if isinstance(place, str) and place in self.line.index:
            return self._at_station(self.line.index[place])
        if isinstance(place, str) and ".." in place:
            ends = sorted(self._ends(place))
            fault = (
                "it can only be doubled, and only if it has single track. "
                "For a loop, name a station or a km."
            )
            return self._double(*ends), fault
        km = self._as_km(place)
        for position, station in enumerate(self.line.stations):
            if station.km == km:
                return self._at_station(position)
        if (section := section_at(self.scenario, km)) is None:
            raise InputError(
                f"at {quote(place)}: km {km:g} lies between no two neighbouring stations that have "
                "`km`. Give a distance on the line, or a station's name."
            )
        name = f"km {km:.12g}"
        while name in self.line.index:
            name += " (new)"
        works = [Work("loop", name, km, self.length), *self._double(section, section + 1)]
        return works, "it is on open line, where a loop can be built or single track doubled."

    def _ends(self, place: str) -> tuple[int, int]:
        """A name may end in a full stop, so every pair of dots is tried."""
        index = self.line.index
        cuts = [n for n in range(len(place)) if place.startswith("..", n)]
        halves = [(place[:n].strip(), place[n + 2 :].strip()) for n in cuts]
        start, end = max(halves, key=lambda names: sum(name in index for name in names))
        where = f"at {quote(place)}"
        return find_station(index, start, Place(where)), find_station(index, end, Place(where))

    def _as_km(self, place: str | float) -> float:
        try:
            km = float(place.removeprefix("km") if isinstance(place, str) else place)
        except (ValueError, OverflowError):
            km = math.nan
        if not math.isfinite(km):
            raise InputError(
                f"at: {quote(place)} is not a station, a km or a section such as A..B. "
                f"{suggest(str(place), self.line.index)}"
            )
        return km

    def _at_station(self, position: int) -> tuple[list[Work], str]:
        station = self.line.stations[position]
        if not station.tracks:
            return [], "it takes any number of trains already. Name another place."
        fault = "it has no loop that is too short. To double track, name a section as A..B."
        return [Work("loop", station.name, length=self.length), *self._lengthen(position)], fault

    def _lengthen(self, position: int) -> list[Work]:
        station = self.line.stations[position]
        length = self.length or max((each.length for each in self.scenario.journeys), default=0)
        short = any(t.stop and t.length is not None and t.length < length for t in station.tracks)
        is_loop = len(station.tracks) > 1
        return [Work("lengthen", station.name, length=length)] if short and is_loop else []

    def _double(self, start: int, end: int) -> list[Work]:
        if all(section.double for section in self.line.sections[start:end]):
            return []
        names = self.line.stations[start].name, self.line.stations[end].name
        return [Work("double", " – ".join(names), between=names)]
