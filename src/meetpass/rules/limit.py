"""A train arrives by ``not_after``, and stays nowhere beyond ``dwell`` + ``max_wait``."""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.model.times import format_clock
from meetpass.rules.claims import Link, Obstacle, Rule, arrival, departure


class Limit(Rule):
    name = "limit"
    is_within_train = True

    def links(self, instance: Instance, train: int) -> Iterator[Link]:
        journey = instance.journeys[train]
        if journey.leaves_by is not None:
            yield Link(None, 0, 0, journey.leaves_by, self)
        if journey.not_after is not None:
            yield Link(None, arrival(len(journey.legs)), 0, journey.not_after, self)
        for k, call in enumerate(journey.calls[1:-1], 1):
            if journey.max_wait is None and call.max_wait is None:
                continue
            if (longest := journey.longest_wait(call)) is not None:
                yield Link(arrival(k), departure(k), 0, call.dwell + longest, self)

    def cause(self, obstacle: Obstacle) -> str:
        leaves = format_clock(obstacle.interval[1])
        return f"to keep its stay at {obstacle.at} until {leaves} within max_wait"
