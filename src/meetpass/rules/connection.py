"""A train leaves from ``min`` to ``max`` after the one that feeds it has arrived."""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.model.times import format_clock
from meetpass.rules.claims import Link, Obstacle, Rule, arrival, departure


class Connection(Rule):
    name = "connection"

    def links(self, instance: Instance, train: int) -> Iterator[Link]:
        for each in instance.feeding.get(train, ()):
            arrives, leaves = arrival(each.feeder_call), departure(each.onward_call)
            yield Link(arrives, leaves, each.least, each.most, self, each.feeder)

    def cause(self, obstacle: Obstacle) -> str:
        arrives, leaves = map(format_clock, obstacle.interval)
        if obstacle.is_late:
            return (
                f"to keep its connection at {obstacle.at} within max, "
                f"as {obstacle.other} leaves at {leaves}"
            )
        where = "" if obstacle.is_here else f" at {obstacle.at}"
        return f"for the connection{where} from {obstacle.other}, which arrives at {arrives}"
