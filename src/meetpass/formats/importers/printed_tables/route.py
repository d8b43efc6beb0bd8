"""Joins the tables' lists of stations into a line or a network."""

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from meetpass.formats.importers.printed_tables.places import Place, find_branch
from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_NAME_LENGTH, MAX_STATIONS
from meetpass.model.names import plain

_ALIKE = 0.8
_OWN_ROUTE = 2  # stations that each of two ways has to itself


class Route:
    """Stations by their key, each with its neighbours."""

    def __init__(self, lists: Sequence[list[Place]], note: Callable[[Place, str], None]) -> None:
        self.names: dict[str, str] = {}
        self.neighbours: dict[str, list[str]] = {}
        self._note = note
        if len({place.key for places in lists for place in places}) > MAX_STATIONS:
            raise InputError(f"it is past the limit of {MAX_STATIONS:,} stations.", fix="Split it.")
        for places in lists:
            if long := next((p for p in places if len(p.name) > MAX_NAME_LENGTH), None):
                raise long.cell.error(
                    f"the name is past the limit of {MAX_NAME_LENGTH:,} characters.", "Shorten it."
                )
            self._respell(places)
            for place in places:
                self.names.setdefault(place.key, place.name)
        distinct = {tuple(place.key for place in places): places for places in reversed(lists)}
        chains = [chain for places in distinct.values() for chain in _list_chains(places)]
        chains.sort(key=len, reverse=True)
        while chains:
            touching = (c for c in chains if any(place.key in self.neighbours for place in c))
            chains.remove(chain := next(touching, chains[0]))
            self._add(chain)

    def _respell(self, places: list[Place]) -> None:
        """One table's "Birch Jn" is another's "Birch Jn.", if neither has both."""
        missing = {
            plain(n): n for key, n in self.names.items() if all(p.key != key for p in places)
        }
        known = [place.key in self.names for place in places]
        for position, place in enumerate(places):
            if (
                known[position]
                or not missing
                or not any(known[max(0, position - 1) : position + 2])
            ):
                continue
            if (twin := _find_twin(plain(place.name), list(missing))) is not None:
                name, known[position] = missing.pop(twin), True
                self._note(
                    place,
                    f"{quote(place.name)} is taken for {quote(name)}. If they are two stations, "
                    "list both in one table.",
                )
                for each in [each for each in places if each.key == place.key]:
                    each.name = name

    def _add(self, chain: list[Place]) -> None:
        stretches = [
            (is_known, list(group))
            for is_known, group in groupby(chain, lambda place: place.key in self.neighbours)
        ]
        self._check_order([place for is_known, group in stretches if is_known for place in group])
        for position, (is_known, places) in enumerate(stretches):
            if is_known:
                continue
            before = [stretches[position - 1][1][-1].key] if position else []
            after = [group[0].key for _, group in stretches[position + 1 : position + 2]]
            way = self._way(before[0], after[0]) if before and after else []
            if min(len(way) - 2, len(places)) >= _OWN_ROUTE:
                self._note(
                    places[0],
                    f"no table has both {quote(places[0].name)} and {quote(self.names[way[1]])}, "
                    f"so they are taken to lie on two routes from {quote(self.names[way[0]])} to "
                    f"{quote(self.names[way[-1]])}. If there is one, list them all in one table.",
                )
            elif way:
                after = [way[1]]
                self.neighbours[before[0]].remove(after[0])
                self.neighbours[after[0]].remove(before[0])
                if len(way) > 2:
                    self._note(
                        places[0],
                        f"no table has both {quote(places[0].name)} and "
                        f"{quote(self.names[way[1]])}, so their order is a guess. Check their "
                        "spelling, or list both in one table.",
                    )
            keys = [*before, *(place.key for place in places), *after]
            for key in keys:
                self.neighbours.setdefault(key, [])
            for a, b in pairwise(keys):
                self.neighbours[a].append(b)
                self.neighbours[b].append(a)

    def _check_order(self, places: list[Place]) -> None:
        behind: set[str] = set()
        for a, b in pairwise(places):
            way = self._way(a.key, b.key)
            if behind.intersection(way[1:]):
                raise b.cell.error(
                    f"{quote(b.name)} follows {quote(a.name)} here, but not in another table.",
                    "List the stations in one order, or its reverse.",
                )
            behind.update(way)

    def _way(self, start: str, end: str) -> list[str]:
        came_from, queue = {end: end}, [end]
        for station in queue:
            if start in came_from:
                break
            new = [each for each in self.neighbours[station] if each not in came_from]
            came_from.update(dict.fromkeys(new, station))
            queue += new
        way = [start] if start in came_from else []
        while way and way[-1] != end:
            way.append(came_from[way[-1]])
        return way

    def only_line(self) -> list[str]:
        """The stations from the end that is listed first, or none unless they are one line."""
        ends = [key for key in self.names if len(self.neighbours[key]) == 1]
        is_a_line = len(ends) == 2 and all(len(near) <= 2 for near in self.neighbours.values())
        way = self._way(*ends) if is_a_line else []
        return way if len(way) == len(self.names) else []


def _list_chains(places: list[Place]) -> Iterator[list[Place]]:
    """A junction is listed again after each branch, which runs either out of it or into it."""
    chain: list[Place] = []
    seen: set[str] = set()
    for position, place in enumerate(places):
        if chain and place.key == chain[-1].key:
            chain[-1] = replace(chain[-1], trains=chain[-1].trains | place.trains)
            continue
        if place.key in seen:
            start = find_branch(chain, places[position:])
            yield from (chain[:start], [*chain[start:], place]) if start else (chain,)
            chain = []
        seen.add(place.key)
        chain.append(place)
    yield chain


def _find_twin(name: str, others: list[str]) -> str | None:
    """A misspelling or an abbreviation. "Halt 2" is not "Halt 1", nor "Birch North" "Birch"."""
    parts = re.findall(r"\w+", name)
    for other in others:
        theirs = re.findall(r"\w+", other)
        if "".join(parts) == "".join(theirs):
            return other
        if len(parts) != len(theirs):
            continue
        pairs = [(a, b) for a, b in zip(parts, theirs, strict=True) if a != b]
        if len(pairs) == 1 and _is_same_word(pairs[0], may_be_cut=len(parts) > 1):
            return other
    return None


def _is_same_word(pair: tuple[str, str], *, may_be_cut: bool) -> bool:
    short, long = sorted(pair, key=len)
    if not (short + long).isalpha():
        return False
    letters = iter(long)
    is_cut = short[0] == long[0] and len(short) <= 4 and all(each in letters for each in short)
    is_alike = len(short) > 3 and difflib.SequenceMatcher(None, short, long).ratio() >= _ALIKE
    return is_alike or (may_be_cut and is_cut)
