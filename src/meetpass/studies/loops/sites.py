"""The works to compare: those at the places that the user names, or else all that could help."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import get_args

from meetpass.model.errors import Choice, InputError, Key, Option, Place, Words, quote
from meetpass.model.instance import Instance
from meetpass.model.names import Names
from meetpass.model.network import Leg, Line
from meetpass.model.ways import Way, Wayfinder
from meetpass.rules.stretch import split_network
from meetpass.studies.loops.new_station import section_at
from meetpass.studies.loops.works import Kind, Work

KINDS: tuple[Kind, ...] = get_args(Kind)

_AT = Place(Option("at"))
_KM = re.compile(r"(?:(.*\S)\s+(?=km))?(?:km)?\s*([-+]?[\d.]+(?:e[-+]?\d+)?)", re.IGNORECASE)
_MOST_CHOICES = 10


class Sites:
    """The sites on some ``legs``: a corridor, or every line. A name may be of any other too."""

    def __init__(self, instance: Instance, legs: Way, length: float | None) -> None:
        self._network, self._legs, self._length = instance.network, legs, length
        self._names = Names(instance.network.index)
        self._longest = length or max((each.length for each in instance.journeys), default=0)

    def everywhere(self, kind: Kind) -> Iterator[Work]:
        network = self._network
        if kind == "double":
            yield from (work for leg in self._legs for work in self._double((leg,)))
            return
        ends = (end(leg) for leg in self._legs for end in (network.leaves, network.reaches))
        for position in dict.fromkeys(ends):
            station = network.stations[position]
            if len(station.sections) < 2:
                continue
            if kind == "lengthen":
                yield from self._lengthen(position)
            elif station.is_halt and not all(network.sections[s].double for s in station.sections):
                yield Work("loop", station.name, length=self._length)

    def named(self, place: str | float, kinds: Sequence[str]) -> list[Work]:
        """Without ``kinds``, a section is doubled and any other place gets a loop."""
        works, problem, fix = self._offers(place)
        wanted = [work for work in works if work.kind in kinds] if kinds else works[:1]
        if not wanted:
            raise InputError(f"{quote(place)} {problem}", place=_AT, fix=fix)
        return wanted

    def _offers(self, place: str | float) -> tuple[list[Work], str, str]:
        """What can be built at a place, and what to say if that is not what is wanted."""
        text = str(place).strip()
        if isinstance(place, str) and text in self._network.index:
            return self._at_station(self._network.index[text])
        if ".." in text:
            problem = "can only be doubled, and only if it has single track."
            return self._double(self._way(text)), problem, "For a loop, name a station or a km."
        if (match := _KM.fullmatch(text)) and (km := _as_number(match[2])) is not None:
            return self._at_km(match[1], km)
        if not self._names.matches(text):
            raise InputError(
                f"{quote(place)} is not a station, a km or a section such as A..B.",
                place=_AT,
                fix=self._names.suggest(text),
            )
        return self._at_station(self._names.find(text, "at"))

    def _way(self, text: str) -> Way:
        """A name may end in a full stop, so a third dot belongs to the name before it."""
        names = [name.strip() for name in re.split(r"\.\.(?!\.)", text)]

        def find(k: int) -> int:
            before, after = names[:k], names[k + 1 :]
            return self._names.find(
                names[k], lambda n: Option("at", "..".join([*before, n, *after]))
            )

        stations = list(map(find, range(len(names))))
        if len(stations) == 2 and (leg := self._network.leg_between(*stations)):
            return (leg,)
        return Wayfinder(self._network).through(stations, _AT, "the middle, as in A..V..B")

    def _at_km(self, named: str | None, km: float) -> tuple[list[Work], str, str]:
        line = self._line_with(named, km)
        if km in line.km:
            return self._at_station(line.stations[line.km.index(km)])
        found = section_at(line, km)
        assert found is not None
        name = _name_km(line, km)
        while name in self._network.index:
            name += " (new)"
        loop = Work("loop", name, km, self._length, line=line.name)
        problem = "is on open line, where a loop can be built or single track doubled."
        return [loop, *self._double((Leg(found[0], 1),))], problem, ""

    def _line_with(self, named: str | None, km: float) -> Line:
        lines = self._network.lines
        if named is None:
            numbers = {self._network.sections[leg.section].line for leg in self._legs}
            lines = tuple(lines[number] for number in sorted(numbers))
        else:
            known = Names(line.name for line in lines if line.name)
            lines = (lines[known.find(named, lambda n: Option("at", f"{n} km {km:.12g}"), "line")],)
        found = [line for line in lines if km in line.km or section_at(line, km)]
        if len(found) == 1:
            return found[0]
        if found:
            choices = [Choice(Option("at", _name_km(line, km))) for line in found[:_MOST_CHOICES]]
            problem = f"km {km:g} is on {len(found):,} lines."
            raise InputError(problem, place=_AT, fix="Name the line, as in:", choices=choices)
        on: Words = f" on line {quote(lines[0].name)}" if named else ""
        raise InputError(
            (f"km {km:g} lies between no two neighbouring stations that have ", Key("km"), on, "."),
            place=_AT,
            fix="Give a distance on the line, or a station's name.",
        )

    def _at_station(self, position: int) -> tuple[list[Work], str, str]:
        station = self._network.stations[position]
        if not station.tracks:
            return [], "takes any number of trains already.", "Name another place."
        works = [Work("loop", station.name, length=self._length), *self._lengthen(position)]
        return works, "has no loop that is too short.", "To double track, name a section as A..B."

    def _lengthen(self, position: int) -> list[Work]:
        station, length = self._network.stations[position], self._longest
        short = any(t.stop and t.length is not None and t.length < length for t in station.tracks)
        is_loop = len(station.tracks) > 1
        return [Work("lengthen", station.name, length=length)] if short and is_loop else []

    def _double(self, way: Way) -> list[Work]:
        network = self._network
        if all(network.sections[leg.section].double for leg in way):
            return []
        names = [network.stations[each].name for each in network.stations_on(way)]
        first, *via, last = names[:: min(way).direction]  # the same, whichever end is named first
        return [Work("double", f"{first} – {last}", between=(first, last), via=tuple(via))]


def _as_number(text: str) -> float | None:
    try:
        return number if math.isfinite(number := float(text)) else None
    except ValueError:
        return None


def _name_km(line: Line, km: float) -> str:
    return f"{line.name} km {km:.12g}".strip()


def likeliest(instance: Instance, works: Sequence[Work], count: int) -> list[Work]:
    """So many works at stations or on one section each, in their order, chosen without a solve.

    The waiting for a stretch grows about as the square of its *load*, the time that trains spend on
    it. Each work is scored by how much of that square it takes away. The best of every stretch
    comes before the second of any.
    """
    network = instance.network
    load = [0] * len(network.sections)
    for journey in instance.journeys:
        for leg, run in zip(journey.legs, journey.runs, strict=True):
            load[leg.section] += run * (not network.sections[leg.section].double)
    ahead: dict[Leg, int] = {}  # the load from the start of a leg to the end of its stretch
    stretch_of: dict[int, int] = {}
    for number, legs in enumerate(split_network(network)):
        stretch_of |= {leg.section: number for leg in legs}
        for way in (legs[::-1], [leg.back for leg in legs]):
            ahead.update(zip(way, accumulate(load[leg.section] for leg in way), strict=True))

    def score(work: Work) -> tuple[int, int]:
        """What it takes away, and from which stretch."""
        if work.between is None:
            *_, other, leg = sorted(
                network.legs_from(network.index[work.place]), key=ahead.__getitem__
            )
            return 2 * ahead[leg] * ahead[other], stretch_of[leg.section]
        start, end = (network.index[name] for name in work.between)
        leg = next(leg for leg in network.legs_from(start) if network.reaches(leg) == end)
        own = load[leg.section]
        before, after = ahead[leg.back] - own, ahead[leg] - own
        return (before + own + after) ** 2 - before**2 - after**2, stretch_of[leg.section]

    ranks, better = {}, Counter[int]()
    for work in sorted(works, key=score, reverse=True):
        gain, stretch = score(work)
        ranks[work] = (gain == 0, better[stretch], -gain)
        better[stretch] += 1
    chosen = set(sorted(works, key=ranks.__getitem__)[:count])
    return [work for work in works if work in chosen]
