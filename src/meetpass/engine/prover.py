"""Raises the lower bound until it meets the best timetable.

Leaving trains out never makes a timetable dearer, so the least costs of separate islands combine
into a bound. Each stretch starts as an island. Those whose best times clash are merged, and once
none do, those times together are the best timetable of all.
"""

from meetpass.engine.blueprint import NEVER
from meetpass.engine.islands import Island, choose_merges
from meetpass.engine.loader import kernel
from meetpass.engine.workbench import SLICE, Setting, Task

FIRST_ALLOWANCE = 300_000  # of effort, for each island
FIRST_STEPS = 16  # that would take a new island's bound up to its cost
EFFORT_A_HINT = 100  # at least, for each event
# Room for variables. A proof that fills it is begun again with more, and keeps only its bounds.
LEAST_ROOM, MOST_ROOM, ROOM_AN_EVENT = 1 << 15, 1 << 19, 4


class Prover:
    """``shared`` is the best plan of all threads. The caller sets it, and reads the rest.

    ``bound`` is NEVER once it is proved that there is no timetable. ``hint`` is a copy of the
    draft: no timetable, but parts of it may better one.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.shared: kernel.Plan | None = None
        self.best: kernel.Plan | None = None
        self.bound = setting.least_cost
        self.hint: kernel.Plan | None = None
        self.is_done = False
        self._hinted_at = 0
        self._draft = setting.copy_of(setting.facts)
        self._stretches = kernel.Stretches(setting.problem, setting.facts, self._draft)
        self._room = min(max(LEAST_ROOM, ROOM_AN_EVENT * setting.events), MOST_ROOM // 4)
        self._proof = kernel.Proof(self._stretches, self._room)
        self._views: dict[Island, int] = {}  # of their costs, in that proof
        self._island_of: dict[int, Island] = {}
        self._spent = 0  # by earlier proofs, and in choosing merges

    @property
    def effort(self) -> int:
        return self._spent + self._proof.effort() + self._stretches.effort()

    def run(self) -> Task[None]:
        """Solved islands are merged for as long as any clash. Then the others get more effort."""
        new, unsolved, allowance = self._cut(), list[Island](), FIRST_ALLOWANCE
        while (new or unsolved) and not self.is_done:
            allowance *= 1 if new else 2
            waiting, unsolved = new + unsolved, []
            for island in waiting:
                if not (yield from self._solve(island, allowance)):
                    unsolved.append(island)
            if new or len(unsolved) < len(waiting):
                new = yield from self._merge_clashing(set(unsolved))
        self.is_done = True

    def _cut(self) -> list[Island]:
        for chain in self.setting.movers:
            for stretch in self._stretches.cut(chain):
                self._island_of[stretch] = Island([stretch], self._stretches.least_cost(stretch))
        return list(self._island_of.values())

    def _solve(self, island: Island, allowance: int) -> Task[bool]:
        """Refute ever higher limits, so that an island which proves too hard still has a bound."""
        while not self._is_solved(island):
            if self.is_done or island.effort >= allowance:
                return False
            least, limit = self._enough(island), NEVER
            if island.cost < NEVER:
                island.step = island.step or max(1, (island.cost - least) // FIRST_STEPS)
                limit = min(least + island.step, island.cost) - 1
            yield from self._ask(island, limit, min(allowance, island.patience))
            island.pace_steps(is_answered=not island.bound <= limit < island.cost)
        return True

    def _is_solved(self, island: Island) -> bool:
        """The best timetable's own times clash least, so they are drafted if they are as good."""
        if self.shared is not None:
            cost = self._stretches.cost_in(self.shared, island.stretches)
            if cost <= max(island.cost, self._enough(island)):
                island.cost = cost
                self._stretches.take(self.shared, island.stretches)
        return island.cost <= self._enough(island) < NEVER

    def _enough(self, island: Island) -> int:
        """A cost of the island's that is as good as its least."""
        return self.bound if self.setting.is_largest else island.bound

    def _ask(self, island: Island, limit: int, allowance: int) -> Task[None]:
        proof, start, is_over = self._proof, self.effort - island.effort, False
        proof.ask(island.stretches, self._view(island), limit)
        while not is_over and island.effort < allowance:
            is_over = proof.run(SLICE)
            island.effort = self.effort - start
            if proof.is_full():
                self._make_room()
                break
            self._raise(island, proof.least())
            if proof.has_found():
                island.cost = self._stretches.cost_in(self._draft, island.stretches)
                self._give_hint()
            yield

    def _give_hint(self) -> None:
        is_due = self.effort > self._hinted_at + EFFORT_A_HINT * self.setting.events
        if is_due and all(island.cost < NEVER for island in self._island_of.values()):
            self.hint, self._hinted_at = self._copy_draft(), self.effort

    def _copy_draft(self) -> kernel.Plan:
        plan = self.setting.copy_of(self.setting.facts)
        plan.take(self._draft, self.setting.movers)
        return plan

    def _view(self, island: Island) -> int:
        new = [island] if island not in self._views else []
        for each in new:
            new += (part for part in each.parts if part not in self._views)
        for each in reversed(new):
            parts = [self._views[part] for part in each.parts]
            view = self._proof.add_sum(*parts) if parts else self._proof.cost_of(*each.stretches)
            self._proof.grant(view, each.bound)
            self._views[each] = view
        return self._views[island]

    def _make_room(self) -> None:
        self.is_done = self._room == MOST_ROOM
        self._spent, self._room = self._spent + self._proof.effort(), min(4 * self._room, MOST_ROOM)
        self._proof, self._views = kernel.Proof(self._stretches, self._room), {}

    def _raise(self, island: Island, bound: int) -> None:
        if bound >= NEVER:
            self.bound, self.is_done = NEVER, True
        elif bound > island.bound:
            total = bound if self.setting.is_largest else self.bound + bound - island.bound
            island.bound, self.bound = bound, max(self.bound, total)

    def _merge_clashing(self, unsolved: set[Island]) -> Task[list[Island]]:
        """The new islands. If nothing is left to solve or merge, the draft is the best plan."""
        pairs: set[tuple[int, int]] = set()
        self._stretches.start_clashes(pairs)
        while self._stretches.more_clashes(pairs, SLICE):
            yield
        if not pairs and not unsolved:
            self.best = self._copy_draft()
        clashes = []
        for pair in sorted(pairs):
            one, other = (self._island_of[stretch] for stretch in pair)
            if one is not other and unsolved.isdisjoint((one, other)):
                clashes.append((one, other) if one.stretches < other.stretches else (other, one))
        self._spent += 100 * len(pairs) + 1000
        yield
        return [self._merge(group) for group in choose_merges(clashes)]

    def _merge(self, group: list[Island]) -> Island:
        """Sums of two at a time, with the largest island last."""
        largest, *others = group
        while len(others) > 1:
            others = [*others[2:], self._join(others[0], others[1])]
        island = self._join(largest, others[0])
        self._island_of.update(dict.fromkeys(island.stretches, island))
        return island

    def _join(self, one: Island, other: Island) -> Island:
        bound = self.setting.combine(one.bound, other.bound)
        return Island(one.stretches + other.stretches, bound, (one, other))
