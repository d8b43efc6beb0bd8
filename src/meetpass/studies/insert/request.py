"""The train that is wanted, and when."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from itertools import count
from typing import Any

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario
from meetpass.model.errors import InputError, quote, suggest
from meetpass.model.times import format_clock, parse_clock
from meetpass.studies.arguments import parsed
from meetpass.studies.transitional import Windowed

USUAL_WINDOW = 2 * 3600
_SET_BY_THE_PATH = ("ready", "not_after", "due", "after", "repeat", "fixed", "times")

When = str | tuple[str, str]


@dataclass(frozen=True, slots=True)
class Window:
    """The train leaves, or else arrives, from ``opens`` to ``closes``, both included."""

    opens: int
    closes: int
    by_arrival: bool = False

    def apply(self, scenario: Scenario) -> Windowed:
        """The scenario, with the half of the window that its last train's keys cannot say."""
        keys = {each.name: getattr(scenario, each.name) for each in fields(Scenario)}
        if self.by_arrival:
            return Windowed(**keys, arrives_from=self.opens)
        return Windowed(**keys, leaves_by=self.closes)


def read_window(timetable: Scenario, depart: When | None, arrive: When | None) -> Window:
    """One time opens a window for departure, or closes one for arrival."""
    if depart is not None and arrive is not None:
        raise InputError("there is a window for both departure and arrival. Give one of them.")
    given, by_arrival = (depart, False) if arrive is None else (arrive, True)
    place = "arrive" if by_arrival else "depart"
    if given is None:
        first = min((train.times[0].goes for train in timetable.trains), default=0)
        return Window(first, max((t.times[-1].comes for t in timetable.trains), default=0))
    if not isinstance(given, tuple | list):
        time = parsed(place, parse_clock, given)
        opens = max(0, time - USUAL_WINDOW) if by_arrival else time
        return Window(opens, time if by_arrival else time + USUAL_WINDOW, by_arrival)
    if len(given) != 2:
        raise InputError(f'{place}: {quote(given)} is not two times, such as ("06:00", "09:00").')
    opens, closes = (parsed(place, parse_clock, time) for time in given)
    if closes < opens:
        raise InputError(
            f"{place}: {format_clock(closes)} is before {format_clock(opens)}. "
            'Give the start first; past midnight, hours go on, as in "25:30".'
        )
    return Window(opens, closes, by_arrival)


def read_train(timetable: Scenario, keys: Mapping[str, Any], like: str | None) -> Train:
    """The new train, from its keys as a file has them, over those of the one it is ``like``."""
    if not isinstance(keys, Mapping):
        raise InputError(f'train: {quote(keys)} is not a table, such as {{"class": "freight"}}.')
    for key in _SET_BY_THE_PATH:
        if key in keys:
            raise InputError(f"train, {key}: the new train cannot have it. Give a window instead.")
    ids = [train.id for train in timetable.trains]
    entry = {} if like is None else _copy(timetable, str(like), ids, keys)
    entry |= keys
    names = ("New" if n == 1 else f"New {n}" for n in count(1))
    entry.setdefault("id", next(name for name in names if name not in ids))
    if str(entry["id"]) in ids:
        raise InputError(f"id: there is already a train {quote(entry['id'])}. Choose another.")
    first, last = timetable.stations[0].name, timetable.stations[-1].name
    entry.setdefault("from", last if entry.get("to") == first else first)
    entry.setdefault("to", first if entry["from"] == last else last)
    if not entry.keys() & {"class", "run", "speed"}:
        if len(timetable.classes) != 1:
            known = f" {suggest('', timetable.classes)}" if timetable.classes else ""
            raise InputError(f"the new train needs a speed, a train to be like, or a class.{known}")
        entry["class"] = next(iter(timetable.classes))
    line = replace(timetable, trains=(), result=None).to_dict()
    return Scenario.from_dict({**line, "trains": [entry]}).trains[0]


def _copy(
    timetable: Scenario, like: str, ids: list[str], keys: Mapping[str, Any]
) -> dict[str, Any]:
    if like not in ids:
        raise InputError(f"like: there is no train {quote(like)}. {suggest(like, ids)}")
    train, journey = timetable.trains[ids.index(like)], timetable.journeys[ids.index(like)]
    if train.fixed and train.class_ is None and train.speed is None:
        train = replace(train, run=journey.runs)
    entry: dict[str, Any] = replace(timetable, trains=(train,)).to_dict()["trains"][0]
    for stop in entry.get("stops", ()):
        stop.pop("not_before", None)
    dropped = [
        "id",
        *_SET_BY_THE_PATH,
        *(("run", "speed") if keys.keys() & {"run", "speed"} else ()),
    ]
    ends = (keys.get("from", train.from_), keys.get("to", train.to))
    entry = {key: value for key, value in entry.items() if key not in dropped}
    if ends != (train.from_, train.to) and entry.keys() & {"run", "stops"}:
        raise InputError(
            f"like: {quote(like)} has running times or stops of its own, from "
            f"{quote(train.from_)} to {quote(train.to)}. Keep those ends, or give a class."
        )
    return entry
