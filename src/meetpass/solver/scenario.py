"""Solves a scenario: by an exact method where one fits, else by the engine."""

from functools import partial
from itertools import pairwise

from meetpass.document.entries import Timing
from meetpass.document.scenario import Scenario
from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.search import Search
from meetpass.model.errors import NoTimetableError
from meetpass.model.journey import Journey
from meetpass.solver.clock import Clock
from meetpass.solver.impossible import explain_impossible
from meetpass.solver.lowering.scenario import LoweredScenario
from meetpass.solver.options import Options, Progress
from meetpass.solver.periodic import solve_pattern
from meetpass.solver.verdict import NOT_FOUND, certify, own_conflicts, timed
from meetpass.two_station import solve_exactly


def solve_scenario(scenario: Scenario, options: Options) -> Scenario:
    """The scenario with the best times found, which have passed the checker, and its result."""
    clock = Clock(options)
    if scenario.period is not None:
        return solve_pattern(scenario, clock, _is_a_timetable(scenario))
    if exact := solve_exactly(scenario, should_stop=clock.is_up):
        times, method = exact
        return timed(certify(scenario, times, None, method), clock.elapsed)
    return search_scenario(scenario, clock)


def search_scenario(scenario: Scenario, clock: Clock, *, explain: bool = True) -> Scenario:
    """Without ``explain``, a ``NoTimetableError`` says only whether it is proved."""
    lowered, options = LoweredScenario(scenario), clock.options
    search, value = Search(lowered.blueprint, clock.limits()), lowered.pricing.value

    def finish(plan: kernel.Plan, bound: int) -> Scenario:
        found = search.solution(plan, clock.in_a_hurry)
        times = lowered.lift(found.times, found.tracks)
        method = "branch and bound" if bound >= plan.cost() else "beam search"
        return timed(certify(scenario, times, value(bound), method), clock.elapsed)

    def report() -> None:
        if options.on_progress and search.best is not None:
            cost, bound = float(value(search.cost)), float(value(search.proved_bound))
            best = partial(finish, search.best, search.proved_bound)
            options.on_progress(Progress(cost, bound, clock.elapsed, best))

    if _is_a_timetable(scenario):
        search.start_from(lowered.lower_times())
    search.run(report)
    if (plan := search.winner()) is not None:
        return finish(plan, search.proved_bound)
    if search.proved_bound == NEVER:
        reason = explain_impossible(scenario, clock) if explain else "no timetable exists."
        raise NoTimetableError(reason, proved=True)
    raise NoTimetableError(NOT_FOUND)


def _is_a_timetable(scenario: Scenario) -> bool:
    """Whether the scenario's own times are ones that a solve could have given."""
    step = scenario.line.resolution
    return all(
        train.fixed or (bool(train.times) and _runs_exactly(journey, train.times, step))
        for train, journey in zip(scenario.trains, scenario.journeys, strict=True)
    ) and not own_conflicts(scenario)


def _runs_exactly(journey: Journey, times: tuple[Timing, ...], step: int) -> bool:
    stands = [c.booked or t.goes > t.comes for c, t in zip(journey.calls, times, strict=True)]
    return all(
        b.comes - a.goes == run + journey.accelerate * stands[k] + journey.brake * stands[k + 1]
        and a.goes % step == 0
        for k, ((a, b), run) in enumerate(zip(pairwise(times), journey.runs, strict=True))
    )
