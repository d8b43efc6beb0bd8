"""A first timetable, by giving each chain in turn its best path among those before it."""

from collections.abc import Callable

from meetpass.engine.blueprint import NEVER
from meetpass.engine.halves import Halves, work_on_both
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Style, Task, Workbench, finish

STYLE = Style(3)
ATTEMPTS = 12
# On a line that falls ever further behind, a chain tries no gap this many journeys before the last.
LOOK_BACK = 6
BEHIND = 2  # journeys by which a chain is late, on a line that may have fallen behind


def insert(bench: Workbench, plan: kernel.Plan, chain: int, floor: int = 0) -> Task[bool]:
    """Place a chain in a plan. False if its limits leave no path.

    No other chain moves, but for those linked to it, where there is no path without that.
    """
    chains = [chain]
    while not (yield from _place(bench, plan, chains, floor)):
        linked = bench.setting.with_partners(chains)[len(chains) :]
        if not (placed := [other for other in linked if plan.span(other)[0] != NEVER]):
            return False
        chains += placed
        floor = min(floor, *(plan.span(other)[0] for other in placed))
    return True


def _place(bench: Workbench, plan: kernel.Plan, chains: list[int], floor: int) -> Task[bool]:
    setting = bench.setting
    start, end = setting.spans[chains[0]]
    end = max([end + max(0, floor - start), *(plan.span(other)[1] for other in chains[1:])])
    # A low ceiling keeps the scope small, and is nearly always enough.
    for room in (setting.pace, 8 * setting.pace, NEVER):
        bench.scope.open(plan, chains, floor, min(end + room, NEVER), setting.least_cost)
        if (yield from bench.search(STYLE)):
            plan.take(bench.result, chains)
            return True
    return False


def insert_in_halves(
    bench: Workbench, threads: int, gives_up: Callable[[], bool]
) -> Task[kernel.Plan | None]:
    """The early chains and the late ones at once, and then the late ones that the early reach.

    None unless the problem is long, and every chain finds a path without falling behind.
    """
    setting = bench.setting
    if (halves := Halves.of(setting, setting.movers, setting.spans.__getitem__)) is None:
        return None

    def fill(own: Workbench, plan: kernel.Plan, chains: list[int]) -> bool:
        return all(
            finish(insert(own, plan, chain)) and not (_is_behind(own, plan, chain) or gives_up())
            for chain in chains
        )

    plan, early = setting.copy_of(setting.facts), halves.early + halves.between
    if (other := work_on_both(bench, plan, (early, halves.late), fill, threads)) is None:
        return None
    reach = max(plan.span(chain)[1] for chain in early) + setting.margin
    clear = [chain for chain in halves.late if other.span(chain)[0] > reach]
    if not (yield from bench.fits(plan, other, clear)):
        return None
    plan.take(other, clear)
    return (
        plan if fill(bench, plan, [c for c in halves.late if other.span(c)[0] <= reach]) else None
    )


def _is_behind(bench: Workbench, plan: kernel.Plan, chain: int) -> bool:
    return plan.span(chain)[1] - bench.setting.spans[chain][1] > BEHIND * bench.setting.pace


def insert_all(
    bench: Workbench,
    give_up: Callable[[], bool],
    is_outdone: Callable[[kernel.Plan], bool] = lambda _: False,
) -> Task[kernel.Plan | None]:
    """In order of time, but a chain that finds no path goes first in the next attempt.

    It will ``give_up`` only once some chain has found none. On a line that has fallen behind,
    it asks after each chain whether the plan so far ``is_outdone``, and then ends.
    """
    setting = bench.setting
    urgent: list[int] = []
    for attempt in range(ATTEMPTS):
        if attempt == 1:
            tight = [c for c in setting.movers if setting.problem.leeway(c) < 4 * setting.pace]
            urgent = list(dict.fromkeys([*sorted(tight, key=setting.problem.leeway), *urgent]))
        plan, floor, failed = setting.copy_of(setting.facts), 0, list[int]()
        first = set(urgent)
        for chain in [*urgent, *(chain for chain in setting.movers if chain not in first)]:
            if (attempt or failed) and give_up():
                return None
            if not (yield from insert(bench, plan, chain, 0 if chain in first else floor)):
                failed.append(chain)
            elif chain not in first:
                floor = max(floor, plan.span(chain)[0] - LOOK_BACK * setting.pace)
                if _is_behind(bench, plan, chain) and is_outdone(plan):
                    return None
        if not failed:
            return plan
        urgent = list(dict.fromkeys([*failed, *urgent]))
    return None
