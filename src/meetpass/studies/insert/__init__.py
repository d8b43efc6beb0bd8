"""Can I run one more train? Its paths in a window, or what is in the way."""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from meetpass.document.entries import Timing, Train
from meetpass.document.scenario import Scenario
from meetpass.model.limits import MAX_CLOCK
from meetpass.model.times import format_clock
from meetpass.model.traffic import Meet, Wait
from meetpass.solver.options import Options
from meetpass.solver.verdict import SolverFault, own_conflicts
from meetpass.studies.insert.finder import Finder, Slot
from meetpass.studies.insert.moving import make_room
from meetpass.studies.insert.obstacles import list_obstacles
from meetpass.studies.insert.request import Window
from meetpass.studies.replan import Order
from meetpass.timetable import Timetable, as_timetable

__all__ = ["Insertion", "TrainPath", "insert_train"]


@dataclass(frozen=True, kw_only=True, repr=False)
class TrainPath:
    """One way to run the new train, which is the last of ``timetable``. Times are in seconds.

    It could leave at any time from ``earliest`` to ``latest``, and take as long with the same
    meets. Where other trains move for it, ``orders`` says how, ``lateness`` has the seconds by
    which each then arrives late, and ``price`` is the sum of weight × those minutes.
    """

    timetable: Timetable
    earliest: int
    latest: int
    price: float = 0
    orders: tuple[Order, ...] = ()
    lateness: dict[str, int] = field(default_factory=dict)

    @property
    def times(self) -> tuple[Timing, ...]:
        return self.timetable.trains[-1].times

    @property
    def departure(self) -> int:
        return self.times[0].goes

    @property
    def arrival(self) -> int:
        return self.times[-1].comes

    @property
    def meets(self) -> tuple[Meet, ...]:
        """Its meets and overtakings at stations."""
        name = self.timetable.trains[-1].id
        return tuple(meet for meet in self.timetable.meets if name in meet.trains)

    @property
    def waits(self) -> tuple[Wait, ...]:
        """Where it stands beyond what is booked, and why."""
        name = self.timetable.trains[-1].id
        return tuple(wait for wait in self.timetable.waits if wait.train == name)

    def to_dict(self) -> dict[str, Any]:
        """The path as ``--json`` prints it: clock times as text, and durations in minutes."""
        train = replace(self.timetable, trains=self.timetable.trains[-1:]).to_dict()["trains"][0]
        return {
            "departure": format_clock(self.departure),
            "arrival": format_clock(self.arrival),
            "earliest": format_clock(self.earliest),
            "latest": format_clock(self.latest),
            "minutes": (self.arrival - self.departure) / 60,
            "meets": [
                {"trains": list(m.trains), "at": m.at, "overtakes": m.overtakes} for m in self.meets
            ],
            "waits": [
                {"at": w.at, "minutes": w.duration / 60, "cause": w.cause} for w in self.waits
            ],
            "times": train["times"],
            "price": self.price,
            "orders": [order.to_dict() for order in self.orders],
            "lateness": {name: seconds / 60 for name, seconds in self.lateness.items()},
        }

    def _repr_svg_(self) -> str:
        return self.timetable._repr_svg_()

    def __repr__(self) -> str:
        return f"<TrainPath: {format_clock(self.departure)} to {format_clock(self.arrival)}>"


@dataclass(frozen=True, kw_only=True)
class Insertion:
    """The ``paths`` of ``train`` among the others, best first, and whether there are ``more``.

    With none, ``obstacles`` words what shuts the window, ``blocking`` has the ids of the trains
    among that, and ``nearest`` the next path on each side, nearer first. ``moved`` is the best path
    found where the others may move.
    """

    train: Train
    window: Window
    paths: tuple[TrainPath, ...]
    more: bool = False
    obstacles: tuple[str, ...] = ()
    blocking: tuple[str, ...] = ()
    nearest: tuple[TrainPath, ...] = ()
    moved: TrainPath | None = None

    def to_dict(self) -> dict[str, Any]:
        """The answer as ``--json`` prints it."""
        return {
            "train": self.train.id,
            "by": "arrival" if self.window.by_arrival else "departure",
            "window": [format_clock(self.window.opens), format_clock(self.window.closes)],
            "paths": [path.to_dict() for path in self.paths],
            "more": self.more,
            "obstacles": list(self.obstacles),
            "blocking": list(self.blocking),
            "nearest": [path.to_dict() for path in self.nearest],
            "moved": self.moved and self.moved.to_dict(),
        }


def insert_train(
    timetable: Scenario, train: Train, window: Window, count: int, moving: Options | None
) -> Insertion:
    """``insert``, once its arguments are checked. The others move only with options for that."""
    finder = Finder(timetable, train, window)
    slots = list(islice(finder.slots(), count + 1))
    paths = tuple(_path(finder, slot) for slot in slots[:count])
    answer = Insertion(train=train, window=window, paths=paths, more=len(slots) > count)
    if not slots:
        blocking, obstacles = list_obstacles(finder)
        answer = replace(answer, obstacles=obstacles, blocking=blocking, nearest=_nearest(finder))
    if moving:
        answer = replace(answer, moved=_moved(finder, paths[0] if paths else None, moving))
    return answer


def _moved(finder: Finder, unmoved: TrainPath | None, options: Options) -> TrainPath | None:
    """Nobody moves unless the new train gains by it."""
    room = make_room(finder, unmoved.times if unmoved else None, options)
    if room is None:
        return unmoved
    leaves = room.timetable.trains[-1].times[0].goes
    path = TrainPath(
        timetable=room.timetable,
        earliest=leaves,
        latest=leaves,
        price=room.delay,
        orders=room.orders,
        lateness=room.lateness,
    )
    if unmoved is None:
        return path
    by_arrival = finder.window.by_arrival
    gain = path.departure - unmoved.departure if by_arrival else unmoved.arrival - path.arrival
    return path if gain > 0 else unmoved


def _path(finder: Finder, slot: Slot) -> TrainPath:
    """The path in the whole timetable, where it passes the checker."""
    plan, times = finder.timetable, slot.times
    stations = {station.name for station in plan.line.stations if station.tracks}
    if any(t.track is None and t.at in stations for each in plan.trains for t in each.times):
        times = tuple(replace(timing, track=None) for timing in times)
    train = replace(finder.train, ready=times[0].goes, times=times)
    if conflicts := own_conflicts(finder.with_train(finder.facts, train).instance):
        raise SolverFault(conflicts[0].message)
    timetable = as_timetable(replace(plan, trains=(*plan.trains, train), result=None))
    return TrainPath(timetable=timetable, earliest=slot.first, latest=slot.last)


def _nearest(finder: Finder) -> tuple[TrainPath, ...]:
    plan, train, window = finder.timetable, finder.train, finder.window
    later = Finder(plan, train, replace(window, opens=window.closes + 1, closes=MAX_CLOCK))
    earlier = Finder(plan, train, replace(window, opens=0, closes=window.opens - 1))
    first = later.earliest(0 if window.by_arrival else later.window.opens)
    found = [
        earlier.latest(earlier.window.closes if window.by_arrival else MAX_CLOCK, 0),
        first and later.latest(first[-1].comes, first[0].goes),
    ]

    def distance(times: tuple[Timing, ...]) -> int:
        time = times[-1].comes if window.by_arrival else times[0].goes
        return max(window.opens - time, time - window.closes)

    ordered = sorted(filter(None, found), key=distance)
    return tuple(_path(finder, Slot(times, times[0].goes, times[0].goes)) for times in ordered)
