"""Solves an instance: by an exact method where one fits, else by the engine."""

from collections.abc import Collection
from functools import partial

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.search import Search
from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Solution
from meetpass.rules.running import list_slack
from meetpass.solver.clock import Clock
from meetpass.solver.impossible import explain_impossible
from meetpass.solver.lowering.instance import LoweredInstance
from meetpass.solver.periodic import solve_pattern
from meetpass.solver.verdict import NOT_FOUND, Watch, certify, own_conflicts
from meetpass.two_station import solve_exactly

EXACT_SHARE = 0.8  # of the time. An exact method that is cut short has no timetable.


def solve_instance(instance: Instance, clock: Clock, watch: Watch | None = None) -> Solution:
    """The best times found, which have passed the checker."""
    if instance.period is not None:
        return solve_pattern(instance, clock, _to_plan_anew(instance) == set(), watch)
    if exact := solve_exactly(instance, should_stop=partial(clock.has_spent, EXACT_SHARE)):
        times, method = exact
        return certify(instance, times, None, method, clock)
    return search_instance(instance, clock, watch)


def search_instance(
    instance: Instance,
    clock: Clock,
    watch: Watch | None = None,
    *,
    explain: bool = True,
    anew: Collection[int] | None = None,
) -> Solution:
    """Without ``explain``, a ``NoTimetableError`` says only whether it is proved.

    ``anew`` are the trains to insert among the rest, where those keep the rules at their own times.
    """
    began = clock.elapsed
    lowered = LoweredInstance(instance)
    search, value = Search(lowered.blueprint, clock.limits(since=began)), lowered.pricing.value

    def finish(plan: kernel.Plan, bound: int) -> Solution:
        found = search.solution(plan, clock.in_a_hurry)
        times = lowered.lift(found.times, found.tracks)
        method = "branch and bound" if bound >= plan.cost() else "beam search"
        return certify(instance, times, value(bound), method, clock)

    def report() -> None:
        if watch and search.best is not None:
            best = partial(finish, search.best, search.proved_bound)
            watch(value(search.cost), value(search.proved_bound), best)

    # A published timetable is often the best start, once its few conflicts are planned anew.
    if (unsound := _to_plan_anew(instance) if anew is None else anew) is not None:
        chains = {lowered.blueprint.chain_of(lowered.events.origin[train]) for train in unsound}
        search.start_from(lowered.lower_times(), but=chains)
    search.run(report)
    if (plan := search.winner()) is not None:
        return finish(plan, search.proved_bound)
    if search.proved_bound == NEVER:
        reason = explain_impossible(instance, clock) if explain else "no timetable exists."
        raise NoTimetableError(reason, proved=True)
    raise NoTimetableError(NOT_FOUND)


def _to_plan_anew(instance: Instance) -> set[int] | None:
    """The trains whose own times, if they have any, are not ones that a solve could have given.

    None where they are more than a quarter of those that can move, so that the rest is no start.
    """
    movers = {each.id: train for train, each in enumerate(instance.journeys) if not each.fixed}
    unsound = {train for train in movers.values() if not _runs_exactly(instance, train)}
    if 4 * len(unsound) <= len(movers):
        sound = [train for train in range(len(instance.journeys)) if train not in unsound]
        conflicts = own_conflicts(instance.only(sound) if unsound else instance)
        unsound.update(movers[name] for each in conflicts for name in each.trains if name in movers)
    return unsound if 4 * len(unsound) <= len(movers) else None


def _runs_exactly(instance: Instance, train: int) -> bool:
    times, step = instance.times[train], instance.network.resolution
    is_on_grid = all(leaves % step == 0 for leaves in times.clock[::2])
    return bool(times) and is_on_grid and not any(list_slack(instance.journeys[train], times))
