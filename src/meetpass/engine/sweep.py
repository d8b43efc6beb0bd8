"""A beam over the whole problem, which starts again behind any deadlock that ends it."""

from collections.abc import Callable
from typing import NamedTuple

from meetpass.engine.blueprint import NEVER
from meetpass.engine.insertion import insert
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Style, Task, Workbench

TRIES_IN_ONE_PLACE = 3


class District(NamedTuple):
    """Some ``chains`` of a ``plan``, to search among the rest in at most so many ``starts``."""

    plan: kernel.Plan
    chains: list[int]
    starts: int = NEVER


def sweep(
    bench: Workbench, style: Callable[[], Style], target: int, district: District | None = None
) -> Task[kernel.Plan | None]:
    """Each new start keeps the chains that had ended well before the deadlock."""
    setting = bench.setting
    rest, waiting, starts = district or District(setting.facts, setting.movers)
    plan, tries = setting.copy_of(rest), 0
    plan.remove(waiting)
    while waiting:
        bench.scope.open(plan, waiting, 0, NEVER, target)
        if not bench.scope.close():
            yield
            return None
        if (yield from bench.search_closed(style())):
            plan.take(bench.result, waiting)
            break
        if not (starts := starts - 1):
            return None
        sound = bench.beam.salvage() - setting.pace // 2
        ended = [chain for chain in waiting if bench.result.span(chain)[1] < sound]
        other = setting.copy_of(bench.result)
        if ended and (yield from bench.fits(plan, other, ended)):
            plan.take(other, ended)
            tries = 0
        elif (tries := tries + 1) < TRIES_IN_ONE_PLACE:
            continue
        else:  # insertion gets past any place, at a price
            ended, tries = waiting[: 1 + len(waiting) // 50][:8], tries - 1
            for chain in ended:
                if not (yield from insert(bench, plan, chain)):
                    return None
        placed = set(ended)
        waiting = [chain for chain in waiting if chain not in placed]
    return plan
