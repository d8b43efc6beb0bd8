"""The graph period of each stretch: the least time in which one train each way passes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from meetpass.model.journey import Journey
from meetpass.model.network import Network
from meetpass.rules.claims import Resource, Sharing, arrival, departure
from meetpass.rules.running import running_time
from meetpass.studies.capacity.paths import Path, Paths, name_ends, spacing, split_way


@dataclass(frozen=True, slots=True)
class Stretch:
    """Single track between two loops, or one double section. Times are seconds.

    ``runs`` are the running times in line order and against it, with the stops on the way.
    ``periods`` has one for each way of stopping at its ends, least first, and ``stopping`` says
    who stands at each end in that first way. ``group_period`` passes a whole group each way.
    """

    between: tuple[str, str]
    double: bool
    runs: tuple[int, int]
    periods: tuple[int, ...]
    stopping: tuple[str, str]
    group_period: int

    @property
    def period(self) -> int:
        return self.periods[0]


class _Meet(NamedTuple):
    """Who stands at one end of a stretch, and whether the two trains use one track in turn."""

    entering: bool
    leaving: bool
    one_track: bool = False

    @property
    def who(self) -> str:
        return (("neither", "leaving"), ("entering", "both"))[self.entering][self.leaving]


class Periods:
    """Two trains over one way, ``out`` and ``back``. Calls are counted along the way out."""

    def __init__(self, network: Network, paths: Paths, out: Journey, back: Journey) -> None:
        self._network, self._trains, self._way = network, (out, back), out.legs
        self._cuts = paths.along(out.legs), paths.along(back.legs)

    def stretches(self, group: int) -> tuple[Stretch, ...]:
        """The way, cut wherever the two can meet."""
        parts = split_way(self._network, self._way, lambda k: any(self._meets(k, 0, False)))
        return tuple(self._measure(part, group) for part in parts)

    def _is_double(self, leg: int) -> bool:
        return self._network.sections[self._way[leg].section].double

    def _meets(self, k: int, entering: int, in_turn: bool) -> Iterator[_Meet]:
        """The ways for the two to change places at a call.

        They may come ``in_turn`` where the way ends or is double beyond it. Elsewhere one waits for
        the other, on a track of its own.
        """
        calls = (self._trains[0].calls[k], self._trains[1].calls[-1 - k])[:: -1 if entering else 1]
        takes_any = not self._network.stations[calls[0].station].tracks
        for stands in ((False, False), (True, False), (False, True), (True, True)):
            pairs = list(zip(calls, stands, strict=True))
            if any(call.booked and not stand for call, stand in pairs):
                continue
            if any(stand and not call.booked and call.max_wait == 0 for call, stand in pairs):
                continue
            if all(stands) and not any(call.booked for call in calls):
                continue  # one of them would stop for nothing
            tracks = (call.stand_tracks if stand else call.pass_tracks for call, stand in pairs)
            if (takes_any or any(a != b for a, b in product(*tracks))) and (in_turn or any(stands)):
                yield _Meet(*stands)
            elif in_turn and all(call.booked == stand for call, stand in pairs):
                yield _Meet(*stands, one_track=True)

    def _measure(self, part: range, group: int) -> Stretch:
        double = self._is_double(part.start)

        def meets(k: int, beyond: int, entering: int) -> list[_Meet]:
            in_turn = double or beyond not in range(len(self._way)) or self._is_double(beyond)
            return list(self._meets(k, entering, in_turn))[: 1 if double else None]

        ways = []
        ends = meets(part.start, part.start - 1, 0), meets(part.stop, part.stop, 1)
        for near, far in product(*ends):
            paths = self._path(0, part, near, far)[0], self._path(1, part, far, near)[0]
            alone, grouped = (self._period(*paths, count, double) for count in (1, group))
            ways.append((alone, grouped, (near.who, far.who)))
        ways.sort()
        through = _Meet(False, False)
        out, back = (self._path(train, part, through, through)[1] for train in (0, 1))
        return Stretch(
            between=name_ends(self._network, self._way[part.start : part.stop]),
            double=double,
            runs=(out, back),
            periods=tuple(way[0] for way in ways),
            stopping=ways[0][2],
            group_period=min(way[1] for way in ways),
        )

    def _period(self, out: Path, back: Path, count: int, double: bool) -> int:
        """``count`` trains one way, each as close as it may be, and then as many back."""

        def cycle(on: list[Resource] | None) -> int:
            turns = (spacing(out, back, on) or 0) + (spacing(back, out, on) or 0)
            return turns + (count - 1) * sum(spacing(each, each, on) or 0 for each in (out, back))

        # On double track the two directions take turns only for what holds one train at a time.
        shared = (each for each in out.claims if each in back.claims)
        cycles = [[each] for each in shared if each.sharing is not Sharing.SIDES]
        following = (count * (spacing(each, each) or 0) for each in (out, back))
        return max(self._network.resolution, *following, *map(cycle, cycles if double else [None]))

    def _path(self, train: int, part: range, entry: _Meet, exit_: _Meet) -> tuple[Path, int]:
        """A train's path from entering the stretch at zero, and the time at which it is through."""
        journey, count = self._trains[train], len(self._way)
        first, last = (count - part.stop, count - part.start) if train else (part.start, part.stop)
        clock = {arrival(first): -journey.calls[first].dwell, departure(first): 0}
        stood = entry.entering
        for k, call in enumerate(journey.calls[first + 1 : last + 1], first + 1):
            stands = exit_.leaving if k == last else call.booked
            time = clock[departure(k - 1)] + running_time(journey, k - 1, stood, stands)
            clock[arrival(k)], clock[departure(k)], stood = time, time + call.dwell, stands
        # A train that stands on a track of its own may come at any time before, or go at any after.
        start = departure(first) if entry.entering and not entry.one_track else arrival(first)
        end = arrival(last) if exit_.leaving and not exit_.one_track else departure(last)
        meet = [k for k, how in ((first, entry), (last, exit_)) if not how.one_track]
        return self._cuts[train](clock, start, end, meet), clock[arrival(last)]
