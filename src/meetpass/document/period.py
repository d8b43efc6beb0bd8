"""What a scenario with a ``period`` may hold, and the refusal of jobs that need a whole day."""

from collections.abc import Sequence

from meetpass.document.entries import Train
from meetpass.document.places import train_place
from meetpass.model.closures import list_station_closures
from meetpass.model.errors import Command, InputError, Place, quote
from meetpass.model.instance import Instance
from meetpass.model.limits import MAX_PERIODS
from meetpass.model.times import format_clock, format_duration

_PERIOD = Place().at("period")
_EXPAND = ("Make it a day first, with ", Command("expand"))


def refuse_period(period: int | None, job: str) -> None:
    """Raise ``InputError`` for a clock-face pattern, which ``job`` would mistake for a day."""
    if period is not None:
        raise InputError(
            f"{job} needs a day's trains, and this is a pattern that repeats every "
            f"{format_duration(period)}.",
            place=_PERIOD,
            fix=(_EXPAND, "."),
        )


def check_services(period: int | None, trains: Sequence[Train]) -> None:
    """A service may repeat within the period. Past it, its trains would be their own copies."""
    for position, train in enumerate(trains if period else ()):
        if train.repeat and train.ready is not None:
            every = train.repeat.every
            if (train.repeat.until - train.ready) // every * every >= (period or 0):
                raise InputError(
                    f"{format_clock(train.repeat.until)} is a whole `period` or more after its "
                    "first train, and the period repeats every train already.",
                    place=train_place(train, position).at("repeat").at("until"),
                    fix="End it sooner, or remove `repeat`.",
                )


def check_period(instance: Instance, trains: Sequence[Train]) -> None:
    """Refuse a period, or a free departure, that contradicts the rest of the scenario."""
    period, step = instance.period, instance.network.resolution
    _check_free_departures(instance, trains)
    if period is None:
        return
    if period % step:
        raise InputError(
            f"{format_duration(period)} is off the grid of {format_duration(step)}.",
            place=_PERIOD,
            fix="Make it a multiple of `resolution`.",
        )
    for section in instance.network.sections:
        if section.one_track:
            raise InputError(
                "works have no place in a pattern with a `period`.",
                place=Place(f"section {section.name}, one_track", ("sections",)),
                fix=(_EXPAND, ", and add them there."),
            )
        for interval in section.closed:
            _check_closure(
                period, *interval, Place(f"section {section.name}, closed", ("sections",))
            )
    for each in list_station_closures(instance.network):
        place = Place(f"{each.name_in(instance.network)}, closed", ("stations", each.station))
        _check_closure(period, each.closes, each.opens, place)
    for journey in instance.journeys:
        first = instance.journeys[journey.vehicle]
        if journey.unhindered - first.ready > MAX_PERIODS * period:
            raise InputError(
                f"{format_duration(period)} is so short that train {quote(journey.id)} "
                f"ends past the limit of {MAX_PERIODS} periods after its vehicle starts.",
                place=_PERIOD,
                fix="Give the period in minutes, such as 60.",
            )


def _check_closure(period: int, closes: int, opens: int, place: Place) -> None:
    if opens - closes >= period:
        raise InputError(
            f"with a `period` it closes every {format_duration(period)}, so from "
            f"{format_clock(closes)} to {format_clock(opens)} it would never open.",
            place=place,
            fix=(_EXPAND, ", and close it there."),
        )


def _check_free_departures(instance: Instance, trains: Sequence[Train]) -> None:
    for position, (train, journey) in enumerate(zip(trains, instance.journeys, strict=True)):
        if train.free_departure and instance.period is None:
            raise InputError(
                "only a clock-face pattern has a minute to choose.",
                place=train_place(train, position).at("free_departure"),
                fix="Give the scenario a `period`, or remove this key.",
            )
        if journey.free and (train.due is not None or any(c.not_before for c in journey.calls)):
            key = "not_before" if train.due is None else "due"
            raise InputError(
                "its departure is free, so it has no set times.",
                place=train_place(train, position).at(key),
                fix=f"Remove `{key}`, or give it a `ready` and no `free_departure`.",
            )
