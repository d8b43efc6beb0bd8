"""Sums that show at once that a period is too short, and by how much."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, product
from typing import NamedTuple

from meetpass.checker.wording import join
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.times import format_duration
from meetpass.rules.book import RuleBook
from meetpass.rules.claims import Claim, Resource, Sharing

MAX_NAMED = 8


class _Need(NamedTuple):
    """A train's claim, and the least time for which it holds it."""

    seconds: int
    journey: Journey
    claim: Claim


def explain_overload(pattern: Instance) -> str | None:
    """Why no timetable exists, where some resource is needed for longer than the period."""
    assert pattern.period is not None
    book = RuleBook(pattern)
    needs: dict[Resource, list[_Need]] = defaultdict(list)
    for train, journey in enumerate(pattern.journeys):
        if not journey.fixed:
            clock = least_clock(book, train)
            for claim in book.claims(train):
                seconds = clock[claim.leave] - clock[claim.enter]
                needs[claim.resource].append(_Need(seconds, journey, claim))
    resources = [each for rule in book.rules for each in rule.resources if each in needs]
    resources.sort(key=lambda resource: resource.sharing is not Sharing.SIDES)
    loads = ((each, *load) for each in resources for load in _loads(each, needs[each]))
    resource, seconds, users = max(loads, key=lambda load: load[1], default=(None, 0, ()))
    if resource is None or seconds <= pattern.period:
        return None
    return (
        f"{no_timetable(pattern)}. {resource.rule.need.format(place=resource.name)} "
        f"{_minutes(seconds)} minutes of every {_minutes(pattern.period)} "
        f"({name_trains([need.journey for need in users])}). {resource.rule.remedy}, or "
        f"lengthen the period to {format_duration(seconds)} or more."
    )


def least_clock(book: RuleBook, train: int) -> list[int]:
    """The least time from a train's start to each event, and last the same for ``LAYOVER``."""
    journey = book.instance.journeys[train]
    steps = [0] * (2 * len(journey.legs) - 1)
    for link in book.links(train):
        if link.other is None and link.tail == link.head - 1:
            steps[link.head - 1] = max(steps[link.head - 1], link.least)
    return [*accumulate(steps, initial=0), -journey.turn]


def no_timetable(pattern: Instance) -> str:
    return f"no timetable exists with a period of {format_duration(pattern.period or 0)}"


def name_trains(journeys: Sequence[Journey]) -> str:
    names = list(dict.fromkeys(journey.id for journey in journeys))
    if len(names) > MAX_NAMED:
        names[MAX_NAMED - 1 :] = [f"{len(names) - MAX_NAMED + 1:,} more"]
    return join(names)


def _minutes(seconds: int) -> str:
    return f"{seconds / 60:.2f}".rstrip("0").rstrip(".")


def _loads(resource: Resource, needs: list[_Need]) -> Iterator[tuple[int, Sequence[_Need]]]:
    """Sets of claims that must come one after another, and the time that they take."""
    sides: dict[int, list[_Need]] = defaultdict(list)
    for need in needs:
        sides[need.claim.side].append(need)
    match resource.sharing:
        case Sharing.SIDES:
            longest = (sorted(sides[n], key=lambda need: -need.seconds)[:2] for n in sorted(sides))
            for pair in (pair for two in combinations(longest, 2) for pair in product(*two)):
                yield sum(need.seconds for need in pair) + _gaps(pair), pair
        case Sharing.ORDER:
            yield from ((_gaps(sides[side]), sides[side]) for side in sorted(sides))
        case Sharing.ALONE:
            yield sum(need.seconds for need in needs) + _gaps(needs), needs
        case Sharing.TRACKS:
            yield from ((need.seconds + need.claim.gap, [need]) for need in needs if need.seconds)


def _gaps(needs: Sequence[_Need]) -> int:
    """One for each claim, unless two are of one vehicle, which keeps no margin from itself."""
    vehicles = {need.journey.vehicle for need in needs}
    return sum(need.claim.least_gap for need in needs) * (len(vehicles) == len(needs))
