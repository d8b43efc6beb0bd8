"""An objective as the engine's terms, which count in whole numbers."""

import math
from fractions import Fraction

from meetpass.engine.blueprint import Term
from meetpass.model.instance import Instance
from meetpass.model.journey import Journey
from meetpass.model.objectives import exact, value_of_arrivals

# How many seconds of mere delay one unit of each objective is worth to the search.
EMPHASIS = {"delay": 1, "makespan": 16, "max-lateness": 16, "tardiness": 16, "late-trains": 2**15}
# The search adds and scales scores, and they must stay within 64 bits.
MAX_SCORE = 2**50


class Pricing:
    """Fixed trains have no terms. What they add is the same in every timetable."""

    def __init__(self, instance: Instance, longest_delay: int) -> None:
        self.objective = objective = instance.objective
        self.emphasis = EMPHASIS[objective]
        self.is_largest = objective in ("makespan", "max-lateness")
        fixed = [journey for journey in instance.journeys if journey.fixed]
        arrivals = [
            t.clock[-1] for t, j in zip(instance.times, instance.journeys, strict=True) if j.fixed
        ]
        self.constant = value_of_arrivals(objective, fixed, arrivals)
        free = [journey for journey in instance.journeys if not journey.fixed]
        weights = [exact(journey.weight) for journey in free]
        self.scale = Fraction(math.lcm(*{weight.denominator for weight in weights}))
        total = sum(weights) * self.scale * max(longest_delay * 16, self.emphasis)
        if total > MAX_SCORE:  # weights are then rounded down, so that bounds still hold
            self.scale *= MAX_SCORE / total
        self.rate = max(1, int(sum(weights) * self.scale / max(1, len(free))))
        self.floor = None
        if self.is_largest:
            least = [self._threshold(journey) for journey in free]
            floors = [j.unhindered - due for j, due in zip(free, least, strict=True)]
            self.floor = max(floors + [int(self.constant * 60)] * bool(fixed), default=0)
            self.rate = 1

    def term(self, journey: Journey, arrival: int) -> Term:
        """The term on the event at which a train arrives."""
        threshold = self._threshold(journey)
        if self.is_largest:
            return Term(arrival, threshold, drag=1)
        weight = int(exact(journey.weight) * self.scale)
        if self.objective == "late-trains":
            return Term(arrival, threshold + 1, increment=weight, drag=weight)
        return Term(arrival, threshold, coeff=weight, drag=weight * (self.objective != "delay"))

    def value(self, cost: int) -> Fraction:
        """The engine's cost in the units of a result."""
        if self.is_largest:
            return Fraction(cost, 60)
        return self.constant + cost / self.scale / (1 if self.objective == "late-trains" else 60)

    def _threshold(self, journey: Journey) -> int:
        return {"delay": journey.unhindered, "makespan": 0}.get(self.objective, journey.due)
