"""The graph period of each stretch: the least time in which one train each way passes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from meetpass.model.network import Network
from meetpass.studies.capacity.paths import Path, name_ends, spacing, split_line
from meetpass.studies.capacity.specimens import Pair, Specimen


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


@dataclass(frozen=True, slots=True)
class _Meet:
    """Who stands at one end of a stretch, and whether the two trains use one track in turn."""

    entering: bool
    leaving: bool
    one_track: bool = False

    @property
    def who(self) -> str:
        return (("neither", "leaving"), ("entering", "both"))[self.entering][self.leaving]


def list_stretches(line: Network, pair: Pair, group: int) -> list[Stretch]:
    """The line, cut wherever two trains of the class can meet."""
    stretches = split_line(line, lambda station: any(_meets(line, station, *pair, False)))
    return [_measure(line, stretch, pair, group) for stretch in stretches]


def _meets(
    line: Network, station: int, entering: Specimen, leaving: Specimen, in_turn: bool
) -> Iterator[_Meet]:
    """The ways for two trains to change places at a station.

    They may come ``in_turn`` where the line ends or is double beyond it. Elsewhere one waits for
    the other, on a track of its own.
    """
    calls = entering.calls[station], leaving.calls[station]
    for stands in ((False, False), (True, False), (False, True), (True, True)):
        pairs = list(zip(calls, stands, strict=True))
        if any(call.booked and not stand for call, stand in pairs):
            continue
        if all(stands) and not any(call.booked for call in calls):
            continue  # one of them would stop for nothing
        ours, theirs = (call.stand_tracks if stand else call.pass_tracks for call, stand in pairs)
        apart = not line.stations[station].tracks or any(a != b for a, b in product(ours, theirs))
        if apart and (in_turn or any(stands)):
            yield _Meet(*stands)
        elif in_turn and all(call.booked == stand for call, stand in pairs):
            yield _Meet(*stands, one_track=True)


def _measure(line: Network, stretch: range, pair: Pair, group: int) -> Stretch:
    out, back = pair
    double = line.sections[stretch.start].double

    def meets(station: int, beyond: int, entering: Specimen, leaving: Specimen) -> list[_Meet]:
        in_turn = double or beyond not in range(len(line.sections)) or line.sections[beyond].double
        ways = list(_meets(line, station, entering, leaving, in_turn))
        return ways[:1] if double else ways

    ways = []
    for near, far in product(
        meets(stretch.start, stretch.start - 1, out, back),
        meets(stretch.stop, stretch.stop, back, out),
    ):
        paths = _path(line, stretch, out, near, far), _path(line, stretch, back, far, near)
        alone, grouped = (_period(line, stretch, *paths, count) for count in (1, group))
        ways.append((alone, grouped, (near.who, far.who)))
    ways.sort()
    through = _Meet(False, False)
    runs = [_path(line, stretch, each, through, through).end for each in pair]
    return Stretch(
        between=name_ends(line, stretch),
        double=double,
        runs=(runs[0], runs[1]),
        periods=tuple(way[0] for way in ways),
        stopping=ways[0][2],
        group_period=min(way[1] for way in ways),
    )


def _period(line: Network, stretch: range, out: Path, back: Path, count: int) -> int:
    """``count`` trains one way, each as close as it may be, and then as many back."""
    behind = [spacing(line, stretch, path, path) or 0 for path in (out, back)]
    least = max(line.resolution, count * max(behind))
    if line.sections[stretch.start].double:
        # The two directions share nothing but the track of a station that has only one.
        shared = (
            sum(path.stays[each][1] - path.stays[each][0] for path in (out, back))
            + 2 * line.stations[each].reuse
            for each in out.stays
        )
        return max(least, count * max(shared, default=0))
    turns = (spacing(line, stretch, out, back), spacing(line, stretch, back, out))
    return max(least, sum(turn or 0 for turn in turns) + (count - 1) * sum(behind))


def _path(line: Network, stretch: range, train: Specimen, entry: _Meet, exit_: _Meet) -> Path:
    """The train's times from entering the stretch at zero."""
    first, *rest = range(stretch.start, stretch.stop + 1)[:: train.direction]
    runs, stays, arrivals = {}, {}, {}
    if entry.one_track:
        stays[first] = (-train.calls[first].dwell, 0)
    starts_here = first in (0, len(line.sections))
    if not entry.entering or (entry.one_track and not starts_here):
        arrivals[first] = -train.calls[first].dwell
    time, stood = 0, entry.entering
    for station in rest:
        call, last = train.calls[station], station == rest[-1]
        section = min(station, station - train.direction)
        stands = exit_.leaving if last else call.booked
        arrival = time + train.runs[section] + train.accelerate * stood + train.brake * stands
        runs[section], arrivals[station] = (time, arrival), arrival
        time, stood = arrival + call.dwell, stands
        if not last or exit_.one_track:
            stays[station] = (arrival, time)
    return Path(train.direction, runs, stays, arrivals)
