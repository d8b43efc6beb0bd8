"""When each section, block and track is released for the next train, in time order."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.model.line import Line

# A kind of release, the position of its station or section, and a direction or a track.
Key = tuple[str, int, int | str | None]
# The time, the train and its call.
Release = tuple[int, int, int]


def list_blocks(line: Line) -> list[range]:
    """For each section, the sections of its block: itself, unless halts join it to others."""
    blocks: list[range] = []
    first = 0
    for end in range(1, len(line.stations)):
        station, around = line.stations[end], line.sections[end - 1 : end + 1]
        single_blocks = sum(section.block and not section.double for section in around)
        if single_blocks < 2 or not station.is_halt or station.block_post:
            blocks += [range(first, end)] * (end - first)
            first = end
    return blocks


class Releases:
    """The trains' events at each station, sorted when the station is first asked about.

    The kinds are ``arrives`` and ``departs``, by direction, and ``frees``, by track.
    """

    def __init__(self, timetable: Scenario) -> None:
        self._timetable = timetable
        self._events: dict[Key, list[Release]] = defaultdict(list)
        self._unsorted: dict[int, list[int]] = defaultdict(list)
        for position, train in enumerate(timetable.trains):
            if train.times:
                for call in timetable.journeys[position].calls:
                    self._unsorted[call.station].append(position)

    def just_before(self, key: Key, time: int, within: int, train: int) -> Iterator[Release]:
        """Other vehicles' events at ``time`` or less than ``within`` before it, latest first."""
        if key[1] in self._unsorted:
            self._sort(key[1])
        events, journeys = self._events[key], self._timetable.journeys
        for position in reversed(range(bisect_right(events, time, key=itemgetter(0)))):
            event = events[position]
            if event[0] <= time - within:
                return
            if journeys[event[1]].vehicle != journeys[train].vehicle:
                yield event

    def _sort(self, station: int) -> None:
        events: dict[Key, list[Release]] = defaultdict(list)
        for train in self._unsorted.pop(station):
            journey = self._timetable.journeys[train]
            call = abs(station - journey.calls[0].station)
            timing = self._timetable.trains[train].times[call]
            if timing.arr is not None:
                events["arrives", station, journey.direction].append((timing.arr, train, call))
            if timing.dep is not None:
                events["departs", station, journey.direction].append((timing.dep, train, call))
            if timing.dep is not None or journey.successor is None:
                events[self.track_key(station, timing)].append((timing.goes, train, call))
        self._events.update((key, sorted(each)) for key, each in events.items())

    def track_key(self, station: int, timing: Timing) -> Key:
        """Where to look for the train that last used the same track."""
        is_halt = self._timetable.line.stations[station].is_halt
        return "frees", station, None if is_halt else timing.track
