"""Which pairs of trains use the line in another order than was published."""

from bisect import bisect_right
from collections import defaultdict

from meetpass.document.scenario import Scenario
from meetpass.studies.replan.situation import Times

Pair = tuple[int, int]


def list_swaps(timetable: Scenario, published: Times) -> dict[Pair, list[int]]:
    """For each such pair, the sections. Opposing trains on double track have no order."""
    queues: dict[Pair, list[tuple[Pair, Pair, int]]] = defaultdict(list)
    sections = timetable.line.sections
    for train, (journey, old) in enumerate(zip(timetable.journeys, published, strict=True)):
        new, direction, first = timetable.trains[train].times, journey.direction, journey.section(0)
        for k in range(len(journey.runs)):
            section = first + k * direction
            runs = ((new[k].goes, new[k + 1].comes), (old[k].goes, old[k + 1].comes))
            queues[section, direction * sections[section].double].append((*runs, train))
    swaps: dict[Pair, list[int]] = defaultdict(list)
    for (section, _), queue in sorted(queues.items()):
        passed: list[tuple[Pair, int]] = []
        for _, planned, train in sorted(queue):
            place = bisect_right(passed, (planned, train))
            for _, other in passed[place:]:
                swaps[min(train, other), max(train, other)].append(section)
            passed.insert(place, (planned, train))
    return swaps
