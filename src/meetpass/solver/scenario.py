"""The solver's boundary: a document goes in, and comes out with its times and its result."""

from collections.abc import Callable
from fractions import Fraction

from meetpass.document.scenario import Scenario, with_solution
from meetpass.model.collecting import seldom_collecting
from meetpass.model.instance import Solution
from meetpass.solver.clock import Clock
from meetpass.solver.instance import solve_instance
from meetpass.solver.options import Options, Progress


@seldom_collecting
def solve_scenario(scenario: Scenario, options: Options) -> Scenario:
    clock = Clock(options)

    def watch(value: Fraction, bound: Fraction, best: Callable[[], Solution]) -> None:
        def build() -> Scenario:
            return with_solution(scenario, best())

        if options.on_progress:
            options.on_progress(Progress(float(value), float(bound), clock.elapsed, build))

    return with_solution(scenario, solve_instance(scenario.instance, clock, watch))
