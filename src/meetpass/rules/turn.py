"""A vehicle's next train leaves at least ``turn`` after it arrives."""

from collections.abc import Iterator

from meetpass.model.instance import Instance
from meetpass.model.times import format_clock
from meetpass.rules.claims import Link, Obstacle, Rule, arrival


class Turn(Rule):
    name = "turn"

    def links(self, instance: Instance, train: int) -> Iterator[Link]:
        journey = instance.journeys[train]
        if journey.after is not None:
            arrives = arrival(len(instance.journeys[journey.after].legs))
            yield Link(arrives, 0, journey.turn, None, self, journey.after)

    def cause(self, obstacle: Obstacle) -> str:
        arrives = format_clock(obstacle.interval[0])
        return f"for its vehicle, which arrives as {obstacle.other} at {arrives}"
