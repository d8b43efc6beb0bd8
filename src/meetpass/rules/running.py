"""A section takes its running time, plus ``accelerate`` and ``brake`` next to a stand."""

from collections.abc import Iterator, Sequence
from operator import gt, sub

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
    runs: Sequence[int] = journey.runs
    if journey.accelerate or journey.brake:
        stands = list_stands(journey, times)
        runs = [running_time(journey, k, stands[k], stands[k + 1]) for k in range(len(runs))]
    return list(map(sub, map(sub, times.clock[1::2], times.clock[::2]), runs))


class Running(Rule):
    """A link's ``least`` passes at the gates next to it, and its ``most`` stands at both."""

    name = "running"
    is_within_train = True

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        # Most trains share their calls. A journey is kept here so that their id is not reused.
        self._known: dict[object, tuple[Journey, list[Link]]] = {}

    def links(self, instance: Instance, train: int) -> list[Link]:
        each = instance.journeys[train]
        key = (id(each.calls), each.runs, each.accelerate, each.brake, each.max_wait, each.length)
        if key not in self._known:
            self._known[key] = each, list(self._list_links(each))
        return self._known[key][1]

    def _list_links(self, journey: Journey) -> Iterator[Link]:
        if not journey.accelerate and not journey.brake:
            for k, run in enumerate(journey.runs):
                yield Link(2 * k, 2 * k + 1, run, run, self)
            return
        must = [call.booked for call in journey.calls]
        may = [a or b for a, b in zip(must, list_gates(self.network, journey), strict=True)]
        for k in range(len(journey.legs)):
            least = running_time(journey, k, must[k], must[k + 1])
            most = running_time(journey, k, may[k], may[k + 1])
            yield Link(departure(k), arrival(k + 1), least, most, self)
