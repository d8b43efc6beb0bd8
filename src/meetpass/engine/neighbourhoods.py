"""Parts of a timetable to search again, while the rest keeps its orders."""

from collections.abc import Callable
from dataclasses import dataclass, field

from meetpass.engine.blueprint import NEVER
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Workbench

MAX_MOVERS = 150
MAX_FOCUS = 1024  # of more chains, only a sample is searched for delay
# On a network, chains are near within this share of a journey, and lead on to up to so many.
REACH, SPREAD = 8, 20


@dataclass(frozen=True, slots=True)
class Neighbourhood:
    """Orders are free from ``opens`` to ``closes``, and all the way for the chains ``freed``.

    The other ``movers`` keep their orders but may shift, between ``floor`` and ``ceiling``.
    """

    movers: list[int]
    floor: int
    ceiling: int
    opens: int = NEVER
    closes: int = NEVER
    freed: list[int] = field(default_factory=list)

    def open(self, bench: Workbench, plan: kernel.Plan, target: int) -> None:
        bench.scope.open(plan, self.movers, self.floor, self.ceiling, target)
        bench.keeper.keep_orders(self.opens, self.closes, self.freed)


class Chooser:
    """Draws neighbourhoods at random, mostly where trains wait.

    All come from ``draw``, as only ``random()`` gives the same numbers in every Python.
    """

    def __init__(self, bench: Workbench, draw: Callable[[], float]) -> None:
        self.bench, self.setting, self.draw = bench, bench.setting, draw
        self.movers = set(self.setting.movers)

    def window(
        self, plan: kernel.Plan, focus: list[int], length: int, target: int
    ) -> Neighbourhood:
        chain, time = self._trouble(plan, focus, target)
        opens = time - int(length * self.draw())
        movers, floor, ceiling = self._around(plan, [chain], opens, opens + length, time)
        return Neighbourhood(movers, floor, ceiling, opens, opens + length)

    def chains(self, plan: kernel.Plan, focus: list[int], count: int, target: int) -> Neighbourhood:
        chain, time = self._trouble(plan, focus, target)
        start, end = plan.span(chain)
        start = max(self.setting.spans[chain][0], start - 4 * self.setting.pace)
        others = [c for c in self._near(plan, [chain], start, end, 2 * count) if c != chain]
        freed = self.setting.with_partners([chain]) + self._sample(others, count - 1)
        opens = min(start, *(plan.span(each)[0] for each in freed))
        closes = max(plan.span(each)[1] for each in freed)
        movers, floor, ceiling = self._around(plan, freed, opens, closes, time)
        return Neighbourhood(movers, floor, ceiling, freed=freed)

    def favour(self, plan: kernel.Plan, focus: list[int], target: int) -> Neighbourhood:
        """Open a window about a wait, in which the chain that waited must do better."""
        chain, time = self._trouble(plan, focus, target)
        pace = self.setting.pace
        opens = time - int(pace * (0.3 + self.draw()))
        closes = time + int(pace * (0.3 + 2 * self.draw()))
        area = Neighbourhood(*self._around(plan, [chain], opens, closes, time), opens, closes)
        area.open(self.bench, plan, target)
        self.bench.scope.hurry(chain, time, int(200 * self.draw()))
        return area

    def detain(self, plan: kernel.Plan, focus: list[int], target: int) -> Neighbourhood:
        """Open a window about a wait, in which some chain nearby must fall further behind."""
        chain, time = self._trouble(plan, focus, target)
        pace = self.setting.pace
        since = time - int(pace * self.draw() / 2)
        chain = self._pick(self._near(plan, [chain], since, time, 4) or [chain])
        opens, closes = since - pace // 4, time + int(pace * (0.3 + 2 * self.draw()))
        area = Neighbourhood(*self._around(plan, [chain], opens, closes, time), opens, closes)
        area.open(self.bench, plan, target)
        if chain in area.movers:
            self.bench.scope.detain(chain, since, int(pace * self.draw() * self.draw() / 3))
        return area

    def around(self, plan: kernel.Plan, chains: list[int]) -> Neighbourhood:
        """These chains and those near them move, and every order that has no conflict is kept."""
        starts, ends = zip(*map(plan.span, chains), strict=True)
        pace = self.setting.pace
        near = self._near(plan, chains, min(starts) - pace // 4, max(ends) + pace, 0)
        return Neighbourhood(*self._with_room(plan, near))

    def _near(
        self, plan: kernel.Plan, chains: list[int], opens: int, closes: int, enough: int
    ) -> list[int]:
        """The chains under way between two times. On a network, only those about ``chains``."""
        if self.setting.is_spread:
            reach = self.setting.pace // REACH
            near = self.bench.vicinity.around(plan, chains, opens, closes, reach, enough)
        else:
            near = plan.chains_between(opens, closes)
        return [chain for chain in near if chain in self.movers]

    def _sample(self, items: list[int], count: int) -> list[int]:
        return sorted(items, key=lambda _: self.draw())[:count]

    def _pick(self, items: list[int]) -> int:
        return items[int(self.draw() * len(items))]

    def _trouble(self, plan: kernel.Plan, focus: list[int], target: int) -> tuple[int, int]:
        """A chain and a time at which it has waited. A dearer chain is likelier."""
        if self.setting.is_spread:
            if (stride := 1 + len(focus) // MAX_FOCUS) > 1:
                focus = focus[int(stride * self.draw()) :: stride]
            focus = plan.delayed_among(focus) or focus
        entrants = [self._pick(focus) for _ in range(self._pick([1, 2, 2, 4, 12]))]
        chain = max(entrants, key=lambda each: plan.score_of([each], target))
        start, end = plan.span(chain)
        times = plan.waits_of(chain) or [start + int((end - start) * self.draw())]
        return chain, self._pick(times)

    def _around(
        self, plan: kernel.Plan, chains: list[int], opens: int, closes: int, time: int
    ) -> tuple[list[int], int, int]:
        pace = self.setting.pace
        enough = int(SPREAD * self.draw() * self.draw()) if self.setting.is_spread else 0
        movers = self._near(plan, chains, opens - pace // 4, closes + pace, enough)
        if len(movers) > MAX_MOVERS and not self.setting.is_spread:
            movers.sort(key=lambda c: max(plan.span(c)[0] - time, time - plan.span(c)[1]))
        return self._with_room(plan, movers[:MAX_MOVERS])

    def _with_room(self, plan: kernel.Plan, movers: list[int]) -> tuple[list[int], int, int]:
        pace, spans = self.setting.pace, [plan.span(chain) for chain in movers]
        floor = max(0, min(start for start, _ in spans) - 6 * pace)
        return movers, floor, max(end for _, end in spans) + 2 * pace
