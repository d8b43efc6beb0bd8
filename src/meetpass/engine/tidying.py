"""Leaves a timetable with no wait that lacks a cause, and few unbooked stops. No term gets later."""

from collections.abc import Callable

from meetpass.engine.blueprint import NEVER
from meetpass.engine.workbench import Task, Workbench, finish, kernel

ROUNDS = 8
WIDTH = 4


def assign_tracks(bench: Workbench, plan: "kernel.Plan") -> tuple["kernel.Tracks", list[int]]:
    """The track of every use."""
    bench.scope.open(plan, list(range(len(bench.setting.spans))), 0, NEVER, 0)
    bench.scope.pin(plan)
    bench.scope.close()
    tracks = kernel.Tracks(bench.scope)
    return tracks, tracks.assign()


def tidy(bench: Workbench, plan: "kernel.Plan", in_a_hurry: Callable[[], bool]) -> None:
    finish(_close_up(bench, plan))
    for _ in range(ROUNDS):
        before = bench.setting.copy_of(plan)
        for chain in bench.setting.movers:
            if plan.waits_of(chain) and not in_a_hurry():
                finish(_run_earlier(bench, plan, chain))
                finish(_drop_stands(bench, plan, chain))
        if not plan.differences(before):
            break
        finish(_close_up(bench, plan))


def _close_up(bench: Workbench, plan: "kernel.Plan") -> Task[None]:
    """Make every event as early as the orders, the tracks and the passes allow."""
    tracks, _ = assign_tracks(bench, plan)
    movers = bench.setting.movers
    bench.scope.open(plan, movers, 0, NEVER, 0)
    bench.scope.hold_terms()
    bench.keeper.keep_tracks(tracks)
    bench.keeper.keep_orders(NEVER, NEVER, [])
    bench.scope.keep_passes([])
    if (yield from bench.search(WIDTH)):
        plan.take(bench.result, movers)


def _open(bench: Workbench, plan: "kernel.Plan", chain: int) -> None:
    start, end = plan.span(chain)
    bench.scope.open(plan, [chain], max(0, start - 6 * bench.setting.pace), end, 0)
    bench.scope.hold_terms()


def _run_earlier(bench: Workbench, plan: "kernel.Plan", chain: int) -> Task[None]:
    _open(bench, plan, chain)
    if (yield from bench.search(WIDTH, plan.score_of([chain], 0))):
        plan.take(bench.result, [chain])


def _drop_stands(bench: Workbench, plan: "kernel.Plan", chain: int) -> Task[None]:
    """Pass wherever waiting further back, at best at the origin, does as well."""
    stands = plan.stands_of(chain)
    for passes in [stands] * (len(stands) > 1) + [[gate] for gate in reversed(stands)]:
        if passes[0] in plan.stands_of(chain):
            _open(bench, plan, chain)
            bench.scope.keep_passes(passes)
            if (yield from bench.search(WIDTH)):
                plan.take(bench.result, [chain])
