"""The last few best plans of a search, of which tidying may favour any.

Tidying lowers a cost by an uneven amount. If only the last plan were tidied, a search with more
work could end with a worse timetable.
"""

from collections import deque
from collections.abc import Callable

from meetpass.engine.loader import kernel
from meetpass.engine.threads import start_threads
from meetpass.engine.tidying import Tidier
from meetpass.engine.workbench import Setting, Workbench

# Tidying takes about a unit of work for each event. It gets this, and a tenth of the limit.
LEAST_WORK = 20_000
LONGEST = 32


class Shortlist:
    """Only a limit on work promises that more is no worse. Without one, it holds one plan."""

    def __init__(self, setting: Setting, work: int | None) -> None:
        room = 0 if work is None else (LEAST_WORK + work // 10) // max(1, setting.events)
        self.setting = setting
        self.plans: deque[kernel.Plan] = deque(maxlen=min(max(1, room), LONGEST))

    def add(self, plan: kernel.Plan) -> None:
        """Each is better than the last."""
        self.plans.appendleft(plan)

    def best_once_tidied(self, threads: int, is_out_of_time: Callable[[], bool]) -> kernel.Plan:
        """It is returned as it was added."""
        cost = self.plans[0].cost()
        # Tidying gains a few hundredths at most.
        close = [plan for plan in self.plans if plan.cost() - cost <= abs(cost) // 10]
        if len(close) == 1:
            return close[0]

        def tidied_cost(plan: kernel.Plan) -> int:
            if is_out_of_time():
                return plan.cost()
            copy = self.setting.copy_of(plan)
            Tidier(Workbench(self.setting), copy).tidy(is_out_of_time)
            return copy.cost()

        with start_threads(threads) as pool:
            costs = list(pool.map(tidied_cost, close))
        return close[costs.index(min(costs))]
