"""What a train claims on one stretch, and how closely another can follow it there."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from meetpass.model.network import Network
from meetpass.model.ways import Way
from meetpass.rules.book import RuleBook, least_gaps
from meetpass.rules.claims import Claim, Resource, Sharing, call_of

Clock = Sequence[int] | Mapping[int, int]


class Path(NamedTuple):
    """Some of a train's claims, and the time of each event. It moves as a whole, or not at all."""

    clock: Clock
    claims: Mapping[Resource, Sequence[Claim]]


class Paths:
    """Cuts paths out of ways. Works are left out, as they hold only at certain times."""

    def __init__(self, book: RuleBook) -> None:
        self._book = book
        self._by_call: dict[Way, dict[int, list[Claim]]] = {}

    def along(self, way: Way) -> Callable[[Clock, int, int, Collection[int]], Path]:
        """A function that gives the path from one event to another.

        It leaves out the tracks at the calls where trains ``meet``, as each has its own there.
        """
        if (by_call := self._by_call.get(way)) is None:
            by_call = self._by_call[way] = defaultdict(list)
            for claim in self._book.along(way):
                is_closure = claim.resource.closed and not claim.resource.sections
                if not (claim.rule.is_implied or claim.resource.during or is_closure):
                    for k in range(call_of(claim.enter), call_of(claim.leave) + 1):
                        by_call[k].append(claim)

        def cut(clock: Clock, first: int, last: int, meet: Collection[int]) -> Path:
            claims = defaultdict(list)
            calls = range(call_of(first), call_of(last) + 1)
            for claim in dict.fromkeys(claim for k in calls for claim in by_call[k]):
                resource, enter, leave = claim[:3]
                if resource.sharing is Sharing.TRACKS and call_of(leave) in meet:
                    continue
                if (first <= enter and leave <= last) or (enter < last and first < leave):
                    claims[resource].append(claim)
            return Path(clock, claims)

        return cut


def spacing(first: Path, second: Path, on: Iterable[Resource] | None = None) -> int | None:
    """The least shift that puts ``second`` after ``first``, or None if they never interfere."""
    return max(
        (
            first.clock[ahead] + gap - second.clock[behind]
            for resource in on or first.claims.keys() & second.claims.keys()
            for ours in first.claims[resource]
            for theirs in second.claims[resource]
            for ahead, behind, gap in least_gaps(ours, theirs)
        ),
        default=None,
    )


def split_way(network: Network, way: Way, is_loop: Callable[[int], bool]) -> list[range]:
    """The legs of each stretch: single track from loop to loop, or one double section."""
    double = [network.sections[leg.section].double for leg in way]
    cuts = [k for k in range(1, len(way)) if double[k - 1] or double[k] or is_loop(k)]
    return [range(a, b) for a, b in pairwise([0, *cuts, len(way)])]


def name_ends(network: Network, legs: Way) -> tuple[str, str]:
    first, last = network.leaves(legs[0]), network.reaches(legs[-1])
    return network.stations[first].name, network.stations[last].name


def reverse(way: Way) -> Way:
    return tuple(leg.back for leg in reversed(way))


def from_loop_to_loop(network: Network, way: Way) -> Way:
    """Trains cannot meet at a halt, so a way that ends at one runs on to where they can."""
    seen = set(network.stations_on(way))
    for _ in range(2):
        while (station := network.stations[end := network.reaches(way[-1])]).is_halt:
            came_by = station.end_of(way[-1].section)
            ahead = [e for e in network.legs_from(end) if station.end_of(e.section) != came_by]
            is_double = any(network.sections[leg.section].double for leg in (way[-1], *ahead))
            if is_double or not ahead or network.reaches(ahead[0]) in seen:
                break
            way += (ahead[0],)
            seen.add(network.reaches(ahead[0]))
        way = reverse(way)
    return way
