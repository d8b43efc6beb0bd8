"""The train that is wanted, and when."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.model.errors import AnyOf, InputError, Option, Place, quote, suggest
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.names import Names
from meetpass.model.network import Network
from meetpass.model.times import format_clock, parse_clock
from meetpass.studies.arguments import parsed
from meetpass.studies.replan.request import find_train

USUAL_WINDOW = 2 * 3600
_SET_BY_THE_PATH = ("ready", "not_after", "due", "after", "repeat", "fixed", "times")

When = str | tuple[str, str]


@dataclass(frozen=True, slots=True)
class Window:
    """The train leaves, or else arrives, from ``opens`` to ``closes``, both included."""

    opens: int
    closes: int
    by_arrival: bool = False

    def apply(self, journey: Journey) -> Journey:
        """The journey, with the half of the window that ``ready`` and ``not_after`` cannot say."""
        if self.by_arrival:
            return replace(journey, arrives_from=self.opens)
        return replace(journey, leaves_by=self.closes)


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    """The new ``train`` as it is written and as it is resolved, and how many ``paths`` to list."""

    train: Train
    journey: Journey
    window: Window
    paths: int
    move: bool


def read_window(timetable: Instance, depart: When | None, arrive: When | None) -> Window:
    """One time opens a window for departure, or closes one for arrival."""
    if depart is not None and arrive is not None:
        problem = "there is a window for both departure and arrival."
        raise InputError(problem, fix="Give one of them.")
    given, by_arrival = (depart, False) if arrive is None else (arrive, True)
    option = Option("arrive" if by_arrival else "depart")
    if given is None:
        first = min((times.clock[0] for times in timetable.times), default=0)
        return Window(first, max((times.clock[-1] for times in timetable.times), default=0))
    if not isinstance(given, tuple | list):
        time = parsed(option, parse_clock, given)
        opens = max(0, time - USUAL_WINDOW) if by_arrival else time
        return Window(opens, time if by_arrival else time + USUAL_WINDOW, by_arrival)
    if len(given) != 2:
        problem = f'{quote(given)} is not two times, such as ("06:00", "09:00").'
        raise InputError(problem, place=Place(option))
    opens, closes = (parsed(option, parse_clock, time) for time in given)
    if closes < opens:
        raise InputError(
            f"{format_clock(closes)} is before {format_clock(opens)}.",
            place=Place(option),
            fix='Give the start first; past midnight, hours go on, as in "25:30".',
        )
    return Window(opens, closes, by_arrival)


def read_train(
    timetable: Scenario, keys: Mapping[str, Any], like: str | None
) -> tuple[Train, Journey]:
    """The new train, from its keys as a file has them, over those of the one it is ``like``."""
    if not isinstance(keys, Mapping):
        problem = f'{quote(keys)} is not a table, such as {{"class": "freight"}}.'
        raise InputError(problem, place=Place(Option("train")))
    for key in _SET_BY_THE_PATH:
        if key in keys:
            place = Place(Option("train")).at(key)
            raise InputError(
                "the new train cannot have it.", place=place, fix="Give a window instead."
            )
    network, ids = timetable.instance.network, {train.id for train in timetable.trains}
    keys = _with_full_names(Names(network.index), keys)
    entry = ({} if like is None else _copy(timetable, str(like), keys)) | keys
    names = ("New" if n == 1 else f"New {n}" for n in count(1))
    entry.setdefault("id", next(name for name in names if name not in ids))
    if str(entry["id"]) in ids:
        problem = f"there is already a train {quote(entry['id'])}."
        raise InputError(problem, place=Place(Option("id")), fix="Choose another.")
    _add_ends(network, entry)
    if not entry.keys() & {"class", "run", "speed"}:
        if len(timetable.classes) != 1:
            known = suggest("", timetable.classes) if timetable.classes else ""
            raise InputError(
                "the new train needs a speed, a train to be like, or a class.", fix=known
            )
        entry["class"] = next(iter(timetable.classes))
    railway = replace(timetable, trains=(), connections=(), result=None).to_dict()
    try:
        alone = Scenario.from_dict({**railway, "trains": [entry]})
    except InputError as error:  # the place is not that of the timetable's first train
        raise error.but(place=Place(error.place.words)) from None
    return alone.trains[0], alone.instance.journeys[0]


def _with_full_names(stations: Names, keys: Mapping[str, Any]) -> dict[str, Any]:
    """Each station as the timetable spells it. What is no name is left for reading to refuse."""

    def full(name: Any, option: str) -> Any:
        if isinstance(name, Mapping) and "at" in name:
            return {**name, "at": full(name["at"], option)}
        if isinstance(name, list | tuple):
            return [full(each, option) for each in name]
        return stations.names[stations.find(name, option)] if isinstance(name, str) else name

    named = {key: full(keys[key], key) for key in ("from", "to", "via", "stops") if key in keys}
    if isinstance(named.get("via"), str):
        named["via"] = [named["via"]]
    return {**keys, **named}


def _add_ends(network: Network, entry: dict[str, Any]) -> None:
    """On one line, a train runs from end to end unless it is told otherwise."""
    missing = [Option(key) for key in ("from", "to") if key not in entry]
    if missing and len(network.lines) > 1:
        raise InputError(
            f"there are {len(network.lines):,} lines, so the new train needs both its ends.",
            fix=(
                "Give ",
                missing[0],
                *((" and ", each) for each in missing[1:]),
                ", or ",
                Option("like"),
                ".",
            ),
        )
    first, last = (network.stations[network.lines[0].stations[k]].name for k in (0, -1))
    entry.setdefault("from", last if entry.get("to") == first else first)
    entry.setdefault("to", first if entry["from"] == last else last)


def _copy(timetable: Scenario, like: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    position = find_train(timetable.instance, like, "like")
    train = timetable.trains[position]
    if train.fixed and train.class_ is None and train.speed is None:
        train = replace(train, run=timetable.instance.journeys[position].runs)
    entry: dict[str, Any] = replace(timetable, trains=(train,)).to_dict()["trains"][0]
    for stop in entry.get("stops", ()):
        stop.pop("not_before", None)
    way = {"from": train.from_, "to": train.to, "via": list(train.via)}
    changed = {key for key in way if keys.get(key, way[key]) != way[key]}
    dropped = {"id", *_SET_BY_THE_PATH, *(["via"] if changed else [])}
    dropped |= {"run", "speed"} if keys.keys() & {"run", "speed"} else set()
    entry = {key: value for key, value in entry.items() if key not in dropped}
    if changed and entry.keys() & {"run", "stops"}:
        raise InputError(
            f"{quote(like)} has running times or stops of its own, from "
            f"{quote(train.from_)} to {quote(train.to)}.",
            place=Place(Option("like")),
            fix=("Keep its way, or give ", AnyOf(map(Option, ("class", "speed"))), " instead."),
        )
    return entry
