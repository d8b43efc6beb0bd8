"""What has gone wrong, as the user says it, checked against the timetable."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from meetpass.model.errors import InputError, Option, Place, quote, suggest
from meetpass.model.instance import Instance
from meetpass.model.names import Names
from meetpass.model.network import Network
from meetpass.model.times import format_clock, parse_clock, parse_duration
from meetpass.model.ways import Wayfinder
from meetpass.rules.claims import arrival, departure
from meetpass.studies.arguments import parsed

Late = Mapping[str | tuple[str, str], float | str]
Stretches = Iterable[Sequence[str]]
Closing = Literal["closed", "one_track"]  # a whole section, or one of its two tracks
CLOSINGS: tuple[Closing, ...] = ("closed", "one_track")


@dataclass(frozen=True, slots=True, order=True)
class Lateness:
    """An ``event`` of a train's clock comes ``seconds`` late. Departures have even numbers."""

    train: int
    event: int
    seconds: int


@dataclass(frozen=True, slots=True)
class Closure:
    """``key`` is the one under which a section lists it."""

    key: Closing
    section: int
    closes: int
    opens: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    now: int = 0
    late: tuple[Lateness, ...] = ()
    cancelled: frozenset[int] = frozenset()
    closures: tuple[Closure, ...] = ()


def read_request(
    plan: Instance,
    now: str | None,
    late: Late,
    cancel: Iterable[str],
    closed: Stretches,
    one_track: Stretches,
) -> Request:
    """The arguments of ``replan`` as positions and seconds, or ``InputError``."""
    time = 0 if now is None else parsed(Option("now"), parse_clock, now)
    if not isinstance(late, Mapping):
        problem = f'{quote(late)} is not a table of minutes, such as {{"L1": 10}}.'
        raise InputError(problem, place=Place(Option("late")))
    ids = [cancel] if isinstance(cancel, str) else cancel
    stations = Names(plan.network.index)
    return Request(
        now=time,
        late=tuple(sorted(_lateness(plan, stations, time, *each) for each in late.items())),
        cancelled=frozenset(_cancelled(plan, time, name) for name in ids),
        closures=tuple(
            closure
            for key, stretches in zip(CLOSINGS, (closed, one_track), strict=True)
            for given in stretches
            for closure in _closures(plan.network, stations, key, given)
        ),
    )


def find_train(plan: Instance, name: object, option: str) -> int:
    ids = [journey.id for journey in plan.journeys]
    if str(name) not in ids:
        problem = f"there is no train {quote(name)}."
        raise InputError(problem, place=Place(Option(option)), fix=suggest(str(name), ids))
    return ids.index(str(name))


def _arrival(plan: Instance, train: int) -> str:
    end = plan.network.stations[plan.journeys[train].calls[-1].station]
    return f"{quote(end.name)} at {format_clock(plan.times[train].clock[-1])}"


def _cancelled(plan: Instance, now: int, name: object) -> int:
    train = find_train(plan, name, "cancel")
    if plan.times[train].clock[-1] < now:
        problem = f"{quote(name)} reached {_arrival(plan, train)}, before now."
        raise InputError(problem, place=Place(Option("cancel")), fix="Leave it out.")
    return train


def _lateness(plan: Instance, stations: Names, now: int, key: object, minutes: object) -> Lateness:
    name, station = key if isinstance(key, tuple) and len(key) == 2 else (key, None)
    train = find_train(plan, name, "late")
    journey, times = plan.journeys[train], plan.times[train]
    place = Place((Option("late"), f", train {quote(name)}"))
    seconds = parsed(place.words, parse_duration, minutes)
    if station is None:
        if times.clock[-1] < now:
            raise InputError(
                f"it was due at {_arrival(plan, train)}, before now.",
                place=place,
                fix="If it is still on its way, name the station at which it is late.",
            )
        return Lateness(train, next(n for n, t in enumerate(times.clock) if t >= now), seconds)
    calls = [call.station for call in journey.calls]
    way, wanted = Names(stations.names[each] for each in dict.fromkeys(calls)), str(station)
    same = stations.same(wanted)
    if not way.matches(wanted) or (same and set(calls).isdisjoint(same)):
        problem = f"{quote(station)} is not on its way."
        raise InputError(problem, place=place, fix=way.suggest(wanted))
    found = way.find(wanted, lambda at: Option("late", {(name, at): minutes}))
    here = [k for k, each in enumerate(calls) if stations.names[each] == way.names[found]]
    k = min(here, key=lambda k: max(times.comes(k) - now, now - times.goes(k)))
    leaves = k < len(journey.legs) and plan.stands(train, k)
    return Lateness(train, departure(k) if leaves else arrival(k), seconds)


def _closures(
    network: Network, stations: Names, key: Closing, given: Sequence[str]
) -> list[Closure]:
    place = Place(Option(key))
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError(
            f"{quote(given)} is not two stations and two times, such as "
            '("Alder", "Birch", "10:00", "11:30").',
            place=place,
        )
    start, end, *times = given
    first = stations.find(str(start), lambda name: Option(key, [(name, end, *times)]))
    last = stations.find(str(end), lambda name: Option(key, [(start, name, *times)]))
    closes, opens = (parsed(place.words, parse_clock, time) for time in times)
    if first == last:
        problem = f"it names {quote(stations.names[first])} twice."
        raise InputError(problem, place=place, fix="Give the two ends.")
    if opens <= closes:
        raise InputError(
            f"{format_clock(opens)} is not after {format_clock(closes)}.",
            place=place,
            fix='Give the start first; past midnight, hours go on, as in "25:30".',
        )
    try:
        sections = sorted(leg.section for leg in Wayfinder(network).through((first, last), place))
    except InputError as error:
        raise error.but(fix="Close it in parts, each between nearer stations.") from None
    for section in (network.sections[each] for each in sections if key == "one_track"):
        if not section.double:
            fix = ("Close all of it with ", Option("closed"), " instead.")
            raise InputError(f"{section.name} is single track.", place=place, fix=fix)
    return [Closure(key, section, closes, opens) for section in sections]
