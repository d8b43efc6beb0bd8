"""A train leaves no earlier than its ``ready``, ``dwell`` and ``not_before`` allow."""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.rules.claims import Link, Rule, arrival, departure


class Ready(Rule):
    name = "ready"
    is_within_train = True

    def links(self, instance: Instance, train: int) -> Iterator[Link]:
        journey = instance.journeys[train]
        yield Link(None, 0, journey.ready, None, self)
        for k, call in enumerate(journey.calls[1:-1], 1):
            if call.dwell:
                yield Link(arrival(k), departure(k), call.dwell, None, self)
            if call.not_before:
                yield Link(None, departure(k), call.not_before, None, self)
        if journey.arrives_from:
            yield Link(None, arrival(len(journey.legs)), journey.arrives_from, None, self)
