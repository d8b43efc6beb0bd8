"""A train's running time over each of its legs: its own, its class's, or from a speed."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from meetpass.document.entries import Train, TrainClass
from meetpass.model.errors import InputError, Place, plural, quote, suggest
from meetpass.model.limits import MAX_DURATION
from meetpass.model.network import Leg, Line, Network
from meetpass.model.times import round_up
from meetpass.model.ways import Way

_Runs = Sequence[int] | Mapping[str, Sequence[int]] | None


def check_class_runs(network: Network, class_: TrainClass, place: Place) -> None:
    lines = {line.name: line for line in network.lines}
    for key, runs in (("run", class_.run), ("run_back", class_.run_back)):
        if isinstance(runs, Mapping):
            for name, own in runs.items():
                if name not in lines:
                    fix = "Give one list, as there are no `lines`."
                    fix = fix if "" in lines else suggest(name, lines)
                    raise InputError(
                        f"there is no line {quote(name)}.", place=place.at(key), fix=fix
                    )
                _check_count(own, lines[name], place.at(key).at(name))
        elif runs is not None and len(lines) > 1:
            raise InputError(
                f"it is one list, and there are {len(lines):,} lines.",
                place=place.at(key),
                fix="Give a list for each line that it uses, as in "
                f"{key} = {{ {quote(network.lines[0].name)} = [...] }}.",
            )
        elif runs is not None:
            _check_count(runs, network.lines[0], place.at(key))
    _refuse_run_with_speed(class_, place)


def running_times(
    network: Network, way: Way, train: Train, class_: TrainClass, place: Place
) -> tuple[int, ...]:
    """The time for each leg, from the train itself or else from its class."""
    _refuse_run_with_speed(train, place)
    if train.run is not None and len(train.run) != len(way):
        raise InputError(
            f"it has {plural(len(train.run), 'running time')}, but the way from "
            f"{quote(train.from_)} to {quote(train.to)} has {plural(len(way), 'section')}.",
            place=place.at("run"),
            fix="Give one for each, in the train's own order.",
        )
    runs = train.run or [_of_class(network, leg, train, class_, place) for leg in way]
    if all(runs):
        is_on_grid = math.gcd(*runs) % (step := network.resolution) == 0
        return tuple(runs if is_on_grid else (round_up(run, step) for run in runs))
    if train.fixed:
        # Facts are not put on the grid, or the train would seem to outrun its own times.
        return tuple(max(1, b.comes - a.goes) for a, b in pairwise(train.times))
    line = network.lines[network.sections[way[runs.index(0)].section].line]
    raise InputError(
        f"it has no running times{f' on line {quote(line.name)}' if line.name else ''}.",
        place=place,
        fix="Give `run` or `speed`, on it or on its class.",
    )


def _of_class(network: Network, leg: Leg, train: Train, class_: TrainClass, place: Place) -> int:
    """Zero where there is none."""
    line = network.lines[network.sections[leg.section].line]
    listed = (leg.direction < 0 and _on(line, class_.run_back)) or _on(line, class_.run)
    if listed and train.speed is None:
        return listed[leg.section - line.sections.start]
    speed = train.speed or class_.speed
    return _time_at_speed(network, leg, speed, place) if speed else 0


def _on(line: Line, runs: _Runs) -> Sequence[int] | None:
    return runs.get(line.name) if isinstance(runs, Mapping) else runs


def _time_at_speed(network: Network, leg: Leg, speed: float, place: Place) -> int:
    section = network.sections[leg.section]
    if section.km is None:
        line = network.lines[section.line]
        ends = (network.leaves(leg), network.reaches(leg))
        station = next(each for each in ends if line.km[line.stations.index(each)] is None)
        lacks = f"line {quote(line.name)}" if line.name else quote(network.stations[station].name)
        raise InputError(
            f"its `speed` needs distances, and {lacks} has no `km`.",
            place=place,
            fix=f"Add {'them' if line.name else 'one'}, or give `run` instead.",
        )
    seconds = math.ceil(section.km * 3600 / Fraction(str(speed)))
    if seconds > MAX_DURATION:
        raise InputError(
            f"at a `speed` of {speed:g}, the run to "
            f"{quote(network.stations[network.reaches(leg)].name)} is past the limit "
            f"of {MAX_DURATION // 3600:,} hours.",
            place=place,
            fix="Give the speed in km/h.",
        )
    return max(1, seconds)


def _check_count(runs: Sequence[int], line: Line, place: Place) -> None:
    if len(runs) != len(line.sections):
        raise InputError(
            f"it has {plural(len(runs), 'running time')}, but the line has "
            f"{plural(len(line.sections), 'section')}.",
            place=place,
            fix="Give one for each, in line order.",
        )


def _refuse_run_with_speed(entry: Train | TrainClass, place: Place) -> None:
    if entry.run is not None and entry.speed is not None:
        raise InputError("it has both `run` and `speed`.", place=place, fix="Keep one.")
