"""A scenario once it is resolved: all that the rules, the solver and the studies read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, get_args

from meetpass.model.journey import Connection, Journey
from meetpass.model.network import Network

Objective = Literal["delay", "makespan", "max-lateness", "tardiness", "late-trains"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)


@dataclass(frozen=True, slots=True)
class Times:
    """When a train runs. It is empty, and false, for a train that has no times yet.

    ``clock`` has the time of each *event*: the train leaves its call ``k`` at event ``2k``, and
    arrives there at the one before. ``tracks`` has an entry for each call, and ``estimated`` the
    calls whose times nobody published.
    """

    clock: tuple[int, ...] = ()
    tracks: tuple[int | None, ...] = ()
    estimated: frozenset[int] = frozenset()

    @classmethod
    def at(cls, clock: Iterable[int]) -> "Times":
        """These times, with no track named."""
        times = tuple(clock)
        return cls(times, (None,) * (len(times) // 2 + 1))

    def __bool__(self) -> bool:
        return bool(self.clock)

    def comes(self, k: int) -> int:
        """The first instant at which the train is at its call ``k``."""
        return self.clock[2 * k - 1 if k > 0 else 0]

    def goes(self, k: int) -> int:
        """The last instant at which the train is at its call ``k``."""
        return self.clock[2 * k if 2 * k < len(self.clock) else -1]

    def shifted(self, by: int) -> "Times":
        return Times(tuple(time + by for time in self.clock), self.tracks, self.estimated)

    def on_track(self, k: int, track: int | None) -> "Times":
        return replace(self, tracks=(*self.tracks[:k], track, *self.tracks[k + 1 :]))


@dataclass(frozen=True, kw_only=True, repr=False)
class Instance:
    """A *train* is a position in ``journeys`` and ``times``. With all its times, it is a timetable.

    ``now`` is given for a day that has begun: the times before it stand, and no other moves there.
    """

    network: Network
    journeys: tuple[Journey, ...]
    times: tuple[Times, ...]
    connections: tuple[Connection, ...] = ()
    objective: Objective = "delay"
    period: int | None = None
    now: int | None = None

    @cached_property
    def feeding(self) -> dict[int, list[Connection]]:
        """The connections, by their onward train."""
        feeding: dict[int, list[Connection]] = {}
        for connection in self.connections:
            feeding.setdefault(connection.onward, []).append(connection)
        return feeding

    def with_times(self, times: Iterable[Times]) -> "Instance":
        return replace(self, times=tuple(times))

    def with_train(self, journey: Journey, times: Times) -> "Instance":
        """One more train, which has a vehicle of its own and comes last."""
        journeys = (*self.journeys, replace(journey, vehicle=len(self.journeys)))
        return replace(self, journeys=journeys, times=(*self.times, times))

    def stands(self, train: int, k: int) -> bool:
        """A train stands at its ends, at its stops, and wherever it leaves after it arrives."""
        times = self.times[train]
        return self.journeys[train].calls[k].booked or times.goes(k) > times.comes(k)

    def vehicles(self) -> list[list[int]]:
        """For each vehicle, its trains in the order that it works them."""
        vehicles = [[train] for train, each in enumerate(self.journeys) if each.after is None]
        for trains in vehicles:
            while (successor := self.journeys[trains[-1]].successor) is not None:
                trains.append(successor)
        return vehicles

    def only(self, trains: Sequence[int]) -> "Instance":
        """These trains alone, in this order. A vehicle's day breaks where a train is left out."""
        new: dict[int | None, int] = {old: position for position, old in enumerate(trains)}
        journeys, firsts = [], dict[int, int]()
        for old in trains:
            journey, first = self.journeys[old], old
            while (before := self.journeys[first].after) is not None and before in new:
                first = firsts.get(before, before)
            firsts[old] = first
            after, successor = new.get(journey.after), new.get(journey.successor)
            if (after, successor, new[first]) != (
                journey.after,
                journey.successor,
                journey.vehicle,
            ):
                journey = replace(journey, after=after, successor=successor, vehicle=new[first])
            journeys.append(journey)
        connections = tuple(
            replace(each, feeder=new[each.feeder], onward=new[each.onward])
            for each in self.connections
            if each.feeder in new and each.onward in new
        )
        times = tuple(self.times[old] for old in trains)
        return replace(self, journeys=tuple(journeys), times=times, connections=connections)


@dataclass(frozen=True, slots=True)
class Solution:
    """A checked ``timetable``, with its value and a bound in the units of a result."""

    timetable: Instance
    value: Fraction
    bound: Fraction
    method: str
    seconds: float = 0
