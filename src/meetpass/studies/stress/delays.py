"""The delays that trains bring upon themselves on one day."""

import math
import random
from dataclasses import dataclass

from meetpass.model.instance import Instance
from meetpass.model.times import round_up


@dataclass(frozen=True, slots=True)
class Disturbance:
    """A ``share`` of the trains each lose a time that is exponential, with ``mean`` seconds."""

    share: float
    mean: int


@dataclass(frozen=True, slots=True)
class Delay:
    """A train leaves its origin late, or else loses the time on the section after its ``call``."""

    train: int
    call: int | None
    seconds: int


def draw_delays(plan: Instance, disturbance: Disturbance, seed: int, day: int) -> list[Delay]:
    """A train's luck hangs on its id, so two timetables of the same trains face the same days."""
    delays = []
    for train, journey in enumerate(plan.journeys):
        # Of Python's draws, only random() is promised to be the same in every release.
        draw = random.Random(f"{seed} {day} {journey.id}").random
        if draw() < disturbance.share:
            seconds = math.ceil(-disturbance.mean * math.log(1 - draw()))
            call = None if draw() < 0.5 else int(draw() * len(journey.runs))
            delays.append(Delay(train, call, round_up(seconds, plan.network.resolution)))
    return delays
