"""Why a window has no path: a set of trains and closures that shuts it, with none to spare."""

from collections.abc import Sequence
from dataclasses import replace

from meetpass.model.closures import StationClosure, list_station_closures, with_station_closures
from meetpass.model.instance import Instance
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import format_clock, format_duration
from meetpass.studies.insert.finder import Finder
from meetpass.studies.replan.request import CLOSINGS, Closure
from meetpass.studies.replan.situation import with_closures

_Part = int | Closure | StationClosure


def list_obstacles(finder: Finder) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The ids of the trains in the way, and a phrase for each of those and each closure."""
    window = finder.window
    ready, due = (0, window.closes) if window.by_arrival else (window.opens, MAX_CLOCK)
    others = finder.around(ready, due)
    network, leaves = others.network, [times.clock[0] for times in others.times]
    parts: list[_Part] = [
        Closure(key, section, *interval)
        for section in sorted({leg.section for leg in finder.journey.legs})
        for key in CLOSINGS
        for interval in getattr(network.sections[section], key)
    ]
    called = {call.station for call in finder.journey.calls}
    parts += [each for each in list_station_closures(network) if each.station in called]
    sections = tuple(replace(section, closed=(), one_track=()) for section in network.sections)
    others = replace(others, network=replace(network, sections=sections))
    # The last go first, so that closures and the trains nearest to the window get the blame.
    parts += sorted(range(len(leaves)), key=lambda train: abs(leaves[train] - window.opens))
    size = 2 * len(parts)
    while size > 1:
        size = (size + 1) // 2
        for start in reversed(range(0, len(parts), size)):
            rest = parts[:start] + parts[start + size :]
            if finder.gives_up():
                break
            if finder.among(_only(others, rest), ready, due) is None and not finder.is_cut_short:
                parts = rest
    trains = sorted((part for part in parts if isinstance(part, int)), key=leaves.__getitem__)
    phrases = [_describe_closure(others, part) for part in parts if not isinstance(part, int)]
    phrases += [_describe_train(others, train) for train in trains]
    ids = tuple(others.journeys[train].id for train in trains)
    return ids, tuple(phrases or [_describe_window(finder)])


def _only(timetable: Instance, parts: Sequence[_Part]) -> Instance:
    some = timetable.only(sorted(part for part in parts if isinstance(part, int)))
    at_stations = [part for part in parts if isinstance(part, StationClosure)]
    some = replace(some, network=with_station_closures(some.network, at_stations))
    return with_closures(some, [part for part in parts if isinstance(part, Closure)])


def _describe_closure(timetable: Instance, closure: Closure | StationClosure) -> str:
    if isinstance(closure, StationClosure):
        name = closure.name_in(timetable.network)
    else:
        name = timetable.network.sections[closure.section].name
        name = name if closure.key == "closed" else f"one track of {name}"
    return (
        f"the closure of {name} "
        f"from {format_clock(closure.closes)} to {format_clock(closure.opens)}"
    )


def _describe_train(timetable: Instance, train: int) -> str:
    journey, clock = timetable.journeys[train], timetable.times[train].clock
    start, end = (
        f"{timetable.network.stations[journey.calls[k].station].name} at {format_clock(clock[k])}"
        for k in (0, -1)
    )
    return f"{journey.id}, from {start} to {end}"


def _describe_window(finder: Finder) -> str:
    """With nothing in its way, the train misses the window even on an empty line."""
    if finder.window.by_arrival and finder.journey.unhindered > finder.window.closes:
        return f"its own running: it cannot arrive before {format_clock(finder.journey.unhindered)}"
    return (
        f"the timetable's grid of {format_duration(finder.step)}, which has no time in the window"
    )
