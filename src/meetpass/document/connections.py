"""Finds the two calls that each connection joins."""

from collections.abc import Sequence

from meetpass.document import entries
from meetpass.model.errors import InputError, Place, quote, suggest
from meetpass.model.journey import Connection, Journey
from meetpass.model.network import Network, find_station
from meetpass.model.times import format_duration, round_up


def connection_place(connection: entries.Connection, position: int) -> Place:
    words = f"connection from {quote(connection.from_)} to {quote(connection.to)}"
    return Place(words, ("connections", position))


def build_connections(
    network: Network, journeys: Sequence[Journey], connections: Sequence[entries.Connection]
) -> tuple[Connection, ...]:
    trains = {journey.id: train for train, journey in enumerate(journeys)} if connections else {}
    step, built = network.resolution, []
    for position, each in enumerate(connections):
        place = connection_place(each, position)
        station = find_station(network.index, each.at, place.at("at"))
        ends: list[int] = []
        for key, name in (("from", each.from_), ("to", each.to)):
            if name not in trains:
                fix = suggest(name, trains)
                raise InputError(f"there is no train {quote(name)}.", place=place.at(key), fix=fix)
            call = _find_call(
                journeys[trains[name]], station, each.at, key == "from", place.at(key)
            )
            ends += (trains[name], call)
        if each.from_ == each.to:
            raise InputError(
                "it joins a train to itself.", place=place, fix="Give its stop a `dwell` instead."
            )
        if each.max is not None and each.max < each.min:
            raise InputError(
                f"{format_duration(each.max)} is less than its `min` of "
                f"{format_duration(each.min)}.",
                place=place.at("max"),
                fix="Both count from the arrival.",
            )
        most = None if each.max is None else round_up(each.max, step)
        built.append(Connection(ends[0], ends[1], ends[2], ends[3], round_up(each.min, step), most))
    return tuple(built)


def _find_call(journey: Journey, station: int, at: str, arrives: bool, place: Place) -> int:
    here = [k for k, call in enumerate(journey.calls) if call.station == station]
    usable = [k for k in here if k != (0 if arrives else len(journey.legs))]
    fix = "Name a station where both trains stop."
    if not here:
        problem = "does not go through"
    elif not usable:
        problem = "starts, and so never arrives, at" if arrives else "ends, and so never leaves,"
    elif len(usable) > 1:
        problem = "calls more than once at"
        fix = "Write it as two trains, joined by `after`, and name one of them."
    elif not journey.calls[usable[0]].booked:
        problem, fix = "does not stop at", "Add the station to its `stops`."
    else:
        return usable[0]
    raise InputError(f"{quote(journey.id)} {problem} {quote(at)}.", place=place, fix=fix)
