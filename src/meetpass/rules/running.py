"""A section takes its running time, plus ``accelerate`` and ``brake`` next to a stand."""

from collections.abc import Sequence
from functools import cache
from operator import gt, or_, sub

from meetpass.model.instance import Instance, Times
from meetpass.model.journey import Journey
from meetpass.model.network import Network
from meetpass.rules.claims import Link, Rule, arrival, departure
from meetpass.rules.fit import has_room


def list_gates(network: Network, journey: Journey) -> list[bool]:
    """For each call, whether the train has the choice between passing and standing there."""
    return [
        not call.booked and journey.longest_wait(call) != 0 and has_room(network, journey, call)
        for call in journey.calls
    ]


def running_time(journey: Journey, k: int, stood: bool, stands: bool) -> int:
    """The time over leg ``k``, given whether the train stands before it and after it."""
    return journey.runs[k] + journey.accelerate * stood + journey.brake * stands


def list_stands(journey: Journey, times: Times) -> list[bool]:
    """For each call, whether the train stands there at these times."""
    clock = times.clock
    waits = (False, *map(gt, clock[2::2], clock[1::2]), False)
    return [call.booked or has_wait for call, has_wait in zip(journey.calls, waits, strict=True)]


def list_slack(journey: Journey, times: Times) -> list[int]:
    """For each leg, how much longer these times give it than it needs."""
    runs = journey.runs
    if journey.accelerate or journey.brake:
        runs = _list_times(journey, list_stands(journey, times))
    return list(map(sub, map(sub, times.clock[1::2], times.clock[::2]), runs))


class Running(Rule):
    """A link's ``least`` passes at the gates next to it, and its ``most`` stands at both."""

    name = "running"
    is_within_train = True

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._between = cache(self._list_links)  # most trains share their running times

    def links(self, instance: Instance, train: int) -> list[Link]:
        journey = instance.journeys[train]
        if not journey.accelerate and not journey.brake:
            return self._between(journey.runs, journey.runs)
        must = [call.booked for call in journey.calls]
        may = list(map(or_, must, list_gates(self.network, journey)))
        return self._between(_list_times(journey, must), _list_times(journey, may))

    def _list_links(self, least: tuple[int, ...], most: tuple[int, ...]) -> list[Link]:
        limits = enumerate(zip(least, most, strict=True))
        return [Link(departure(k), arrival(k + 1), *each, self) for k, each in limits]


def _list_times(journey: Journey, stands: Sequence[bool]) -> tuple[int, ...]:
    """The running time of each leg, where the train has these stands."""
    accelerate, brake = journey.accelerate, journey.brake
    legs = zip(journey.runs, stands, stands[1:], strict=False)
    return tuple([run + accelerate * stood + brake * stops for run, stood, stops in legs])
