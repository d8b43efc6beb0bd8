"""What has gone wrong, as the user says it, checked against the timetable."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, Place, quote, suggest
from meetpass.model.network import find_station
from meetpass.model.times import format_clock, parse_clock, parse_duration
from meetpass.studies.arguments import parsed
from meetpass.studies.precedence import clock_of

Late = Mapping[str | tuple[str, str], float | str]
Stretches = Iterable[Sequence[str]]


@dataclass(frozen=True, slots=True, order=True)
class Lateness:
    """An ``event`` of a train's clock comes ``seconds`` late. Departures have even numbers."""

    train: int
    event: int
    seconds: int


@dataclass(frozen=True, slots=True)
class Closure:
    """``key`` says whether the whole section closes, or one of its two tracks."""

    key: Literal["closed", "one_track"]
    section: int
    closes: int
    opens: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Incidents:
    now: int = 0
    late: tuple[Lateness, ...] = ()
    cancelled: frozenset[int] = frozenset()
    closures: tuple[Closure, ...] = ()


def read_incidents(
    plan: Scenario,
    now: str | None,
    late: Late,
    cancel: Iterable[str],
    closed: Stretches,
    one_track: Stretches,
) -> Incidents:
    """The arguments of ``replan`` as positions and seconds, or ``InputError``."""
    time = 0 if now is None else parsed("now", parse_clock, now)
    if not isinstance(late, Mapping):
        raise InputError(f'late: {quote(late)} is not a table of minutes, such as {{"L1": 10}}.')
    names = [cancel] if isinstance(cancel, str) else cancel
    return Incidents(
        now=time,
        late=tuple(sorted(_lateness(plan, time, *each) for each in late.items())),
        cancelled=frozenset(_find_train(plan, name, "cancel") for name in names),
        closures=(
            *(each for given in closed for each in _closures(plan, "closed", given)),
            *(each for given in one_track for each in _closures(plan, "one_track", given)),
        ),
    )


def _find_train(plan: Scenario, name: object, place: str) -> int:
    ids = [train.id for train in plan.trains]
    if str(name) not in ids:
        raise InputError(f"{place}: there is no train {quote(name)}. {suggest(str(name), ids)}")
    return ids.index(str(name))


def _lateness(plan: Scenario, now: int, key: object, minutes: object) -> Lateness:
    name, station = key if isinstance(key, tuple) and len(key) == 2 else (key, None)
    position = _find_train(plan, name, "late")
    train, place = plan.trains[position], f"late, train {quote(name)}"
    seconds, clock = parsed(place, parse_duration, minutes), clock_of(train.times)
    if station is None:
        if clock[-1] < now:
            raise InputError(
                f"{place}: it was due at {quote(train.to)} at {format_clock(clock[-1])}, before "
                f"now. If it is still on its way, name the station at which it is late."
            )
        event = next(event for event, time in enumerate(clock) if time >= now)
        return Lateness(position, event, seconds)
    way = [timing.at for timing in train.times]
    if station not in way:
        fix = suggest(str(station), way)
        raise InputError(f"{place}: {quote(station)} is not on its way. {fix}")
    k = way.index(station)
    call, timing = plan.journeys[position].calls[k], train.times[k]
    stands = timing.dep is not None and (call.booked or timing.goes > timing.comes)
    return Lateness(position, 2 * k - (not stands), seconds)


def _closures(
    plan: Scenario, key: Literal["closed", "one_track"], given: Sequence[str]
) -> list[Closure]:
    place = key.replace("_", " ")
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError(
            f"{place}: {quote(given)} is not two stations and two times, such as "
            '("Alder", "Birch", "10:00", "11:30").'
        )
    first, last = sorted(
        find_station(plan.line.index, str(name), Place(place)) for name in given[:2]
    )
    closes, opens = (parsed(place, parse_clock, time) for time in given[2:])
    if first == last:
        raise InputError(f"{place}: it names {quote(given[0])} twice. Give the two ends.")
    if opens <= closes:
        raise InputError(
            f"{place}: {format_clock(opens)} is not after {format_clock(closes)}. "
            'Give the start first; past midnight, hours go on, as in "25:30".'
        )
    for section in plan.line.sections[first:last] if key == "one_track" else ():
        if not section.double:
            raise InputError(f"{place}: {section.name} is single track. Close all of it instead.")
    return [Closure(key, section, closes, opens) for section in range(first, last)]
