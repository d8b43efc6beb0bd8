"""Trains that run coupled under two numbers, or are listed twice, take one path and not two."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from meetpass.formats.importers.published.timetable import PublishedTrain
from meetpass.formats.importers.published.wording import Remark
from meetpass.formats.importers.published.workings import Working

_SURE = 4  # equal times on the same sections, which is two hops' worth
_SLACK = 20 * 60  # by which two listings of one train may differ before or after those
_MOST_NUMBERS = 3  # in the id of a train that has several

Event = tuple[int, int, int, bool]  # a section's two stations, a time, and whether it is the entry
_Pair = tuple[str, PublishedTrain]


class Coupling(NamedTuple):
    """At a station, a portion leaves with or from the ``feeder``, as the ``onward`` working."""

    station: int
    feeder: Working
    onward: Working


def couple(
    workings: Sequence[Working], remarks: list[Remark]
) -> tuple[list[Working], list[Coupling]]:
    """Where two workings run together, only the longer one is kept."""
    running: dict[Event, list[Working]] = defaultdict(list)
    kept: dict[Working, list[Working]] = {}
    couplings, coupled, twice = list[Coupling](), list[_Pair](), list[_Pair]()
    for whole in sorted(workings, key=lambda working: -len(working.visits)):
        waiting, kept[whole] = [whole], []
        while waiting:
            working = waiting.pop()
            events = dict(_list_events(working))
            shared = Counter(other for event in events for other in running.get(event, ()))
            carrier, count = shared.most_common(1)[0] if shared else (working, 0)
            if count < min(_SURE, len(events)):
                kept[whole].append(working)
                for event in events:
                    running[event].append(working)
                continue
            together = [k for event, k in events.items() if carrier in running.get(event, ())]
            first, last = _widen(working, carrier, together[0], together[-1])
            end = len(working.visits) - 1
            if last < end:
                waiting.append(working.part(last, end, working.id + "/2" * (first > 0)))
                couplings.append(Coupling(working.visits[last].station, carrier, waiting[-1]))
            if first > 0:
                waiting.append(working.part(0, first, working.id, working.after))
                couplings.append(Coupling(working.visits[first].station, waiting[-1], carrier))
            if is_all := (first, last) == (0, end):
                carrier.carries.append(working)
            (twice if is_all else coupled).append(
                (f"{working.id} with {carrier.id}", carrier.train)
            )
    every = [part for whole in workings for part in kept[whole]]
    for working in every:
        working.id = "+".join(each.id for each in [working, *working.carries][:_MOST_NUMBERS])
        if working.after and kept[working.after] != [working.after]:
            end = working.after.visits[-1].station
            tails = (part for part in kept[working.after] if part.visits[-1].station == end)
            working.after = next(tails, None)
    for text, pairs in (
        ("trips that run all their way with another are one train, named for both", twice),
        ("portions that run coupled are trains only where they run alone", coupled),
    ):
        remarks.append(Remark(text, [item for item, _ in pairs], "", [t for _, t in pairs]))
    return every, couplings


def _list_events(working: Working) -> Iterator[tuple[Event, int]]:
    for k, (a, b) in enumerate(pairwise(working.visits)):
        if a.timed:
            yield (a.station, b.station, a.dep, True), k
        if b.timed:
            yield (a.station, b.station, b.arr, False), k + 1


def _widen(working: Working, carrier: Working, first: int, last: int) -> tuple[int, int]:
    """The outermost timed visits to which the two keep the same way, and much the same times."""
    theirs, visits = {visit.station: k for k, visit in enumerate(carrier.visits)}, working.visits
    ends = []
    for end, step in ((first, -1), (last, 1)):
        k, offset = end + step, theirs[visits[end].station] - end
        while 0 <= k < len(visits) and theirs.get(visits[k].station) == k + offset:
            own, other = visits[k], carrier.visits[k + offset]
            if own.timed and other.timed:
                if abs(own.dep - other.dep if step < 0 else own.arr - other.arr) > _SLACK:
                    break
                end = k
            k += step
        ends.append(end)
    return ends[0], ends[1]
