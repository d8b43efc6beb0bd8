"""What a scenario with a ``period`` may hold, and the refusal of jobs that need a whole day."""

from typing import TYPE_CHECKING

from meetpass.model.errors import InputError, quote
from meetpass.model.limits import MAX_PERIODS
from meetpass.model.times import format_clock, format_duration

if TYPE_CHECKING:
    from meetpass.document.scenario import Scenario

_EXPAND = "Make it a day first, with `meetpass expand`"


def refuse_period(scenario: "Scenario", job: str) -> None:
    """Raise ``InputError`` for a clock-face pattern, which ``job`` would mistake for a day."""
    if scenario.period is not None:
        raise InputError(
            f"period: {job} needs a day's trains, and this is a pattern that repeats every "
            f"{format_duration(scenario.period)}. {_EXPAND}."
        )


def check_services(scenario: "Scenario") -> None:
    """A service may repeat within the period. Past it, its trains would be their own copies."""
    for train in scenario.trains if scenario.period else ():
        if train.repeat and train.ready is not None:
            every = train.repeat.every
            if (train.repeat.until - train.ready) // every * every >= (scenario.period or 0):
                raise InputError(
                    f"train {quote(train.id)}, repeat, until: {format_clock(train.repeat.until)} "
                    "is a whole `period` or more after its first train, and the period repeats "
                    "every train already. End it sooner, or remove `repeat`."
                )


def check_period(scenario: "Scenario") -> None:
    """Refuse a period, or a free departure, that contradicts the rest of the scenario."""
    period, step = scenario.period, scenario.rules.resolution
    _check_free_departures(scenario)
    if period is None:
        return
    if period % step:
        raise InputError(
            f"period: {format_duration(period)} is off the grid of {format_duration(step)}. "
            "Make it a multiple of `resolution`."
        )
    for section in scenario.line.sections:
        if section.one_track:
            raise InputError(
                f"section {section.name}, one_track: works have no place in a pattern with a "
                f"`period`. {_EXPAND}, and add them there."
            )
        for closes, opens in section.closed:
            if opens - closes >= period:
                raise InputError(
                    f"section {section.name}, closed: with a `period` it closes every "
                    f"{format_duration(period)}, so from {format_clock(closes)} to "
                    f"{format_clock(opens)} it would never open. {_EXPAND}, and close it there."
                )
    for journey in scenario.journeys:
        first = scenario.journeys[journey.vehicle]
        if journey.unhindered - first.ready > MAX_PERIODS * period:
            raise InputError(
                f"period: {format_duration(period)} is so short that train {quote(journey.id)} "
                f"ends past the limit of {MAX_PERIODS} periods after its vehicle starts. "
                "Give the period in minutes, such as 60."
            )


def _check_free_departures(scenario: "Scenario") -> None:
    for train, journey in zip(scenario.trains, scenario.journeys, strict=True):
        place = f"train {quote(train.id)}"
        if train.free_departure and scenario.period is None:
            raise InputError(
                f"{place}, free_departure: only a clock-face pattern has a minute to choose. "
                "Give the scenario a `period`, or remove this key."
            )
        if journey.free and (train.due is not None or any(c.not_before for c in journey.calls)):
            key = "not_before" if train.due is None else "due"
            raise InputError(
                f"{place}, {key}: its departure is free, so it has no set times. Remove `{key}`, "
                "or give it a `ready` and no `free_departure`."
            )
