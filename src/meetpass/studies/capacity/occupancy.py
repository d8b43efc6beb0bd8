"""How much of a time window each stretch is in use, by compressing the timetable (UIC 406)."""

from collections import defaultdict
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from meetpass.document.scenario import Scenario
from meetpass.studies.capacity.paths import Path, name_ends, spacing, split_line

_ROUNDS = 3  # the first settles trains that use only part of a stretch


@dataclass(frozen=True, slots=True)
class Occupancy:
    """The ``trains`` of a stretch, pushed together in their order, take ``occupied`` seconds.

    That is ``share`` of the window. On double track it is that of the busier direction.
    """

    between: tuple[str, str]
    trains: int
    occupied: int
    share: float


def list_occupancies(timetable: Scenario, window: tuple[int, int]) -> list[Occupancy]:
    """A train counts on each stretch that it enters within the window."""
    line, (opens, closes) = timetable.line, window
    occupancies = []
    for stretch in split_line(line, lambda station: not line.stations[station].is_halt):
        every = ((n, _path(timetable, n, stretch)) for n in range(len(timetable.trains)))
        paths = {n: path for n, path in every if path and opens <= path.start < closes}
        occupied = _compress(timetable, stretch, paths)
        share = occupied / (closes - opens)
        occupancies.append(Occupancy(name_ends(line, stretch), len(paths), occupied, share))
    return occupancies


def _path(timetable: Scenario, train: int, stretch: range) -> Path | None:
    journey, times = timetable.journeys[train], timetable.trains[train].times
    runs, stays, arrivals = {}, {}, {}
    for section in stretch:
        k = (section - journey.section(0)) * journey.direction
        if k not in range(len(journey.runs)):
            continue
        runs[section] = (times[k].goes, times[k + 1].comes)
        arrivals[journey.calls[k + 1].station] = times[k + 1].comes
        if not journey.calls[k].booked and times[k].comes == times[k].goes:
            arrivals[journey.calls[k].station] = times[k].comes
        for call, timing in zip(journey.calls[k : k + 2], times[k : k + 2], strict=True):
            if stretch.start < call.station < stretch.stop:
                stays[call.station] = (timing.comes, timing.goes)
    return Path(journey.direction, runs, stays, arrivals) if runs else None


def _compress(timetable: Scenario, stretch: range, paths: dict[int, Path]) -> int:
    """Stack the paths again and again. What a round adds includes the gap back to the first."""
    order = _in_order(paths)
    latest: dict[tuple[int, int], int] = {}  # the last train over each section, each way
    shifts: dict[int, int] = {}
    before: dict[int, int] = {}
    for _ in range(_ROUNDS):
        before = dict(shifts)
        for train in order:
            path = paths[train]
            gaps = ((n, _gap(timetable, stretch, paths, n, train)) for n in set(latest.values()))
            shifts[train] = max(
                (shifts[n] + gap for n, gap in gaps if gap is not None), default=-path.start
            )
            latest |= {(section, path.direction): train for section in path.runs}
    return max((shifts[train] - before[train] for train in order), default=0)


def _gap(
    timetable: Scenario, stretch: range, paths: dict[int, Path], first: int, second: int
) -> int | None:
    journey = timetable.journeys[second]
    if journey.after == first and stretch.start < journey.calls[0].station < stretch.stop:
        return paths[first].end + journey.turn - paths[second].start  # it turns on the line
    return spacing(timetable.line, stretch, paths[first], paths[second])


def _in_order(paths: dict[int, Path]) -> list[int]:
    """An order of the trains that keeps theirs on every section."""
    by_start = sorted(paths, key=lambda train: paths[train].start)
    users: dict[int, list[tuple[tuple[int, int], int]]] = defaultdict(list)
    for train, path in paths.items():
        for section, run in path.runs.items():
            users[section].append((run, train))
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(by_start, ()))
    for runs in users.values():
        for (_, first), (_, second) in pairwise(sorted(runs)):
            sorter.add(second, first)
    try:
        return list(sorter.static_order())
    except CycleError:  # the timetable has trains that pass each other where there is no loop
        return by_start
