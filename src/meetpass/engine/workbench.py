"""One thread's tools: a scope, and a beam to search it."""

from collections.abc import Generator
from itertools import permutations
from typing import NamedTuple, TypeAlias, TypeVar

from meetpass.engine.blueprint import NEVER, Blueprint
from meetpass.engine.loader import kernel

T = TypeVar("T")

# A task gives way every few milliseconds, so that its caller can watch the clock and the work.
Task: TypeAlias = Generator[None, None, T]
SLICE = 100_000


class Style(NamedTuple):
    """How a beam searches. Styles fail on different lines, so a search mixes them."""

    width: int
    early: bool = False  # takes a conflict when the first train reaches it, and not the second
    trust: int = 16  # the weight in a node's rank, in 16ths, of what its conflicts seem to add
    caution: int = 0  # the same, in deciding that it cannot beat the limit
    noise: int = 0  # up to so many 256ths of that are added at random
    seed: int = 0
    haste: int = 16  # the weight in a node's rank, in 16ths, of how late all its events are
    spacing: int = 0  # in 16ths of a beat: survivors that are closer share a niche; 0 for no niches
    niche: int = 1  # how many survivors a niche holds


def finish(task: Task[T]) -> T:
    """Run a task to its end."""
    while True:
        try:
            next(task)
        except StopIteration as end:
            result: T = end.value
            return result


class Setting:
    """A problem as the kernel holds it, and what every thread needs to know of it."""

    def __init__(self, blueprint: Blueprint) -> None:
        self.problem = problem = kernel.Problem(blueprint)
        self.pace, self.rate, self.exact = blueprint.pace, blueprint.rate, blueprint.exact
        self.is_largest, self.is_spread = blueprint.floor is not None, blueprint.is_spread
        self.margin = problem.widest_gap()
        self.grid, self.events = blueprint.grid, blueprint.first_event[-1]
        # The time from one chance of a meet to the next, which is the scale of a beam's outlook.
        self.beat = min(max(problem.usual_hold(self.pace // 2), self.pace // 48), self.pace // 10)
        chains = range(len(blueprint.first_event) - 1)
        self.spans = [problem.span(chain) for chain in chains]
        self.facts = kernel.Plan(problem)
        self.movers = []
        for chain in sorted(chains, key=self.spans.__getitem__):
            if problem.is_fact(chain):
                self.facts.place_unhindered(chain)
            else:
                self.movers.append(chain)
        self.partners: dict[int, list[int]] = {}  # the moving chains that a link joins to each
        for link in blueprint.links:
            ends = {blueprint.chain_of(link.tail), blueprint.chain_of(link.head)}
            if len(ends) == 2 and not any(map(problem.is_fact, ends)):
                for chain, other in permutations(ends):
                    self.partners.setdefault(chain, []).append(other)
        costs = [self.facts.cost(), *map(problem.least_cost, self.movers)]
        self.least_cost = max(costs) if self.is_largest else sum(costs)

    def with_partners(self, chains: list[int]) -> list[int]:
        """These chains first, then those that are linked to any of them."""
        linked = (other for chain in chains for other in self.partners.get(chain, ()))
        return list(dict.fromkeys([*chains, *linked]))

    def combine(self, cost: int, other: int) -> int:
        return max(cost, other) if self.is_largest else cost + other

    def key(self, plan: kernel.Plan, chains: list[int] | None = None) -> tuple[int, int]:
        """Lower for a better plan, or for better times of some of its chains."""
        chains = self.movers if chains is None else chains
        return plan.cost_of(chains), plan.score_of(chains, NEVER)

    def copy_of(self, plan: kernel.Plan) -> kernel.Plan:
        copy = kernel.Plan(self.problem)
        copy.take_all(plan)
        return copy


class Workbench:
    """Open and restrict ``scope``, then ``search``. What it finds is in ``result``."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.scope = kernel.Scope(setting.problem)
        self.keeper = kernel.Keeper(self.scope)
        self.vicinity = kernel.Vicinity(setting.problem)
        self.result = kernel.Plan(setting.problem)
        self.beam = kernel.Beam(self.scope, self.result, setting.beat, setting.rate)

    @property
    def effort(self) -> int:
        return self.scope.effort()

    def is_plausible(self) -> Task[bool]:
        """Whether each chain can keep its own limits, and those that cannot move fit together."""
        setting = self.setting
        if any(setting.problem.leeway(chain) < 0 for chain in setting.movers):
            return False
        if setting.partners:  # links may form a circle that no times can keep
            self.scope.open(setting.facts, list(setting.partners), 0, NEVER, 0)
            if not self.scope.close():
                return False
        facts = setting.facts.chains_between(0, NEVER)
        return (yield from self.fits(setting.facts, setting.facts, facts))

    def fits(self, plan: kernel.Plan, other: kernel.Plan, chains: list[int]) -> Task[bool]:
        """Whether some chains, at their times in another plan, have no conflict in this one."""
        self.scope.open(plan, chains, 0, max((other.span(c)[1] for c in chains), default=0), 0)
        self.scope.pin(other)
        return (yield from self.search(Style(1)))

    def search(self, style: Style, limit: int = NEVER) -> Task[bool]:
        """Whether a beam finds times for the moving chains that score below ``limit``."""
        if not self.scope.close():
            yield
            return False
        return (yield from self.search_closed(style, limit))

    def search_closed(self, style: Style, limit: int = NEVER) -> Task[bool]:
        """``search``, where the caller has closed the scope itself."""
        self.beam.start(style, limit)
        while not self.beam.run(SLICE):
            yield
        yield
        return self.beam.has_found()
