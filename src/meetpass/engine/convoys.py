"""First timetables for a line that cannot pass its trains one by one: each side goes in convoys."""

from collections.abc import Callable

from meetpass.engine.blueprint import Blueprint
from meetpass.engine.insertion import insert
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import Task, Workbench

SATURATED = 4  # journeys by which the average chain is late
PATIENCE = 4  # numbers of convoys that do no better, before the search for one ends


class Convoys:
    """A chain belongs to the side from which it enters its first lane that has a headway."""

    def __init__(self, bench: Workbench, blueprint: Blueprint, give_up: Callable[[], bool]) -> None:
        self.bench, self.setting, self._blueprint = bench, bench.setting, blueprint
        self._give_up = give_up

    def improve(self, plan: kernel.Plan) -> Task[kernel.Plan]:
        """The best of a plan and, if it is saturated, of ever more and shorter convoys."""
        setting = self.setting
        late = sum(plan.span(chain)[1] - setting.spans[chain][1] for chain in setting.movers)
        if late <= SATURATED * setting.pace * len(setting.movers):
            return plan
        entries = {chain: self._entry(chain) for chain in setting.movers}
        if len({side for _, side in entries.values()}) < 2:
            return plan
        count, failures, least = 1, 0, None
        while failures < PATIENCE and 2 * count <= len(entries) and not self._give_up():
            failures += 1
            for leader in (0, 1):
                if (new := (yield from self._run(entries, count, leader))) is None:
                    continue
                if least is None or setting.key(new) < least:
                    least, failures = setting.key(new), 0
                plan = min(plan, new, key=setting.key)
            count += 1 + count // 8
        return plan

    def _entry(self, chain: int) -> tuple[int, int]:
        """That lane, and the side."""
        blueprint = self._blueprint
        uses = blueprint.uses[blueprint.first_use[chain] : blueprint.first_use[chain + 1]]
        lanes = (use for use in uses if blueprint.resources[use.resource].headway >= 0)
        first = min(lanes, key=lambda use: use.enter, default=None)
        return (-1, 0) if first is None else (first.resource, first.side)

    def _run(
        self, entries: dict[int, tuple[int, int]], count: int, leader: int
    ) -> Task[kernel.Plan | None]:
        """Cut the day into so many convoys a side. The ``leader``'s first is half as long."""
        setting, spans = self.setting, self.setting.spans
        first = spans[setting.movers[0]][0]
        day = spans[setting.movers[-1]][0] - first + 1

        def turn(chain: int) -> int:
            half = 2 * count * (spans[chain][0] - first) // day
            return half + (half % 2 == (entries[chain][1] == leader))

        plan, floors = setting.copy_of(setting.facts), dict[tuple[int, int], int]()
        for chain in sorted(setting.movers, key=turn):
            floor = floors.get(entries[chain], 0)
            if self._give_up() or not (yield from insert(self.bench, plan, chain, floor)):
                return None
            floors[entries[chain]] = plan.span(chain)[0]
        return plan
