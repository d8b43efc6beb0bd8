"""A first timetable, by giving each chain in turn its best path among those before it."""

from collections.abc import Callable

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Style, Task, Workbench

STYLE = Style(3)
ATTEMPTS = 12
# On a line that falls ever further behind, a chain tries no gap this many journeys before the last.
LOOK_BACK = 6


def insert(bench: Workbench, plan: kernel.Plan, chain: int, floor: int = 0) -> Task[bool]:
    """Place a chain in a plan without moving any other. False if its limits leave no path."""
    setting = bench.setting
    start, end = setting.spans[chain]
    end += max(0, floor - start)
    # A low ceiling keeps the scope small, and is nearly always enough.
    for room in (setting.pace, 8 * setting.pace, NEVER):
        bench.scope.open(plan, [chain], floor, min(end + room, NEVER), setting.least_cost)
        if (yield from bench.search(STYLE)):
            plan.take(bench.result, [chain])
            return True
    return False


def insert_all(bench: Workbench, give_up: Callable[[], bool]) -> Task[kernel.Plan | None]:
    """In order of time, but a chain that finds no path goes first in the next attempt."""
    setting = bench.setting
    urgent: list[int] = []
    for attempt in range(ATTEMPTS):
        if attempt and give_up():
            break
        if attempt == 1:
            tight = [c for c in setting.movers if setting.problem.leeway(c) < 4 * setting.pace]
            urgent = list(dict.fromkeys([*sorted(tight, key=setting.problem.leeway), *urgent]))
        plan, floor, failed = setting.copy_of(setting.facts), 0, []
        first = set(urgent)
        for chain in [*urgent, *(chain for chain in setting.movers if chain not in first)]:
            if not (yield from insert(bench, plan, chain, 0 if chain in first else floor)):
                failed.append(chain)
            elif chain not in first:
                floor = max(floor, plan.span(chain)[0] - LOOK_BACK * setting.pace)
        if not failed:
            return plan
        urgent = list(dict.fromkeys([*failed, *urgent]))
    return None
